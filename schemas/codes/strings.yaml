area: Strings
codes:
  subject-id-invalid:
    severity: error
    title: A subject ID has the wrong form
    meaning: >-
      An ID is <DATASET>_<POPULATION><NUMBER>, such as UM21_AB01, so that it stays unique and tells
      the population when datasets are pooled.
    causes:
      - The lab's own code was kept.
      - Lower case, a hyphen, or a number with one digit.
    judged: >-
      Against the form and the population codes. A dataset code of five characters is only a
      warning, and so are AB01 and AB001 side by side.
    mend: "`locostd fix` corrects case, separators and digits. Any other ID needs a new name."
    wordings:
      default:
        message: "{text} is not a subject ID: {why}.{suggestion}{others}"
        fix: Rename the subject to the form UM21_AB01.
      near_miss:
        message: "{text} is not a subject ID: {why}.{suggestion}{others}"
        fix: "Correct the spelling, or run: {fix_command}"
      long_dataset:
        severity: warning
        message: "The dataset code of {text} is longer than the standard's {why}.{others}"
        fix: Shorten it, unless the dataset is already published under it.
      two_spellings:
        severity: warning
        message: "{twins} differ only in a leading zero."
        fix: If they are one person, use one ID. If not, give one of them another number.

  subject-id-reused:
    severity: error
    title: Two datasets use the same subject ID
    meaning: When the datasets are pooled, their two subjects become one.
    causes:
      - Two datasets have the same dataset code.
      - A copy of a dataset lies beside the original.
    judged: >-
      Among all tables of one run. A dataset is a folder with a manifest, or else the tables that
      share a folder.
    mend: Give one dataset another code, or validate the two apart if one is a copy.
    wordings:
      default:
        message: "Another dataset, {other_path}, also has {subjects}."
        fix: Give one of the datasets another code. If one is a copy, validate them apart.

  task-unknown:
    severity: warning
    title: The task is not one of the standard's
    meaning: Checks that depend on the task are left out, and a search by task will miss these rows.
    causes:
      - The lab's own word for it, or a typing slip.
      - A variant, which belongs in task_id.
    judged: Against the task vocabulary, with its other spellings and cohort suffixes.
    mend: Use the nearest standard task, and keep the lab's word in task_id.
    wordings:
      default:
        message: "{text} is not a standard task.{suggestion}{others}"
        fix: Use a task that `locostd schema phase` lists, and keep the variant in task_id.

  task-id-invalid:
    severity: warning
    title: A task_id is not in snake_case
    meaning: task_id is free text, in lower case with underscores.
    causes: [The lab's name for the trial was kept as it was.]
    judged: By its characters. A decimal point or a minus sign in a number is accepted.
    mend: Write it in lower case, with underscores between the words.
    wordings:
      default:
        message: "The task_id {text} is not in snake_case.{suggestion}{others}"
        fix: Write it in lower case, with underscores between the words.

  task-info-invalid:
    severity: error
    title: task_info cannot be read
    meaning: It must be empty, key:value pairs joined by commas, or a JSON object.
    causes:
      - Another separator, such as = or a semicolon.
      - A unit in the value (speed_m_s:1.2m/s) or a decimal comma.
      - A value in the wrong unit, such as a height in centimetres.
    judged: >-
      Keys are unique and in snake_case, and known keys have a type and a plausible range. Spaces
      around separators, and True for true, are only a warning.
    mend: Write it like speed_m_s:1.2,treadmill:true.
    wordings:
      default:
        message: "task_info is {text}{for_subjects}: {why}.{others}"
        fix: "Write key:value pairs joined by commas, in the keys' units: speed_m_s:1.2,treadmill:true"
      style: &style
        severity: warning
        message: "{column} is {text}{for_subjects}: {why}.{others}"
        fix: Leave out the spaces, and write true and false in lower case.

  subject-metadata-invalid:
    severity: error
    title: subject_metadata cannot be read
    meaning: It must be empty, key:value pairs joined by commas, or a JSON object.
    causes:
      - A height in centimetres, or a mass of zero for "not known".
      - Another word for the sex than M, F or Other.
    judged: As for task-info-invalid.
    mend: Write it like age:25,sex:F,height_m:1.68,weight_kg:65, and leave out what is not known.
    wordings:
      default:
        message: "subject_metadata is {text}{for_subjects}: {why}.{others}"
        fix: "Write it like age:25,sex:F,height_m:1.68,weight_kg:65, and leave out what is not known."
      style: *style

  metadata-conflict:
    severity: error
    title: Two fields contradict each other
    meaning: The labels of some rows cannot all be true.
    causes:
      - A downhill slope was written as a positive number.
      - A row of the subject sheet was copied and only partly changed.
      - Two people share one ID.
    judged: >-
      incline_deg must fit the task and the task_id, the age must fit PED and ELD, and a subject has
      one sex and one height throughout a dataset.
    mend: Look up the lab's notes, and correct the field that is wrong.
    wordings:
      slope:
        message: "The slope does not agree{for_subjects}: {why}."
        fix: Correct the one that is wrong. incline_deg is negative downhill.
      age:
        message: "{why}.{others}"
        fix: Correct the age, or the population in the subject's ID.
      two_values:
        message: "{key} has more than one value{for_subjects}: {subject} has {values}."
        fix: Correct the wrong one, or give two people two IDs.
      two_tables:
        message: "{subject} has {key}:{here} here, but {key}:{there} in {other_path}."
        fix: Correct the wrong one, or give two people two IDs.
