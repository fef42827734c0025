"""Reversed signs that show only in a curve's course, once the cycle's timing is known."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from locostd.rules.causes.arrays import Array, mean, scatter
from locostd.rules.causes.forms import best_fit, fit_by_task, from_strike, leaning
from locostd.rules.causes.marks import Marks
from locostd.rules.causes.pieces import Pieces
from locostd.rules.causes.signals import HIP, KNEE, KNEE_MOMENT, PUSH_OFF, Signal
from locostd.rules.causes.signs import settle
from locostd.rules.causes.thresholds import ShapeTest, thresholds
from locostd.rules.causes.timing import Timing


@dataclass(frozen=True)
class _Reading:
    """How well a curve fits the forms under each account of it."""

    signal: Signal
    curve: Array  # from the leg's own strike
    judged: Array
    as_is: Array
    reversed: Array
    other_leg: Array


def check_shapes(pieces: Pieces, marks: Marks, timing: Timing) -> None:
    limits = thresholds()
    cycles = pieces.cycle & pieces.setting.among(tuple(limits.timing.forms)) & ~timing.faulty
    if not cycles.any():
        return
    for quantity, test in limits.signs.shapes.items():
        readings = [_read(pieces, s, timing, cycles, test) for s in pieces.each(quantity)]
        swapped = _find_swap(pieces, marks, readings, timing, test)
        for reading in readings:
            _judge(pieces, marks, reading, timing, test, swapped)
    for signal in pieces.each(*limits.signs.shapes, PUSH_OFF):
        _clear_parts(pieces, marks, signal, timing, cycles)
    walking = cycles & ~pieces.setting.flight & timing.confirmed
    _check_abductors(pieces, marks, timing, walking)
    _check_lateral_force(pieces, marks, timing, walking)


def _read(
    pieces: Pieces, signal: Signal, timing: Timing, cycles: Array, test: ShapeTest
) -> _Reading:
    quantity, wobble = signal.column.quantity.name, thresholds().timing.wobble
    judged = (
        cycles
        & signal.usable
        & (signal.range > test.range)
        & (signal.coverage > thresholds().timing.coverage)
    )
    if test.not_in:
        judged &= ~pieces.setting.among(test.not_in)
    as_is, reversed_, other_leg = np.full((3, len(pieces)), np.nan)
    if quantity == KNEE:
        judged &= ~signal.signed  # the rest have already told the time
    if not judged.any():
        return _Reading(signal, signal.curve, judged, as_is, reversed_, other_leg)
    curve = from_strike(signal.curve, timing.strike[signal.column.side])
    as_is = fit_by_task(curve, quantity, pieces.setting.task * judged, wobble)
    # A curve that fits its task well as it is needs no other account.
    if (doubted := judged & ~(as_is > thresholds().timing.fit)).any():
        tasks = pieces.setting.task[doubted]
        as_is[doubted] = best_fit(curve[doubted], quantity, None, wobble)
        reversed_[doubted] = fit_by_task(-curve[doubted], quantity, tasks, wobble)
        other = timing.strike["ipsi" if signal.column.side == "contra" else "contra"]
        moved = from_strike(signal.curve[doubted], other[doubted])
        other_leg[doubted] = fit_by_task(moved, quantity, tasks, wobble)
    return _Reading(signal, curve, judged, as_is, reversed_, other_leg)


def _find_swap(
    pieces: Pieces, marks: Marks, readings: list[_Reading], timing: Timing, test: ShapeTest
) -> Array:
    """Each leg's column has the other leg's timing, while the rest of the leg is on time."""
    limits = thresholds()
    if len(readings) != 2 or pieces.opposite(readings[0].signal) is not readings[1].signal:
        return np.zeros(len(pieces), bool)
    swapped = timing.confirmed & ~np.isnan(readings[0].other_leg)
    if not swapped.any():
        return swapped
    for reading in readings:
        swapped &= reading.other_leg > np.maximum(limits.timing.fit, reading.as_is + test.margin)
    lead = sum(reading.other_leg - reading.reversed for reading in readings) / 2
    swapped &= lead > test.swap
    for reading in readings:
        signal = reading.signal
        if signal.column.quantity.name == HIP:
            swapped &= mean(signal.curve) > -limits.signs.extended_hip
    for reading in readings if swapped.any() else ():
        derived = pieces.related(reading.signal, "velocity", "acceleration")
        for signal in (reading.signal, *derived):
            along = swapped & ~signal.stray
            marks.flag("sides-swapped", "alone", signal, along, measure=reading.other_leg)
            marks.retract_sound("sides-swapped", signal, along)
    return swapped


def _judge(
    pieces: Pieces, marks: Marks, reading: _Reading, timing: Timing, test: ShapeTest, swapped: Array
) -> None:
    limits, signal = thresholds().signs, reading.signal
    quantity = signal.column.quantity.name
    wrong = (reading.reversed > test.fit) & (reading.reversed > reading.as_is + test.margin)
    # A near-perfect match counts even where some other gait fits the curve passably as it is.
    wrong |= (1 - reading.reversed) * limits.closer < np.minimum(1 - reading.as_is, limits.passable)
    sound = (reading.as_is > test.fit) & ~(reading.reversed > reading.as_is)
    variant, measure = "shape", reading.reversed
    if quantity == HIP and wrong.any():
        # Half a cycle later a hip looks reversed too, unless it also stays extended.
        wrong &= timing.confirmed | (mean(signal.curve) < -limits.extended_hip)
    elif quantity == KNEE:
        wrong &= -signal.low > limits.dominance * signal.high
    elif quantity == KNEE_MOMENT:
        wrong, sound = _knee_moment(pieces, reading, timing, wrong)
        wrong &= timing.confirmed
        variant, measure = "knee_moment", signal.during(limits.loading, reading.curve)
    elif quantity != HIP:
        wrong &= timing.confirmed | ~(reading.other_leg > reading.reversed - test.swap)
    if signal.column.side == "contra":
        wrong &= timing.in_turn
        if quantity != HIP and (loose := wrong & ~timing.paired).any():
            # A limp may have moved this leg's strike, and nothing shows where to.
            slack = thresholds().timing.wobble + thresholds().timing.asymmetry
            as_is = best_fit(reading.curve[loose], quantity, None, slack)
            wrong &= ~scatter(loose, as_is > reading.reversed[loose])
    settle(pieces, marks, signal, variant, reading.judged & ~swapped, wrong, sound, measure)
    # Too little to rely on, but enough to keep a mend off these cycles.
    unaccused = reading.judged & ~signal.signed & (reading.as_is > reading.reversed)
    if quantity != KNEE_MOMENT and unaccused.any():
        marks.judge("sign-flipped", signal, unaccused, unaccused)


def _clear_parts(
    pieces: Pieces, marks: Marks, signal: Signal, timing: Timing, cycles: Array
) -> None:
    """Part of a curve cannot accuse its column, but can spare it the other leg's blame."""
    open_ = cycles & signal.usable & ~signal.signed & (signal.range > 0) & (signal.coverage < 1)
    if open_.any():
        curves = from_strike(signal.curve[open_], timing.strike[signal.column.side][open_])
        lean = leaning(curves, signal.column.quantity.name, pieces.setting.task[open_])
        sound = scatter(open_, lean > thresholds().signs.lean)
        marks.judge("sign-flipped", signal, sound, sound)


def _knee_moment(
    pieces: Pieces, reading: _Reading, timing: Timing, shaped: Array
) -> tuple[Array, Array]:
    """Many knees carry a flexor moment all through stance, so its shape alone proves nothing.

    But a bent knee is held by its extensors, and in late swing every knee brakes the shank.
    """
    limits, signal = thresholds().signs, reading.signal
    loading = signal.during(limits.loading, reading.curve)
    braking = signal.during(limits.late_swing, reading.curve)
    bend = np.full(len(pieces), np.nan)
    if knee := pieces.find(KNEE, signal.column.side):
        curve = from_strike(knee.curve, timing.strike[signal.column.side])
        bend = np.where(knee.usable, knee.during(limits.loading, curve), np.nan)
    kicks, brakes = braking < -limits.braking_moment, braking > limits.braking_moment
    # A knee that is locked straight rests on its flexors and ligaments.
    wrong = kicks & (shaped | ((loading > limits.loading_moment) & ~(bend < limits.locked_knee)))
    wrong |= ~brakes & (bend > limits.bent_knee) & (loading > limits.holding_moment)
    wrong |= ~brakes & shaped & (bend > limits.bent_knee / 2) & (loading > limits.loading_moment)
    return wrong, ~kicks & (loading < -limits.loading_moment)


def _in_single_stance(signal: Signal, timing: Timing) -> Array:
    curve = from_strike(signal.curve, timing.strike[signal.column.side])
    return signal.during(thresholds().signs.single_stance, curve)


def _check_abductors(pieces: Pieces, marks: Marks, timing: Timing, walking: Array) -> None:
    """On one leg, the hip's abductors hold up the pelvis."""
    least = thresholds().signs.hip_adductor
    for signal in pieces.each("hip_adduction_moment"):
        held = _in_single_stance(signal, timing)
        judged = walking & ~np.isnan(held)
        settle(pieces, marks, signal, "abductors", judged, held > least, held < -least, held)


def _check_lateral_force(pieces: Pieces, marks: Marks, timing: Timing, walking: Array) -> None:
    """The foot stands outside the body's centre, so the ground pushes it inward."""
    limits = thresholds().signs
    least, most = limits.outward_force
    straight = walking.copy()
    if heading := pieces.find("pelvis_transverse_angle", None):
        turn = np.abs(heading.curve[:, -1] - heading.curve[:, 0])
        straight &= turn < limits.turning  # false too where the heading is not known
    pushes = {signal: _in_single_stance(signal, timing) for signal in pieces.each("grf_lateral")}
    for signal, push in pushes.items():
        wrong = (push > least) & (push < most)
        if other := pieces.opposite(signal):
            # On a curve the outer leg pushes inward far harder than the inner one pushes outward.
            wrong &= ~(np.abs(pushes[other]) > limits.outer_leg * push)
        judged = straight & ~np.isnan(push)
        settle(pieces, marks, signal, "lateral", judged, wrong, push < -least, push)
