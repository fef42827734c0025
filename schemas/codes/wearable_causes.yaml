area: Causes, wearables
codes:
  acc-in-g:
    severity: error
    title: Acceleration is in g
    meaning: The standard's acceleration is in m/s², and these values are in multiples of gravity.
    causes:
      - Most devices, and the Mobilise-D and ParaDigMa files, store g.
    judged: >-
      However a sensor lies, at rest it reads gravity. The calmest quarter second of every two
      seconds is taken, and here it reads about 1. With no rest in the recording, the mean
      acceleration is used, with wider limits; for a swinging limb it is then only a warning.
    mend: Multiply the three axes by 9.80665, or by the source's own value of g.
    wordings:
      default:
        message: "{when} the acceleration is {gravity_reads:.3g}, not {gravity:.3g}: this is g, not m/s²."
        fix: "Multiply by {factor:g}, or run: {fix_command} --apply acc-in-g"
  acc-scale:
    severity: error
    title: Acceleration has the wrong scale
    meaning: The accelerometer does not read gravity where it must.
    causes:
      - Values that were in m/s² already were multiplied by g, or values in g were divided by it.
      - The values are thousandths of g, or the device's raw counts.
      - The wrong measuring range was assumed, which gives a factor of 2, 4 or 8.
      - Files in different units were joined.
    judged: >-
      As for acc-in-g. A reading that fits a known mistake is named, with its factor. Any other
      is a warning if it is from 0.7 to 1.5 g, and else an error.
    mend: Multiply the three axes by the factor, or apply the device's calibration.
    explains: [value-impossible]
    wordings:
      default:
        message: "{when} the acceleration is {gravity_reads:.3g}, not {gravity:.3g}: {reason}."
        fix: "Multiply by {factor:.6g}, or run: {fix_command} --apply acc-scale"
      unnamed:
        message: "{when} the acceleration is {gravity_reads:.4g}, which is {ratio:.3g} times gravity."
        fix: Check the calibration and the measuring range. Raw counts need the device's scale factor.
      partly:
        message: "In {share:.0%} of the sensor's rests, the acceleration is {gravity_reads:.3g} and not gravity: the unit changes within the recording."
        fix: Bring each part to m/s² before you join them.
  high-pass-mismatch:
    severity: warning
    title: Gravity is not as declared
    meaning: Acceleration holds gravity unless the table's metadata marks its columns as high-passed.
    causes:
      - A phone's "linear" or "user" acceleration was exported.
      - The signal was filtered after its metadata was written, or the reverse.
    judged: Without gravity the sensor never rests at a steady reading, and its mean is near zero.
    mend: Store the raw acceleration, or list its columns under high_passed in the metadata.
    wordings:
      default:
        message: The acceleration averages near zero, so gravity has been taken out of it.
        fix: Store the raw acceleration, or mark its columns as high_passed in the table's metadata.
      marked:
        message: The acceleration is marked as high-passed, but it holds gravity.
        fix: Take its columns off high_passed in the table's metadata.
  gyr-in-rad:
    severity: warning
    title: Angular velocity is in rad/s
    meaning: In a wearable table, angular velocity is in deg/s. These values are 57 times too small.
    causes:
      - Phones, ROS and many libraries give rad/s.
      - The values were taken from a time or phase table, which uses rad/s.
    judged: >-
      A body that sways also turns. In the windows where the accelerometer shows movement, the
      gyroscope reads far too little, and as rad/s it would fit. A sensor that hardly moves, or has
      no accelerometer, is not assessed.
    mend: Multiply the three axes by 180/pi.
    wordings:
      default:
        message: "While the sensor moves, its angular velocity is about {typical_speed:.2g}: this is rad/s, not deg/s."
        fix: "Multiply by 180/pi, or run: {fix_command} --apply gyr-in-rad"
  gyr-scale:
    severity: warning
    title: Angular velocity has the wrong scale
    meaning: The gyroscope's values fit neither deg/s nor rad/s.
    causes:
      - Values in deg/s were converted again.
      - The values are thousandths of deg/s, or the device's raw counts.
    judged: As for gyr-in-rad. Movements differ too much for the factor to be read from them.
    mend: Find the unit in the device's or the exporter's manual, and convert to deg/s.
    explains: [value-impossible]
    wordings:
      default:
        message: "The angular velocity is typically {typical_speed:.0f}, far too fast for deg/s in this movement."
        fix: If it was converted from rad/s twice, multiply by pi/180. Raw counts need the device's scale factor.
      small:
        message: "While the sensor moves, its angular velocity is about {typical_speed:.2g}, too slow even for rad/s."
        fix: Check whether it was converted to rad/s twice, and whether the gyroscope was switched on.
  sensor-misoriented:
    severity: warning
    title: The sensor's axes are not those of its frame
    meaning: The table's frame says which axis points up on a walking person, and another one does.
    causes:
      - The sensor was worn upside down or on its side.
      - Data in the device's own axes was labelled with a frame, without a rotation.
      - Foot data was given the lower back's axis names, or the reverse.
    judged: >-
      Only steady movement counts, so sitting and lying do not. Gravity must be more than 60° from
      the frame's up in four fifths of it, or a leg must swing about its forward axis. A wrist, the
      device's own axes, and x, y and z with no declared frame are not assessed. A sensor that
      faces backward is not noticed.
    mend: >-
      Convert again with the option mounting, such as x:down,y:forward. Gravity does not show which
      way the sensor faced, so this cannot be mended from the data alone.
    wordings:
      default:
        message: "In the {frame} frame {expected_up} points up, but during walking {found_up} does ({tilt_deg:.0f}° away)."
        fix: Convert again with --set mounting=... for how the sensor was worn, or declare its frame as device.
      upside_down:
        message: "The sensor is upside down: in the {frame} frame {expected_up} points up, but during walking {found_up} does."
        fix: Convert again with --set mounting=... for how the sensor was worn, or declare its frame as device.
      turned:
        message: "In the {frame} frame a leg swings about {expected_swing}, but this one swings about {found_swing}: the sensor faces sideways."
        fix: Convert again with --set mounting=... for how the sensor was worn, or declare its frame as device.
  signal-clipped:
    severity: warning
    title: A channel is clipped
    meaning: The movement went beyond the sensor's range, so its peaks are cut off.
    causes:
      - The measuring range was set too low. A foot needs 16 g and 2000 deg/s.
      - Outliers were capped before the export.
    judged: >-
      At least five samples have exactly the channel's highest or lowest value, four times as many
      as have the next values. Clipping that was followed by calibration, rotation or filtering is
      no longer exact, and is not noticed.
    mend: The peaks cannot be restored. Do not use these samples for peaks or for integration.
    explains: [signal-frozen]
    wordings:
      default:
        message: "{column} is cut off at {bounds} in {rows}."
        fix: Record with a wider range. Peaks, and anything integrated across these samples, come out too small.
  quaternion-norm:
    severity: error
    title: A quaternion's norm is not 1
    meaning: Only a quaternion of norm 1 is an orientation.
    causes:
      - The parts were interpolated, averaged or filtered one by one.
      - Zeros stand for missing values, or the columns hold something else.
    judged: The norm of each complete row is within 0.002 of 1.
    mend: Divide each row by its norm if that is near 1, and set rows of zeros to NaN.
    wordings:
      default:
        message: "The quaternion's norm is not 1 in {rows}: it is {value:.4g} in row {row}."
        fix: Divide each quaternion by its norm after any interpolation, and store a missing one as NaN.
  stride-bounds:
    severity: error
    title: A stride has impossible borders
    meaning: A stride is [start, end), in samples from the start of its recording, and lies in it.
    causes:
      - start and end are swapped, or end holds a duration.
      - The strides belong to another recording, or the sensor data was cropped or thinned afterwards.
    judged: 0 <= start < end in every row. In a dataset, end is at most the length of the sensor data.
    mend: Export the strides again from the sensor data as it is stored.
    wordings:
      default:
        message: "start is not before end in {rows}, such as row {row}, which starts at {value}."
        fix: Check whether start and end are swapped. end is the first sample after the span.
      negative:
        message: "{column} is before the recording's first sample in {rows}: {value} in row {row}."
        fix: Count samples from 0 at the start of the sensor data.
      past_end:
        message: "{column} is beyond the {samples:,} samples of {other} in {rows}: {value} in row {row}."
        fix: Check that both tables are of one recording and one rate, and that neither was cropped.
  stride-event-order:
    severity: error
    title: A stride's events are out of order
    meaning: >-
      Each stride type has an order: tc, ic, min_vel for segmented; pre_ic, min_vel, tc, ic for
      min_vel; ic, min_vel, tc for ic. The last two start at the event of their name.
    causes:
      - The event detection failed in these strides.
      - Columns are swapped, or the list is of another type than it says.
      - Events count from the stride's start and not from the recording's.
    judged: >-
      By the declared type. Without one, a list with pre_ic is min_vel, a stride that starts at its
      ic or min_vel is of that type, and any other is segmented. Missing events are skipped.
    mend: locostd.datatypes.enforce_stride_list_consistency removes strides with events out of order.
    wordings:
      default:
        message: "The events of {stride_type} strides must be {order}, and are not in {rows}, such as row {row}."
        fix: Check the stride type and the event columns. enforce_stride_list_consistency removes such strides.
      start:
        message: "Each {stride_type} stride must start at its {event}, and does not in {rows}, such as row {row}."
        fix: Check the stride type. convert_stride_list turns a segmented list into this type.
      outside:
        severity: warning
        message: "An event lies outside its stride in {rows}, such as row {row}."
        fix: Give events in samples from the recording's start, like start and end.
      unknown_type:
        message: "The metadata gives the stride type {declared!r}. The types are {types}."
        fix: Correct stride_type in the table's metadata.
  time-unit-mismatch:
    severity: error
    title: Time is in the wrong unit
    meaning: time_s is in seconds, and the borders and events of strides are in samples.
    causes:
      - The device's clock counts milliseconds, or sample numbers were stored as time.
      - A time channel kept its label "ms" after it was converted to seconds, and was converted again.
    judged: >-
      The clock's usual step is compared with the declared rate or window length. With no declared
      rate, only a step that no sensor has is reported, as a warning. In a time or phase table, the
      rows of a gait task are more than a quarter of a second apart.
    mend: Multiply by the factor that the finding gives.
    explains: [duration-mismatch, outside-bout]
    wordings:
      default:
        message: "time_s steps by {step:.4g} at a declared {rate_hz:g} Hz: these are {reason}, not seconds."
        fix: "Multiply time_s by {factor:g}, or run: {fix_command} --apply time-unit-mismatch"
      undeclared:
        severity: warning
        message: "time_s steps by {step:.4g}, which fits no sensor's rate: these are probably {reason}."
        fix: "If so, multiply time_s by {factor:g}, or run: {fix_command} --apply time-unit-mismatch"
      windows:
        severity: warning
        message: "time_s steps by {step:.4g}, far from the length of a window: these are probably {reason}."
        fix: "If so, multiply time_s by {factor:g}, or convert again with the right unit of time."
      gait:
        severity: warning
        message: "time_s rises by {value:.3g} with each row{for_subjects}, but gait is sampled many times a second: these are milliseconds, frames or percent."
        fix: Convert them to seconds. Divide milliseconds by 1000, and frames by the rate.
      strides:
        message: "A stride is typically {typical_length:.3g} long: start and end are seconds, not samples."
        fix: Multiply the borders and the events by the sampling rate.
