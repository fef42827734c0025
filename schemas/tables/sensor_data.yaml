description: The samples of one inertial sensor, in one frame.
open_columns: true
one_of: [acc, gyr]
# Each channel is three columns, <channel>_<suffix>. frames.yaml has the suffixes and the units.
channels:
  acc: {type: float, description: "Acceleration, with gravity unless it is marked high-passed"}
  gyr: {type: float, description: Angular velocity}
  mag: {type: float, description: "Magnetic field, in the device's unit"}
  grav: {type: float, description: The gravity that a high-pass filter took out of acc}
columns:
  time_s: {type: float, unit: s, description: Time from the recording's start}
  quality: {type: float, description: The device's own flag for each sample}
  sample: {type: float, unit: samples, description: "The source's counter, where it has no clock"}
