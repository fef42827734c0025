"""The time of each row in seconds, from a time channel or from a rate."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta

import numpy as np

from locostd.errors import MissingOptionError
from locostd.numeric.arrays import Floats
from locostd.reading.faults import excerpt
from locostd.recording import Change

from .binaries import decode
from .metadata import Binary, unix_s
from .options import WatchOptions
from .segments import Segment
from .time_channel import Reading, agree, judge_time_channel


@dataclass(frozen=True, eq=False)
class Clock:
    """`times(rows)` yields the seconds since `start`, in batches of that many rows."""

    start: datetime
    times: Callable[[int], Iterator[Floats]]
    changes: tuple[Change, ...]


def read_clock(segment: Segment, options: WatchOptions, *, windows: bool = False) -> Clock:
    """With `windows`, the rows need not fill the time between the dates."""
    timer = segment.timer
    if timer is None or timer.time_column is None:
        return _even_clock(segment, options)
    column = timer.time_column
    reading = judge_time_channel(timer, column, options, windows=windows)
    lead_s = min(reading.first_s, 0)  # the start date may be rounded up
    origin, per_second = reading.origin + lead_s * reading.unit.per_second, reading.unit.per_second

    def times(rows: int) -> Iterator[Floats]:
        total = 0.0
        for (stored,) in decode(timer, [column], rows):
            if reading.unit.steps:
                stored[0] += total
                total = np.cumsum(stored, out=stored)[-1]
            yield (stored - origin) / per_second

    changes = _describe(reading, timer.channels[column].unit, timer, windows)
    return Clock(timer.start + timedelta(seconds=lead_s), times, changes)


def _describe(reading: Reading, label: str, timer: Binary, windows: bool) -> tuple[Change, ...]:
    unit, name = reading.unit, timer.path.name
    changes = [
        Change(
            kind="unit",
            variable="time_s",
            factor=1 / unit.per_second,
            detail=f"Read {name}, labelled '{excerpt(label)}', as"
            f" {'steps between samples' if unit.steps else 'times'} in {unit.scale}.",
        )
    ]
    notes = []
    if reading.origin not in (0, unix_s(timer.start) * unit.per_second):
        notes.append(f"The times in {name} begin elsewhere, so the first is put at the start date.")
    if timer.span_s <= 0:
        notes.append(f"The dates of {name} give no span to check its time channel against.")
    elif not agree(reading.last_s, timer.span_s) and (not windows or reading.last_s > timer.span_s):
        notes.append(
            f"The times in {name} end after {reading.last_s:,.6g} s, but its dates are"
            f" {timer.span_s:,.6g} s apart. The times were kept."
        )
    return (*changes, *(Change(kind="note", detail=note) for note in notes))


def _even_clock(segment: Segment, options: WatchOptions) -> Clock:
    head = segment.head
    rate_hz = options.rate_hz or next(
        (one.rate_hz for one in segment.binaries if one.rate_hz), None
    )
    if rate_hz is None:
        raise MissingOptionError(
            head.metadata_path,
            f"There is no time channel for the {head.rows:,} rows of {head.path.name}, and no"
            " sampling rate, so it is unknown when they were measured.",
            option="rate_hz",
            example="100",
        )
    detail = f"{head.path.name} has no time channel, so its rows are spaced at {rate_hz:g} Hz."
    if head.span_s > 0 and not agree(head.rows / rate_hz, head.span_s):
        detail += (
            f" They then last {head.rows / rate_hz:,.6g} s, but start_iso8601 and end_iso8601 are"
            f" {head.span_s:,.6g} s apart."
        )
        if options.rate_hz is None:
            cause = f"{detail} Samples were lost, or the rate or a date is wrong."
            raise MissingOptionError(
                head.metadata_path, cause, option="rate_hz", example=f"{rate_hz:g}"
            )

    def times(rows: int) -> Iterator[Floats]:
        for start in range(0, head.rows, rows):
            yield np.arange(start, min(start + rows, head.rows)) / rate_hz

    return Clock(head.start, times, (Change(kind="note", detail=detail),))
