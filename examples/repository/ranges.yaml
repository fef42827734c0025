format_version: 1
description: Wide bounds, chosen for this example. `locostd ranges learn` derives tighter ones.
tasks:
  level_walking:
    hip_flexion_angle_ipsi_rad: {min: [-0.6], max: [1.0]}
    knee_flexion_angle_ipsi_rad: {min: [-0.2], max: [1.4]}
