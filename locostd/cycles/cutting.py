"""Decide a recording's cycles, and when each leg's kinetics were measured."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from locostd.cycles.banks import Bank
from locostd.cycles.intervals import Intervals
from locostd.cycles.kinetics import Support, free_support, gait_support
from locostd.cycles.plates import foot_contacts, move_pressure_origin, remove_offset
from locostd.cycles.rhythm import gait_spans
from locostd.cycles.settings import StrikeRule, settings, strike_rule
from locostd.cycles.stances import Footfalls, clean_stances
from locostd.cycles.strikes import (
    Leg,
    Strike,
    event_times_s,
    find_strikes,
    usual_stride_s,
    without_void_source,
)
from locostd.cycles.swings import Swings, find_swings
from locostd.cycles.tracking import blank_lost, lost_tracking
from locostd.recording import Change, Recording, Side, Span
from locostd.recording.sides import SIDES
from locostd.standard.tasks import find_task

LOST = "the leg's angles jump, freeze or pass a joint's range in it, as when markers are lost"

_METHODS = {
    "events": "the source's events",
    "force": "the onset of vertical force",
    "foremost": "the kinematics, at the foot's foremost position",
    "rearmost": "the kinematics, at the foot's rearmost position",
    "ankle_plantarflexion": "the kinematics, where the toes' landing turns the ankle",
    "knee_extension": "the kinematics, at the knee's extension before landing",
}


@dataclass(frozen=True, eq=False)
class Cut:
    """The cycles, dropped ones included, and what to say if none is left."""

    spans: Sequence[Span]
    support: Mapping[Side, Support]
    why_none: str


def cut(
    recording: Recording, banks: Sequence[Bank], task: str, mass_kg: float | None, log: list[Change]
) -> Cut:
    known = find_task(task)
    kind = known.definition.kind if known else "episode"
    listed = any(event.kind == "strike" for event in recording.events)
    if kind == "gait" or (kind == "episode" and (listed or recording.spans)):
        return _cut_gait(recording, banks, strike_rule(task), mass_kg, log)

    spans = recording.spans
    if spans is None:
        spans = tuple(
            Span(side, *ends)
            for side in SIDES
            for ends in pairwise(event_times_s(recording.events, "strike", side).tolist())
        )
    support = {side: free_support(banks, side, mass_kg) for side in SIDES}
    what = "is not a gait" if known else "is not a known task"
    return Cut(spans, support, f"{task} {what}, so only the source's own events can cut it.")


def _leg(
    recording: Recording,
    banks: Sequence[Bank],
    side: Side,
    rule: StrikeRule | None,
    mass_kg: float | None,
    log: list[Change],
) -> Leg:
    remove_offset(banks, side, mass_kg, log)
    lost = lost_tracking(banks, side)
    if lost is None:
        # Cycles from events or force are still written, so that validation can name the fault.
        detail = (
            f"The {side} leg's angles pass a full turn, so they gave no strikes: check their unit."
        )
        log.append(Change(kind="note", detail=detail))
        lost, rule = Intervals(), None
    swings = Swings()
    if rule is not None and recording.spans is None:
        swings = find_swings(banks, side, rule, recording.foot_forward.get(side), lost)
    if swings.reversed:
        detail = (
            f"The {side} leg steps {'forward' if rule == 'rearmost' else 'backward'}, so no strike"
            " was taken from its kinematics. Check the task and the signs of its hip and knee."
        )
        log.append(Change(kind="note", detail=detail))
    listed_s = event_times_s(recording.events, "strike", side)
    if recording.spans is not None:
        ends = [(span.start_s, span.end_s) for span in recording.spans if span.side == side]
        listed_s = np.unique(np.array(ends, dtype=np.float64))
        listed_s = listed_s[np.isfinite(listed_s)]
    offs_s = event_times_s(recording.events, "off", side)
    return Leg(side, listed_s, offs_s, foot_contacts(banks, side, mass_kg), swings, lost)


def _cut_gait(
    recording: Recording,
    banks: Sequence[Bank],
    rule: StrikeRule | None,
    mass_kg: float | None,
    log: list[Change],
) -> Cut:
    legs = {side: _leg(recording, banks, side, rule, mass_kg, log) for side in SIDES}
    blank_lost(banks, {side: leg.lost for side, leg in legs.items()}, log)
    stride_s = usual_stride_s(legs)
    scale_s = stride_s or settings().strikes.nominal_stride_s
    legs = {side: without_void_source(legs, side, scale_s, log) for side in SIDES}
    strikes = find_strikes(legs, scale_s, log)
    spans = gait_spans(banks, legs, strikes) if recording.spans is None else list(recording.spans)

    feet = {
        side: Footfalls(
            side,
            leg.contacts,
            np.array([strike.time_s for strike in strikes[side]]),
            frozenset(s.start_s for s in spans if s.side == side and not s.drop_reason),
            stride_s,
        )
        for side, leg in legs.items()
    }
    stances = clean_stances(banks, feet, mass_kg, log)
    support = {side: gait_support(banks, stances[side], feet[side], mass_kg, log) for side in SIDES}
    move_pressure_origin(banks, {side: leg.contacts for side, leg in legs.items()}, log)

    if recording.spans is not None:
        return Cut(spans, support, "The source lists no stride.")
    spans = [
        replace(span, drop_reason=LOST)
        if legs[span.side].lost.touch(span.start_s, span.end_s)
        else span
        for span in spans
        if _is_wanted(span, legs[span.side])
    ]
    _log_sources(spans, strikes, rule, log)
    return Cut(spans, support, _why_none(legs, strikes, rule))


def _is_wanted(span: Span, leg: Leg) -> bool:
    """A lab that has marked a foot's cycles has chosen them: none is added before or after."""
    return leg.listed_s.size < 2 or bool(leg.listed_s[0] <= span.start_s < leg.listed_s[-1])


def _log_sources(
    spans: Sequence[Span],
    strikes: Mapping[Side, list[Strike]],
    rule: StrikeRule | None,
    log: list[Change],
) -> None:
    used = {(span.side, time) for span in spans for time in (span.start_s, span.end_s)}
    sources = Counter(
        strike.source for side in SIDES for strike in strikes[side] if (side, strike.time_s) in used
    )
    for source, count in sorted(sources.items()):
        method = _METHODS[rule if rule and source == "kinematics" else source]
        if source == "kinematics" and len(sources) > 1:
            method += ", shifted by that rule's median lag at the recorded strikes"
        log.append(Change(kind="events", detail=f"Strikes were taken from {method}.", count=count))


def _why_none(
    legs: Mapping[Side, Leg], strikes: Mapping[Side, list[Strike]], rule: StrikeRule | None
) -> str:
    if any(strikes.values()):
        found = " and ".join(
            f"the {side} foot only at {strikes[side][0].time_s:.2f} s"
            for side in SIDES
            if strikes[side]
        )
        return f"A cycle needs two strikes of one foot, and a strike was found for {found}."
    if any(leg.swings.seen for leg in legs.values()):
        return "No foot strike was found: the feet take no whole step, as in standing."
    needs = (
        "events or vertical forces"
        if rule is None
        else ("events, vertical forces, or hip and knee flexion")
    )
    return f"No foot strike was found. Strikes come from {needs}."
