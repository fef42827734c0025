"""Faults of single samples and stretches: zeros for missing values, frozen frames and jumps."""

from __future__ import annotations

import numpy as np

from locostd.rules.causes.arrays import (
    Array,
    around,
    at,
    count,
    highest,
    lowest,
    mean,
    quantile,
    run_lengths,
    scatter,
    zeroed,
)
from locostd.rules.causes.marks import Marks
from locostd.rules.causes.pieces import Pieces
from locostd.rules.causes.signals import (
    ANKLE,
    DERIVED,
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


def _spoil(pieces: Pieces, signal: Signal, which: Array, *, explains: bool = True) -> None:
    signal.spoiled |= which
    signal.explained |= which & explains
    for derived in pieces.related(signal, *DERIVED):
        if derived is not signal:
            derived.spoiled |= which
            derived.explained |= which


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
            dead = np.logical_or.reduce([main & False, *(s.range == 0 for s in above if s)])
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
        found = main & np.logical_or.reduce([main & False, *beside]) & (signal.peak == 0)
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
    limit = signal.column.limit
    most = np.pi if signal.column.dimension == "angle" else np.inf
    # A constant past the limits is a code such as -999, which the limits report.
    possible = (signal.low >= max(limit.min, -most)) & (signal.high <= min(limit.max, most))
    marks.flag("zero-filled", "default", signal, found & (signal.high == 0))
    marks.flag("signal-frozen", "default", signal, found & (signal.high != 0) & possible)
    _spoil(pieces, signal, found, explains=False)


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
        start, rows = scatter(suspects, start), scatter(suspects, (length + 1) * lasting)
        marks.flag(
            "zero-filled", "gap", signal, zero, rows=scatter(suspects, length + 1), offsets=start
        )
        _spoil(pieces, signal, zero)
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
        _spoil(pieces, signal, found, explains=False)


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


def check_dropouts(pieces: Pieces, marks: Marks) -> None:
    """A force or moment that vanishes while the leg is loaded."""
    limits = thresholds().artefacts
    for force in pieces.each(SUPPORT):
        found, rows, offsets = _cliffs(pieces, force, limits.unloaded)
        marks.flag("force-dropout", "default", force, found, rows=rows, offsets=offsets)
        for same_leg in pieces.of("force", "moment", "power"):
            if same_leg.column.side == force.column.side:
                same_leg.spoiled |= found
    for moment in pieces.of("moment"):
        if moment.column.quantity.family != "assistance_moment":
            found, rows, offsets = _cliffs(pieces, moment, 0)
            marks.flag("zero-filled", "gap", moment, found, rows=rows, offsets=offsets)
            _spoil(pieces, moment, found)


def check_idle_plates(pieces: Pieces, marks: Marks) -> None:
    """No force under a loaded ankle. Timing comes first, as swapped plates look like this too."""
    limits = thresholds().artefacts
    for force in pieces.each(SUPPORT):
        if not (ankle := pieces.find(PUSH_OFF, force.column.side)):
            continue
        idle = (np.abs(force.curve) < limits.unloaded) & (ankle.curve < -limits.loaded_ankle)
        if not idle.any():
            continue
        points, share = count(idle), pieces.lengths / idle.shape[1]
        # One point may be the two signals' filters disagreeing at the strike.
        found = (points >= 2) & (force.range > 0) & force.usable & ankle.usable & pieces.long
        rows, offsets = np.round(points * share), (idle.argmax(axis=1) * share).astype(np.intp)
        marks.flag("force-dropout", "ankle", force, found, rows=rows, offsets=offsets)
        for same_leg in pieces.of("force"):
            if same_leg.column.side == force.column.side:
                same_leg.spoiled |= found


def _effort(pieces: Pieces) -> Array:
    """How much harder than walking the task may be."""
    walking = pieces.setting.gait & ~pieces.setting.flight
    return np.where(walking, 1, thresholds().scale.flight_gain)


def _cliffs(pieces: Pieces, signal: Signal, empty: float) -> tuple[Array, Array, Array]:
    """Where a steady load falls to nothing at once: the pieces, the empty rows, the first one."""
    limits = thresholds().artefacts
    height = limits.cliff[signal.column.dimension] * _effort(pieces)
    height *= np.fmax(1, pieces.step_s / limits.cliff_step_s)
    suspects = (signal.kink * np.abs(signal.scale) > height / 3) & pieces.long & signal.usable
    if not suspects.any():
        return suspects, np.zeros(len(pieces), np.intp), np.zeros(len(pieces), np.intp)
    sizes = np.abs(pieces.samples(signal, suspects))
    gone = sizes <= empty
    falls = gone[:, 3:] & (sizes[:, :-3] > height[suspects, None]) & ~gone[:, 2:-1]
    place = falls.argmax(axis=1)
    earlier = around(sizes, place, range(0, -4, -1))
    # At toe-off the load is already falling fast before it reaches this height.
    steady = ~(highest(earlier) - lowest(earlier) > earlier[:, 0] / 3) & (place >= 3)
    # A sprinter's whole stance is a few frames, but its last one bears little.
    brisk = (_effort(pieces)[suspects] > 1) & (not pieces.on_grid)
    steady &= ~brisk | (at(sizes, place + 2) > earlier[:, 0] / 2)
    after = np.arange(sizes.shape[1]) >= (place + 3)[:, None]
    rows = count(after & (np.cumsum(after & ~gone, axis=1, dtype=np.int16) == 0))
    found = scatter(suspects, falls.any(axis=1) & steady)
    return found, scatter(suspects, rows), scatter(suspects, place + 3)


def check_jumps(pieces: Pieces, marks: Marks) -> None:
    """A step between frames that dwarfs the steps around it."""
    limits = thresholds().artefacts
    effort = _effort(pieces)
    # At a low frame rate, a real movement bends the curve this much between samples.
    reachable = zeroed(limits.acceleration * (effort * pieces.step_s) ** 2)
    hurried = (effort > 1) & (pieces.step_s > limits.cliff_step_s)
    for signal in pieces.of(*MEASURED):
        dimension, limit = signal.column.dimension, signal.column.limit
        least = limits.jump[dimension]
        sharp = least / 3 if pieces.on_grid else least  # resampling spreads a step out
        suspects = (signal.kink * np.abs(signal.scale) > sharp) & pieces.long & signal.usable
        suspects &= signal.range > least
        if signal.column.quantity.family == "assistance_moment" or not suspects.any():
            continue
        samples = pieces.samples(signal, suspects)
        steps = np.diff(samples)
        bends = np.abs(np.diff(steps))
        place = zeroed(bends).argmax(axis=1) + 1
        core = around(steps, place, range(-3, 3))
        before, after = around(steps, place, range(-7, -3)), around(steps, place, range(3, 7))
        # The movement's own steps change evenly from those before to those after.
        early, late = mean(before), mean(after)
        early, late = np.where(np.isnan(early), late, early), np.where(np.isnan(late), early, late)
        excess = zeroed(core - early[:, None] - np.outer(late - early, np.arange(2.5, 8) / 10))
        uneven = highest(around(bends, place - 1, (*range(-12, -4), *range(5, 13))))
        uneven = np.fmax(uneven, quantile(bends, 0.75))  # noise may pause by chance
        path = np.cumsum(excess, axis=1)
        size = np.abs(path).max(axis=1)
        found = (size > least) & (at(bends, place - 1) > limits.jump_ratio * uneven)
        # A jump bends the curve one way and at once back. A sharp turn bends it only one way.
        near = around(np.diff(steps), place - 1, range(-5, 6))
        back = np.minimum(highest(near), -lowest(near)) > at(bends, place - 1) / 4
        # At a piece's end only half of it may be there, so its bend alone has to show it.
        at_end = np.isnan(before[:, -1] + after[:, 0])
        found &= np.where(at_end, at(bends, place - 1) > least, back)
        if dimension == "angle":
            found &= at(bends, place - 1) > reachable[suspects]
        else:
            found &= np.abs(path[:, -1]) < size / 3  # landing is a step too, so only spikes count
            # A short stance is itself a spike at a low frame rate.
            found &= (size > least * effort[suspects]) & ~hurried[suspects]
        which = scatter(suspects, found)
        # A value that no one can reach is reported as that.
        most = np.pi if dimension == "angle" else np.inf
        possible = (signal.low >= max(limit.min, -most)) & (signal.high <= min(limit.max, most))
        marks.flag(
            "signal-jump",
            "default",
            signal,
            which & possible,
            rows=np.ones(len(pieces)),
            offsets=scatter(suspects, place),
            measure=scatter(suspects, size) / np.abs(signal.scale),
        )
        _spoil(pieces, signal, which, explains=False)
