# The names in OpenSim files, and the limits by which the converter judges them.
# Names are compared in lower case.

# A leg's coordinates, without their _r or _l. OpenSim's models mirror the left leg's axes, so one
# sign serves both legs. A minus negates. The knee's flexion has no fixed sign.
joints:
  hip_flexion: [hip_flexion, hip_flex]
  hip_adduction: [hip_adduction, hip_add, -hip_abduction]
  hip_rotation: [hip_rotation, hip_rot]
  knee_flexion: [knee_angle, knee_flexion, knee_flex]
  knee_adduction: [knee_adduction, knee_add, -knee_abduction]
  knee_rotation: [knee_rotation, knee_rot]
  ankle_dorsiflexion: [ankle_angle, ankle_flexion, ankle_flex, ankle_dorsiflexion]
  ankle_adduction: [ankle_adduction]
  ankle_rotation: [ankle_rotation]
  ankle_eversion: [-subtalar_angle, -subt_angle, -subtalar, -ankle_inversion, ankle_eversion]
# Only a lab's own changes to a model add these, so nothing but the name vouches for their sign.
unsettled: [knee_adduction, knee_rotation, ankle_adduction, ankle_rotation]

# Rotations about z, then x, then y: the pelvis in the lab, and the trunk on the pelvis.
pelvis: [[pelvis_tilt, lower_torso_rz], [pelvis_list, lower_torso_rx], [pelvis_rotation, pelvis_rot, lower_torso_ry]]
lumbar: [[lumbar_extension, lumbar_ext], [lumbar_bending, lumbar_latbend], [lumbar_rotation, lumbar_rot]]
travel: [[pelvis_tx, lower_torso_tx], [pelvis_tz, lower_torso_tz]]

# The sign of knee flexion in each family of models.
models: {gait2392: -1, rajagopal: 1}

# Analyses that write other quantities under the coordinates' or the forces' names.
other_titles: '^(speeds|accelerations|controls|positionerrors|actuator ?(forces|speeds|powers)|actuation.*|static optimization|model ?forces|joint reaction loads|inverse dynamics.*)$'
other_files: '(_kinematics_(u|dudt)|_actuation_(force|speed|power)|_controls|_perr|_forcereporter_forces|_staticoptimization_\w+|_reactionloads)$'

forces:
  source: 'ground|force|grf|plate|treadmill|belt|^fp|^[rl]$'
  not_a_foot: 'torque|moment|hand|crutch|cane|seat|chair|rail|pelvis|combined|total|_on_'
  foot_bodies: '^(calcn|toes|talus|foot|hindfoot|midfoot|forefoot)'

# Words in the names of files and folders that tell what a file holds, and not which trial it is.
naming:
  roles:
    kinematics: [ik, kinematics, kinematic, coordinates, angles, states, motion]
    dynamics: [id, dynamics, moments, torques, kinetics]
    forces: [grf, grfs, force, forces, ground, reaction, reactions, external, loads, fp]
  other: [inverse, result, results, output, outputs, out, input, inputs, data, exp, experimental,
          open, sim, opensim, osim, mocap, mot, sto, files, joint, std, raw, filt, filtered, q,
          degrees, generalized, reference, processed]
  # Files whose names take different lines of one list are different trials.
  rivals:
    - [[walk, walking, gait], [run, running, jog], [static, stand, standing], [squat, squats],
       [jump, dj, cmj], [stair, stairs], [ramp], [sts]]
    - [[slow], [fast], [normal, comfortable]]
    - [[up, ascent, incline], [down, descent, decline]]
    - [[pre], [post]]
  model_folders: [model, models, scale, scaled, scaling]
  generic_model: 'generic|unscaled'

# The masses of gait2392 with its relatives, and of Rajagopal's model, before scaling.
generic_masses_kg: [75.1646, 75.337]

limits:
  backward_knee_deg: 30     # no knee bends this far backward
  decisive_share: 0.02      # of the samples; fewer may be lost tracking
  outnumbered: 5            # times as many samples on one side settle the sign
  largest_rad: 3.2          # no joint passes a half turn, and no moving leg stays within 3 degrees
  smallest_deg: 6.3         # a full turn in radians
  locked_deg: 0.05          # inverse kinematics holds a locked coordinate at least this still
  same_walk_deg: 5          # two solutions of one walk differ by 1 to 3, two walks by far more
  closed_share: 0.2         # of a joint's range: a normalised cycle ends where it began
  most_cycle_points: 201    # more rows from 0 to 100 are a recording, not one cycle in percent
  sound_share: 0.75         # of a joint's samples are taken to be tracked, so their size shows the unit
  generic_mass_kg: 0.002    # from a generic model's mass: the rounding of its bodies' masses
  same_force: 0.01          # two columns this close are one force, listed by plate and by foot
  same_mass: 0.03           # residual reduction changes a model's mass by about 1%
  travel_m: 0.5             # on a treadmill the pelvis drifts by less
  askew_deg: 10             # from an axis of the lab; sway and a pelvis's own bias stay within it
  along_axis_deg: 20        # walking this near an axis of the lab is taken to be along it
  turn_deg: 45              # pelvic rotation stays within this unless the person turns
  lying_deg: 60             # a pelvis tilts less in any gait, and a wrong axis gives 90
  longest_step_s: 0.5       # no motion is sampled this slowly; frames and milliseconds rise by 1 or more
  heading_window_s: 1.1     # one stride, over which pelvic rotation averages out
  single_support: [0.25, 0.75]  # the part of a contact in which the other leg swings
  foot_flat: [0.2, 0.55]    # the part in which the heel is down, so the ankle moves with the ground
  brief_contact: 0.6        # of the usual duration: shorter is only part of a stance
  running_contact: 1.3      # of the usual peak force
  stance_lead_m: 0.08       # how much further the swinging ankle moves than the standing one
  knee_veto_deg: 10         # a standing knee is not this much more bent than a swinging one
  feet_apart_m: 0.05        # between the two centres of pressure of a person who stands
  belt_travel_m: 0.08       # on firm ground the pressure does not move this far toward the heel
  pressure_reach_m: 0.25    # from its median in a stance, which no foot is long enough to pass
  steady_pressure: 0.15     # of the peak force; under a lighter load, noise alone may take it that far
  longest_pressure_path_m: 5  # no stance is this long, so such points are not in metres
