description: The strides of one recording, and the events in them.
extends: _spans
key: [s_id]
recognised_by: [[s_id, start, end]]
columns:
  s_id: {type: id, required: true, description: "The stride's ID, unique in the recording"}
  pre_ic: {type: float, unit: samples, description: The initial contact before a min_vel stride}
  ic: {type: float, unit: samples, description: Initial contact}
  min_vel: {type: float, unit: samples, description: The instant of stance with the least movement}
  tc: {type: float, unit: samples, description: Terminal contact}
  lr_label: {type: text, values: [left, right], description: The foot that makes the stride}
  wb_id: {type: id, description: The walking bout that the stride belongs to}
  source_s_id: {type: id, description: "The source's own ID, where strides were renumbered"}
  length_m: {type: float, unit: m, description: Stride length}
  speed_mps: {type: float, unit: m_s, description: Stride speed}
  stance_time_s: {type: float, unit: s, description: Duration of stance}
  swing_time_s: {type: float, unit: s, description: Duration of swing}
stride_types:
  min_vel:
    description: From one mid-stance to the next
    events: [pre_ic, ic, min_vel, tc]
    required: [pre_ic, ic, min_vel, tc]
    order: [pre_ic, min_vel, tc, ic]
    starts_at: min_vel
  segmented:
    description: From some point between mid-stance and terminal contact to the next such point
    events: [ic, min_vel, tc]
    required: [ic, min_vel, tc]
    order: [tc, ic, min_vel]
  ic:
    description: From one initial contact to the same foot's next
    events: [ic, min_vel, tc]
    required: [ic]  # some sources have only contacts
    order: [ic, min_vel, tc]
    starts_at: ic
