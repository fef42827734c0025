rules:
  # Sensor data
  - rule: wearables.channels.one_frame
    checks: that the sensor's columns are in one frame, the declared one
    datatypes: [sensor_data]
  - rule: wearables.channels.measurable
    checks: samples that no body-worn sensor can read
    datatypes: [sensor_data]
    params:
      # The widest ranges in body-worn devices are 400 g and 4000 deg/s. Rotated, one axis can
      # hold the square root of 3 times that.
      limits: &measurable {acc: 7000, gyr: 7000}
  - rule: wearables.inertial.causes
    checks: the units of acceleration and angular velocity, and the sensor's mounting
    datatypes: [sensor_data]
    params:
      moment_s: 0.25  # short enough to fall within a foot's stance; a window is 8 of them
      assumed_rate_hz: 100  # only sizes the windows, where no rate is declared
      moment_rows: [4, 512]
      # "Sway" is the deviation of acceleration over the length of its mean, so it has no unit.
      acceleration:
        rest_sway: 0.025  # a few times a sensor's noise
        rest_share: 0.1  # of the windows must have a moment of rest, or the mean is used
        fewest_rests: 3
        rest_spread: 0.1  # between their quartiles
        # In g. An uncalibrated sensor is off by up to a tenth, and a slow turn adds to that.
        rest_band: [0.85, 1.2]
        g_per_sway: 2  # swinging adds to the mean: about 0.3 g for each unit of sway in walking
        highest_mean_g: 3
        doubtful_sway: 1  # with gravity, only a swinging limb sways by more ...
        no_gravity_sway: 2.5  # ... and by up to about 2
        mild_band: [0.7, 1.5]  # in g. A poor calibration can explain this much, so it only warns
        other_scale: 3
        other_scale_share: 0.05
        scales:
          - {reason: it was converted from g twice, times_g: -1}
          - {reason: it was divided by g twice, times_g: 2}
          - {reason: "these are thousandths of g, or cm/s², which differs by 2%", times_g: 1, times: 0.001}
          - {reason: these are mm/s², times: 0.001}
          - {reason: these are ft/s², times: 0.3048, needs_rest: true}
      gyroscope:
        moving_sway: 0.08
        fewest_windows: 2
        # deg/s for each unit of sway. Walking gives 100 to 400 at the foot and the lower back,
        # and so 2 to 7 in rad/s. These limits are a factor of 5 or more from that.
        turning_per_sway: [15, 2000]
        fastest_deg_s: 1200  # the root mean square over a whole window; a walking foot has 250
        fastest_quantile: 0.99  # of the windows, so that one knock does not count as the fastest
      mounting:
        walking_sway: 0.08
        steady_deg: 25  # sitting down or turning in bed changes the direction of gravity by more
        fewest_windows: 2
        tilt_deg: 60  # above a stooped trunk or a sloping instep, and below a quarter turn less those
        upside_down_deg: 135
        share: 0.8
        free_sensors: [wrist, arm, hand, watch]
        swing_axes: {foot_sensor: "y", foot_body: ml}
        swing_sway: 0.3
        swing_ratio: 1.3  # a walking foot turns about ml twice as fast as about its long axis
  - rule: wearables.frozen.frozen_channels
    checks: frozen channels
    datatypes: [sensor_data, ppg_data]
    params:
      shortest_s: 1
      assumed_rate_hz: 100
      fewest_rows: 30
      brief_share: 0.2  # of that. A channel that is coarse enough to hold by chance also holds briefly
      movement: {acc: 2, gyr: 20}  # the range of another channel: far above any noise
      # A coarse channel, or a gyroscope that rounds small rates to zero, can hold through a small
      # movement about another axis. It cannot through one this many times as large.
      swing_ratio: 4
      ppg_channels: [green, red, infrared]
  - rule: wearables.clipping.clipped_channels
    checks: clipping
    datatypes: [sensor_data]
    params:
      fewest_samples: 5
      pile_up: 4  # a rounded sine stays on its top level up to 2.7 times as long as on the next two
      fewest_steps: 10
      longest_lone_rows: 50  # a single stay that is longer is a frozen channel
      clear_of_mean_sd: 0.5  # a pile this near the signal's mean is its level at rest
      measurable: *measurable
  - rule: wearables.samples.counter
    checks: that the sample counter skips none
    datatypes: [sensor_data]
  - rule: wearables.time_units.rates
    checks: the rate against the declared one, and the unit of time
    datatypes: [sensor_data, ppg_data]
    scope: folder
    params:
      rate_tolerance: 0.02  # devices drift by under 1%; 100 and 102.4 Hz must be told apart
      unit_tolerance: 0.05
      plausible_hz: [0.9, 10000]  # epochs of a second still pass
      usual_hz: [10, 2000]
      units: &time_units
        milliseconds: 1.0e-3
        microseconds: 1.0e-6
        nanoseconds: 1.0e-9
        seconds divided by 1000: 1.0e+3

  # Windows and measures
  - rule: wearables.samples.probabilities
    checks: that probabilities lie from 0 to 1
    datatypes: [windows, measures]
    params: {unit: probability, endings: [_proba, _probability], slack: 1.0e-6}
  - rule: wearables.time_units.windows_in_time
    checks: that windows lie in the recording, and their unit of time
    datatypes: [windows, sensor_data, ppg_data]
    scope: folder
    params:
      steps_per_window: [0.005, 50]
      longest_mended_step: 1.01  # in windows. Another unit is named only if they then touch or overlap
      slack_s: 1  # resampling and syncing two sensors move the ends by less
      units: *time_units

  # Strides, bouts, contacts, turns and regions
  - rule: wearables.keys.Listed
    checks: that each key stands once
    datatypes: &lists [stride_list, walking_bouts, initial_contacts, turns, regions_of_interest]
  - {rule: wearables.spans.bounds, checks: that spans start before they end, datatypes: *lists}
  - {rule: wearables.spans.events, checks: the order of a stride's events, datatypes: [stride_list]}
  - {rule: wearables.spans.contact_order, checks: the contacts' order, datatypes: [initial_contacts]}
  - {rule: wearables.spans.turn_direction, checks: each turn's direction, datatypes: [turns]}
  - rule: wearables.spans.durations
    checks: stated durations against start and end
    datatypes: [stride_list, walking_bouts, turns, regions_of_interest]
    # mobgap's spans end one sample past their last event, and each border is rounded.
    params: {slack_samples: 2, slack_s: 0.02}
  - rule: wearables.spans.parameters
    checks: that lengths, speeds and times are humanly possible
    datatypes: [stride_list, walking_bouts]
    params:
      # The fastest sprints reach 12.5 m/s, strides of 5.5 m and 300 steps a minute.
      limits:
        stride_list:
          length_m: [0, 10]
          speed_mps: [0, 15]
          stance_time_s: [0, .inf]
          swing_time_s: [0, .inf]
        walking_bouts:
          n_strides: [0, .inf]
          length_m: [0, .inf]
          avg_stride_length_m: [0, 10]
          avg_walking_speed_mps: [0, 15]
          avg_cadence_spm: [0, 500]
  - rule: wearables.time_units.strides_in_samples
    checks: that strides are given in samples
    datatypes: [stride_list]
    scope: folder
    params: {fewest_samples: 5}
  - rule: wearables.containment.spans_in_recording
    checks: that spans lie in the recording
    datatypes: [sensor_data, stride_list, walking_bouts, initial_contacts, turns, regions_of_interest]
    scope: folder
  - rule: wearables.containment.in_bouts
    checks: that contacts, strides and turns belong to a bout and lie in it
    datatypes: [walking_bouts, stride_list, initial_contacts, turns]
    scope: folder
    params: {slack_samples: 1}

  # Trajectories
  - rule: wearables.trajectories.numbering
    checks: that samples count from 0 in each stride
    datatypes: [orientation_list, position_list, velocity_list]
  - rule: wearables.trajectories.unit_quaternions
    checks: unit quaternions
    datatypes: [orientation_list]
    params: {tolerance: 0.002}  # twice what rounding to three decimals can do
  - rule: wearables.ownership.trajectories_of_strides
    checks: that trajectories belong to known strides and have their duration
    datatypes: [orientation_list, position_list, velocity_list, stride_list, walking_bouts, regions_of_interest]
    scope: folder
    params: {slack_samples: 2}  # each border is rounded, at either rate
  - rule: wearables.pairing.loose_files
    checks: which wearable tables make up one recording
    datatypes: [sensor_data, stride_list, walking_bouts, initial_contacts, turns, regions_of_interest, orientation_list, position_list, velocity_list]
    scope: folder
