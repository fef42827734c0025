# Simulated data.
format_version: 1
dataset: SIM
population: AB

defaults: {reference_side: right}

subject_sheet:
  file: people.csv
  subject: Code
  columns:
    weight_kg: Mass
    height_m: {column: Height, unit: cm}
    sex: {column: Gender, values: {1: M, 2: F}}

subjects:
  P02: {id: SIM_AB12}

tasks:
  slow: {task: level_walking, task_info: {speed_m_s: 1.0}}
  fast: {task: level_walking, task_id: brisk}

trials:
  - files: "{subject}/{task}.csv"
    format: table
    options:
      time: Time
      time_unit: s
      units: {angle: deg}
      negate: [knee_flexion_angle]
      columns:
        R Hip: right hip_flexion_angle
        R Knee: right knee_flexion_angle
        R Ankle: right ankle_dorsiflexion_angle
        L Hip: left hip_flexion_angle
        L Knee: left knee_flexion_angle
        L Ankle: left ankle_dorsiflexion_angle
  - files: imu
    format: mobilised
    subject: P02
    task: level_walking

overrides:
  - files: P01/fast.csv
    options: {lowpass_hz: 10}
