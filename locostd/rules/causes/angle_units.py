"""Angles in degrees, converted to radians twice, or wrapped by a half or a whole turn."""

from __future__ import annotations

import math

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
    scatter,
    zeroed,
)
from locostd.rules.causes.marks import Marks
from locostd.rules.causes.pieces import Pieces
from locostd.rules.causes.signals import ANKLE, HIP, KNEE, Signal
from locostd.rules.causes.thresholds import thresholds

DEGREE = math.pi / 180
TURNS = {"whole": 2 * math.pi, "half": math.pi}
_REACH = 4  # resampling spreads a step over at most this many samples either side


def centre_of(motion: str) -> float:
    """A wrapped angle is brought to within half of its wrap of this."""
    return thresholds().wraps.centres.get(motion, 0.0)


def _bounds(signal: Signal) -> tuple[float, float]:
    return max(signal.column.limit.min, -math.pi), min(signal.column.limit.max, math.pi)


def _outside(signal: Signal, factor: float = 1) -> Array:
    least, most = _bounds(signal)
    return np.asarray((signal.low * factor < least) | (signal.high * factor > most))


def _folded(signal: Signal, values: Array, turn: float) -> Array:
    turns = np.round((values - centre_of(signal.column.quantity.motion)) / turn)
    return np.asarray(values - turn * turns)


def check_angle_units(pieces: Pieces, marks: Marks) -> None:
    angles = pieces.of("angle")
    for signal in angles:
        _find_wraps(pieces, marks, signal)
    if any(_outside(signal).any() for signal in angles):
        beside = _find_all_degrees(pieces, marks, angles)
    else:
        beside = np.zeros(len(pieces), bool)
        calm = _in_radians(pieces, beside)
        for signal in angles:
            _judge_unit(pieces, marks, signal, calm, beside)
    for signal in pieces.of("angular_velocity"):
        _find_degrees_per_second(pieces, marks, signal, beside)
    _find_double_conversion(pieces, marks)


def _find_all_degrees(pieces: Pieces, marks: Marks, angles: list[Signal]) -> Array:
    """Returns the pieces in which some angle is in degrees beyond doubt."""
    plain = {signal: _plainly_degrees(signal) for signal in angles}
    beside = np.logical_or.reduce([np.zeros(len(pieces), bool), *plain.values()])
    # Where a model has lost the markers, every angle goes wild, and none is in degrees.
    wild = np.zeros(len(pieces), bool)
    for signal in pieces.each(HIP, KNEE, ANKLE):
        wild |= _outside(signal)
    calm = _in_radians(pieces, beside)
    for signal in angles:
        _judge_unit(pieces, marks, signal, calm, beside)
        _find_degrees(pieces, marks, signal, plain[signal], beside, wild)
    return np.asarray(beside)


def _judge_unit(pieces: Pieces, marks: Marks, signal: Signal, calm: Array, beside: Array) -> None:
    sound = calm | (pieces.cycle & _moves(signal) & ~beside)
    if signal.column.quantity.name in (HIP, KNEE, ANKLE):
        sound = calm | (pieces.cycle & (~beside | _moves(signal)))
    # A few samples in degrees may all lie near zero.
    sound = sound & ~_outside(signal) & (signal.coverage >= thresholds().pieces.partly_covered)
    marks.judge("angle-in-degrees", signal, signal.usable, sound)


def _in_radians(pieces: Pieces, beside: Array) -> Array:
    """The leg moves, in radians. A person at rest says little, and so does a lone row."""
    angles = pieces.each(HIP, KNEE, ANKLE) or pieces.of("angle")
    moving = np.sum([_moves(signal) & ~_outside(signal) for signal in angles], axis=0)
    lasting = pieces.lengths * pieces.step_s >= thresholds().pieces.stride_s
    return np.asarray((pieces.cycle | lasting) & (2 * moving > len(angles)) & ~beside)


def _moves(signal: Signal) -> Array:
    return np.asarray(signal.range > signal.column.limit.typical / 3)


def _find_wraps(pieces: Pieces, marks: Marks, signal: Signal) -> None:
    """A step of a half or a whole turn, in a curve that is smooth once that is taken out."""
    limits = thresholds().wraps
    suspects = pieces.long & (signal.kink > limits.rough_step) & (signal.range > math.pi / 2)
    suspects &= signal.range < 2 * TURNS["whole"]
    if not suspects.any():
        return
    samples = pieces.samples(signal, suspects)
    steps = np.abs(np.diff(samples))
    place = zeroed(steps).argmax(axis=1)
    near = around(samples, place, (-_REACH - 1, -_REACH, _REACH + 1, _REACH + 2))
    slope = mean(near[:, 1::2] - near[:, ::2])
    across = np.abs(near[:, 2] - near[:, 1] - (2 * _REACH + 1) * slope)
    across[~(np.abs(slope) < limits.rough_step / 2)] = np.nan
    unexplained = np.ones(len(samples), bool)
    for variant, turn in TURNS.items():
        folded = _folded(signal, samples, turn)
        moved = np.abs(folded - samples) > 1
        rough = count(np.abs(np.diff(folded)) > limits.rough_step)
        miss = np.fmin(np.abs(across - turn), np.abs(at(steps, place) - turn))
        # A run of one wrong value is a code or a glitch, which no turn brings back.
        moving = count(moved[:, 1:] & moved[:, :-1] & (steps > 0)) > 0
        found = unexplained & (miss < limits.step_tolerance) & moving
        found &= rough <= limits.rough_share * pieces.lengths[suspects]
        if signal.column.is_heading and variant == "whole":
            # Turning through the lab's backward axis has to wrap, to stay within bounds.
            lawful = ~_outside(signal)[suspects] & (at(steps, place) > math.pi / 2)
            signal.spoiled |= scatter(suspects, lawful)
            unexplained &= ~lawful
            found &= ~lawful
        unexplained &= ~found
        which = scatter(suspects, found)
        rows, offsets = scatter(suspects, count(moved)), scatter(suspects, moved.argmax(axis=1))
        _flag_wrap(pieces, marks, signal, variant, which, rows, offsets)


def _flag_wrap(
    pieces: Pieces,
    marks: Marks,
    signal: Signal,
    variant: str,
    which: Array,
    rows: Array | None = None,
    offsets: Array | int = 0,
) -> None:
    beyond = (signal.peak > math.pi).astype(float)
    marks.flag("angle-wrapped", variant, signal, which, rows=rows, offsets=offsets, measure=beyond)
    for affected in (signal, *pieces.related(signal, "velocity", "acceleration", "power")):
        affected.spoiled |= which
        affected.explained |= which


def _mostly_outside(signal: Signal) -> Array:
    suspects = _outside(signal) & ~_outside(signal, DEGREE) & ~signal.spoiled
    if not suspects.any():
        return suspects
    least, most = _bounds(signal)
    outside = count((signal.curve < least) | (signal.curve > most)) / signal.curve.shape[1]
    return np.asarray(suspects & (outside >= thresholds().degrees.outside * signal.coverage))


def _plainly_degrees(signal: Signal) -> Array:
    plain = signal.peak > thresholds().degrees.beyond_doubt
    if plain.any():
        plain &= _mostly_outside(signal)
    # Walking in circles adds up turns, but not many within one piece.
    return np.asarray(plain & (signal.range > TURNS["whole"] if signal.column.is_heading else True))


def _find_degrees(
    pieces: Pieces, marks: Marks, signal: Signal, plain: Array, beside: Array, wild: Array
) -> None:
    limits, typical = thresholds().degrees, signal.column.limit.typical
    outside, open_to = _outside(signal), signal.usable & ~_outside(signal, DEGREE)
    if signal.column.is_heading:
        sized = (signal.range > math.pi) | (signal.peak > TURNS["whole"])
        wide = signal.range > 1.5 * math.pi
    else:
        # Outside gait, even the pelvis may move through a radian.
        least = np.where(pieces.setting.gait, 0, limits.beside_degrees)
        sized = outside | (signal.range > np.maximum(least, limits.range_ratio * typical))
        wide = signal.range > max(limits.beside_degrees, limits.range_ratio * typical)
    certain = plain | (beside & open_to & sized)
    likely = ~certain & wide & pieces.long
    if likely.any():
        alone = signal.column.quantity.name in (HIP, KNEE, ANKLE)
        likely &= _mostly_outside(signal) & (~wild | (alone & _calm(pieces, signal)))
    marks.retract_sound("angle-in-degrees", signal, certain | likely)
    for variant, which in (
        ("default", certain & pieces.long),
        ("scattered", certain & ~pieces.long),
        ("likely", likely),
    ):
        marks.flag_peak("angle-in-degrees", variant, signal, which, signal.extreme)
    degrees = certain | likely
    _find_offset(pieces, marks, signal, outside & ~degrees & ~signal.spoiled & pieces.long)
    for derived in pieces.related(signal, "velocity", "acceleration"):
        # It agreed with the angle as stored, so it has the same unit.
        same = degrees & (np.abs(np.log(np.abs(derived.gain))) < 1)
        marks.judge("angle-in-degrees", derived, degrees, np.abs(derived.gain) < 3 * DEGREE)
        marks.flag_peak("angle-in-degrees", "default", derived, same, derived.extreme)
        derived.multiply(same, DEGREE)
    signal.multiply(degrees, DEGREE)
    signal.explained |= certain & pieces.long


def _calm(pieces: Pieces, signal: Signal) -> Array:
    """No other of the leg's main angles is past its limits."""
    calm = np.ones(len(pieces), bool)
    for other in pieces.each(HIP, KNEE, ANKLE):
        if other.column.quantity != signal.column.quantity:
            calm &= ~_outside(other)
    return calm


def _find_offset(pieces: Pieces, marks: Marks, signal: Signal, suspects: Array) -> None:
    """A piece that lies one turn away from end to end, and so shows no step."""
    suspects &= (signal.range > 0) & (signal.range < math.pi)
    if not suspects.any() or signal.column.is_heading:
        return
    least, most = _bounds(signal)
    centre = centre_of(signal.column.quantity.motion)
    for variant, turn in TURNS.items():
        turns = np.round((signal.curve - centre) / turn)
        first = lowest(turns)
        found = suspects & (first == highest(turns)) & (np.abs(first) == 1)
        found &= (signal.low - first * turn >= least) & (signal.high - first * turn <= most)
        # A curve that only brushes its limit, or is simply reversed, is not a turn away.
        level = mean(signal.curve)
        found &= np.abs(level - first * turn - centre) < np.fmin(
            math.pi / 3, np.abs(level + centre)
        )
        _flag_wrap(pieces, marks, signal, variant, found)
        suspects &= ~found


def _find_degrees_per_second(pieces: Pieces, marks: Marks, signal: Signal, beside: Array) -> None:
    """A velocity that has no angle to be compared with."""
    limits, most = thresholds().degrees, signal.column.limit.max
    alone = np.isnan(signal.gain) & signal.usable & (signal.scale == 1) & (most < math.inf)
    for angle in pieces.related(signal, "angle"):
        alone &= angle.coverage == 0
    least = np.where(beside, limits.speed_beside_degrees, limits.speed)
    fast = alone & (signal.peak > least) & (signal.peak * DEGREE < most)
    if fast.any():
        fast &= quantile(np.abs(signal.curve), thresholds().scale.size_quantile) > least
        marks.flag_peak("angle-in-degrees", "speed", signal, fast, signal.extreme)
        signal.multiply(fast, DEGREE)
    marks.judge("angle-in-degrees", signal, alone, ~fast & pieces.stride & ~beside)


def _find_double_conversion(pieces: Pieces, marks: Marks) -> None:
    """Nobody walks with both hip and knee all but still, and at zero."""
    limit = thresholds().degrees.twice_converted
    legs = pieces.each(HIP, KNEE)
    if {signal.column.quantity.name for signal in legs} != {HIP, KNEE}:
        return
    judged = pieces.cycle & pieces.setting.gait
    peak = np.fmax.reduce([signal.peak for signal in legs])
    moves = (
        np.fmax.reduce([signal.range for signal in legs]) > thresholds().pieces.swinging * DEGREE
    )
    tiny = judged & (peak < limit) & moves
    for signal in pieces.of("angle"):
        sound = (signal.peak > math.pi * DEGREE) | (peak > limit)
        marks.judge("angle-scale", signal, judged & signal.usable, sound)
    for signal in pieces.of("angle") if tiny.any() else ():
        found = tiny & (signal.peak < math.pi * DEGREE) & (signal.range > 0)
        marks.flag_peak("angle-scale", "default", signal, found, signal.extreme)
        signal.multiply(found, 1 / DEGREE)
        for derived in pieces.related(signal, "velocity", "acceleration"):
            same = found & (np.abs(np.log(np.abs(derived.gain))) < 1)
            marks.judge("angle-scale", derived, found, ~same)
            marks.flag_peak("angle-scale", "default", derived, same, derived.extreme)
