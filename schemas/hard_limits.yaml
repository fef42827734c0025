# What no person produces, in any task, in the first unit of the family. These are our own bounds:
# the joint's anatomical range, with room for deformity, prostheses and a misplaced marker set.
# A quantity's entry takes the place of its family's.
#
# `typical` is a rough size in ordinary walking, read from the normative curves: for an angle its
# range of motion, for anything else the 80th percentile of its magnitude. It only serves to tell
# one unit from another.
families:
  joint_angle: {min: -1.9, max: 1.9, typical: 0.2}  # rotation offsets reach 70 degrees
  limb_angle: {typical: 0.2}  # a segment can point anywhere, so only the bound of pi holds
  midline_angle: {typical: 0.12}
  joint_velocity: {min: -70, max: 70, typical: 1}  # a kicking knee reaches about 40 rad/s
  limb_velocity: {min: -70, max: 70, typical: 1}
  midline_velocity: {min: -70, max: 70, typical: 0.4}
  joint_moment: {min: -20, max: 20, typical: 0.1}  # sprints and landings stay under 10 Nm/kg
  assistance_moment: {min: -20, max: 20, typical: 0.2}
  biological_moment: {min: -20, max: 20, typical: 0.5}
  joint_power: {min: -200, max: 200, typical: 0.5}  # impacts in sprinting reach about 80 W/kg
  ground_force: {min: -10, max: 10, typical: 0.1}
quantities:
  hip_flexion_angle: {min: -1.6, max: 3.0, typical: 0.75}
  knee_flexion_angle: {min: -0.9, max: 2.95, typical: 1.0}  # 52 degrees backward, 169 forward
  ankle_dorsiflexion_angle: {min: -1.9, max: 1.4, typical: 0.5}  # a dancer's foot is in line
  hip_adduction_angle: {min: -2.1, max: 1.4, typical: 0.22}
  knee_adduction_angle: {min: -1.4, max: 1.4, typical: 0.2}  # cross-talk from flexion included
  thigh_sagittal_angle: {typical: 0.75}
  shank_sagittal_angle: {typical: 1.3}
  foot_sagittal_angle: {typical: 1.6}
  pelvis_sagittal_angle: {typical: 0.07}
  hip_flexion_moment: {min: -20, max: 20, typical: 0.5}
  knee_flexion_moment: {min: -20, max: 20, typical: 0.35}
  ankle_dorsiflexion_moment: {min: -20, max: 20, typical: 0.95}
  hip_adduction_moment: {min: -20, max: 20, typical: 0.6}
  knee_adduction_moment: {min: -20, max: 20, typical: 0.3}
  # The ground cannot pull, though drift and filters dip below zero. A triple jump lands with 15.
  grf_vertical: {min: -0.75, max: 25, typical: 1.0}
  grf_anterior: {min: -10, max: 10, typical: 0.12}
  grf_lateral: {min: -10, max: 10, typical: 0.045}
