"""Read one trial's tables into recordings: one for each participant and trial that they hold."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np
import polars as pl

from locostd.errors import MissingOptionError, SourceError
from locostd.reading.faults import excerpt
from locostd.recording import Change, Recording, Table, Trial
from locostd.standard.spelling import to_snake_case

from .clock import Clock, timed
from .events import check_labels
from .loading import Source, by_variable, open_sources
from .options import Layout, TableMapping
from .recordings import check_found, needs_signals, to_recording
from .sensors import Sensor
from .sheet import Key, Names, Sheet


def read_trial(trial: Trial, options: TableMapping) -> Iterator[Recording | SourceError]:
    if not any(layout.columns or layout.sensors for layout in (options, *options.parts)):
        raise _no_mapping(trial, options)
    sources, listed = open_sources(trial, options)
    _check_sensors(sources, options)
    if len(sources) == 1 and _is_sensors_alone(sources[0].layout) and not needs_signals(options):
        yield _streamed(sources[0])
        return
    whole = [source.read() for source in sources]
    sheets = [
        part for sheet in whole for part in by_variable(sheet, options, alone=len(whole) == 1)
    ]
    for layout in (options, *options.parts):
        check_found(layout.columns, sheets or whole)
    event_sheet = listed.read() if listed else None
    if options.events:
        check_labels(options.events, [event_sheet] if event_sheet else sheets)
    notes = [note for source in (*sources, listed) if source for note in _notes(source)]
    notes += [
        Change(kind="note", detail=f"{sheet.path.name} has none of the columns that are mapped.")
        for sheet in whole
        if not (sheet.mapped or sheet.sensors or sheet.layout.variable_column or options.events)
    ]
    if not options.curves:
        notes += filter(None, map(_joined_rows, whole))
    split = _split([sheet for sheet in sheets if sheet.frame.width])
    events = _split([event_sheet], alone=len(split) == 1) if event_sheet else {}
    given = options.events.sources.values() if options.events else ()
    if len(split) > 1 and any(not isinstance(source, str) for source in given):
        cause = "The table holds several trials, so one list of events cannot cut them all."
        raise SourceError(trial.files[0], cause, fix="Take the events from a column or a file.")
    for key, own in split.items():
        own_events = events.get(key) or events.get(())
        if event_sheet and not own_events:
            own_events = [event_sheet.rows(event_sheet.lines[:0])]
        try:
            recording = to_recording(own, options, own_events or ())
        except MissingOptionError:
            raise
        except SourceError as error:
            yield error
            continue
        yield _named(replace(recording, changes=(*notes, *recording.changes)), own[0].layout, key)


def _key_columns(layout: Layout) -> dict[str, str]:
    named = {layout.participant_column: "participant_column", layout.task_column: "task_column"}
    named |= dict.fromkeys(layout.trial_column, "trial_column")
    return {column: option for column, option in named.items() if column}


def _split(sheets: Sequence[Sheet], *, alone: bool = False) -> dict[Key, list[Sheet]]:
    """The sheets' rows by participant, task and trial. `alone` lets a sheet lack those columns."""
    split: dict[Key, list[Sheet]] = {}
    for sheet in sheets:
        wanted = _key_columns(sheet.layout)
        if alone and not all(map(sheet.names.find, wanted)):
            wanted = {}
        for key, rows in sheet.groups([sheet.names.require(*pair) for pair in wanted.items()]):
            split.setdefault(key, []).append(rows)
    if not split and not alone:
        raise SourceError(sheets[0].path, "The table has no rows of data.")
    return split


def _named(recording: Recording, layout: Layout, key: Key) -> Recording:
    cells = dict(zip(_key_columns(layout), key, strict=True))
    task = cells.get(layout.task_column or "")
    return replace(
        recording,
        name="_".join(key),
        participant=cells.get(layout.participant_column or ""),
        task=to_snake_case(task) or None if task else None,
    )


def _notes(source: Source) -> list[Change]:
    name = source.table.path.name
    return [Change(kind="reading", detail=f"{name}: {note}") for note in source.table.notes]


def _joined_rows(sheet: Sheet) -> Change | None:
    """With no column of times, rows that `where` leaves out take their time with them."""
    layout, steps = sheet.layout, np.diff(sheet.lines)
    if layout.time or not layout.where or layout.variable_column or _key_columns(layout):
        return None
    if not steps.size or not (gaps := np.flatnonzero(steps > steps.min())).size:
        return None
    detail = (
        f"{sheet.path.name} has no column of times, so the rows that `where` keeps were taken to"
        f" follow each other, also before {sheet.row_word} {sheet.lines[gaps[0] + 1]}. If samples"
        " were left out there, all later times are too early: name a column with `time`."
    )
    return Change(kind="note", detail=detail, count=gaps.size)


def _check_sensors(sources: Sequence[Source], options: TableMapping) -> None:
    for layout in (options, *options.parts):
        for name, sensor in layout.sensors.items():
            holders = [source.table.path for source in sources if name in source.sensors]
            if options.curves:
                cause = "Normalised curves have no clock, so they cannot be `sensors`."
                raise SourceError(None, cause, fix="Map each of their columns in `columns`.")
            if not holders:
                names = Names(sources[0].table.path, (n for s in sources for n in s.names.all))
                raise names.absent(sensor.columns[0], f"sensors.{name}")
            if len(holders) > 1:
                cause = f"{holders[0].name} also has the columns of the sensor {name}."
                raise SourceError(holders[1], cause, fix="Give each file its sensor in `parts`.")


def _is_sensors_alone(layout: Layout) -> bool:
    return not (layout.columns or layout.variable_column or layout.where or _key_columns(layout))


def _streamed(source: Source) -> Recording:
    """Sensor data that needs no cutting goes through in pieces, so a week takes little memory."""
    clock = Clock()
    first = next(_timed_batches(source, clock), None)
    if first is None or first.time_s is None:
        raise SourceError(source.table.path, "The table has no rows of data.")
    start_s = float(first.time_s[0])

    def rows(sensor: Sensor) -> Iterator[pl.DataFrame]:
        for sheet in _timed_batches(source, clock):
            time_s = pl.Series("time_s", sheet.time_s) - start_s
            yield sensor.samples(sheet).insert_column(0, time_s)

    sensors = [Sensor(name, source.layout.sensors[name]) for name in source.sensors]
    tables = tuple(
        Table(sensor.info(first, first.time_s, clock.date_at(start_s)), partial(rows, sensor))
        for sensor in sensors
    )
    changes = (*_notes(source), *(change for sensor in sensors for change in sensor.changes()))
    return Recording(tables=tables, changes=changes)


def _timed_batches(source: Source, clock: Clock) -> Iterator[Sheet]:
    """Each batch is checked with the last row of the one before, so no seam hides a fault."""
    wanted = [c for name in source.sensors for c in source.layout.sensors[name].columns]
    columns = [source.names.require(name, "sensors") for name in wanted]
    last: Sheet | None = None
    done = 0
    for sheet in source.batches():
        repeated = int(last is not None)
        if last is not None:
            lines = np.concatenate([last.lines, sheet.lines])
            sheet = replace(sheet, frame=pl.concat([last.frame, sheet.frame]), lines=lines)
        sheet = timed(sheet, clock.of(sheet, done - repeated), columns)
        if sheet.lines.size > repeated:
            done += sheet.lines.size - repeated
            last = sheet.rows(np.array([sheet.lines.size - 1]))
            yield sheet.rows(np.arange(repeated, sheet.lines.size))


def _no_mapping(trial: Trial, options: TableMapping) -> SourceError:
    from locostd.reading.opening import open_table

    table = open_table(trial.files[0], options, number_repeats=True)
    shown = ", ".join(map(excerpt, table.columns[:8])) + ", ..." * (len(table.columns) > 8)
    return SourceError(
        trial.files[0],
        f"This is a plain table, and nothing says what its columns hold ({shown}).",
        fix="Run `locostd init` on its folder to draft a recipe that maps them.",
    )
