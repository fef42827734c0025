description: The turns, by walking bout.
extends: _spans
key: [wb_id, turn_id]
recognised_by: [[turn_id, start, end]]
columns:
  wb_id: {type: id, required: true, description: The bout that the turn belongs to}
  turn_id: {type: id, required: true, description: The turn's ID in its bout}
  angle_deg: {type: float, unit: deg, description: "The angle turned, positive to the left"}
  direction: {type: text, values: [left, right], description: The way that the person turned}
