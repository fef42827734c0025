# Words that labs use in the names of tables and their columns, in lower case. They group files
# into trials and let `locostd init` propose a mapping. No unit is ever taken from them, and no sign
# but for `negated`.

# A file's name with one of these words is part of the trial that the rest of its name gives.
file_kinds: [ik, id, grf, grfs, angle, angles, ang, moment, moments, power, powers, force, forces,
  kinematics, kinetics, knt, dynamics, event, events, emg, imu, joint]
event_files: [event, events]

sides:
  left: [left, l, lt, lft, links, gauche, izquierda, sx]
  right: [right, r, rt, rgt, rechts, droite, derecha, dx]

# For each part of the body, the words for it and its motion in each plane.
parts:
  hip: {words: [hip], planes: [hip_flexion, hip_adduction, hip_rotation]}
  knee: {words: [knee, kne], planes: [knee_flexion, knee_adduction, knee_rotation]}
  ankle: {words: [ankle, ank], planes: [ankle_dorsiflexion]}
  pelvis: {words: [pelvis, pelvic, pel], planes: [pelvis_sagittal, pelvis_frontal, pelvis_transverse]}
  trunk: {words: [trunk, thorax], planes: [trunk_sagittal, trunk_frontal, trunk_transverse]}
  thigh: {words: [thigh], planes: [thigh_sagittal, thigh_frontal, thigh_transverse]}
  shank: {words: [shank], planes: [shank_sagittal, shank_frontal, shank_transverse]}
  foot: {words: [foot], planes: [foot_sagittal, foot_frontal, foot_transverse]}
planes:
  - [flexion, flex, extension, ext, fe, flx, sagittal, sag, dorsiflexion, dorsi, plantarflexion, plantar, df, tilt]
  - [adduction, add, abduction, abd, ab, ad, frontal, coronal, obliquity, list, varus, valgus]
  - [rotation, rot, transverse, internal, int, ie]
measurements:
  velocity: [velocity, vel]
  moment: [moment, moments, mom, torque]
  power: [power, powers, pow]
  angle: [angle, angles, ang, deg, rad]
# A column with one of these is something else: a marker, a spread or a residual.
other: [sd, std, sem, ci, min, max, peak, beta, marker, position, pos, center, centre, tx, ty, tz,
  contact, strike, "off", progress, progression, acc, gyr]

# Whole names with one known sign: OpenSim's pelvis lists to the right.
negated: [pelvis_list]
force: [grf, force, forces, reaction]
force_directions:
  grf_vertical: [vertical, vert, v]
  grf_anterior: [anterior, ap, anteroposterior, fore]
  grf_lateral: [lateral, ml, mediolateral]
# Which way x, y and z point differs between labs, so such a column is left for the user to fill in.
axes: [x, y, z, vx, vy, vz, fx, fy, fz]

sensors:
  acc: [acc, accel, accelerometer, acceleration, a]
  gyr: [gyr, gyro, gyroscope, g]
  mag: [mag, magnetometer]

time: [time, t, timestamp, seconds, zeit, temps, tiempo]
frames: [frame, frames, sample, samples]
percent: [percent, percentage, pct, perc, "%", gc, phase]
participant: [subject, participant, subj, patient]
trial: [trial]
cycle: [cycle, stride]
side: [side, leg, limb]
events:
  strike: [hs, ic, strike, strikes, heelstrike]
  "off": [to, "off", toeoff]

limits:
  usual_points: [51, 101]  # a cycle in steps of 2% or 1%
  fewest_points: 5         # fewer show no curve
  most_points: 201         # more rows from 0 to 100 are a recording, not one cycle in percent
  fewest_samples: 9        # a smaller table is a lab's notes
  # Ratios of length between the columns of one trial. Another rate is at least twice the first,
  # and another unit of time a thousand times.
  same_rate: 1.5
  same_time_unit: 200
