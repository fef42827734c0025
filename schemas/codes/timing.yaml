area: Cycles and time
codes:
  cycle-length:
    severity: error
    title: A cycle does not have 150 rows
    meaning: In a phase table, each key has exactly 150 rows.
    causes:
      - Cycles were normalised to 100 or 101 points.
      - Rows with missing values were dropped.
      - A key column, such as task_info, changes within a cycle.
    judged: >-
      Rows are counted by subject, task, task_id, task_info and step, and by source_recording_id and
      reference_side where the table has them. The count is of cycles.
    mend: Resample each cycle to 150 points, and keep missing values as NaN.
    wordings:
      default:
        message: "A cycle must have {points} rows, but {cycles}{for_subjects} came with {found}."
        fix: >-
          Resample each cycle to {points} points (`locostd convert --from table` does), and keep
          missing values as NaN rather than dropping their rows.
      torn:
        message: >-
          {changing} changes in the middle of cycles{for_subjects}, which leaves {keys} with {found}
          in place of {points}.
        fix: Give all rows of a cycle the same {changing}, from one heel strike to the next.

  cycle-key-duplicate:
    severity: error
    title: Several cycles share one key
    meaning: A reader that groups rows by their key will merge these cycles into one.
    causes:
      - step starts again in each trial, or for each leg.
      - step was never filled in.
      - A trial was appended twice.
    judged: Two or more whole cycles have one key, wherever in the table they lie.
    mend: "`locostd fix` numbers the cycles anew."
    wordings:
      default:
        message: "{cycles}{for_subjects} share only {keys}, so readers will merge them."
        fix: "Give each cycle its own step, or run: {fix_command}"
      mixed:
        message: "{cycles}{for_subjects} share only {keys}, and their rows are mixed together."
        fix: >-
          If a join repeated each row, remove the copies. If not, export the table again with a step
          of its own for each cycle.

  phase-grid:
    severity: error
    title: phase_ipsi is not the standard's grid
    meaning: >-
      Row i of a cycle has phase_ipsi = i / 149 * 100. The first row is a heel strike, and the last
      is the next heel strike itself.
    causes:
      - i / 150 * 100, which leaves out the closing heel strike.
      - A fraction from 0 to 1, or the row's number.
      - Rounding to whole numbers.
    judged: Each value must be within 0.05 of its place, so one decimal is enough. The count is of cycles.
    mend: >-
      If the rows do run from one heel strike to the next, write the grid in phase_ipsi. If not,
      resample the cycles.
    wordings:
      default:
        message: "phase_ipsi does not run evenly from 0 to 100 in {cycles}{for_subjects}."
        fix: Resample each cycle at i / 149 * 100 percent, for i from 0 to 149.
      named:
        message: "phase_ipsi is {description}, in {cycles}{for_subjects}."
        fix: >-
          Write i / 149 * 100. If the last row is not the next heel strike itself, resample the
          signals too.

  rows-shuffled:
    severity: error
    title: The rows are out of order
    meaning: The rows of a cycle or a recording must follow each other, in order.
    causes:
      - A database, Spark or a join returned the rows in any order.
      - The table was sorted by phase or time alone, or by phase as text.
    judged: >-
      In a phase table, a key has all 150 phases, but not in consecutive, rising rows. In a table
      over time, more than a quarter of the rows step back or change the recording.
    mend: "`locostd fix` sorts the rows. Validate again then, as the signals could not be judged."
    explains:
      [time-not-increasing, time-gap, sample-numbering, signal-frozen, high-pass-mismatch,
       gyr-in-rad, gyr-scale, sensor-misoriented, acc-scale]
    wordings:
      default:
        message: "The cycles{for_subjects} are complete, but their {rows} are out of order."
        fix: "Sort by subject, task, step and phase_ipsi, or run: {fix_command}"
      time:
        message: "The {rows}{for_subjects} are not in the order of time."
        fix: "Sort each recording by time_s, or run: {fix_command}"

  time-not-increasing:
    severity: error
    title: Time stands still or goes back
    meaning: Within a recording, each row is later than the one before.
    causes:
      - Rows were repeated.
      - Two trials were joined under one key.
      - Time was rounded too coarsely, or stored as a 32-bit float.
    judged: >-
      From row to row. In a time table, time may start again where step changes. In a phase table,
      only the rows of one cycle are compared.
    mend: Remove repeated rows, give each trial its own source_recording_id, and keep all decimals.
    explains: [time-gap]
    wordings:
      default:
        message: "time_s is no later than in the row before in {rows}{for_subjects}, first at {value} s."
        fix: Remove repeated rows, give each trial its own source_recording_id, and keep all decimals.
      cycle:
        message: "time_s does not rise within a cycle in {rows}{for_subjects}, first at {value} s."
        fix: Give each row the time of its point in the cycle.

  time-gap:
    severity: warning
    title: Samples are missing
    meaning: Time jumps ahead, so a filter or a derivative that assumes an even rate goes wrong there.
    causes:
      - A wireless sensor lost its connection, or was taken off.
      - Rows with missing values were dropped.
      - Only some cycles of the recording were kept.
    judged: >-
      A step is a gap if it is over 1.75 times the recording's median step, and well beyond the
      clock's own jitter. A gap where one cycle ends and the next begins is only noted.
    mend: Keep the rows, with NaN for the values. If the gap is real, process each stretch apart.
    wordings:
      default:
        message: >-
          time_s jumps ahead at {rows}{for_subjects}, first by {value:.4g} s where the usual step is
          {step_s:.4g} s. In all, {missing_s:.4g} s are missing.
        fix: Restore the missing rows, with NaN for their values, or process each stretch apart.
      between_cycles:
        severity: info
        message: "time_s jumps ahead from one step to the next at {rows}{for_subjects}, first by {value:.4g} s."
        fix: To keep the whole recording, give the rows outside any cycle the step -1.
