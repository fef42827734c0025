description: Features or predictions, one row for each window of a recording.
open_columns: true
columns:
  time_s:
    type: float
    required: true
    unit: s
    description: "The window's start, from the recording's start"
