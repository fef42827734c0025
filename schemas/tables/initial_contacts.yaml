description: The initial contacts of both feet, by walking bout.
open_columns: true
key: [wb_id, step_id]
recognised_by: [[step_id, ic]]
columns:
  wb_id: {type: id, required: true, description: The bout that the contact belongs to}
  step_id: {type: id, required: true, description: The contact's ID in its bout}
  ic: {type: float, required: true, unit: samples, description: The initial contact}
  lr_label: {type: text, values: [left, right], description: "The foot, where it is known"}
