# The words of TSDF files. Channel names are compared in lower case, with _ between their words.
legacy_keys:
  project_id: study_id
  quantities: channels
  datatype: data_type
  start_datetime_iso8601: start_iso8601
  end_datetime_iso8601: end_iso8601
rate_keys: [sampling_rate, freq_sampling, sampling_frequency]

time_channels: [time, timestamp, timestamps, time_s, time_ms]
# A time unit's label is made of these words, as in time_delta_ms or time_absolute_unix_s.
time_units:
  s: {per_second: 1, words: [s, sec, second, seconds]}
  ms: {per_second: 1000, words: [ms, msec, millisecond, milliseconds]}
  us: {per_second: 1000000, words: [us, µs, μs, microsecond, microseconds]}
  ns: {per_second: 1000000000, words: [ns, nanosecond, nanoseconds]}
time_steps: [delta, difference, diff]
time_points: [relative, absolute, unix]

# An axis stands before or after one of these. A bare x, y or z is known by its unit.
inertial:
  acc: [acceleration, accelerometer, accel, acc]
  gyr: [rotation, gyroscope, gyro, gyr, angular_velocity]
  mag: [magnetometer, magnetic_field, mag]
gravity_word: grav
optical: {green: green, red: red, infrared: infrared, ir: infrared, blue: blue, ppg: ppg}
unitless: ["", none, unitless]

# ParaDigMa divides by its own g, and names the result accelerometer_x.
paradigma_gravity_m_s2: 9.81
paradigma_acc_word: accelerometer
# Its pulse rate pipeline stores high-passed acceleration and does not say so. Over this many
# seconds, the mean is nearly all of the acceleration with gravity, and nearly none without.
no_gravity: {over_s: 10, mean_share: 0.2}
# A file with such a channel holds ParaDigMa's results, and is left to the converter for those.
paradigma_channels: '"(pred_\w+|\w*mfcc_\d+|\w+_grav\w*|grav_\w+|\w*tremor_power|acc_power_ratio|signal_to_noise|post probability|HR estimates|pulse_rate|heart_rate|range_of_motion|peak_velocity)"\s*[,\]]'

# How a time channel is held against start_iso8601 and end_iso8601.
clock:
  slack_s: 2            # ParaDigMa cuts both dates to whole seconds
  slack_share: 0.02     # a cheap crystal drifts far less
  mismatch_ratio: 30    # midway, as a ratio, between the right unit and one 1,000 times off
  fit_ratio: 2          # another unit is named as the right one if it comes this close
  backward_share: 0.1   # a clock that jumps back more often than this is no clock
  rises_per_fall: 3     # random numbers rise as often as they fall
  most_sharing: 250     # samples in one packet, which may all carry its time
  rate_hz: [0.5, 20000] # sensors lie between these; used where the dates give no span
  latest_s: 10000000000  # three centuries, which leaves room for Unix times
  lost_step: 1.5        # a step this many times the usual one has lost a sample
  most_upsampling: 10   # beyond this, resampling would invent nearly every sample
