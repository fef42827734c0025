# What Plug-in Gait and the Conventional Gait Model (CGM) call things, in C3D files and in Nexus
# exports alike. A label is a side's letter and a name below, in any letter case.
sides:
  left: {letter: L, context: Left}
  right: {letter: R, context: Right}

# <name>.<component>: the standard's quantity, with a minus sign where the model has the opposite
# sense. The model's moments are external and ours internal. Its pelvis and thorax tilt forward,
# and each has one copy for each leg, already mirrored. The ankle's Y and Z have no agreed meaning.
outputs:
  HipAngles.X: hip_flexion_angle
  HipAngles.Y: hip_adduction_angle
  HipAngles.Z: hip_rotation_angle
  KneeAngles.X: knee_flexion_angle
  KneeAngles.Y: knee_adduction_angle
  KneeAngles.Z: knee_rotation_angle
  AnkleAngles.X: ankle_dorsiflexion_angle
  FootProgressAngles.Z: foot_transverse_angle
  PelvisAngles.X: -pelvis_sagittal_angle
  PelvisAngles.Y: pelvis_frontal_angle
  PelvisAngles.Z: pelvis_transverse_angle
  ThoraxAngles.X: -trunk_sagittal_angle
  ThoraxAngles.Y: trunk_frontal_angle
  ThoraxAngles.Z: trunk_transverse_angle
  HipMoment.X: -hip_flexion_moment
  HipMoment.Y: -hip_adduction_moment
  HipMoment.Z: -hip_rotation_moment
  KneeMoment.X: -knee_flexion_moment
  KneeMoment.Y: -knee_adduction_moment
  KneeMoment.Z: -knee_rotation_moment
  AnkleMoment.X: -ankle_dorsiflexion_moment
  HipPower.Z: hip_flexion_power
  KneePower.Z: knee_flexion_power
  AnklePower.Z: ankle_dorsiflexion_power

# The force that the model gave to a leg, in lab axes.
ground_force: GroundReactionForce

# `usual` holds where a file states no unit. The model divides kinetics by body mass whatever the
# file says, hence `means`. The largest values of a trial must lie within `peak`, in `peak_unit`:
# wide enough for shuffling and for sprinting, and narrow enough to catch a factor of 57 or 1000.
units:
  angle: {usual: deg, means: {deg: deg, rad: rad}, peak_unit: deg, peak: [3.2, 400]}
  moment:
    usual: Nmm_kg
    means: {Nmm: Nmm_kg, Nm: Nm_kg, Nmm_kg: Nmm_kg, Nm_kg: Nm_kg}
    peak_unit: Nm_kg
    peak: [0.008, 15]
    least_when_loaded: 0.25  # no leg carries the body with less
  power: {usual: W_kg, means: {W: W_kg, W_kg: W_kg}, peak_unit: W_kg, peak: [0, 50]}
  force: {usual: N_kg, means: {N: N_kg, N_kg: N_kg}, peak_unit: N_kg, peak: [0, 80]}

# Points that place the body, best first. The last of each are the model's own segment origins.
landmarks:
  heel: [HEE, HEEL, CAL, FCC, ANK, AJC, TIO]
  toe: [TOE, MT2, FM2, SMH, FOO]
  hips:  # a point on the left of the pelvis and one to its right
    - [LASI, RASI]
    - [LASIS, RASIS]
    - [LHJC, RHJC]
    - [LFEP, RFEP]
    - [PELL, PELO]
  centre: [PELO, SACR, CentreOfMass]  # where there is no such pair

# Event names, ignoring case, spaces and underscores. The side is the event's context, or a letter
# or word before or after the name, as in Qualisys's LHS and RTO.
events:
  strike: [Foot Strike, Heel Strike, Initial Contact, Foot Contact, Heel Contact, Touch Down,
           HS, FS, IC, HC, TD]
  "off": [Foot Off, Toe Off, TO, FO]

# Tasks in which standing still is the point, so that they are no static calibration.
still_tasks: [balance_pose]
# Tasks in which a heel or toe may hang over a plate's edge, in the air.
overhang_tasks: [stair_ascent, stair_descent, step_up, step_down, transition]

limits:
  peak_percentile: 98  # "largest values" pass over the spikes beside a marker gap
  still_range_deg: 5  # standing sways a joint by a degree or two; any step moves it by over ten
  marked_range_deg: 20  # the same in a trial that the file calls static; a stride bends a knee more
  loaded_ankle_share: 0.5  # of the hip's moment; a swinging foot gives under a tenth
  turned_deg: 45  # past this the model's tilt is more obliquity than tilt
  backward_knee_deg: 30  # no knee bends this far backward or sideways
  cross_talk: 2  # times the range of flexion; a thigh marker 45° out of place gives 1
  pelvis_above_feet_m: [0.2, 1.6]  # from a toddler or a deep squat to the tallest adult
  facing_window_s: 1.0  # about a stride, over which the pelvis's own rotation cancels
  least_travel_m: 0.15  # a shorter move over a stance shows no direction
  sideways_deg: 45  # travel further than this from the facing direction is not "forward"
  straight_deg: 15  # stances that agree this well are one straight walk
  lab_axis_deg: 5  # a walk this close to a lab axis is along it; sway accounts for the rest
  loaded_n_kg: 5  # half of body weight
  stray_load_n: 50  # above an unloaded plate's noise, and the least with a usable pressure centre
  stray_load_s: 0.03  # longer than a plate rings
  far_from_foot_m: 0.25  # a pressure centre further than a foot's length is not that foot's
  toes_past_marker: 0.3  # of the distance from heel marker to toe marker, which is on a metatarsal
  beside_foot_m: 0.1  # half a foot's width, and the error of a plate and of its place in the lab
  pressure_scatter_m: 0.07  # beyond its usual distance from the foot's axis, no sole can bear it
  other_foot_share: 0.07  # of the peak force; less is within the scatter between strides
  between_feet: 0.3  # pressure that stays this far toward the other foot rests on both
  foot_flat: [0.2, 0.5]  # the part of a contact in which heel and toes are both down
  heel_overhang_m: 0.045  # the heel marker stands about this far behind the sole's contact
  heel_raised_m: 0.025  # the model wants heel and toe markers level when the foot is flat
  toe_overhang_m: 0.01  # the toes reach past their marker, so it must be on the plate
  least_step_m: 0.08  # plates further apart in height are steps, and stairs rise 0.1 m or more
  slowest_belt_m_s: 0.1  # on fixed ground, a toe marker hardly moves in mid-stance
  strike_match_s: 0.1  # a labelled strike this near a contact's onset is that contact
  same_event_s: 0.05  # two labels for one event
  event_rounding_s: 0.0006  # exports print event times to the millisecond
  model_edge_frames: 3  # the model differentiates twice, so kinetics end this far from a gap
  least_swing_s: 0.1  # a shorter hole in the model's force is a gap, not a swing
  mass_mismatch: 0.02  # of body mass; less is clothing
