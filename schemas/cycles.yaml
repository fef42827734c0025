# How recordings are cut into cycles. docs/cycles.md describes the method.

# Stands in for an unknown body mass when a threshold is scaled. It never reaches a table.
nominal_mass_kg: 70

clock:
  # One lost sample doubles a step; jitter and rounding stay below this.
  gap_steps: 1.75
  # Integrators write with a variable step. On such a clock, only a step that is long enough to
  # hide a feature of gait is a gap.
  uneven_share: 0.1
  uneven_gap_s: 0.05
  # Where times repeat, one curve changes less from row to row than from time to time, and noise
  # as much. Rows that change this many times more take turns between different curves.
  interleaved_ratio: 3

contact:
  threshold_n: 20          # the usual threshold in gait analysis
  noise_multiple: 4        # on a noisy plate, a contact must pass this many standard deviations
  flank_smoothing_s: 0.01  # averages such noise out, and moves an onset by a few milliseconds at most
  longest_flank_s: 0.05    # even a soft landing on the toes passes the noise sooner
  largest_offset_n: 100    # a steady reading above this is a load, not a plate's drift
  offset_share_of_peak: 0.25  # the same for a small child, whose whole weight is near 100 N
  least_unloaded_share: 0.15  # fewer low samples are the flanks of a file cropped to one stance
  negligible_offset_n: 2   # about the resolution of a plate
  least_peak_n: 50         # belts and floors shake a plate by less
  least_peak_bw: 0.2       # a toe that brushes the plate carries less
  shortest_s: 0.06         # a sprinter's contact lasts 0.08 s
  dropout_s: 0.03          # no foot leaves the ground and returns this fast

kinetics:
  # A stance carries half of the body's weight times the stride's time, in walking and in running.
  # A paretic leg carries about 0.35. Outside these, part of a foot or a second foot was on the
  # plate, unless the foot's other contacts agree, as they do with crutches, a harness or a load.
  least_impulse: 0.3
  most_impulse: 0.8
  least_peak_bw: 0.6       # the same test where the stride's time is unknown
  agreement: 0.25          # contacts within this fraction of their median agree
  agreeing_contacts: 3
  # An unloaded ankle stays below 0.05 Nm/kg; a loaded one passes 0.5.
  loaded_ankle_nm_kg: 0.1
  # A swing or a flight is shorter; a swing, a stance off the plates and a swing are longer.
  longest_swing_s: 1.0
  # Swing lasts at least this fraction of the stance before it, in all but very slow walking.
  least_swing_per_stance: 0.5
  # A contact that leaves a shorter swing than these, of the stride or of the foot's usual swing,
  # was kept up by the other foot stepping onto the same plate or belt.
  least_swing_share: 0.1
  least_swing_of_usual: 0.6
  # The part of a contact in which the other foot is in the air, and the ankle is loaded.
  single_support: [0.3, 0.7]
  # Below this share of the peak force, the centre of pressure is too noisy to be an origin.
  pressure_origin_share: 0.2
  # Below this share it wanders by more than a foot's length, and the foot counts as unloaded.
  least_pressure_share: 0.05

tracking:
  fastest_deg_s: 2500      # a sprinter's knee reaches about 1,500
  least_jump_deg: 15       # at high rates, noise alone passes the speed above
  frozen_s: 0.25           # inverse kinematics holds its last pose when it has no markers
  margin_s: 0.05           # a filter spreads a jump about this far
  calm_s: 0.5              # a shorter calm stretch beside lost tracking holds no stride to trust
  largest_deg: {hip_flexion_angle: 160, knee_flexion_angle: 175, ankle_dorsiflexion_angle: 100}

kinematics:
  # Only the timing of this planar leg is used, so its size hardly matters.
  thigh_m: 0.42
  shank_m: 0.43
  smoothing_s: 0.05
  least_step_m: 0.06       # sway in standing moves the foot less, a shuffling step more
  least_step_share: 0.25   # of the foot's usual excursion
  spike_share: 0.05        # of the samples at each end of that excursion may be lost tracking
  slowest_step_s: 1.5      # a foot that takes longer over the least step is swaying
  # Beside a gap or a file's end only one flank of a peak is seen. The other must at least begin,
  # and the peak must be near the front of the excursion.
  edge_flank_m: 0.005
  edge_share: 0.3
  # Where the knee's or ankle's turn is sought, in strides from the foot's foremost position.
  landing_window: [-0.08, 0.2]
  # Stance outlasts swing in walking. If the foot takes this much longer to move the way that the
  # task calls swing, and the knee bends on the way back, the person walked the other way.
  reversed_ratio: 1.15
  default_rule: foremost
  rules:
    run: knee_extension
    stair_descent: ankle_plantarflexion
    walk_backward: rearmost
    hop: null

strikes:
  nominal_stride_s: 1.0    # scales the windows below when no stride was seen
  repeated_s: 0.05         # two listed strikes of one foot this close are one
  same_strike: 0.25        # in strides: two sources this close mean the same strike
  agreement: 0.12          # in strides: a contact further from its strike began on or off the plate
  lags_for_consensus: 3

rhythm:
  shortest_s: 0.25         # a sprinter's stride lasts 0.4 s, a fast hop 0.3 s
  longest_s: 10            # very slow assisted walking reaches 6 s
  neighbours: 5            # strides on each side that give the usual duration
  # Multiples of the usual duration. A missed strike gives 2.
  short: 0.5
  short_if_alone: 0.75     # when the other foot does not land in it
  long_if_doubted: 1.5     # when the other foot does not land exactly once in it
  long_if_unseen: 1.75     # when nothing shows what the foot did in between
  pause: 2.5
  most_missing: 0.2        # the share of a cycle in which its leg may have no data
  # Where the leg's motion gives no strikes, the first of these that it has is searched for repeats.
  # A stride's halves differ by most of the angle's variance, and two strides by a few percent.
  telling_angles: [hip_flexion_angle, thigh_sagittal_angle, shank_sagittal_angle, knee_flexion_angle,
                   foot_sagittal_angle, ankle_dorsiflexion_angle]
  repeat_residual: 0.15

# Of one pass. Forward and back, this is the fourth-order zero-lag filter usual in gait analysis.
lowpass_order: 2
