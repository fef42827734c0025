# The thresholds by which the cause of a fault is named. Angles are in rad, moments in Nm/kg and
# forces in body weights. A "fit" is a correlation with one of the forms under shapes/.

pieces:
  points: 50  # every third row of a cycle; gait holds little beyond its 12th harmonic
  stretch_s: 4  # rows without cycles are judged in stretches of a few strides
  margin: 0.75  # of that; no cut is nearer to a new key, so a cycle of up to 6 s stays whole
  longest_step_s: 0.25  # nobody samples gait more slowly, so such a clock is not in seconds
  gap_steps: 1.5  # a longer time step is a lost frame, across which nothing is compared
  shortest: 12  # fewer samples show a value, but no course
  shortest_cycle_s: 0.4  # a sprinter's stride
  closes: 0.3  # a cycle's hip and knee end within this share of their range from where they began
  stride_s: 1  # a stretch this long, in which the leg swings, holds most of a stride
  swinging: 0.35  # the hip or knee of a walking leg moves at least this much
  covered: 0.9  # with this share of its samples, a piece counts as whole
  partly_covered: 0.4  # a stance or a swing
  nominal_mass_kg: 70  # sizes Nm and N roughly where the mass is not given

degrees:
  outside: 0.3  # share of samples past the limits; a few are a glitch, not a unit
  beyond_doubt: 9.5  # three half turns: no wrap or failed model fit gets this far
  range_ratio: 6  # times the typical range of motion; degrees give 57
  beside_degrees: 1.2  # a smaller range could be radians, even beside columns in degrees
  speed: 40  # rad/s for most of a stride is beyond any joint, and slow in deg/s
  speed_beside_degrees: 18  # a sprinter's knee keeps up about 15
  twice_converted: 0.045  # a knee at 150 degrees, converted twice; hip and knee both stay below
  moving: 0.333  # of its typical range; an angle that moves this much shows its unit

wraps:
  step_tolerance: 0.3  # how near the step must be to a half or a whole turn
  rough_step: 0.5  # an unwrapped angle moves less than this between samples
  rough_share: 0.12  # but resampling leaves a few samples in the middle of each wrap
  # Half a turn either side of these holds the whole range of the joint. Others lie around zero.
  centres: {hip_flexion: 0.7, knee_flexion: 1.1, thigh_sagittal: 0.5, shank_sagittal: -0.4, foot_sagittal: -0.5}
  furthest: 10  # an angle further from its centre is a code for "missing", such as -999

scale:
  size_quantile: 0.8  # above the zeros of swing, even in running, and below any spike
  # A size that no effort sustains for a fifth of a stride. The least wrong factor is 9.8.
  too_large: {moment: 5, power: 25, force: 4.5, shear: 0.9}
  crest: 1.3  # the peak over that size, for a curve of which only part is there
  spike: 4  # a curve that is too small peaks at no more than this, times the size allowed
  # Share of the way to another column's wrong factor, in log units, at which a column shares it.
  # The components of one force hardly ever differ in unit.
  along: {moment: 0.5, power: 0.5, force: 0.35}
  power_varies: 10  # with speed alone, power varies by nearly this factor
  flight_gain: 2.2  # running and jumping are about this much harder than walking
  too_small_moment: 14  # times below typical; very slow gait is 3, the lightest mass 15 or more
  feeble_ankle: 0.04  # a flail ankle still peaks above this; over an adult's mass, push-off is 0.02
  too_small_force: 6  # one leg's share of the weight; 80% body-weight support is 5
  unknown_mass: 2.5  # further slack where Nm and N were sized by the nominal mass
  supported: 4  # further slack where task_info names some assistance
  overweight: 1.75  # both legs together; an undeclared pack adds less, pounds for kg give 2.2
  quiet: 0.08  # a leg in swing bears less than this share of its peak
  quiet_share: 0.15  # and even very slow gait swings for longer than this
  one_sided: 2.5  # a loaded leg's force and ankle moment go mostly one way
  same_factor: 2.3  # in log units: a factor of ten, as minor moments vary that much
  bears_alone: 1.15  # times its half of the weight: the other foot may then only touch down
  masses_kg: [12, 160]  # a factor in this span may be the mass, where none is given
  # A mistake is named if its factor is within this ratio. Weight fixes a force; moments vary.
  named_within: {moment-scale: 5, force-scale: 1.7}
  # The factor is `times`, by the body mass and by g where stated. A `rare` one has to be nearer,
  # by that many log units. `large` and `small` say what it means for values to be too large or small.
  # `mislabelled` takes the place of `small` for a column in Nm, W or N.
  mistakes:
    moment-scale:
      - mass: true
        large: they were not divided by the body mass
        small: they were divided by the body mass once too often
        mislabelled: they are per kilogram, but the name does not end in _kg
      - {times: 1000, large: they are in N·mm rather than Nm, small: they were divided by 1000 once too often}
      - times: 1000
        mass: true
        large: they are in N·mm, and were not divided by the body mass
        small: they were divided by 1000 and by the body mass once too often
      - {gravity: true, rare: 0.6, large: they were multiplied by g, small: they were divided by g}
      - mass: true
        gravity: true
        rare: 0.7
        large: they were multiplied by the body weight
        small: they were divided by the body weight
    force-scale:
      - {gravity: true, large: they are in N/kg, small: they were divided by g once too often}
      - mass: true
        gravity: true
        large: they are in newtons
        small: they were divided by the body weight once too often
        mislabelled: they are in body weights, but the name does not end in _BW
      - {times: 100, large: they are in percent of body weight, small: they were divided by 100}
      - mass: true
        rare: 0.05
        large: they were not divided by the body mass
        small: they were divided by the body mass once too often
        mislabelled: they are in N/kg
      - {times: 1000, rare: 0.1, large: they were multiplied by 1000, small: they are in kN}

velocity:
  moving: 0.15  # over a smaller range, an angle's derivative is mostly noise
  closely: 0.995  # unless the velocity follows it this well
  follows: 0.9  # correlation at which the velocity is the derivative, up to a factor
  unrelated: 0.6  # filtering and 3-D effects leave far more than this
  gain: 1.1  # the fit absorbs smoothing, so sound data stays within a few percent
  loose_fit: 2  # or, in log units, this many times the share of the slope that is unexplained
  grid_tolerance: 0.0022  # a third of the 0.67% between 150 and 149
  grid_follows: 0.9999  # so fine a gain can be read only from a close fit
  nominal_cycle_s: 1.1  # where a cycle has no duration, any from a sprint to a shuffle is allowed
  unknown_duration: 10  # a slow squat lasts this many times as long

chain:
  residual: 0.12  # RMS; projection and a bending foot leave 2 to 4 degrees
  without_pelvis: 0.25  # the pelvis tilts this much when rising from a chair
  closes: 0.4  # reversing the culprit leaves at most this share of the residual
  least: 0.006  # a smaller residual is rounding

signs:
  backward_knee: 0.6  # 34 degrees; only the severest hyperextension passes this
  backward_hip: 0.8  # 46 degrees; a sprinter's hip extends about 30
  dominance: 1.5  # and the wrong way must outweigh the right way by this much
  # A lax joint goes back as far as `furthest`, `during` this part of the cycle, and in between
  # `returns_to` about straight. Without a cycle or a force, it has to bend forward to `bends_to`.
  yielding:
    knee_flexion_angle: {furthest: 0.9, during: [5, 58], returns_to: -0.15, bends_to: 0.15}
    hip_flexion_angle: {furthest: 1.0, during: [40, 65], returns_to: -0.15, bends_to: 0.3}
  pull: 0.3  # the ground never pulls like this
  dorsiflexor: 0.6  # walking on the heels reaches 0.3
  hip_adductor: 0.25  # mean over single stance; a lurching trunk brings it near zero, no further
  extended_hip: 0.1  # no one's hip is extended by this much on average
  outward_force: [0.015, 0.1]  # mean over single stance; walking pushes inward by about 0.04
  turning: 0.35  # a change of heading in one stride that pushes the inner leg outward
  bent_knee: 0.5  # under load, a knee bent this far is held by its extensors
  locked_knee: 0.05  # even slow walking bends it more than this while loading
  holding_moment: 0.4
  loading_moment: 0.1  # the least flexor moment in loading that counts as evidence
  braking_moment: 0.03  # in late swing every knee brakes the shank with a flexor moment
  agreement: 0.8  # correlation of two signals that physics ties together
  # While the ankle bears `loaded` of its peak moment, the changes of angle and load correlate by
  # `fit`. It has to move through `range`, in a cycle or in a stretch of at most `longest_s`.
  spring: {fit: 0.45, loaded: 0.1, range: 0.12, longest_s: 2.5}
  # Percent of the cycle
  loading: [8, 24]
  single_stance: [10, 48]
  late_swing: [86, 96]
  # `fit`: the reversed curve matches a form of the task this well. `margin`: and that much better
  # than the curve as it is matches a form of any gait. `range`: it moves at least this much.
  # `swap`: by this much the other leg's timing must fit better than a reversal, which is commoner;
  # the other leg's hip is nearly this one's reversed. `not_in`: where the curve has no one form.
  shapes:
    hip_flexion_angle: {fit: 0.75, margin: 0.8, range: 0.15, swap: 0.01}
    knee_flexion_angle: {fit: 0.85, margin: 0.6, range: 0.3, swap: 0.15}
    ankle_dorsiflexion_angle: {fit: 0.72, margin: 0.2, range: 0.12, swap: 0.15}
    hip_flexion_moment:
      {fit: 0.65, margin: 0.5, range: 0.25, swap: 0.1, not_in: [stair_descent, decline_walking]}
    knee_flexion_moment: {fit: 0.8, margin: 0.4, range: 0.2, swap: 0.15}
    grf_anterior: {fit: 0.75, margin: 0.45, range: 0.08, swap: 0.15}
  # Or its misfit (1 - fit) is `closer` times less than as it is, counting at most `passable`.
  closer: 3
  passable: 0.3
  lean: 0.5  # part of a curve that fits this much better as it is clears its column
  on_both_feet: [squat, sit_to_stand, stand_to_sit]  # the extensors hold up a bent leg throughout
  lasting: 0.1  # share of a piece that goes the wrong way; less is a glitch
  power_fit: [-0.4, 0.5]  # with moment times velocity: reversed below these, and sound above
  outer_leg: 2.5  # on a curve it pushes inward this many times harder than the inner one outward

timing:
  fit: 0.85  # below this, the curve does not say where in the cycle it is
  excuse: 0.08  # some gait that fits nearly as well, and on time, is the likelier reading
  knee_range: 0.65  # very slow gait has 39 degrees; a stiff or crouched knee may peak anywhere
  flexed_hip: 0.3  # on average; reversed, that would be a hip that stays 17 degrees extended
  coverage: 0.55  # a stance without its swing is enough of a curve
  push_off: 0.4  # a weaker ankle moment has no clear peak
  light_ankle: 0.1  # but one this large still shows where the stance lies
  load: 0.3  # nor does a lighter force show a stance
  contact: 0.12  # share of its peak at which a force starts and ends
  witness: 0.6  # fit at which the hip or ankle angle supports a timing
  # Percent of the cycle
  # Events from kinematics are up to 11% off in running, and peaks vary between people.
  late: {grf_vertical: 12, knee_flexion_angle: 16, ankle_dorsiflexion_moment: 20}
  load_centre: 36  # the middle of the ankle's load in walking; running has it at half of that
  asymmetry: 12  # the other leg strikes this much further from 50% in a limp
  together: 13  # signals that moved as one agree this well
  half: 5  # toe-off is 8% or more from 50%; on the side away from it, twice this is allowed
  wobble: 4  # how far a curve may slide against the leg's timing
  # Every form can excuse a curve, but only these accuse one: a reversed heel walk is a toe walk.
  # Tasks that are not listed are judged from physics alone.
  forms:
    level_walking: &walking
      [very_slow_walk, child_walk, very_fast_walk, adult_walk, toe_walk, stiff_foot_walk]
    weighted_walk: *walking
    incline_walking: [very_slow_walk, child_walk, very_fast_walk, adult_walk, stairs_up]
    decline_walking: [very_slow_walk, child_walk, very_fast_walk, adult_walk, stairs_down]
    stair_ascent: [stairs_up]
    stair_descent: [stairs_down]
    run: [jog, fast_run]

artefacts:
  # The least step that is not movement or noise. Heel strike shakes forces and moments hard.
  jump: {angle: 0.1, moment: 1.5, force: 1.0}
  jump_ratio: 4  # times the sharpest bend nearby; a knee meeting its end stop reaches 3
  acceleration: 400  # rad/s² that a joint reaches in the briskest walking
  frozen_samples: 4  # rounding repeats a value two or three times at a turning point
  # The step that catches up with the movement after a freeze; more than any rounding.
  catch_up: {angle: 0.04, moment: 0.15, force: 0.12}
  catch_up_ratio: 2.5  # times the steps that follow it
  cliff: {moment: 0.5, force: 0.45}  # no walking foot sheds this load within two samples
  cliff_step_s: 0.0125  # where samples lie further apart, it sheds more in proportion
  unloaded: 0.04  # an empty plate reads up to 30 N
  loaded_ankle: 0.5  # the foot's own weight gives 0.02
  # Models often lock these, and a plate's centre of pressure lies in its surface.
  may_be_constant: [ankle_adduction, ankle_rotation, ankle_eversion, knee_adduction, knee_rotation]
  one_legged: [hop]
  copy_rounding: 1.0e-4  # of a signal's range: what storing a copy with fewer digits leaves

people:
  unimpaired: [AB, PED, ELD]  # anyone else may have a joint that bears next to nothing
  amputees: [TFA, TTA]  # a prosthesis may be modelled as a fixed joint, with no ankle moment

masses:
  subjects: 4  # three people may share a rounded mass by chance
  share: 0.5

verdicts:
  majority: 0.5  # more than this share of the pieces that could be judged
  trial_pieces: 3  # a shape needs this many to accuse one trial among sound ones
  minority: 0.3  # or this share of a subject's task, as when only one leg's cycles are wrong
  minority_pieces: 4
  gross: 3  # a velocity that is off by this factor, or reversed, accuses a single trial
  dissent: 0.1  # a mend by shape is offered while at most this share looks sound
  unusual_share: 0.5  # a few odd strides are a fact of life
  # Degrees are plain from one piece, but these variants of the evidence need most of a trial.
  weak: [scattered, likely, speed]
  # These leave no doubt in a single trial, though their codes mostly rest on a curve's shape.
  plain: [sign-flipped.knee, sign-flipped.hip, sign-flipped.pull, sign-flipped.push_off,
    sides-swapped.default, sides-swapped.some]
  # In order of precedence. `quorum`: whether one piece, one trial or the subject's task decides.
  # `silences`: what follows from it, as CODE or CODE.VARIANT. `reach`: whether it does so in its own
  # columns, also in those derived from them, or in all. A fault of single pieces also keeps the
  # later checks off those pieces.
  codes:
    angle-in-degrees:
      quorum: piece
      reach: derived
      silences: [angle-out-of-bounds, value-impossible, range-unusual, angle-wrapped, signal-jump,
        signal-frozen, zero-filled.gap, velocity-mismatch, segment-chain-broken.default]
    angle-wrapped:
      quorum: piece
      reach: derived
      silences: [angle-out-of-bounds, value-impossible, range-unusual, signal-jump,
        velocity-mismatch, segment-chain-broken.default]
    angle-scale:
      quorum: trial
      reach: derived
      silences: [range-unusual, velocity-mismatch, segment-chain-broken.default]
    moment-scale: &scale
      quorum: trial
      reach: column
      silences: [value-impossible, range-unusual, signal-jump, signal-frozen, zero-filled.gap,
        force-dropout]
    force-scale: *scale
    zero-filled: {reach: derived, silences: [velocity-mismatch, segment-chain-broken.default]}
    signal-frozen: {reach: derived, silences: [velocity-mismatch, segment-chain-broken.default]}
    sides-identical:
      quorum: piece
      reach: derived
      silences: [range-unusual, velocity-mismatch, segment-chain-broken.default, force-dropout,
        sign-flipped]
    sides-swapped:
      quorum: task
      reach: all
      silences: [range-unusual, velocity-mismatch, segment-chain-broken.default, force-dropout,
        sign-flipped.shape, sign-flipped.knee_moment, sign-flipped.spring, cycle-misaligned]
    cycle-misaligned:
      quorum: task
      reach: all
      silences: [range-unusual, velocity-mismatch, segment-chain-broken.default, force-dropout,
        sign-flipped.shape, sign-flipped.knee_moment, sign-flipped.spring]
    sign-flipped:
      quorum: task
      reach: derived
      silences: [value-impossible.one_way, range-unusual, velocity-mismatch,
        segment-chain-broken.default]
    segment-chain-broken: {quorum: task, reach: derived, silences: [range-unusual, velocity-mismatch]}
    velocity-mismatch:
      quorum: task
      reach: column
      silences: [value-impossible, range-unusual]
