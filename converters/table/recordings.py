"""Apply the mapping to the sheets of one recording."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np
import polars as pl

from locostd.errors import SourceError
from locostd.numeric.arrays import Floats
from locostd.reading.faults import excerpt
from locostd.recording import Change, Recording, Signal, Table

from .clock import Clock, timed
from .curves import read_curves
from .events import event_times, foot_events, given_spans
from .options import MappingOptions
from .sensors import Sensor
from .sheet import Names, Sheet
from .signals import offset_changes, to_signal
from .vocabulary import vocabulary


def check_found(wanted: Iterable[str], sheets: Sequence[Sheet]) -> None:
    """Refuse a key of `columns` that no sheet has, as it is most likely mistyped."""
    for key in wanted:
        if not any(key in sheet.mapped for sheet in sheets):
            # The other leg's column is the nearest name, and the worst advice.
            used = {name for s in sheets for own in s.mapped for name in s.names.matching(own)}
            others = (name for sheet in sheets for name in sheet.names.all if name not in used)
            raise Names(sheets[0].path, others).absent(key, "columns", listed="Not yet mapped")


def to_recording(
    sheets: Sequence[Sheet], options: MappingOptions, event_sheets: Sequence[Sheet] = ()
) -> Recording:
    """The recording in `sheets`. Its events are sought in `event_sheets`, if there are any."""
    log = offset_changes(pair for sheet in sheets for pair in sheet.mapped.items())
    if options.curves:
        return Recording(curves=read_curves(sheets, options.curves, log), changes=log)
    clock = Clock()
    used = [_with_clock(sheet, clock) for sheet in sheets if sheet.mapped or sheet.sensors]
    _check_overlap(used)
    _check_durations(used)
    signals = [signal for sheet in used for signal in _signals(sheet)]
    if blank := [signal.source_name for signal in signals if np.isnan(signal.values).all()]:
        log.append(Change(kind="note", detail=f"These have no value: {', '.join(blank)}."))
    tables = []
    sensed = [sheet for sheet in used if sheet.sensors and sheet.lines.size]
    start_s = min((float(_times(sheet)[0]) for sheet in sensed), default=0.0)
    for sheet in sensed:
        for name in sheet.sensors:
            sensor, time_s = Sensor(name, sheet.layout.sensors[name]), _times(sheet)
            samples = sensor.samples(sheet)
            info = sensor.info(sheet, time_s, clock.date_at(start_s))
            tables.append(
                Table(info, samples.insert_column(0, pl.Series("time_s", time_s - start_s)))
            )
            if needs_signals(options) or any(other.mapped for other in used):
                signals += sensor.signals(samples.drop("time_s"), time_s)
            log += sensor.changes()
    recording = Recording(signals=tuple(signals), tables=tuple(tables), changes=log)
    if not options.events:
        return recording
    times = event_times(options.events, event_sheets or sheets, clock, options.rate_hz)
    _check_inside(times, used, log)
    sides = sorted({s.side for s in signals if s.side}, reverse=True) or [options.reference_side]
    return replace(recording, events=foot_events(times), spans=given_spans(times, sides))


def needs_signals(options: MappingOptions) -> bool:
    """Whether sensors also go into the time and phase tables, which have a task on every row."""
    return bool(options.events or options.task)


def _with_clock(sheet: Sheet, clock: Clock) -> Sheet:
    wanted = [
        *sheet.mapped,
        *(c for name in sheet.sensors for c in sheet.layout.sensors[name].columns),
    ]
    columns = [sheet.names.require(name, "columns") for name in wanted]
    return timed(sheet, clock.of(sheet), columns)


def _times(sheet: Sheet) -> Floats:
    assert sheet.time_s is not None
    return sheet.time_s


def _signals(sheet: Sheet) -> Iterable[Signal]:
    for key, meaning in sheet.mapped.items():
        if (side := meaning.side) == "ipsi" or side == "contra":
            raise SourceError(
                sheet.path,
                f"{excerpt(key, 80)} is mapped as {meaning.side}, which only curves can be.",
                fix="Say left or right.",
            )
        values = sheet.measured(sheet.names.require(key, "columns"))
        yield to_signal(sheet.path, key, meaning, side, _times(sheet), values)


def _check_overlap(sheets: Sequence[Sheet]) -> None:
    """Files of one trial that never run together have different clocks or units."""
    spans = [(_times(s)[0], _times(s)[-1], s) for s in sheets if s.lines.size]
    if not spans:
        raise SourceError(sheets[0].path if sheets else None, "The table has no rows of data.")
    late, early = max(spans, key=lambda s: s[0]), min(spans, key=lambda s: s[1])
    if late[0] > early[1]:
        raise SourceError(
            late[2].path,
            f"Its times start at {late[0]:.10g} s, after those of {early[2].path.name} end at "
            f"{early[1]:.10g} s, so they do not share a clock.",
            fix="Check the time column and its unit in each file, and that they are one trial.",
        )


def _check_durations(sheets: Sequence[Sheet]) -> None:
    """One rate or unit, said of files that differ in it, shows in how long they seem to last."""
    lasting = sorted((s for s in sheets if s.lines.size > 1), key=lambda s: np.ptp(_times(s)))
    for short, long in combinations(lasting, 2):
        if short.path == long.path or short.layout is not long.layout:
            continue
        short_s, long_s = np.ptp(_times(short)), np.ptp(_times(long))
        if long_s > short_s * (
            vocabulary().limits.same_time_unit
            if long.layout.time_unit in ("s", "ms", "us", "ns", "datetime")
            else vocabulary().limits.same_rate
        ):
            raise SourceError(
                long.path,
                f"It would last {long_s:.6g} s and {short.path.name} {short_s:.6g} s, so they may "
                "differ in their rate or unit of time.",
                fix="Give each file its own rate_hz or time_unit in `parts`.",
            )


def _check_inside(times: Mapping[str, Floats], sheets: Sequence[Sheet], log: list[Change]) -> None:
    clocks = [_times(sheet) for sheet in sheets if sheet.lines.size]
    first, last = min(t[0] for t in clocks), max(t[-1] for t in clocks)
    events = np.concatenate(list(times.values()))
    outside = int(np.count_nonzero((events < first - 1e-6) | (events > last + 1e-6)))
    if outside and outside == events.size:
        raise SourceError(
            sheets[0].path,
            f"The events lie from {events.min():.10g} to {events.max():.10g} s, and the signals "
            f"from {first:.10g} to {last:.10g} s.",
            fix="Check the events' unit, and that they are on the clock of the signals.",
        )
    if outside:
        log.append(
            Change(kind="note", detail="Some events lie outside the signals.", count=outside)
        )
    if none := [kind for kind, found in times.items() if not found.size]:
        log.append(Change(kind="note", detail=f"The source has no event for {', '.join(none)}."))
