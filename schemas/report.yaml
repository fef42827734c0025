# The words and choices of the HTML report's pictures.

# The other direction, for each meaning of a positive value in variables.yaml that has one.
opposites:
  flexion: extension
  adduction: abduction
  internal rotation: external
  dorsiflexion: plantarflexion
  eversion: inversion
  generation: absorption
  knee forward of the hip: behind
  ankle forward of the knee: behind
  toes up: toes down
  tilted backward: forward
  leaning back: forward
  ipsi side up: down
  ipsi side forward: back
  up: down
  forward: backward
  outward from that leg: inward
  toward the ipsi side: away

# An internal moment is named for the muscles that make it.
moments:
  flexion: flexor
  extension: extensor
  adduction: adductor
  abduction: abductor
  dorsiflexion: dorsiflexor
  plantarflexion: plantarflexor
  eversion: evertor
  inversion: invertor

# Where the meaning is too long for an axis.
shorter:
  outward from that leg: outward
  toward the ipsi side: to ipsi
  knee forward of the hip: forward
  ankle forward of the knee: forward
  internal rotation: internal

# Stored units that are drawn in another one, and how an axis names each unit.
drawn_in: {rad: deg, rad_s: deg_s, rad_s2: deg_s2}
unit_labels:
  rad: radians
  rad_s: rad/s
  rad_s2: rad/s²
  deg: degrees
  deg_s: °/s
  deg_s2: °/s²
  Nm_kg: Nm/kg
  W_kg: W/kg
  BW: body weights
  m_s: m/s
  m_s2: m/s²
  pMVC: "% of MVC"
  pMax: "% of peak"

# The gait overview, row by row.
overview:
  angles: [hip_flexion_angle, knee_flexion_angle, ankle_dorsiflexion_angle]
  moments: [hip_flexion_moment, knee_flexion_moment, ankle_dorsiflexion_moment]
  powers: [hip_flexion_power, knee_flexion_power, ankle_dorsiflexion_power]
  forces: [grf_vertical, grf_anterior, grf_lateral]

# Where a table has no column for a power, the overview multiplies this moment and this velocity.
products:
  hip_flexion_power_ipsi_W_kg: [hip_flexion_moment_ipsi_Nm_kg, hip_flexion_velocity_ipsi_rad_s]
  knee_flexion_power_ipsi_W_kg: [knee_flexion_moment_ipsi_Nm_kg, knee_flexion_velocity_ipsi_rad_s]
  ankle_dorsiflexion_power_ipsi_W_kg:
    [ankle_dorsiflexion_moment_ipsi_Nm_kg, ankle_dorsiflexion_velocity_ipsi_rad_s]

codes:
  # About names, types or keys, so that a curve would show nothing.
  not_drawn: [column-missing, column-type, column-legacy-name, column-unknown, unit-mixed,
              value-missing, value-invalid, key-duplicate, trajectory-unknown, trajectory-duration]
  # Drawn as phase or time against the row number.
  by_row: [cycle-length, cycle-key-duplicate, phase-grid, rows-shuffled, time-not-increasing,
           time-unit-mismatch, rate-mismatch, sample-numbering]
  # In a few samples, which are marked.
  local: [angle-out-of-bounds, value-impossible, value-infinite, signal-jump, signal-frozen,
          signal-clipped, force-dropout, zero-filled, quaternion-norm, probability-range, time-gap]
  # Drawn beside the other leg's curve.
  both_legs: [sides-identical, contra-shifted, sides-swapped]
  # Drawn as the numbers that are stored, since the fault is in the unit.
  in_stored_unit: [angle-in-degrees]
  # The values may be right, so these cycles stay in the overview and among the other subjects.
  may_be_real: [range-unusual, contra-shifted, cycle-duplicate, value-infinite]
