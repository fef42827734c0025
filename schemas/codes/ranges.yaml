area: Ranges
codes:
  angle-out-of-bounds:
    severity: error
    title: An angle is beyond ±π
    meaning: Angles are in radians, and lie between −π and π.
    causes:
      - A glitch in a few frames, such as a lost marker.
      - A code for "missing", such as 9999.
      - A heading that was unwrapped while the person walked in circles.
    judged: >-
      Every value is compared with ±π. Where the column is in degrees or wrapped, that cause is
      reported instead.
    mend: Correct the frames at the source, or store them as NaN.
    wordings:
      default:
        message: "{column} is beyond ±π in {rows}{for_subjects}, such as {value:.4g} in row {row}."
        fix: Correct these frames at the source, or store them as NaN.
  value-impossible:
    severity: error
    title: A value is beyond what a body can do
    meaning: >-
      The value is past a hard limit, which holds for every population and task. The limits leave
      room for deformity, prostheses and differences between models.
    causes:
      - A model that lost its markers, as when the person leaves the capture volume.
      - A code for "missing", such as −999.
      - A wrong unit or offset that no other check could name.
    judged: >-
      Every value is compared with its variable's limits. Nm, W and N are divided by the subject's
      mass, or by the greatest plausible mass where none is given. Where a wrong unit or sign
      explains the value, that cause is reported instead.
    mend: Correct the frames at the source, or store them as NaN.
    wordings:
      default:
        message: >-
          {column} is {value:.4g} in row {row}, and no one goes outside the span {allowed}
          ({rows}{for_subjects}).
        fix: Correct these frames at the source, or store them as NaN.
      wearable:
        message: "{column} is {value:g} in row {row}, and must be {allowed} ({rows} in all)."
        fix: Check its unit, and store a missing value as NaN rather than as a code such as -9999.
  range-unusual:
    severity: warning
    title: Cycles lie outside the range that is usual for their task
    meaning: >-
      The curves leave the envelope of their task. This is a warning for able-bodied subjects, and
      only information for anyone else, since walking unusually is no fault.
    causes:
      - A person who really moves like this.
      - A wrong task label, or a wrong body mass.
      - An offset from the static trial or from the marker placement.
    judged: >-
      A cycle fails a built-in envelope when more than a tenth of it lies outside, and a subject's
      task is reported when half of its cycles fail. With `--ranges`, the profile says what fails,
      and every failing cycle is reported.
    mend: >-
      Look at the curves. If they are right for this population, derive its own profile with
      `locostd ranges learn` and pass it to `--ranges`.
    wordings:
      default:
        message: >-
          {column} leaves {profile} in {count:,} of {judged:,} cycles{for_subjects} ({tasks}), such
          as {value:.3g} in row {row}.
        fix: Look at the curves, and check the task label, the body mass and the model's offsets.
