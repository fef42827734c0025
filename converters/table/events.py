"""Events and cycle borders, from lists, columns of times, flags or labels."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from itertools import pairwise
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from locostd.errors import MissingOptionError, SourceError
from locostd.numeric.arrays import Floats
from locostd.reading import cells
from locostd.reading.faults import excerpt
from locostd.recording import Event, Side, Span
from locostd.recording.sides import SIDES

from .clock import Clock, seconds
from .sections import EventMapping
from .sheet import Names, Sheet

_KINDS: tuple[Literal["strike", "off"], ...] = ("strike", "off")


def event_times(
    mapping: EventMapping, sheets: Sequence[Sheet], clock: Clock, rate_hz: float | None
) -> dict[str, Floats]:
    """The sorted times of each kind of event that the mapping names."""
    found: dict[str, list[Floats]] = {}
    for kind, source in mapping.sources.items():
        side, _, what = kind.partition("_")
        if not isinstance(source, str):
            times = seconds(sheets[0], np.array(source, float), mapping.unit or "s", rate_hz)
        elif what == "contact":
            sheet, column = _holder(sheets, source, kind)
            state, time_s = _flags(sheet, column), clock.of(sheet)
            for edge, step in (("strike", 1), ("off", -1)):
                found.setdefault(f"{side}_{edge}", []).append(time_s[1:][np.diff(state) == step])
            continue
        elif mapping.label:
            times = _labelled(mapping, sheets, source, clock, rate_hz)
        else:
            sheet, column = _holder(sheets, source, kind)
            if mapping.unit:
                times = clock.column(sheet, column, mapping.unit, rate_hz)
            else:
                times = _flagged(sheet, column, clock)
        found.setdefault(kind, []).append(times)
    joined = {kind: np.concatenate(parts) for kind, parts in found.items()}
    return {kind: np.unique(times[np.isfinite(times)]) for kind, times in joined.items()}


def check_labels(mapping: EventMapping, sheets: Sequence[Sheet]) -> None:
    """Refuse labels of which none is in the table. One leg may lack its events in a trial."""
    wanted = [source for source in mapping.sources.values() if isinstance(source, str)]
    if mapping.label and wanted:
        sheet, _ = _holder(sheets, mapping.label[0], "label")
        labels = sheet.labels(mapping.label, "events.label").unique(maintain_order=True)
        present = Names(sheet.path, filter(None, labels))
        if present.all and not any(map(present.matching, wanted)):
            raise present.absent(wanted[0], "events")


def foot_events(times: dict[str, Floats]) -> tuple[Event, ...]:
    return tuple(
        Event(kind, side, float(time_s))
        for side in SIDES
        for kind in _KINDS
        for time_s in times.get(f"{side}_{kind}", ())
    )


def given_spans(times: dict[str, Floats], sides: Collection[Side]) -> tuple[Span, ...] | None:
    """Each start with the end that follows it, once for each leg."""
    if "start" not in times:
        return None
    starts = times["start"].tolist()
    if "end" not in times:
        return tuple(Span(side, *ends) for ends in pairwise(starts) for side in sides)
    spans = []
    for start, following in pairwise([*starts, np.inf]):
        ends = times["end"][(times["end"] > start) & (times["end"] <= following)]
        reason = {0: "no end follows its start", 1: None}.get(ends.size, "it has several ends")
        spans += [
            Span(side, start, float(ends[0]) if ends.size else start, reason) for side in sides
        ]
    return tuple(spans)


def _holder(sheets: Sequence[Sheet], wanted: str, option: str) -> tuple[Sheet, str]:
    for sheet in sheets:
        if (column := sheet.names.find(wanted)) is not None:
            return sheet, column
    everything = Names(sheets[0].path, (name for sheet in sheets for name in sheet.names.all))
    raise everything.absent(wanted, f"events.{option}")


def _labelled(
    mapping: EventMapping, sheets: Sequence[Sheet], label: str, clock: Clock, rate_hz: float | None
) -> Floats:
    sheet, _ = _holder(sheets, mapping.label[0], "label")
    labels = sheet.labels(mapping.label, "events.label")
    spellings = Names(sheet.path, labels.drop_nulls().unique()).matching(label, exact_first=False)
    rows: NDArray[np.intp] = labels.is_in(list(spellings)).arg_true().to_numpy()
    if mapping.time and mapping.unit:
        column = sheet.names.require(mapping.time, "events.time")
        return clock.column(sheet, column, mapping.unit, rate_hz)[rows]
    return _own_clock(sheet, clock)[rows]


def _flagged(sheet: Sheet, column: str, clock: Clock) -> Floats:
    """Where a run of ones starts. A long run in the first row began before the recording."""
    state = _flags(sheet, column)
    if not (state == 0).any():
        state = np.nan_to_num(state)  # only the events' rows are filled in
    starts: NDArray[np.bool_] = np.diff(state, prepend=np.nan) == 1
    starts[:1] = state[:2].tolist() == [1, 0]
    return _own_clock(sheet, clock)[starts]


def _own_clock(sheet: Sheet, clock: Clock) -> Floats:
    if not (sheet.mapped or sheet.sensors or sheet.layout.time):
        raise SourceError(
            sheet.path,
            "These events stand apart from the signals, so their rows have no time.",
            fix="In `events`, give their `unit`, and with `label` also their `time` column.",
        )
    return clock.of(sheet)


def _flags(sheet: Sheet, column: str) -> Floats:
    text = sheet.frame[column].cast(str)
    flags = cells.to_flags(text)
    if (wrong := cells.unparsed(text, flags)) is not None:
        raise MissingOptionError(
            sheet.path,
            f"The column holds {excerpt(wrong.drop_nulls()[0])}, so it is no flag of 0 and 1. "
            "If it lists the events' times, give their unit.",
            option="events.unit",
            example="s",
            place=f"column {excerpt(column)}",
        )
    return np.asarray(flags.cast(float).to_numpy(), dtype=np.float64)
