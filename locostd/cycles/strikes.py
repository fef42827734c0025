"""Each foot's strikes: from the source's events, else from force, else from the kinematics."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from statistics import median
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from locostd.cycles.contacts import Contact
from locostd.cycles.intervals import Intervals, offset_from_nearest
from locostd.cycles.settings import settings
from locostd.cycles.swings import Swings
from locostd.numeric.arrays import Floats
from locostd.recording import Change, Event, Side

Source = Literal["events", "force", "kinematics"]


@dataclass(frozen=True, eq=False)
class Leg:
    """All that is known of when one foot was on the ground."""

    side: Side
    listed_s: Floats
    offs_s: Floats
    contacts: Sequence[Contact]
    swings: Swings
    lost: Intervals

    @property
    def onsets_s(self) -> Floats:
        return np.array([contact.start_s for contact in self.contacts if contact.has_onset])


@dataclass(frozen=True, order=True)
class Strike:
    """`doubted` marks a listed strike at which the kinematics show that the foot did not land."""

    time_s: float
    source: Source
    doubted: bool = False


def event_times_s(events: Sequence[Event], kind: str, side: Side) -> Floats:
    """Sorted, and without the repeats that a second run of an event detector leaves."""
    listed = (event.time_s for event in events if event.kind == kind and event.side == side)
    times: list[float] = []
    for time in sorted(filter(math.isfinite, listed)):
        if not times or time - times[-1] > settings().strikes.repeated_s:
            times.append(time)
    return np.array(times, dtype=np.float64)


def usual_stride_s(legs: Mapping[Side, Leg]) -> float | None:
    """From the kinematics if they show a stride, because they miss the fewest strikes."""
    for series in (
        [leg.swings.strikes_s for leg in legs.values()],
        [leg.listed_s for leg in legs.values()],
        [leg.onsets_s for leg in legs.values()],
    ):
        durations = np.sort(np.concatenate([np.diff(times) for times in series]))
        if durations.size:
            return float(durations[(durations.size - 1) // 2])
    return None


def _contradicted(time_s: Floats, swings: Swings, stride_s: float) -> NDArray[np.bool_]:
    """Whether the leg was in full view and stepping at each time, but not landing."""
    window_s = settings().strikes.same_strike * stride_s
    apart_s = np.abs(offset_from_nearest(time_s, swings.strikes_s))
    contradicted: NDArray[np.bool_] = (apart_s > window_s) & (apart_s < stride_s - window_s)
    for index in np.flatnonzero(contradicted):
        contradicted[index] = swings.seen.cover(time_s[index] - window_s, time_s[index] + window_s)
    return contradicted


def _lags_s(time_s: Floats, swings: Swings, stride_s: float) -> Floats:
    """How long after its kinematic estimate each strike came; NaN where it has none."""
    lags = offset_from_nearest(time_s, swings.strikes_s)
    return np.where(np.abs(lags) <= settings().strikes.same_strike * stride_s, lags, np.nan)


def _apart_from(time_s: Floats, taken_s: Floats, stride_s: float) -> Floats:
    window_s = settings().strikes.same_strike * stride_s
    return time_s[np.abs(offset_from_nearest(time_s, np.sort(taken_s))) > window_s]


def _force_confirms_kinematics(legs: Mapping[Side, Leg], stride_s: float) -> bool:
    lags = np.concatenate([_lags_s(leg.onsets_s, leg.swings, stride_s) for leg in legs.values()])
    close = np.abs(lags) <= settings().strikes.agreement * stride_s
    return bool(2 * np.count_nonzero(close) > lags.size)


def without_void_source(
    legs: Mapping[Side, Leg], side: Side, stride_s: float, log: list[Change]
) -> Leg:
    """Where a leg's events and kinematics mostly disagree, the events win unless force objects."""
    leg = legs[side]
    contradicted = np.count_nonzero(_contradicted(leg.listed_s, leg.swings, stride_s))
    if 2 * contradicted <= leg.listed_s.size:
        return leg
    if _force_confirms_kinematics(legs, stride_s):
        detail = (
            f"The listed strikes of the {side} foot were not used: the force and the kinematics"
            " agree that it lands at other times. Check the events' side, kind and clock."
        )
        log.append(Change(kind="note", detail=detail, count=leg.listed_s.size))
        return replace(leg, listed_s=np.empty(0), offs_s=np.empty(0))
    detail = (
        f"Most listed strikes of the {leg.side} foot are not where its kinematics show it landing."
        " They were used as listed: check their side, their kind and the task."
    )
    log.append(Change(kind="note", detail=detail, count=int(contradicted)))
    return replace(leg, swings=Swings())


def _believed_onsets_s(leg: Leg, stride_s: float, log: list[Change]) -> Floats:
    """The onsets that are this foot's landing, and not its rolling onto a plate or another foot."""
    limits, onsets_s = settings().strikes, leg.onsets_s
    lags = _lags_s(onsets_s, leg.swings, stride_s)
    known = lags[np.isfinite(lags)]
    usual_s = median(known) if known.size >= limits.lags_for_consensus else 0.0
    stray = _contradicted(onsets_s, leg.swings, stride_s)
    if 2 * np.count_nonzero(stray) > onsets_s.size:
        detail = (
            f"The {leg.side} foot's force begins when its kinematics do not show it landing."
            " Check that the forces belong to this foot and this trial, on the same clock."
        )
        log.append(Change(kind="note", detail=detail, count=int(np.count_nonzero(stray))))
    return onsets_s[~(stray | (np.abs(lags - usual_s) > limits.agreement * stride_s))]


def find_strikes(
    legs: Mapping[Side, Leg], stride_s: float, log: list[Change]
) -> dict[Side, list[Strike]]:
    """Merge the three sources. Kinematic strikes are shifted by their lag at the recorded ones."""
    strikes: dict[Side, list[Strike]] = {}
    recorded_s, lags_s = {}, {}
    for side, leg in legs.items():
        doubted = _contradicted(leg.listed_s, leg.swings, stride_s)
        onsets_s = _apart_from(_believed_onsets_s(leg, stride_s, log), leg.listed_s, stride_s)
        strikes[side] = [
            Strike(time, "events", doubt)
            for time, doubt in zip(leg.listed_s.tolist(), doubted.tolist(), strict=True)
        ] + [Strike(time, "force") for time in onsets_s.tolist()]
        recorded_s[side] = np.concatenate([leg.listed_s, onsets_s])
        lags = _lags_s(recorded_s[side], leg.swings, stride_s)
        lags_s[side] = lags[np.isfinite(lags)].tolist()

    pooled = [lag for lags in lags_s.values() for lag in lags]
    for side, leg in legs.items():
        own = len(lags_s[side]) >= settings().strikes.lags_for_consensus
        lag_s = median(lags_s[side] if own else pooled or [0.0])
        missed_s = _apart_from(leg.swings.strikes_s, recorded_s[side], stride_s) + lag_s
        strikes[side] += [Strike(time, "kinematics") for time in missed_s.tolist()]
        strikes[side].sort()
    return strikes
