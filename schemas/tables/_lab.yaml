description: What the time and phase tables share.
variables: true
key: [subject, task, task_id, task_info, step, source_recording_id, reference_side]
columns:
  subject: {type: text, required: true, description: "Subject ID, such as UM21_AB01"}
  subject_metadata: {type: text, description: "key:value pairs about the subject"}
  task: {type: text, required: true, description: One of the standard's tasks}
  task_id: {type: text, required: true, description: "The task's variant, in snake_case"}
  task_info: {type: text, required: true, description: "key:value pairs about the task, or empty"}
  step:
    type: int
    required: true
    description: Number of the cycle; in a time table, -1 outside any complete cycle
  source_recording_id: {type: text, description: The recording that the row comes from}
  reference_side: {type: text, values: [left, right], description: The leg that is ipsi}
  is_reconstructed_ipsi: {type: bool, description: The ipsi values were filled in}
  is_reconstructed_contra: {type: bool, description: The contra values were filled in}
  is_reconstructed_left: {type: bool, description: The left leg's values were filled in}
  is_reconstructed_right: {type: bool, description: The right leg's values were filled in}
  phase_contra: {type: float, unit: "%", description: Percent of the other leg's cycle}
  phase_ipsi_dot: {type: float, unit: "%/s", description: How fast phase_ipsi advances}
