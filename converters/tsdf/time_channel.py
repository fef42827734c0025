"""What a time channel holds. Labels go stale, so each is held against the file's dates."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from locostd.errors import MissingOptionError, SourceError
from locostd.reading.faults import excerpt

from .binaries import batch_rows, decode
from .metadata import Binary, unix_s
from .options import WatchOptions
from .time_units import TimeUnit, parse_time_unit
from .vocabulary import vocabulary


@dataclass(frozen=True)
class _Numbers:
    """What a time channel holds, before it is given a meaning."""

    first: float
    last: float
    total: float
    can_be_points: bool
    can_be_steps: bool

    def can_be(self, unit: TimeUnit) -> bool:
        return self.can_be_steps if unit.steps else self.can_be_points


@dataclass(frozen=True)
class Reading:
    """A time channel under one unit. `origin` is the stored time that is the file's start."""

    unit: TimeUnit
    origin: float
    first_s: float
    last_s: float
    miss: float  # the ratio, at least 1, between `last_s` and the span of the dates


def judge_time_channel(
    timer: Binary, column: int, options: WatchOptions, *, windows: bool
) -> Reading:
    """The channel under its label's unit or the user's. Raises if the dates belie both."""
    label = timer.channels[column].unit
    labelled = parse_time_unit(label, timer.time_encode)
    given = parse_time_unit(options.time_unit) if options.time_unit else None
    if given is not None and given.steps is None and labelled is not None:
        given = replace(given, steps=labelled.steps)
    stated = labelled or given
    if stated is None:
        cause = f"The time channel's unit '{excerpt(label)}' is not known."
        raise MissingOptionError(timer.metadata_path, cause, option="time_unit", example="ms")

    numbers = _numbers(timer, column)
    limit = vocabulary().clock.mismatch_ratio
    reading = _read_as(stated, numbers, timer, windows)
    if given is not None:
        told = _read_as(given, numbers, timer, windows)
        # One option may cover a whole folder, in which most labels are right.
        if reading.miss > limit or told.miss <= reading.miss:
            reading = told
    elif reading.miss > limit:
        _explain_mismatch(reading, label, numbers, timer, windows)
    if not numbers.can_be(reading.unit):
        raise _no_clock(timer)
    return reading


def _numbers(timer: Binary, column: int) -> _Numbers:
    first = last = total = 0.0
    rows = rises = falls = negative = 0
    for (stored,) in decode(timer, [column], batch_rows([timer])):
        if (missing := np.flatnonzero(~(np.abs(stored) < 1e100))).size:
            raise SourceError(
                timer.path,
                "The time is not a number.",
                place=f"row {rows + int(missing[0]):,}",
                fix=f"Check data_type, bits and endianness in {timer.metadata_path.name}.",
            )
        first = first if rows else float(stored[0])
        steps = np.diff(stored, prepend=last if rows else first)
        rises, falls = rises + int((steps > 0).sum()), falls + int((steps < 0).sum())
        negative += int((stored < 0).sum())
        rows, last, total = rows + stored.size, float(stored[-1]), total + float(stored.sum())
    limits = vocabulary().clock
    few = max(1, limits.backward_share * rows)
    # Samples that came in one packet can share a time. Equal steps after a first 0 rise but once.
    keeps_rising = rises >= max(
        limits.rises_per_fall * falls, min(2, rows - 1), rows / limits.most_sharing
    )
    # Times that were summed already could, summed again, happen to fit the dates.
    always_rises = rises > rows - few
    return _Numbers(
        first,
        last,
        total,
        can_be_points=rows < 2 or (falls <= few and last > first and keeps_rising),
        can_be_steps=rows < 2 or (negative <= few and total > first and not always_rises),
    )


def _read_as(unit: TimeUnit, numbers: _Numbers, timer: Binary, windows: bool) -> Reading:
    if unit.steps is None:
        as_steps = _read_as(replace(unit, steps=True), numbers, timer, windows)
        adds_up = timer.span_s > 0 and agree(as_steps.last_s, timer.span_s)
        if adds_up and not numbers.can_be_points:
            return as_steps
        unit = replace(unit, steps=False)
    limits, span_s = vocabulary().clock, timer.span_s
    stored_last = numbers.total if unit.steps else numbers.last
    length_s = (stored_last - numbers.first) / unit.per_second

    # Stored times count from 1970, from the start date, or from something else: then the start
    # date can only be that of the first sample.
    def starts_inside(origin: float) -> bool:
        first_s = (numbers.first - origin) / unit.per_second
        room_s = (span_s - length_s) * (1 + limits.slack_share) if span_s > 0 else 0
        if windows:
            room_s = span_s if span_s > 0 else math.inf if origin == 0 else 0
        return -limits.slack_s <= first_s <= max(room_s, 0) + limits.slack_s

    origins = (unix_s(timer.start) * unit.per_second, 0.0)
    origin = next(filter(starts_inside, origins), numbers.first)
    first_s = (numbers.first - origin) / unit.per_second
    last_s = first_s + length_s
    if timer.rows < 2:
        miss = 1.0
    elif length_s <= 0 or not numbers.can_be(unit):
        miss = math.inf
    elif span_s > 0:
        # A late first sample must not pass for a long recording, but a late first window may.
        reach_s = max(last_s, length_s) if windows else length_s
        miss = max(reach_s / span_s, span_s / reach_s)
    else:
        slowest, fastest = limits.rate_hz
        miss = 1.0 if windows or slowest <= timer.rows / length_s <= fastest else math.inf
    return Reading(unit, origin, first_s, last_s, miss)


def agree(length_s: float, span_s: float) -> bool:
    limits = vocabulary().clock
    return abs(length_s - span_s) <= limits.slack_s + limits.slack_share * span_s


def _explain_mismatch(
    reading: Reading, label: str, numbers: _Numbers, timer: Binary, windows: bool
) -> None:
    """Raise, unless these are a few windows in a long recording and no other unit fits better."""
    limits = vocabulary().clock
    kinds = [False] if numbers.can_be_points else [True]
    best = min(
        (
            _read_as(TimeUnit(scale, steps), numbers, timer, windows)
            for steps in dict.fromkeys([*kinds, bool(reading.unit.steps)])
            for scale in vocabulary().time_units
        ),
        key=lambda other: other.miss,
    )
    length_s = reading.last_s - reading.first_s
    evidence = (
        f"start_iso8601 and end_iso8601 are {timer.span_s:,.6g} s apart"
        if timer.span_s > 0
        else f"no sensor takes {timer.rows:,} samples in that time"
    )
    cause = (
        f"The time channel in {timer.path.name} is labelled '{excerpt(label)}', by which it spans"
        f" {length_s:,.6g} s, but {evidence}."
    )
    inside = best.last_s <= timer.span_s + limits.slack_s
    if best.miss <= (limits.mismatch_ratio if windows and inside else limits.fit_ratio):
        true_label = best.unit.label(beside=reading.unit)
        raise MissingOptionError(
            timer.metadata_path,
            f"time-unit-mismatch: {cause} Read as '{true_label}', it spans"
            f" {best.last_s - best.first_s:,.6g} s.",
            option="time_unit",
            example=true_label,
        )
    if not numbers.can_be(reading.unit):
        raise _no_clock(timer)
    if not (windows and reading.last_s < timer.span_s):
        raise SourceError(
            timer.metadata_path,
            f"{cause} No other unit fits either: the channel holds random numbers, or a date is"
            " wrong.",
            fix=f"If the channel is right, add --set time_unit={reading.unit.scale}",
        )


def _no_clock(timer: Binary) -> SourceError:
    return SourceError(
        timer.metadata_path,
        f"The time channel in {timer.path.name} is not a clock: its numbers stand still, go up and"
        " down as random numbers do, or are not what its label says.",
        fix="Check its data_type, bits and endianness. If it holds the steps between samples,"
        " label it so, as in time_delta_ms.",
    )
