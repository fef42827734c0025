"""Angles in degrees, or converted to radians twice."""

from __future__ import annotations

import math

import numpy as np

from locostd.rules.causes.arrays import (
    Array,
    any_of,
    count,
    highest,
    lowest,
    quantile,
)
from locostd.rules.causes.marks import Marks
from locostd.rules.causes.pieces import Pieces
from locostd.rules.causes.signals import ANKLE, DEGREE, HIP, KNEE, Signal
from locostd.rules.causes.thresholds import thresholds
from locostd.rules.causes.wraps import TURNS, centre_of, find_offset, find_wraps, unwrapped


def check_angle_units(pieces: Pieces, marks: Marks) -> None:
    angles = pieces.of("angle")
    for signal in angles:
        find_wraps(pieces, marks, signal)
    if any(signal.outside().any() for signal in angles):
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
    beside = any_of(plain.values(), len(pieces))
    # Where a model has lost the markers, every angle goes wild, and none is in degrees.
    wild = any_of((signal.outside() for signal in pieces.each(HIP, KNEE, ANKLE)), len(pieces))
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
    sound = sound & ~signal.outside() & (signal.coverage >= thresholds().pieces.partly_covered)
    marks.judge("angle-in-degrees", signal, signal.usable, sound)


def _in_radians(pieces: Pieces, beside: Array) -> Array:
    """The leg moves, in radians. A person at rest says little, and so does a lone row."""
    angles = pieces.each(HIP, KNEE, ANKLE) or pieces.of("angle")
    moving = np.sum([_moves(signal) & ~signal.outside() for signal in angles], axis=0)
    lasting = pieces.lengths * pieces.step_s >= thresholds().pieces.stride_s
    return np.asarray((pieces.cycle | lasting) & (2 * moving > len(angles)) & ~beside)


def _moves(signal: Signal) -> Array:
    return np.asarray(signal.range > signal.column.limit.typical * thresholds().degrees.moving)


def _fits_degrees(signal: Signal) -> Array:
    """As degrees the joint can reach it, once any reversed sign or wrap at 360° is undone.

    These faults come together, as in a raw export of a model whose knee flexes negatively.
    """
    fits = ~signal.outside(DEGREE) | ~signal.outside(-DEGREE)
    if (wrapped := ~fits & (signal.low >= 0) & (signal.high <= 360)).any():
        least, most = signal.column.bounds
        centre = centre_of(signal.column.quantity.motion)
        angles = unwrapped(signal.curve * DEGREE, centre, TURNS["whole"])
        fits |= wrapped & (lowest(angles) >= least) & (highest(angles) <= most) & (signal.range > 0)
    return np.asarray(fits)


def _mostly_outside(signal: Signal) -> Array:
    suspects = signal.outside() & _fits_degrees(signal) & ~signal.spoiled
    if not suspects.any():
        return suspects
    least, most = signal.column.bounds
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
    outside, open_to = signal.outside(), signal.usable & _fits_degrees(signal)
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
    find_offset(pieces, marks, signal, outside & ~degrees & ~signal.spoiled & pieces.long)
    for derived in pieces.related(signal, "velocity", "acceleration"):
        # It agreed with the angle as stored, so it has the same unit.
        same = degrees & (np.abs(np.log(np.abs(derived.gain))) < 1)
        marks.judge("angle-in-degrees", derived, degrees, np.abs(derived.gain) < 3 * DEGREE)
        marks.flag_peak("angle-in-degrees", "default", derived, same, derived.extreme)
        derived.multiply(same, DEGREE)
    signal.multiply(degrees, DEGREE)
    signal.explained |= certain & pieces.long
    if (wrapped := degrees & signal.outside() & signal.outside(-1)).any():
        # The wrap is named once the unit is mended. Until then its curve must accuse nothing.
        pieces.spoil(signal, wrapped)


def _calm(pieces: Pieces, signal: Signal) -> Array:
    """No other of the leg's main angles is past its limits."""
    calm = np.ones(len(pieces), bool)
    for other in pieces.each(HIP, KNEE, ANKLE):
        if other.column.quantity != signal.column.quantity:
            calm &= ~other.outside()
    return calm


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
