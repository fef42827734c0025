area: Files and columns
codes:
  file-unreadable:
    severity: error
    title: The file cannot be read
    meaning: The file is not a sound table, so none of its rows was checked.
    causes:
      - A copy or download stopped early, or left an empty file.
      - Git LFS or git-annex left a pointer in place of the data.
      - The commas in task_info are not in quotes, so rows have more cells than the header.
      - Two columns have the same name, or files were joined with their header rows.
    judged: >-
      While reading. The finding's `details.kind` is empty, cut-off, lfs-pointer, ragged-rows,
      repeated-names, over-limit or unreadable. Nothing else is reported for the file.
    mend: The finding says what to do. Most often, copy or export the file again.
    explains: [manifest-mismatch]
    wordings:
      default: {message: "{cause}", fix: "{fix}"}

  format-newer:
    severity: error
    title: The file is from a newer locostd
    meaning: A later release wrote this table or manifest, in a form that this one may misread.
    causes: [Whoever made the dataset has a newer locostd.]
    judged: The stored format version is higher than this release knows.
    mend: Upgrade locostd.
    explains: [manifest-mismatch]
    wordings:
      default: {message: "{cause}", fix: "{fix}"}

  datatype-unknown:
    severity: error
    title: The table is of no known datatype
    meaning: Neither its metadata, its name nor its columns show which of the standard's tables it is.
    causes:
      - It is a lab's own export, which has not been converted yet.
      - Its key columns have other names.
    judged: >-
      Only for a table that was named. One that is met in a folder is listed as not checked.
    mend: Convert it with `locostd convert`, or give `--type` to see which columns it lacks.
    wordings:
      default:
        message: The columns are those of none of the standard's tables, so no row was checked.
        fix: "Convert it with `locostd convert`, or say what it is with --type ({known})."

  table-empty:
    severity: warning
    title: The table has no rows
    meaning: A time or phase table has its columns and no data.
    causes: [A filter or an export selected nothing.]
    judged: By counting rows. A wearable table may be empty, as a recording may have no turns.
    mend: Export it again, or remove it.
    wordings:
      default: {message: The table has columns but no rows., fix: "Export it again, or remove it."}

  manifest-mismatch:
    severity: error
    title: The tables are not those that the manifest lists
    meaning: >-
      A table was changed, removed or added after the conversion, so locostd.json no longer says
      where the data came from.
    causes:
      - A table was edited or saved again in place.
      - Only some of a dataset's files were copied.
      - A conversion was killed while it moved its files into place.
    judged: By each listed table's size and SHA-256.
    mend: >-
      Restore the table or convert again. To keep an edited table, move it out of the dataset's
      folder.
    wordings:
      default:
        message: "{table} does not match the manifest: {why}."
        fix: Restore it or convert again. Keep an edited table outside the dataset's folder.
      unlisted:
        severity: info
        message: The manifest does not list this table, so nothing records where it came from.
        fix: Add its sources to the conversion, or move it out of the dataset's folder.
      interrupted:
        message: A conversion into this folder is still running, or was stopped before its end.
        fix: Run the conversion again; it first puts the dataset back in order.

  metadata-invalid:
    severity: warning
    title: The metadata stored in the file is wrong
    meaning: What a parquet file says about itself under the key `locostd` is malformed or untrue.
    causes:
      - The metadata was written by hand.
      - Another table was saved with this one's metadata.
    judged: Against the fields that the metadata may have, and against the table's columns.
    mend: Convert again, or save the table without this metadata.
    wordings:
      default:
        message: "The file's locostd metadata cannot be used ({why}), so it was left aside."
        fix: Convert again, or save the table without this metadata.
      datatype:
        message: "The file's metadata says {claimed!r}, but it was checked as a {datatype} table."
        fix: Convert again, or save the table without this metadata.

  column-missing:
    severity: error
    title: A required column is missing
    meaning: The datatype, or the repository's own settings, need a column that the table lacks.
    causes:
      - The column has another name.
      - It was the index of a data frame, and was not saved.
    judged: From the header. Checks that need the column are listed as not made.
    mend: Add or rename the column. `locostd schema DATATYPE` lists them all.
    wordings:
      default:
        message: "The table has no column {column}."
        fix: Add it, or rename the column that holds it.
      misspelt:
        message: "The table has no column {column}, but has {found!r}."
        fix: "If that is what it holds, rename it to {column}."
      policy:
        message: "The table has no column {column}, which this repository requires."
        fix: Add it, with NaN in the rows where it was not measured.
      no_values:
        message: "{column}, which this repository requires, has no value in any row."
        fix: Add its values, or ask the maintainer to accept the table without them.

  column-type:
    severity: error
    title: A column holds the wrong kind of value
    meaning: A column is stored as another type than the standard's, or some of its cells do not fit.
    causes:
      - A note or a unit was typed among the numbers, which made the whole column text.
      - Subjects or tasks are stored as numbers.
      - step has fractions.
    judged: >-
      Any width of number, categories, and step as 1.0 or "001" are accepted. A cell that does not
      fit counts as missing in all other checks.
    mend: Correct the cells, leaving those without a value empty, and store the column in its type.
    explains: &needs_the_value
      [cycle-length, cycle-key-duplicate, phase-grid, rows-shuffled, time-not-increasing, time-gap]
    wordings:
      default:
        message: "{column} is stored as {found}, but must hold {wanted}. Its values were not checked."
        fix: "Store it as {wanted}."
      values:
        message: "{column} must hold {wanted}, but does not in {rows}{for_subjects}, such as {value!r}."
        fix: Correct these cells, or leave them empty if there is no value.

  column-unknown:
    severity: warning
    title: A column is not in the standard
    meaning: The column is kept, but its values are not judged and other tools will not find it.
    causes:
      - A typing slip, or a missing side or unit.
      - A signal that the standard does not name.
    judged: Against the variable vocabulary and its older spellings. Wearable tables may add columns.
    mend: Rename it if it is a standard variable, after checking its unit and sign.
    wordings:
      default:
        message: "{column} is not a column of the standard, so its values were not judged."
        fix: Rename it if it is a standard variable (see `locostd schema phase`), or keep it as it is.
      near:
        message: "{column} is not a column of the standard. The nearest is {nearest}."
        fix: If that is what it holds, check its unit and sign, and rename it.
      side:
        message: "{column} names the left or right leg, so its values were not judged."
        fix: >-
          Name the leg whose heel strike starts the cycle ipsi, as in {ipsi}, and the other contra.
          `locostd convert --from table` does this.
      twin:
        message: "{column} is an older name of {twin}, which the table also has."
        fix: Remove one of the two.

  column-legacy-name:
    severity: warning
    title: A column has an older name
    meaning: The column was read and checked under today's name, which other tools expect.
    causes: [The table follows an earlier version of the standard.]
    judged: Against the standard's list of older spellings, and regardless of letter case.
    mend: >-
      `locostd fix` renames it. Older files had lateral force positive to the right and no settled
      sign for rotation, which renaming does not put right.
    wordings:
      default:
        message: "{column} is an older name; today it is {new_name}."
        fix: "Rename it, or run: {fix_command}"
      sign:
        message: "{column} is an older name; today it is {new_name}. Its sign may be the older one too."
        fix: "Check its sign against the standard. To rename it, run: {fix_command}"
      letter_case:
        message: "{column!r} differs from {new_name} in letter case or spaces."
        fix: "Rename it, or run: {fix_command}"

  value-infinite:
    severity: error
    title: A value is infinite
    meaning: No measurement is infinite. A missing value is NaN.
    causes:
      - A division by zero, as for the centre of pressure of an unloaded plate.
      - A derivative over two samples with the same time.
    judged: In every numeric column. Such a value counts as missing in all other checks.
    mend: Mend the calculation, or write NaN there.
    explains: *needs_the_value
    wordings:
      default:
        message: "{column} is infinite in {rows}{for_subjects}."
        fix: Look for a division by zero, and write NaN where there is no value.

  value-missing:
    severity: error
    title: A row lacks a value that it needs
    meaning: A signal may be missing, but not the subject, task, step, ID or time that places a row.
    causes:
      - A spreadsheet gives the subject only in the first row of each block.
      - A join found no match.
    judged: Null, NaN and empty text in a required column. An empty task_info is valid.
    mend: Fill in the value, or remove the rows.
    explains: *needs_the_value
    wordings:
      default:
        message: "{column} is empty in {rows}{for_subjects}."
        fix: Give every row its value, or remove these rows.
      together:
        message: "{names} are all empty in {rows}{for_subjects}."
        fix: Give every row its values, or remove these rows.

  value-invalid:
    severity: error
    title: A word is not one of those allowed
    meaning: A column such as reference_side takes only a few fixed words.
    causes: ["An abbreviation or a capital, such as L or Left."]
    judged: Against the column's list of words. It may be empty.
    mend: Write the word as the standard does.
    wordings:
      default:
        message: "{column} must be {choices}, but is not in {rows}{for_subjects}, such as {value!r}."
        fix: "Write {choices}, in lower case."

  unit-mixed:
    severity: error
    title: One quantity has two units
    meaning: A quantity is per body mass in one place and not in another, so they cannot be pooled.
    causes:
      - Body mass was known for only some subjects.
      - Tables from two conversions were put together.
    judged: >-
      From the column names, within a table and a dataset. Between the datasets of a repository it
      is a warning, given to those that differ from the most.
    mend: Give moments in Nm_kg, powers in W_kg and forces in BW throughout.
    wordings:
      default:
        message: "{odd} and {other} give one quantity in two units."
        fix: Convert with each subject's mass, and keep one unit.
      tables:
        message: "{odd}: the unit differs from the {unit} of {other_path}."
        fix: Convert with each subject's mass, and keep one unit in the dataset.
      datasets:
        severity: warning
        message: "{odd}: the unit differs from the {unit} of another dataset, {other_path}."
        fix: Convert with each subject's mass, so that the datasets can be pooled.
