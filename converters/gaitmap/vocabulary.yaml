# Words in the names of files and sensors.
sides:
  left: [left, l]
  right: [right, r]
foot_words: [foot, sensor, imu, shoe]  # a sensor with a side and only these words is on a foot
# A file's name less these words, and less its side, names its recording.
table_words: [imu, sensor, sensors, data, raw, foot, stride, strides, event, events, border, borders,
  list, lists, segmented, min, vel, ic, orientation, orientations, ori, position, positions, pos,
  velocity, velocities, region, regions, of, interest, roi, rois, gs, gait, sequence, sequences]
first_columns: ["", "unnamed: 0", index, axis, time, sensor, foot]  # of sensor data

clock:
  plausible_hz: [10, 5000]  # outside this, the first column is not in seconds
  rate_tolerance: 0.02
  gap_steps: 1.75           # one lost sample doubles a step

# What shows that data is in gaitmap's foot sensor frame: x forward, y left, z up.
alignment:
  tilt_deg: 35         # the instep or the side of a shoe slopes by up to about 30 degrees
  swinging_deg_s: 100  # samples that turn faster than this show the axis of swing
  swing_axis_deg: 35
  # In this part of a cycle the foot swings forward, and so turns toes-up.
  late_swing: [0.75, 0.95]
  other_swings: [walk_backward, stair_descent, hop]

cycles:
  # Between strides of straight walking the foot's heading changes by a few degrees.
  turn_deg: 25
  # A cycle with a missed contact lasts twice as long as the foot's others.
  longest_ratio: 1.7
