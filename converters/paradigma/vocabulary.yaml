# The names in ParaDigMa's files. Patterns are regular expressions, and the first that fits wins.

# The files that run_paradigma writes, by their path's end.
run_files:
  - {role: prepared, pattern: 'prepared_data/(?P<name>[^/]+)\.parquet'}
  - {role: preprocessed, pattern: 'individual_files/(?P<name>[^/]+)/preprocessing/[^/]+\.parquet'}
  - {role: windows, pattern: 'individual_files/(?P<name>[^/]+)/classification/[^/]+\.parquet'}
  - {role: quantification, pattern: 'individual_files/(?P<name>[^/]+)/quantification/[^/]+\.parquet'}
  - {role: quantification, pattern: 'quantifications_(gait|tremor|pulse_rate)[^/]*\.parquet'}
  - {role: aggregation, pattern: 'aggregations_(gait|tremor|pulse_rate)[^/]*\.json'}
  - {role: aggregation, pattern: '(gait|arm_swing|tremor|pulse_rate|heart_rate)_aggregates\.json'}

# The parquet files state no units. These are ParaDigMa's.
signal_columns: [accelerometer_x, gyroscope_x, green]
signal_units: {acc: g, grav: g, gyr: deg_s}
file_key: file_key  # in a run over several files, the column that names each row's file
segment_columns: [gait_segment_nr, segment_nr]

# Each kind of window is known by a column that only it has.
# Lengths are ParaDigMa's defaults, and are claimed only where the windows come at `step_s`.
windows:
  arm_activity: {columns: 'pred_no_other_arm_activity.*|gyroscope_mfcc_\d+', length_s: 3, step_s: 0.75}
  gait: {columns: 'pred_gait.*|accelerometer_mfcc_\d+', length_s: 6, step_s: 1}
  tremor: {columns: 'pred_tremor.*|.*tremor_power', length_s: 4, step_s: 4}
  pulse_quality: {columns: 'pred_sqa.*|post_probability|acc_power_ratio|signal_to_noise', length_s: 6, step_s: 1}
step_tolerance: 0.02  # a step is a whole number of samples, and the times may be rounded
predictions: 'pred_.*|post_probability'

# The MATLAB version of the pulse rate pipeline has other names.
renamed: {hr_estimates: pulse_rate, heart_rate: pulse_rate}

# What an outcome is about. A TSDF file that has such an outcome and no features is a quantification.
domains:
  arm_swing: '.*(range_of_motion|peak_velocity).*'
  tremor: '.*tremor.*|pred_arm_at_rest'
  pulse_rate: '.*pulse_rate.*|nr_pr_est'
  gait: '.*gait.*'
outcomes: 'range_of_motion|peak_velocity|pulse_rate|tremor_power'
features: '.*mfcc_\d+|.*_proba'
# Keys of an aggregates file that only wrap its values.
wrappers: [metadata, aggregated_tremor_measures, pr_aggregates, hr_aggregates]

units:
  - {pattern: '.*_proba', unit: probability}
  - {pattern: '(.*_)?(cov|skew|kurt)\w*', unit: ""}
  - {pattern: '(.*_)?var\w*', unit: ""}
  - {pattern: '(.*_)?range_of_motion', unit: deg}
  - {pattern: '(.*_)?peak_velocity', unit: deg_s}
  - {pattern: '(.*_)?pulse_rate', unit: min^-1}
  - {pattern: 'perc_.*', unit: "%"}
  - {pattern: 'nr_.*', unit: count}
  - {pattern: '.*_s', unit: s}
  - {pattern: '.*dominant_frequency|freq_peak|f_dom', unit: Hz}
  - {pattern: 'accelerometer_(._grav_(mean|std)|std_norm)', unit: g}
