# The rules on a table's structure. `rule` is <module in locostd.rules>.<function or class>.
rules:
  - rule: inventory.TakeInventory
    checks: that every row can be read
    datatypes: all
  - rule: columns.names
    checks: column names
    datatypes: all
  - rule: columns.types
    checks: column types, and infinite or missing values
    datatypes: all
    params:
      # A required column of text or whole numbers needs a value in each row, but for these.
      may_be_empty: [task_info, unit]
      # Other numbers may be NaN, but where these are required, they place the row. So does
      # time_s, in every table but the phase table.
      never_empty: [start, end, ic]
  - rule: columns.vocabulary_words
    checks: column types, and infinite or missing values
    datatypes: all
  - rule: columns.one_unit
    checks: one unit for each quantity
    datatypes: [time, phase]
  - rule: strings.LabelStrings
    checks: subject IDs, tasks and metadata
    datatypes: [time, phase]
    params:
      # Treadmills are often set to a 1% grade (0.6 degrees) to stand for level ground outdoors.
      level_within_deg: 1
      # An ID gives the slope in whole degrees: incline_5deg for a ramp of 5.2.
      task_id_within_deg: 0.5
  - rule: cycle_structure.cycles
    checks: the length, phases and keys of cycles
    datatypes: [phase]
  - rule: clock.RisingInCycles
    checks: the length, phases and keys of cycles
    datatypes: [phase]
  - rule: clock.rising
    checks: rising time and gaps
    datatypes: [time, sensor_data, ppg_data]
    params:
      # In shuffled rows half of the steps go back. In ordered ones, at most one in a cycle does.
      shuffled_share: &shuffled_share 0.25
      # Fewer rows than this could be a table with a few very short recordings.
      shuffled_rows: &shuffled_rows 20
      # One lost sample doubles a step. Times rounded to three decimals stay well below this.
      gap_steps: 1.75
      # A wearable's clock jitters, so a gap must also stand out from the spread of its steps.
      gap_spreads: 4
  - rule: clock.rising
    checks: rising time
    datatypes: [windows]
    params: {shuffled_share: *shuffled_share, shuffled_rows: *shuffled_rows}

  - rule: datasets.one_unit_in_dataset
    checks: one unit for each quantity
    datatypes: [time, phase]
    scope: dataset
  - rule: datasets.one_sex_and_height
    checks: subject IDs, tasks and metadata
    datatypes: [time, phase]
    scope: dataset
  - rule: datasets.one_unit_in_repository
    checks: units and subject IDs against the other datasets
    datatypes: [time, phase]
    scope: repository
  - rule: datasets.own_subjects
    checks: units and subject IDs against the other datasets
    datatypes: [time, phase]
    scope: repository
