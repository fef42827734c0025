area: Wearable tables
codes:
  frame-mismatch:
    severity: error
    title: The columns are not in the table's frame
    meaning: A sensor's columns are all in one frame, and the metadata names that frame.
    causes:
      - Only some columns were renamed or rotated.
      - The foot's body frame (pa, ml, si) was confused with the trunk's (is, ml, pa).
    judged: From the columns' suffixes and the declared frame.
    mend: Keep one frame in each table. locostd.frames converts between them.
    explains: [column-missing]
    wordings:
      default:
        message: "The columns are in more than one frame: {names}."
        fix: Keep one frame in each table. locostd.frames converts between them.
      declared:
        message: "The metadata gives the frame {frame}, which does not have the columns {names}."
        fix: Correct the frame in the metadata, or convert the columns with locostd.frames.
      unknown:
        message: "The metadata gives the frame {frame!r}. The frames are {frames}."
        fix: Correct the frame in the table's metadata.
  rate-mismatch:
    severity: error
    title: The clock does not run at the declared rate
    meaning: Samples become seconds through the declared rate, so every duration would be wrong.
    causes:
      - The data was resampled, and its metadata was not changed.
      - A rate of 102.4 Hz was taken for 100 Hz.
    judged: The mean step of time_s, gaps aside, is within 2% of the declared one.
    mend: Correct whichever is wrong, the rate or time_s.
    wordings:
      default:
        message: "The declared rate is {rate_hz:g} Hz, but time_s runs at {found_rate_hz:.4g} Hz."
        fix: Correct the rate, or time_s if that is what is wrong.
  key-duplicate:
    severity: error
    title: A key stands more than once
    meaning: Each stride, bout, contact, turn, region and trajectory sample has a key of its own.
    causes:
      - The lists of both feet, or of several bouts or recordings, were joined without new numbers.
      - Rows were written twice.
    judged: Each sensor's table on its own. The count is of the repeats.
    mend: Renumber, and keep the old number in another column.
    wordings:
      default:
        message: "An earlier row's {key} is repeated in {rows}: {column} is {value} in row {row}."
        fix: Remove rows that were written twice, and give the others a number of their own.
      restarts:
        message: "{column} starts again in each bout, so it is repeated in {rows}. It must be unique in the recording."
        fix: Number the strides through, and keep the old number in source_s_id.
      trajectory:
        message: "More than one trajectory has the same {column}: {value} starts again in row {row} ({count} such IDs)."
        fix: Give each sensor a table of its own, and each stride one trajectory.
  span-bounds:
    severity: error
    title: A bout, turn, region, contact or window is not in the recording
    meaning: As stride-bounds, for the other tables that point into a recording.
    causes:
      - start and end are swapped.
      - The table belongs to another recording or clock, or the signals were cropped afterwards.
    judged: 0 <= start < end in every row. In a dataset, the table ends before the signals do.
    mend: Export the table again from the signals as they are stored.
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
      windows:
        message: "The windows run from {first_s:g} to {last_s:g} s, but the recording from {from_s:g} to {to_s:g} s."
        fix: Give each window's start in seconds on the recording's own clock.
  duration-mismatch:
    severity: warning
    title: A stated duration differs from its span
    meaning: duration_s should be the time from start to end, at the declared rate.
    causes:
      - The declared rate is not the one that start and end count in.
      - The borders were changed after the durations were computed.
    judged: They may differ by two samples and 0.02 s.
    mend: Correct the rate, or compute the durations again.
    wordings:
      default:
        message: "duration_s is not the time from start to end at {rate_hz:g} Hz in {rows}: it is {value:.4g} in row {row}."
        fix: Check the declared rate, and that duration_s is in seconds.
  contact-order:
    severity: warning
    title: Contacts are out of order
    meaning: In a bout, a contact with a higher step_id comes later.
    causes:
      - The left and the right foot's contacts were listed one after the other.
      - One contact is listed for both feet.
    judged: Each row against the row before it in the same bout.
    mend: Sort each bout by ic, remove repeats, and number the steps again.
    wordings:
      default:
        message: "A contact is no later than the one before it in {rows}: ic is {value} in row {row}."
        fix: Sort each bout by ic, remove repeats, and number the steps again.
  turn-direction:
    severity: error
    title: A turn's direction contradicts its angle
    meaning: A positive angle is a turn to the left.
    causes:
      - The source counts clockwise as positive.
    judged: The sign of angle_deg against direction, in every row that has both.
    mend: Negate the angle, or correct the direction.
    wordings:
      default:
        message: "direction contradicts the sign of angle_deg in {rows}, such as {value:.3g}° in row {row}."
        fix: A positive angle is to the left. Negate the angle, or correct the direction.
  bout-unknown:
    severity: error
    title: A row names a bout that is not listed
    meaning: Each contact, stride and turn with a wb_id belongs to a bout of the same recording.
    causes:
      - Bouts were filtered or renumbered, and their contacts, strides or turns were not.
      - The tables are of different reference systems or levels.
    judged: Against the recording's walking_bouts table.
    mend: Export all four tables from one reference and one level.
    wordings:
      default:
        message: "wb_id names no bout of {other} in {rows}: {value} in row {row}."
        fix: Export the bouts, contacts, strides and turns from one reference and one level.
  outside-bout:
    severity: warning
    title: A contact, stride or turn reaches outside its bout
    meaning: It should lie in the bout that it names. Real references have a few that do not.
    causes:
      - The reference system ended the bout in the middle of a stride or a turn.
      - Samples count from the bout's start and not from the recording's.
    judged: Against the recording's walking_bouts table, with one sample to spare.
    mend: A few can stay. If they count from the bout's start, add that start.
    wordings:
      default:
        message: "A span reaches outside its bout in {other} in {rows}, such as row {row} ({column} is {value})."
        fix: Real references have a few of these. Leave them out of measures that are taken by bout.
      relative:
        message: "{column} counts from the start of each bout in {other}, not of the recording ({rows})."
        fix: Add each bout's start, or export with relative_to_wb=False.
  sample-numbering:
    severity: error
    title: Samples do not count 0, 1, 2
    meaning: In a trajectory, sample counts from 0 within each stride or sequence, and skips none.
    causes:
      - Samples count from 1, or from the recording's start.
      - Rows were removed or sorted.
    judged: Each row against the row before it. In sensor data, a counter that skips is a warning.
    mend: Sort by ID and sample, subtract each stride's first number, and store lost rows as NaN.
    wordings:
      default:
        message: "sample does not start at 0 where {key} changes, in {rows}: it is {value} in row {row}."
        fix: Keep each stride's rows together, and count its samples from 0.
      skips:
        message: "sample does not rise by 1 in {rows}: it is {value} in row {row}."
        fix: Sort by {key} and sample, and store a lost sample as a row of NaN.
      counter:
        severity: warning
        message: "The sample counter does not rise by 1 in {rows}: it is {value} in row {row}."
        fix: Strides and bouts count rows, so check that no rows were lost. If this is a clock, store it in seconds as time_s.
  trajectory-unknown:
    severity: error
    title: A trajectory belongs to no listed stride
    meaning: A trajectory's ID is that of a stride, gait sequence, bout or region of its recording.
    causes:
      - Strides were removed or renumbered after the trajectories were computed.
      - The trajectories belong to another stride list of the recording.
    judged: Against the same sensor's list. Where there are several, the one that fits best.
    mend: Store the list that the trajectories were computed from.
    wordings:
      default:
        message: "{column} is not in {other} for {count:,} of the trajectories, such as {value} in row {row}."
        fix: Store the list that the trajectories were computed from.
  trajectory-duration:
    severity: error
    title: A trajectory does not last as long as its stride
    meaning: At its own rate, a trajectory covers its stride, with or without a row for the end.
    causes:
      - The trajectories belong to another stride list that uses the same IDs.
      - They come from another system, such as motion capture, and the declared rate is the sensor's.
    judged: >-
      To two samples. Where the list declares no rate, its trajectories must agree on one.
    mend: Declare the list's own rate, and store the strides that it was computed from.
    wordings:
      default:
        message: "The span in {other} has another duration for {count:,} of the trajectories, such as {column} {value}."
        fix: Store the list that the trajectories were computed from. Two lists can use one ID for different strides.
      rate:
        message: "The trajectories fit their spans in {other} at {found_hz:.4g} Hz, not at the declared {rate_hz} Hz."
        fix: Declare the list's own rate.
  probability-range:
    severity: error
    title: A probability is not from 0 to 1
    meaning: A column whose unit is probability, or whose name ends in _proba, lies from 0 to 1.
    causes:
      - It holds percentages, or a classifier's raw scores.
    judged: In every row.
    mend: Divide percentages by 100, or give the column another name and unit.
    wordings:
      default:
        message: "{column} is a probability, but is outside 0 to 1 in {rows}: {value:.4g} in row {row}."
        fix: Divide percentages by 100. Give a raw score another name and unit.
