"""Angles that lie a half or a whole turn from where they belong."""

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
    scatter,
    zeroed,
)
from locostd.rules.causes.marks import Marks
from locostd.rules.causes.pieces import Pieces
from locostd.rules.causes.signals import Signal
from locostd.rules.causes.thresholds import thresholds

TURNS = {"whole": 2 * math.pi, "half": math.pi}
_REACH = 4  # resampling spreads a step over at most this many samples either side


def centre_of(motion: str) -> float:
    """A wrapped angle is brought to within half of its wrap of this."""
    return thresholds().wraps.centres.get(motion, 0.0)


def unwrapped(values: Array, centre: float, turn: float) -> Array:
    """The mend: within half a turn of the centre, unless the value is no angle at all."""
    away = np.nan_to_num(values - centre, posinf=0, neginf=0)
    turns = np.round(away / turn) * (np.abs(away) < thresholds().wraps.furthest)
    return np.asarray(values - turn * turns)


def _folded(signal: Signal, values: Array, turn: float) -> Array:
    turns = np.round((values - centre_of(signal.column.quantity.motion)) / turn)
    return np.asarray(values - turn * turns)


def find_wraps(pieces: Pieces, marks: Marks, signal: Signal) -> None:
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
            lawful = ~signal.outside()[suspects] & (at(steps, place) > math.pi / 2)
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
    pieces.spoil(signal, which)


def find_offset(pieces: Pieces, marks: Marks, signal: Signal, suspects: Array) -> None:
    """A piece that lies one turn away from end to end, and so shows no step."""
    suspects &= (signal.range > 0) & (signal.range < math.pi)
    if not suspects.any() or signal.column.is_heading:
        return
    least, most = signal.column.bounds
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
