"""Values that repeat while the person moves: zeros for missing values, and frozen frames."""

from __future__ import annotations

import numpy as np

from locostd.rules.causes.arrays import (
    Array,
    any_of,
    around,
    at,
    count,
    highest,
    lowest,
    run_lengths,
    scatter,
    zeroed,
)
from locostd.rules.causes.marks import Marks
from locostd.rules.causes.pieces import Pieces
from locostd.rules.causes.signals import (
    ANKLE,
    HIP,
    HIP_MOMENT,
    KNEE,
    KNEE_MOMENT,
    MEASURED,
    PUSH_OFF,
    SUPPORT,
    Signal,
)
from locostd.rules.causes.thresholds import thresholds


def check_constants(pieces: Pieces, marks: Marks) -> None:
    """A signal that holds one value through a whole piece in which the person moves."""
    limits, setting = thresholds().artefacts, pieces.setting
    signals = pieces.of(*MEASURED, "power", "angular_velocity")
    if not any((signal.range == 0).any() for signal in signals):
        return
    moving = pieces.stride | (pieces.cycle & setting.cyclic)
    # With no cycle to go by, a dead hip or knee would hide that the person walks.
    walking = setting.gait & _any_moves(pieces)
    moving |= walking & (pieces.lengths * pieces.step_s >= thresholds().pieces.stride_s)
    main = np.zeros(len(pieces), bool)
    optional = []
    for signal in sorted(signals, key=lambda s: s.column.dimension not in MEASURED):
        column, quantity = signal.column, signal.column.quantity
        found = (signal.range == 0) & (signal.coverage >= _enough(signal)) & pieces.long
        found &= moving | (walking & (quantity.name in (HIP, KNEE, ANKLE)))
        if quantity.name == SUPPORT and (ankle := pieces.find(PUSH_OFF, column.side)):
            loaded = count((signal.curve == 0) & (ankle.curve < -limits.loaded_ankle)) > 1
            found |= (signal.peak == 0) & loaded & ~ankle.resized & pieces.long
        if quantity.family == "assistance_moment" or not found.any():
            continue
        if quantity.motion in limits.may_be_constant:
            optional.append(signal)
            continue
        if column.dimension == "force":
            found &= setting.gait | (signal.high != 0)  # off a box, one foot may bear nothing
        if column.side == "contra" and column.dimension != "angle":
            found &= ~setting.among(limits.one_legged)
        if quantity.motion.startswith(("ankle", "knee")) and column.dimension != "moment":
            found &= ~setting.amputee
        elif quantity.motion.startswith("ankle"):
            above = [pieces.find(name, column.side) for name in (HIP_MOMENT, KNEE_MOMENT)]
            dead = any_of((s.range == 0 for s in above if s), len(pieces))
            found &= ~setting.amputee | dead
        if column.dimension in ("moment", "force"):
            # A small load may be constant through rounding alone.
            found &= (signal.peak == 0) | (signal.peak > limits.catch_up[column.dimension])
        if column.dimension not in MEASURED:
            for angle in pieces.related(signal, "angle"):
                found &= (angle.range > 0) | (angle.spoiled & (angle.high == 0))
            found &= signal.high == 0
        _flag_constant(pieces, marks, signal, found)
        main |= found & (signal.high == 0)
    for signal in optional:
        # These are blamed only beside a zero-filled main signal of their own kind.
        peers = [s for s in pieces.of(signal.column.dimension) if s not in optional]
        beside = [s.spoiled & (s.peak == 0) for s in peers if s.column.side == signal.column.side]
        found = main & any_of(beside, len(pieces)) & (signal.peak == 0)
        _flag_constant(pieces, marks, signal, found)


def _enough(signal: Signal) -> float:
    """Part of a piece may be all swing, in which hip and knee still work but the foot is idle."""
    limits = thresholds().pieces
    works = signal.column.quantity.name in (HIP_MOMENT, KNEE_MOMENT)
    return limits.partly_covered if works else limits.covered


def _any_moves(pieces: Pieces) -> Array:
    ranges = [s.range for s in pieces.of("angle") if not s.column.is_heading]
    return np.asarray(
        np.fmax.reduce([np.zeros(len(pieces)), *ranges]) > thresholds().pieces.swinging
    )


def _flag_constant(pieces: Pieces, marks: Marks, signal: Signal, found: Array) -> None:
    # A constant past the limits is a code such as -999, which the limits report.
    possible = ~signal.outside()
    marks.flag("zero-filled", "default", signal, found & (signal.high == 0))
    marks.flag("signal-frozen", "default", signal, found & (signal.high != 0) & possible)
    pieces.spoil(signal, found, explains=False)


def check_runs(pieces: Pieces, marks: Marks) -> None:
    """A value that repeats while the movement goes on.

    Rounding, a joint's end stop and a foot in the air also repeat values, but they are reached and
    left smoothly. A freeze ends with a step that catches up, or stops several columns at once.
    """
    limits = thresholds().artefacts
    runs: dict[Signal, tuple[Array, Array, Array]] = {}
    for signal in pieces.of(*MEASURED):
        suspects = (signal.repeats > 0) & (signal.range > 0) & pieces.long & ~signal.spoiled
        if signal.column.quantity.family == "assistance_moment" or not suspects.any():
            continue
        samples = pieces.samples(signal, suspects)
        same = samples[:, 1:] == samples[:, :-1]
        if signal.column.dimension != "angle":
            same &= np.abs(samples[:, 1:]) > limits.catch_up[signal.column.dimension]
        start, length = _worst_run(samples, same, limits.catch_up[signal.column.dimension])
        sudden, halted = _edges(samples, start, length, limits.catch_up[signal.column.dimension])
        held = at(samples, start)
        zero = scatter(suspects, sudden & (held == 0) & (length > 0))
        lasting = length + 1 >= limits.frozen_samples
        within = (held > signal.low[suspects]) & (held < signal.high[suspects])
        # 2: frozen, by its own evidence. 1: it halted in full movement. 0: it merely repeats.
        sureness = np.where(sudden, 2, halted & within) * (held != 0)
        # A value past the limits is a code such as -999, which the limits report.
        least, most = signal.column.bounds
        lasting &= (held >= least) & (held <= most)
        start, rows = scatter(suspects, start), scatter(suspects, (length + 1) * lasting)
        marks.flag(
            "zero-filled", "gap", signal, zero, rows=scatter(suspects, length + 1), offsets=start
        )
        pieces.spoil(signal, zero)
        runs[signal] = start, rows * ~zero, scatter(suspects, sureness * lasting)
    if not any(sureness.any() for _, _, sureness in runs.values()):
        return
    starts, rows, sure = (np.array(part) for part in zip(*runs.values(), strict=True))
    lead = sure.argmax(axis=0), np.arange(len(pieces))
    together = (rows > 0) & (np.abs(starts + rows - (starts + rows)[lead]) <= 2)
    backed = (sure * together).sum(axis=0) >= 2
    for signal, start, length, own, along in zip(runs, starts, rows, sure, together, strict=True):
        # The hip never rests in gait, so it needs no second witness.
        hip = (signal.column.quantity.name == HIP) & pieces.setting.gait
        found = (own == 2) | ((own == 1) & hip) | (backed & along)
        marks.flag("signal-frozen", "default", signal, found, rows=length, offsets=start)
        pieces.spoil(signal, found, explains=False)


def _worst_run(samples: Array, same: Array, least: float) -> tuple[Array, Array]:
    """The start and the repeats of each piece's run that is longest and left most suddenly.

    Length alone would pick a knee's rest at its end stop over a short freeze in swing.
    """
    lengths = run_lengths(same)
    leaving = np.zeros(same.shape, np.float32)
    leaving[:, :-2] = np.abs(samples[:, 3:] - samples[:, 1:-2])
    leaving[:, :-1] *= ~same[:, 1:]
    ends = (lengths * np.fmax(leaving, least)).argmax(axis=1)
    length = at(lengths, ends).astype(np.intp)
    return ends + 1 - length, length


def _edges(samples: Array, start: Array, length: Array, least: float) -> tuple[Array, Array]:
    """Whether a run starts or ends with a sudden step, and whether it halts a steady movement."""
    before = np.abs(np.diff(around(samples, start, range(0, -8, -1))))
    after = np.abs(np.diff(around(samples, start + length, range(8))))
    # Rounding hides a slow movement, and adds one such step to any other.
    every = np.abs(np.diff(samples))
    rounding = lowest(np.where(every > 0, every, np.nan))
    sudden = np.zeros(len(samples), bool)
    for steps in (before, after):
        edge, beyond = highest(steps[:, :3]), zeroed(highest(steps[:, 3:])) + rounding
        sudden |= (edge > least) & (edge > thresholds().artefacts.catch_up_ratio * beyond)
    speed = lowest(before[:, 1:5])
    steady = (speed * length > 2 * least) & (speed > highest(before[:, 1:5]) / 2)
    return sudden, steady & (rounding < least / 10)
