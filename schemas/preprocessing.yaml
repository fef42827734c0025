# The defaults of paradigma 1.0.4, on which its classifiers were trained. A step of the clock may
# differ from the expected one by `tolerance_s`, which is three samples.
imu: {rate_hz: 100, tolerance_s: 0.03, order: 4, lower_cutoff_hz: 0.2, upper_cutoff_hz: 3.5}
ppg: {rate_hz: 30, tolerance_s: 0.1, order: 4, lower_cutoff_hz: 0.4, upper_cutoff_hz: 3.5}

# The axes that are negated to make a right wrist look like a left one.
right_wrist_negates:
  accelerometer: [x]
  gyroscope: [y, z]
  magnetometer: [y, z]  # ParaDigMa has none; a magnetic field mirrors as a rotation does

# The keys of a config's `column_mapping`, and the columns that they name by default.
columns:
  TIME: time
  PPG: green
  ACCELEROMETER_X: accelerometer_x
  ACCELEROMETER_Y: accelerometer_y
  ACCELEROMETER_Z: accelerometer_z
  GYROSCOPE_X: gyroscope_x
  GYROSCOPE_Y: gyroscope_y
  GYROSCOPE_Z: gyroscope_z
  GRAV_ACCELEROMETER_X: accelerometer_x_grav
  GRAV_ACCELEROMETER_Y: accelerometer_y_grav
  GRAV_ACCELEROMETER_Z: accelerometer_z_grav
