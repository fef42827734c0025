description: The sensor's velocity through each stride or sequence, in the global frame.
extends: _trajectory
recognised_by: [[vel_x, vel_y], [vel_x, vel_z], [vel_y, vel_z]]
columns:
  vel_x: {type: float, required: true, unit: m_s, description: "Velocity, forward"}
  vel_y: {type: float, required: true, unit: m_s, description: "Velocity, left"}
  vel_z: {type: float, required: true, unit: m_s, description: "Velocity, up"}
