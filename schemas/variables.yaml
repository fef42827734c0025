# The signals of the time and phase tables: <motion>_<measurement>_<side>_<unit>.
# The frame is x forward, y up, z right.

# Groups of motions, each with what a positive value means.
motions:
  joint:
    hip_flexion: flexion
    hip_adduction: adduction
    hip_rotation: internal rotation
    knee_flexion: flexion
    knee_adduction: adduction
    knee_rotation: internal rotation
    ankle_dorsiflexion: dorsiflexion
    ankle_adduction: adduction
    ankle_rotation: internal rotation
    ankle_eversion: eversion
  limb:
    thigh_sagittal: knee forward of the hip
    thigh_frontal: adduction
    thigh_transverse: internal rotation
    shank_sagittal: ankle forward of the knee
    shank_frontal: adduction
    shank_transverse: internal rotation
    foot_sagittal: toes up
    foot_frontal: adduction
    foot_transverse: internal rotation
  midline:
    pelvis_sagittal: tilted backward
    pelvis_frontal: ipsi side up
    pelvis_transverse: ipsi side forward
    trunk_sagittal: leaning back
    trunk_frontal: ipsi side up
    trunk_transverse: ipsi side forward
  ground_force:
    grf_vertical: up
    grf_anterior: forward
    grf_lateral: outward from that leg
  pressure:
    cop_anterior: forward
    cop_lateral: outward from that leg
    cop_vertical: up
  limb_sensor:
    foot_pa: along the pa axis
    foot_ml: along the ml axis
    foot_si: along the si axis
    shank_pa: along the pa axis
    shank_ml: along the ml axis
    shank_si: along the si axis
    thigh_pa: along the pa axis
    thigh_ml: along the ml axis
    thigh_si: along the si axis
    wrist_pa: along the pa axis
    wrist_ml: along the ml axis
    wrist_si: along the si axis
  trunk_sensor:
    lower_back_is: up
    lower_back_ml: toward the ipsi side
    lower_back_pa: forward

# A family is one measurement of a group of motions. Converters write the first of its `units`,
# and the second where no body mass is known. `mirrored` motions change sign when ipsi is the left
# leg, so that left and right cycles can be pooled.
families:
  joint_angle:
    description: Joint angle
    motions: joint
    measurement: angle
    units: [rad]
  joint_velocity:
    description: Time derivative of the joint angle
    motions: joint
    measurement: velocity
    units: [rad_s]
  joint_acceleration:
    description: Time derivative of the joint velocity
    motions: joint
    measurement: acceleration
    units: [rad_s2]
  joint_moment:
    description: Internal joint moment, so push-off is negative at the ankle
    motions: joint
    measurement: moment
    units: [Nm_kg, Nm]
  assistance_moment:
    description: The part of the joint moment that a device gives
    motions: joint
    measurement: assistance_moment
    units: [Nm_kg, Nm]
  biological_moment:
    description: The part of the joint moment that the body gives
    motions: joint
    measurement: biological_moment
    units: [Nm_kg, Nm]
  joint_power:
    description: Joint power
    motions: joint
    measurement: power
    units: [W_kg, W]
    positive: generation
  limb_angle:
    description: Angle of a leg segment in the lab
    motions: limb
    measurement: angle
    units: [rad]
  limb_velocity:
    description: Time derivative of the leg segment's angle
    motions: limb
    measurement: velocity
    units: [rad_s]
  midline_angle:
    description: Angle of the pelvis or trunk in the lab
    motions: midline
    measurement: angle
    units: [rad]
    sided: false
    mirrored: [pelvis_frontal, pelvis_transverse, trunk_frontal, trunk_transverse]
  midline_velocity:
    description: Time derivative of the pelvis or trunk angle
    motions: midline
    measurement: velocity
    units: [rad_s]
    sided: false
    mirrored: [pelvis_frontal, pelvis_transverse, trunk_frontal, trunk_transverse]
  ground_force:
    description: Force of the ground on the body
    motions: ground_force
    units: [BW, N]
  centre_of_pressure:
    description: Centre of pressure, NaN while the foot is unloaded
    motions: pressure
    units: [m]
  emg:
    description: Muscle activity, for any muscle name in snake_case
    prefix: emg
    units: [pMVC, pMax]
    positive: active
  limb_acceleration:
    description: Accelerometer on a limb, in the mirrored limb body frame
    motions: limb_sensor
    measurement: acceleration
    units: [m_s2]
  limb_angular_velocity:
    description: Gyroscope on a limb, in the mirrored limb body frame
    motions: limb_sensor
    measurement: angular_velocity
    units: [rad_s]
    positive: about that axis
  trunk_acceleration:
    description: Accelerometer on the lower back, in the trunk body frame
    motions: trunk_sensor
    measurement: acceleration
    units: [m_s2]
    sided: false
    mirrored: [lower_back_ml]
  trunk_angular_velocity:
    description: Gyroscope on the lower back, in the trunk body frame
    motions: trunk_sensor
    measurement: angular_velocity
    units: [rad_s]
    sided: false
    mirrored: [lower_back_is, lower_back_pa]
    positive: right-handed about that axis when ipsi is the right leg

# Older spellings, as regular expressions applied in turn.
old_spellings:
  - {old: '^(vertical|anterior|lateral)_grf_', new: 'grf_\1_'}
  - {old: '^(hip|knee)_(angle|velocity|angular_velocity|moment|power)_', new: '\1_flexion_\2_'}
  - {old: '^ankle_(angle|velocity|angular_velocity|moment|power)_', new: 'ankle_dorsiflexion_\1_'}
  - {old: '^ankle_flexion_', new: 'ankle_dorsiflexion_'}
  - {old: '^((?:hip|knee|ankle)_[a-z]+)_angular_(velocity|acceleration)_', new: '\1_\2_'}

# Files that use the older spellings did not agree with today's sign for these motions, so a
# renamed column's sign still has to be checked.
old_sign_differs: [grf_lateral, hip_rotation, knee_rotation, ankle_rotation]
