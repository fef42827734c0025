description: The sensor's position through each stride or sequence, in the global frame.
extends: _trajectory
recognised_by: [[pos_x, pos_y], [pos_x, pos_z], [pos_y, pos_z]]
columns:
  pos_x: {type: float, required: true, unit: m, description: "Position, forward"}
  pos_y: {type: float, required: true, unit: m, description: "Position, left"}
  pos_z: {type: float, required: true, unit: m, description: "Position, up"}
