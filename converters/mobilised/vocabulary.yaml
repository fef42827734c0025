# The words of Mobilise-D's MATLAB files, and what they become.

# Each reference table's columns, and the field of a bout that fills them.
bout_columns:
  n_strides: NumberStrides
  duration_s: Duration
  length_m: Length
  avg_walking_speed_mps: WalkingSpeed
  avg_cadence_spm: Cadence
  avg_stride_length_m: AverageStrideLength
turn_columns:
  duration_s: Turn_Duration
  angle_deg: Turn_Angle
stride_columns:
  duration_s: Stride_Duration
  length_m: Stride_Length
  speed_mps: Stride_Speed
  stance_time_s: Stance_Duration
  swing_time_s: Swing_Duration
levels: {wb: ContinuousWalkingPeriod, lwb: MicroWB}

# The position that the reference and the standard's lower-back variables belong to.
main_position: LowerBack
channels:
  Acc: {quantity: acc, unit: g}
  Gyr: {quantity: gyr, unit: deg_s}
  Mag: {quantity: mag}

# infoForAlgo.mat. Its free text can identify a person, and is never copied.
participant:
  Weight: {key: weight_kg}
  Height: {key: height_m, unit: cm}
  SensorHeight: {key: sensor_height_m, unit: cm}

cohorts: {HA: AB, MS: MS, PD: PD, PFF: IMP, COPD: IMP, CHF: IMP}
# Folders between a participant's and the files, in lower case and letters only.
session_folders: [laboratory, lab, freeliving, inlab, outoflab]

tests:
  Test4: {task: functional_task, task_id: timed_up_and_go}
  Test5: {task: level_walking, task_id: straight_walk_comfortable}
  Test6: {task: level_walking, task_id: straight_walk_slow}
  Test7: {task: level_walking, task_id: straight_walk_fast}
  Test8: {task: functional_task, task_id: l_test}
  Test9: {task: functional_task, task_id: surface_test}
  Test10: {task: functional_task, task_id: hallway_test}
  Test11: {task: functional_task, task_id: daily_activities}
# Any other test, and a free-living recording, keep their own name as task_id.
other_test_task: functional_task
free_living_task: free_walk_episode

# Outside these, Fs is no wearable's rate (it may be the step in seconds), and counts as missing.
plausible_rate_hz: [1, 10000]
# Timestamps are rounded to milliseconds and jitter, so only a step this many times the usual one
# means that samples were lost.
timestamp_gap_steps: 1.75
# A device's clock is within this fraction of its nominal rate. Beyond it, one of the two is wrong.
timestamp_rate_tolerance: 0.02
