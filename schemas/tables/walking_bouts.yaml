description: The walking bouts of one recording.
extends: _spans
key: [wb_id]
recognised_by: [[wb_id, start, end]]
columns:
  wb_id: {type: id, required: true, description: The bout's ID}
  n_strides: {type: float, description: Number of strides}
  length_m: {type: float, unit: m, description: Distance walked}
  avg_walking_speed_mps: {type: float, unit: m_s, description: Mean speed}
  avg_cadence_spm: {type: float, unit: steps/min, description: Mean cadence}
  avg_stride_length_m: {type: float, unit: m, description: Mean stride length}
  termination_reason: {type: text, description: Why the bout ended}
