# Forms for which we have no published table. They are our own rough sketches, evenly spaced over
# the cycle. Only their shape counts, so they are in degrees, Nm/kg and body weights. They serve to
# recognise a curve, and never as a bound.
forms:
  jog:
    source: sketch, toe-off at 42%
    curves:
      hip_flexion_angle: [32, 33, 32, 27, 19, 10, 2, -4, -8, -8, -4, 3, 12, 22, 31, 38, 41, 40, 36, 33, 32]
      knee_flexion_angle: [15, 27, 39, 43, 40, 32, 23, 16, 17, 29, 47, 65, 80, 89, 88, 77, 58, 36, 18, 11, 15]
      ankle_dorsiflexion_angle: [5, 5, 13, 20, 23, 20, 11, -4, -17, -21, -19, -15, -10, -5, -1, 2, 4, 4, 4, 5, 5]
      hip_flexion_moment: [-0.7, -1.3, -1.2, -0.8, -0.3, 0.1, 0.4, 0.6, 0.8, 0.8, 0.6, 0.4, 0.3, 0.2, 0.1, -0.1, -0.4, -0.8, -1.0, -0.8, -0.7]
      knee_flexion_moment: [0.3, -0.5, -2.0, -2.6, -2.1, -1.2, -0.4, 0, -0.1, -0.3, -0.3, -0.2, -0.1, -0.1, 0, 0.1, 0.3, 0.5, 0.7, 0.5, 0.3]
      ankle_dorsiflexion_moment: [0, -0.1, -1.0, -2.0, -2.5, -2.3, -1.5, -0.6, -0.1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]
      grf_vertical: [0, 1.4, 2.0, 2.4, 2.3, 1.9, 1.2, 0.5, 0.1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]
      grf_anterior: [0, -0.2, -0.3, -0.15, 0.05, 0.2, 0.27, 0.18, 0.03, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]
  fast_run:
    source: sketch, toe-off at 30%
    curves:
      hip_flexion_angle: [38, 36, 29, 17, 4, -6, -13, -16, -13, -6, 4, 17, 31, 44, 54, 60, 59, 54, 46, 41, 38]
      knee_flexion_angle: [20, 35, 44, 41, 30, 19, 16, 27, 48, 72, 94, 110, 117, 112, 96, 73, 49, 28, 16, 15, 20]
      ankle_dorsiflexion_angle: [-3, 9, 20, 22, 13, -5, -22, -27, -25, -21, -16, -10, -5, -1, 1, 1, 0, -1, -2, -3, -3]
      hip_flexion_moment: [-1.3, -2.0, -1.4, -0.5, 0.3, 0.9, 1.3, 1.5, 1.3, 1.0, 0.7, 0.5, 0.3, 0, -0.4, -0.9, -1.5, -1.9, -1.7, -1.2, -1.3]
      knee_flexion_moment: [0.4, -1.2, -2.9, -2.5, -1.1, -0.1, -0.1, -0.5, -0.5, -0.4, -0.3, -0.2, -0.1, 0, 0.2, 0.4, 0.8, 1.2, 1.1, 0.6, 0.4]
      ankle_dorsiflexion_moment: [0, -1.1, -2.6, -3.1, -2.4, -1.0, -0.1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]
      grf_vertical: [0, 2.0, 2.8, 2.7, 1.9, 0.8, 0.05, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]
      grf_anterior: [0, -0.4, -0.3, 0.1, 0.4, 0.35, 0.03, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]
  stiff_foot_walk:
    source: sketch of a prosthetic or braced foot, which bends under load and springs back
    curves:
      ankle_dorsiflexion_angle: [0, -4, -4, -1, 2, 4, 6, 8, 10, 12, 12, 8, 2, 0, 0, 0, 0, 0, 0, 0, 0]
  drop_foot_walk:
    source: sketch of a foot that hangs in swing
    curves:
      ankle_dorsiflexion_angle: [-20, -9, -4, 0, 3, 6, 8, 10, 11, 11, 9, 1, -12, -22, -26, -26, -25, -24, -23, -22, -20]
  weak_calf_walk:
    source: sketch of an ankle that yields until the foot is lifted, with no push-off
    curves:
      ankle_dorsiflexion_angle: [2, -2, 0, 4, 7, 10, 13, 16, 19, 22, 25, 25, 19, 11, 7, 6, 6, 5, 4, 3, 2]
  equinus_walk:
    source: sketch of a spastic calf, which is stretched on landing and lifts the heel early
    curves:
      ankle_dorsiflexion_angle: [-12, -3, 2, 0, -4, -8, -10, -11, -12, -13, -17, -24, -31, -32, -28, -23, -19, -16, -15, -14, -12]
