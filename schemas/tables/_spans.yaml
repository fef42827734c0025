description: What the lists of spans share. A span is [start, end), in samples from the recording's start.
open_columns: true
columns:
  start: {type: float, required: true, unit: samples, description: The first sample}
  end: {type: float, required: true, unit: samples, description: The first sample after it}
  duration_s: {type: float, unit: s, description: "The duration, as the source gives it"}
