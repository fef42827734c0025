"""Where in the cycle each leg strikes: cycles cut at the wrong event, and legs swapped.

Three signals tell the time on their own, once physics has settled their sign: the vertical force
by its onset, the knee by its peak in swing, and the ankle moment by its push-off.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from locostd.rules.causes.arrays import Array, any_of, at, chosen, count, mean, scatter, zeroed
from locostd.rules.causes.forms import best_fit, fit_by_task, fits, from_strike, with_forms
from locostd.rules.causes.marks import Marks
from locostd.rules.causes.pieces import Pieces
from locostd.rules.causes.signals import ANKLE, HIP, KNEE, PUSH_OFF, SUPPORT, Signal
from locostd.rules.causes.thresholds import thresholds
from locostd.standard.variables import RELATIVE_SIDES, RelativeSide

EXPECTED: dict[RelativeSide | None, float] = {"ipsi": 0, "contra": 50}
# The columns that come from the same instrument as each time-teller, the surest first.
_BLOCKS = {
    SUPPORT: ("force", "length"),
    KNEE: ("angle", "angular_velocity", "angular_acceleration"),
    PUSH_OFF: ("moment", "power"),
}


@dataclass(frozen=True)
class _Clock:
    signal: Signal
    delay: Array  # percent of the cycle after the expected strike, from -50 to 50; NaN if unknown
    on_time: Array
    off: Array


@dataclass(frozen=True)
class Timing:
    """For each piece: when each leg strikes, and whether the shapes can be judged by that."""

    strike: dict[RelativeSide | None, Array]
    confirmed: Array  # some signal is on time
    faulty: Array
    paired: Array  # the contra leg's strike was measured, and is not taken to be at 50%
    in_turn: Array  # the legs must swing in turn


def _signed(percent: Array) -> Array:
    return np.asarray((percent + 50) % 100 - 50)


def _onset(signal: Signal) -> Array:
    """Where the one stance of the cycle starts."""
    limits = thresholds().timing
    loaded = signal.curve > limits.contact * signal.high[:, None]
    onsets = loaded & ~np.roll(loaded, 1, axis=1)
    place = onsets.argmax(axis=1)
    # After missing values, a force that is already high may have started at any time.
    seen = ~np.isnan(at(signal.curve, place - 1)) | (at(signal.curve, place) < signal.high / 2)
    clear = (count(onsets) == 1) & seen & (signal.high > limits.load)
    clear &= np.abs(count(loaded) / loaded.shape[1] - 1 / 2) < 3 / 8
    return np.where(clear, (place - 0.75) * 100 / loaded.shape[1], np.nan)


def _matched(pieces: Pieces, signal: Signal, judged: Array) -> Array:
    """Where a form of the task has to start to fit the curve."""
    points, limits = signal.curve.shape[1], thresholds().timing
    strike = np.full(len(pieces), np.nan)
    for task, same in with_forms(pieces.setting.task * judged):
        scores = fits(chosen(signal.curve, same), signal.column.quantity.name, task, range(points))
        best = np.fmax.reduce(scores)
        place = (scores == best).argmax(axis=0)
        strike[same] = np.where(best > limits.fit, place * 100 / points, np.nan)
    return strike


def _clock(pieces: Pieces, signal: Signal, cycles: Array) -> _Clock:
    limits, quantity, side = thresholds().timing, signal.column.quantity.name, signal.column.side
    judged = cycles & signal.usable & signal.signed
    if quantity == SUPPORT:
        strike = np.where(judged, _onset(signal), np.nan)
    else:
        judged &= signal.range > (limits.knee_range if quantity == KNEE else limits.push_off)
        strike = _matched(pieces, signal, judged & (signal.coverage > limits.coverage))
    if quantity == KNEE and (hip := pieces.find(HIP, side)):
        # A hip that is flexed on average cannot be reversed, so it can stand in for a stiff knee.
        flexed = (mean(hip.curve) > limits.flexed_hip) & (hip.range > limits.knee_range / 2)
        stiff = cycles & signal.usable & (signal.range <= limits.knee_range) & hip.usable & flexed
        if stiff.any():
            by_hip = _signed(_matched(pieces, hip, stiff) - EXPECTED[side])
            return _with_hip(_read_clock(pieces, signal, strike), by_hip)
    return _read_clock(pieces, signal, strike)


def _with_hip(clock: _Clock, delay: Array) -> _Clock:
    late = _tolerance(clock.signal)
    either = np.where(np.isnan(delay), clock.delay, delay)
    return _Clock(clock.signal, either, np.abs(either) <= late, clock.off | (np.abs(delay) > late))


def _tolerance(signal: Signal) -> float:
    limits, column = thresholds().timing, signal.column
    return limits.late[column.quantity.name] + (limits.asymmetry if column.side == "contra" else 0)


def _read_clock(pieces: Pieces, signal: Signal, strike: Array) -> _Clock:
    limits, quantity, side = thresholds().timing, signal.column.quantity.name, signal.column.side
    delay = _signed(strike - EXPECTED[side])
    late = _tolerance(signal)
    off = np.abs(delay) > late
    if quantity != SUPPORT and off.any():
        # Another gait than the label says may fit as well, and on time.
        curves, tasks = signal.curve[off], pieces.setting.task[off]
        found = fit_by_task(from_strike(curves, strike[off]), quantity, tasks, 0)
        expected = from_strike(curves, np.full(len(curves), EXPECTED[side]))
        usual = best_fit(expected, quantity, None, late / 2)
        off &= scatter(off, ~(usual > found - limits.excuse))
    return _Clock(signal, delay, np.abs(delay) <= late, off)


def _time_by_load(pieces: Pieces, ankles: list[_Clock], cycles: Array) -> None:
    """An ankle moment of no known form still falls in stance, which shows if both legs' do not."""
    limits, delays = thresholds().timing, []
    open_ = cycles & (len(ankles) == 2) & ~any_of([clock.on_time for clock in ankles], len(pieces))
    if not open_.any():
        return
    centre = np.where(pieces.setting.flight, limits.load_centre / 2, limits.load_centre)
    for signal in (clock.signal for clock in ankles):
        open_ &= signal.usable & (signal.coverage == 1) & (signal.peak > limits.light_ankle)
        turns = np.exp(2j * np.pi * np.arange(signal.curve.shape[1]) / signal.curve.shape[1])
        percent = np.angle((np.abs(signal.curve) * turns).sum(axis=1)) * 50 / np.pi
        delays.append(_signed(percent - centre - EXPECTED[signal.column.side]))
    open_ &= np.abs(delays).min(axis=0) >= 50 - limits.late[PUSH_OFF]
    for clock in ankles:
        clock.delay[open_], clock.off[open_] = -50, True


def _first_known(delays: list[Array], size: int) -> Array:
    known = np.full(size, np.nan)
    for delay in reversed(delays):
        known = np.where(np.isnan(delay), known, delay)
    return known


def check_timing(pieces: Pieces, marks: Marks) -> Timing:
    size = len(pieces)
    cycles = pieces.cycle & pieces.setting.gait
    cycles &= ~pieces.setting.among(("transition", *thresholds().artefacts.one_legged))
    found = (pieces.find(quantity, side) for quantity in _BLOCKS for side in RELATIVE_SIDES)
    clocks = [_clock(pieces, signal, cycles) for signal in found if signal and cycles.any()]
    _time_by_load(pieces, [c for c in clocks if c.signal.column.quantity.name == PUSH_OFF], cycles)
    confirmed, faulty = any_of([c.on_time for c in clocks], size), np.zeros(size, bool)
    judged = any_of([~np.isnan(clock.delay) for clock in clocks], size)
    sound: dict[str, Array] = {}
    never = np.zeros(size, bool)
    for quantity, dimensions in _BLOCKS.items():
        own = [clock for clock in clocks if clock.signal.column.quantity.name == quantity]
        steady = any_of([c.on_time for c in own], size) & ~any_of([c.off for c in own], size)
        sound |= dict.fromkeys(dimensions, steady)
    for signal in (signal for signal in pieces.signals.values() if signal.column.side):
        seen, steady = judged & (signal.coverage > 0), sound.get(signal.column.dimension, never)
        # A swap moves both columns, so a cycle in which either is on time must be spared.
        other = pieces.opposite(signal)
        spared = steady & (other.coverage > 0) if other else never
        marks.judge("sides-swapped", signal, seen | spared, steady)
        marks.judge("cycle-misaligned", signal, seen, steady)
    if any(clock.off.any() for clock in clocks):
        faulty = _name_faults(pieces, marks, clocks, confirmed)
    delay = _first_known(
        [np.where(c.on_time, c.delay, np.nan) for c in clocks if _is_sure(c)], size
    )
    strike = {side: due + zeroed(delay) * (side == "contra") for side, due in EXPECTED.items()}
    return Timing(strike, confirmed, faulty, ~np.isnan(delay), _in_turn(pieces))


def _in_turn(pieces: Pieces) -> Array:
    """On crutches, braced legs may swing through together."""
    ranges = [np.full(len(pieces), np.nan), *(knee.range for knee in pieces.each(KNEE))]
    braced = np.fmax.reduce(ranges) < thresholds().pieces.swinging
    return np.asarray(~braced & ~(pieces.setting.assisted & pieces.setting.impaired))


def _is_sure(clock: _Clock) -> bool:
    """An ipsi leg strikes at 0% by definition. The other leg's force or knee knows better."""
    return clock.signal.column.side == "contra" and clock.signal.column.quantity.name != PUSH_OFF


def _in_block(signal: Signal, clock: _Clock) -> bool:
    return signal.column.dimension in _BLOCKS[clock.signal.column.quantity.name]


def _stays(pieces: Pieces, clock: _Clock) -> Array:
    """The hip and ankle beside a late knee are on time, so that only the knee has moved."""
    limits, side = thresholds().timing, clock.signal.column.side
    stays, tasks = np.zeros(len(pieces), bool), pieces.setting.task[clock.off]
    for quantity in (HIP, ANKLE):
        if (signal := pieces.find(quantity, side)) and clock.off.any():
            here, there = (
                fit_by_task(from_strike(signal.curve[clock.off], strike), quantity, tasks, 6)
                for strike in (
                    np.full(len(tasks), EXPECTED[side]),
                    EXPECTED[side] + clock.delay[clock.off],
                )
            )
            return scatter(clock.off, (here > limits.witness) & (here > there)) & signal.usable
    return stays


def _name_faults(pieces: Pieces, marks: Marks, clocks: list[_Clock], confirmed: Array) -> Array:
    limits, size = thresholds().timing, len(pieces)
    knees = [clock for clock in clocks if clock.signal.column.quantity.name == KNEE]
    knee_alone = any_of([_stays(pieces, clock) for clock in knees], size)
    late = [np.where(clock.off, clock.delay, np.nan) for clock in clocks]
    delay = _first_known(late, size)
    # A shift that is past one signal's tolerance may still be within another's.
    apart = any_of([np.abs(_signed(c.delay - delay)) > limits.together for c in clocks], size)
    ipsi_off = any_of([c.off for c in clocks if c.signal.column.side == "ipsi"], size)
    whole = ipsi_off & ~apart & ~knee_alone
    whole |= ipsi_off & ~confirmed & ~knee_alone & (np.abs(delay) > 2 * limits.together)
    sided = [signal for signal in pieces.signals.values() if signal.column.side]
    paired = [signal for signal in sided if pieces.opposite(signal)]

    # If the legs are swapped, the contra columns hold a strike at exactly 0%.
    ranked = sorted(clocks, key=lambda c: c.signal.column.side == "ipsi")
    ranked.sort(key=lambda c: list(_BLOCKS).index(c.signal.column.quantity.name))
    # A cut at toe-off leaves the strike before 50% in walking, and after it in running.
    past = (_first_known([c.delay for c in ranked], size) % 100 - 50) * np.where(
        pieces.setting.flight, -1, 1
    )
    half = (past >= -limits.half) & (past <= 2 * limits.half)
    swapped = whole & half & bool(paired)
    for signal in paired:
        marks.flag(
            "sides-swapped", "default", signal, swapped & (signal.coverage > 0), measure=delay % 100
        )
    for signal in sided:
        which = whole & ~swapped & (signal.coverage > 0)
        marks.flag("cycle-misaligned", "default", signal, which, measure=delay % 100)

    faulty = whole.copy()
    for quantity in _BLOCKS:
        own = {c.signal.column.side: c for c in clocks if c.signal.column.quantity.name == quantity}
        if own:
            faulty |= _name_block(pieces, marks, own, ~whole, confirmed | knee_alone, knee_alone)
    return faulty


def _name_block(
    pieces: Pieces,
    marks: Marks,
    clocks: dict[RelativeSide | None, _Clock],
    open_: Array,
    confirmed: Array,
    knee_alone: Array,
) -> Array:
    """One instrument's columns are out of step with the rest."""
    limits, size = thresholds().timing, len(pieces)
    teller = next(iter(clocks.values()))
    is_knee = teller.signal.column.quantity.name == KNEE
    opposed = {s: c.off & (np.abs(c.delay) >= 50 - limits.together) for s, c in clocks.items()}
    if "contra" in opposed:
        opposed["contra"] &= _in_turn(pieces)
    steady = any_of([clock.on_time for clock in clocks.values()], size)
    swapped = (
        open_ & confirmed & any_of(list(opposed.values()), size) & ~steady & (len(clocks) == 2)
    )
    if is_knee and len(clocks) == 2:
        swapped &= ~knee_alone | (opposed["ipsi"] & opposed["contra"])
    faulty = swapped.copy()
    members = [s for s in pieces.signals.values() if s.column.side and _in_block(s, teller)]
    for side, clock in clocks.items():
        # A limp can put the other leg's strike far from 50%, but not onto this leg's.
        astray = open_ & confirmed & ~swapped & (opposed[side] if side == "contra" else clock.off)
        if is_knee:
            astray &= ~knee_alone  # one odd knee is likelier an odd gait
        faulty |= astray
        strike = (EXPECTED[side] + clock.delay + 25) % 100 - 25
        for signal in (member for member in members if member.column.side == side):
            along = (signal.coverage > 0) & ~signal.stray
            if is_knee and signal.column.quantity.motion != teller.signal.column.quantity.motion:
                along &= ~knee_alone
            if pieces.opposite(signal):
                where = _first_known([c.delay for c in clocks.values()], size) % 100
                marks.flag("sides-swapped", "some", signal, swapped & along, measure=where)
            marks.flag("cycle-misaligned", side or "", signal, astray & along, measure=strike)
    return faulty
