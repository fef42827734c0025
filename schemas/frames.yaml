# The coordinate frames of inertial data. A table names its frame in its metadata, and its columns
# are <quantity>_<suffix>, such as acc_x.
#
# `up` is the signed axis along which the accelerometer of an upright person at rest reads +1 g.
# `directions` says where each axis of a right-handed frame points on that person.
# A frame with a `base` is that frame relabelled: `axes` gives, for each suffix in order, the
# signed base axis. A mirrored frame has one such list for each side and quantity instead.
quantities:
  acc: {unit: m_s2, measurement: acceleration}
  gyr: {unit: deg_s, measurement: angular_velocity}
  mag: {}
  grav: {unit: m_s2}  # what a high-pass took out of acc, and so turns with it

frames:
  device:
    description: The sensor's own axes, however it was mounted
    suffixes: [x, y, z]
  lower_back_sensor:
    description: A lower-back sensor worn as in Mobilise-D
    suffixes: [x, y, z]
    directions: [up, right, forward]
    up: +x
  foot_sensor:
    description: A foot sensor aligned as in gaitmap
    suffixes: [x, y, z]
    directions: [forward, left, up]
    up: +z
  trunk_body:
    description: The trunk's inferior-superior, medio-lateral and posterior-anterior axes
    suffixes: [is, ml, pa]
    directions: [up, right, forward]
    up: +is
    base: lower_back_sensor
    axes: [+x, +y, +z]
    segments: [lower_back]
  foot_body:
    description: A limb's anatomical axes, mirrored so that left and right look alike
    suffixes: [pa, ml, si]
    up: -si
    base: foot_sensor
    mirrored:
      left: {acc: [+x, +y, -z], gyr: [-x, -y, -z], mag: [+x, +y, -z], grav: [+x, +y, -z]}
      right: {acc: [+x, -y, -z], gyr: [+x, -y, +z], mag: [+x, -y, -z], grav: [+x, -y, -z]}
    segments: [foot, shank, thigh, wrist]
  global:
    description: Fixed in space, facing as the person did at the first sample
    suffixes: [gx, gy, gz]
    directions: [forward, left, up]
    up: +gz
  body_aligned_global:
    description: The global frame under the trunk's axis names
    suffixes: [gis, gml, gpa]
    directions: [up, right, forward]
    up: +gis
    base: global
    axes: [+gz, -gy, +gx]

# How `align_to_body` knows walking, and when it declines.
alignment:
  # Below the slowest stride, so that what passes is gravity and posture.
  gravity_cutoff_hz: 0.3
  # The mean acceleration is within this fraction of g, unless the unit is wrong or it is filtered.
  gravity_tolerance: 0.3
  # Steps at 55 to 180 a minute. Most of the sideways sway, at half the step rate, lies below.
  step_band_hz: [0.9, 3.0]
  step_duration_s: [0.3, 1.2]
  # The vertical acceleration of a step. Quiet standing stays under the first figure. Running,
  # which exceeds the second, couples forward and vertical motion the other way round.
  step_rms_m_s2: [0.2, 4.5]
  # The trunk's lean changes faster than this in sitting down and bending over. Chosen on the same
  # cuts as min_confidence.
  max_lean_deg_s: 10
  # A shift of weight can look like one or two steps.
  min_steps_in_a_row: 3
  # Two strides, in which left and right sway cancel.
  min_steps: 4
  # Bouncing on the spot, shuffling and a mix of directions score below this. Chosen on short cuts
  # of one healthy adult's recordings, where it turned away most wrong answers and no steady walk.
  min_confidence: 0.5
