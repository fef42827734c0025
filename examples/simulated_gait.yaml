# Our own sketch of adult gait for simulate.py: smooth curves drawn through these points, each
# `percent of the right leg's cycle: value`, with the standard's signs. No measured data are in it.
# Angles are in degrees, moments in Nm/kg. Forces are in body weights, as the weights of
# sin(pi s), sin(2 pi s), ... over the stance s.
walk:
  speed_m_s: 1.25
  stride_s: 1.1
  stance: 0.62
  angles:
    hip_flexion: {0: 30, 8: 28, 30: 6, 53: -12, 62: -4, 75: 21, 88: 32, 96: 30.5}
    hip_adduction: {0: 0, 14: 6.5, 30: 4, 45: 3.5, 66: -6, 85: -1}
    hip_rotation: {0: -4, 15: 1, 45: 3, 70: -1, 88: -3}
    knee_flexion: {0: 5, 14: 19, 40: 5, 50: 11, 62: 42, 73: 64, 85: 38, 97: 2}
    ankle_dorsiflexion: {0: 0, 7: -6, 20: 4, 46: 13, 54: 6, 64: -17, 76: -2, 86: 3}
    pelvis_sagittal: {0: -6.3, 12: -5.2, 38: -6.8, 50: -6.3, 62: -5.2, 88: -6.8}
    pelvis_frontal: {0: 1, 14: 4.5, 32: 0, 42: -0.5, 50: -1, 64: -4.5, 82: 0, 92: 0.5}
    pelvis_transverse: {0: 5, 12: 4, 30: 0, 50: -5, 62: -4, 80: 0}
    trunk_sagittal: {0: -3, 12: -2.2, 38: -3.8, 50: -3, 62: -2.2, 88: -3.8}
    trunk_frontal: {15: -1.5, 65: 1.5}
    trunk_transverse: {45: 3, 95: -3}
  moments:
    hip_flexion: {0: -0.3, 7: -0.7, 27: 0, 51: 0.75, 64: 0.25, 78: 0, 94: -0.35}
    hip_adduction: {0: 0, 15: -0.8, 30: -0.58, 46: -0.74, 62: 0, 80: 0.03}
    hip_rotation: {0: 0, 14: 0.12, 46: -0.1, 62: 0, 80: 0}
    knee_flexion: {0: 0.18, 14: -0.58, 41: 0.28, 58: -0.14, 74: -0.02, 94: 0.26}
    ankle_dorsiflexion: {0: 0, 5: 0.14, 16: -0.28, 32: -0.8, 47: -1.48, 55: -0.85, 63: 0.01, 80: 0.01}
  forces:
    grf_vertical: [1, 0, 0.34, 0, 0.03]
    grf_anterior: [0, -0.17, 0, -0.065]
    grf_lateral: [-0.05, 0, -0.012, 0, 0.012]
run:
  speed_m_s: 3.0
  stride_s: 0.72
  stance: 0.36
  angles:
    hip_flexion: {0: 38, 12: 35, 40: -8, 55: 4, 82: 50}
    hip_adduction: {0: 5, 14: 11, 42: -5, 70: -2}
    hip_rotation: {0: 0, 15: 4, 45: -3, 80: 0}
    knee_flexion: {0: 16, 16: 44, 38: 15, 68: 96, 88: 40, 98: 14}
    ankle_dorsiflexion: {0: 3, 19: 23, 42: -22, 70: -6, 90: 4}
    pelvis_sagittal: {15: -12, 40: -17, 65: -12, 90: -17}
    pelvis_frontal: {12: 5, 38: -4, 62: -5, 88: 4}
    pelvis_transverse: {20: -4, 70: 4}
    trunk_sagittal: {15: -10, 40: -7, 65: -10, 90: -7}
    trunk_frontal: {15: -2, 65: 2}
    trunk_transverse: {42: 10, 92: -10}
  moments:
    hip_flexion: {0: -0.6, 8: -1.4, 32: 0.6, 48: 0.8, 68: 0, 88: -1}
    hip_adduction: {0: 0, 15: -1.6, 36: 0, 70: 0.1}
    hip_rotation: {0: 0, 15: 0.2, 36: 0, 70: 0}
    knee_flexion: {0: 0.3, 15: -2.5, 33: 0.1, 50: -0.25, 70: 0, 90: 0.6}
    ankle_dorsiflexion: {0: 0, 3: 0, 20: -2.6, 37: 0, 70: 0.01}
  forces:
    grf_vertical: [1, 0.12, -0.03]
    grf_anterior: [0, -0.27, 0, 0.02]
    grf_lateral: [-0.06]
