# `factor` takes a value to the SI unit of its dimension. A `per_mass` unit is that SI unit for
# each kilogram of body mass. `spellings` are how sources and recipes write the unit.
gravity_m_s2: 9.80665
units:
  rad: {dimension: angle, factor: 1, spellings: [radian, radians]}
  deg: {dimension: angle, factor: 0.017453292519943295, spellings: [degree, degrees, "°"]}
  rad_s: {dimension: angular_velocity, factor: 1}
  deg_s: {dimension: angular_velocity, factor: 0.017453292519943295, spellings: [dps, "°/s"]}
  rad_s2: {dimension: angular_acceleration, factor: 1}
  deg_s2: {dimension: angular_acceleration, factor: 0.017453292519943295}
  Nm: {dimension: moment, factor: 1}
  Nmm: {dimension: moment, factor: 0.001}
  Nm_kg: {dimension: moment, factor: 1, per_mass: true}
  Nmm_kg: {dimension: moment, factor: 0.001, per_mass: true}
  W: {dimension: power, factor: 1}
  W_kg: {dimension: power, factor: 1, per_mass: true}
  N: {dimension: force, factor: 1}
  kN: {dimension: force, factor: 1000}
  N_kg: {dimension: force, factor: 1, per_mass: true}
  BW: {dimension: force, factor: 9.80665, per_mass: true}
  pBW: {dimension: force, factor: 0.0980665, per_mass: true, spellings: ["%BW"]}
  m: {dimension: length, factor: 1}
  cm: {dimension: length, factor: 0.01}
  mm: {dimension: length, factor: 0.001}
  kg: {dimension: mass, factor: 1}
  lb: {dimension: mass, factor: 0.45359237, spellings: [lbs]}
  m_s: {dimension: speed, factor: 1}
  m_s2: {dimension: acceleration, factor: 1, spellings: [m/s/s]}
  g: {dimension: acceleration, factor: 9.80665}
  s: {dimension: time, factor: 1, spellings: [sec, seconds]}
  ms: {dimension: time, factor: 0.001}
  pMVC: {dimension: voluntary_contraction, factor: 1, spellings: ["%MVC"]}
  pMax: {dimension: peak_activity, factor: 1, spellings: ["%max"]}
