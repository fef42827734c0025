description: The sensor's orientation through each stride or sequence, as unit quaternions.
extends: _trajectory
recognised_by: [[q_x, q_w], [q_y, q_z], [qx, qw]]
columns:
  q_x: {type: float, required: true, old_names: [qx], description: "Vector part, x"}
  q_y: {type: float, required: true, old_names: [qy], description: "Vector part, y"}
  q_z: {type: float, required: true, old_names: [qz], description: "Vector part, z"}
  q_w: {type: float, required: true, old_names: [qw], description: Scalar part}
