"""Read TSDF sensor files into recordings: what overlaps in time goes on one clock."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from functools import partial
from itertools import groupby
from pathlib import Path

import numpy as np

from locostd.errors import NothingToConvertError, SourceError
from locostd.reading.faults import excerpt
from locostd.recording import Change, Recording, Table

from .binaries import batch_rows, check_sizes, decode
from .channels import SIGNALS, classify
from .clock import Clock, read_clock
from .grouping import participant, short_name
from .metadata import Binary, read_metadata, sniff, unix_s
from .options import WatchOptions
from .segments import Segment, segments
from .signals import Place, Samples, sensor_name, signal_tables
from .survey import Batches, survey
from .vocabulary import plain


@dataclass(frozen=True, eq=False)
class _Source:
    start: datetime
    samples: Samples
    changes: list[Change]


def has_signals(segment: Segment) -> bool:
    return any(classify(channel)[0] in SIGNALS for channel in segment.channels())


def iso8601(moment: datetime) -> str:
    return moment.isoformat().replace("+00:00", "Z")


def read_recordings(
    paths: Sequence[Path], options: WatchOptions, *, paradigma: bool = False
) -> Iterator[Recording | SourceError]:
    """A sensor that cannot be read gives an error, and the others go on."""
    found: list[Segment] = []
    left_out: list[Change] = []
    for path in paths:
        try:
            found += _signal_segments(path, options, left_out)
        except SourceError as error:
            yield error
    groups = _overlapping(found)
    for number, group in enumerate(groups, start=1):
        sources = []
        for segment in group:
            try:
                sources += _sources(segment, options, paradigma)
            except SourceError as error:
                yield error
        if sources:
            name = f"segment_{number}" if len(groups) > 1 else ""
            person = participant([segment.head for segment in group])
            yield from _recording(sources, options, left_out, Recording(name, participant=person))


def _signal_segments(path: Path, options: WatchOptions, left_out: list[Change]) -> list[Segment]:
    found = segments(read_metadata(path))
    others = [segment for segment in found if not has_signals(segment)]
    if len(others) == len(found):
        check_sizes((binary for segment in found for binary in segment.binaries), options)
        names = ", ".join(dict.fromkeys(c.name for segment in found for c in segment.channels()))
        cause = f"It has no IMU or PPG channel, but only: {excerpt(names or 'time', 200)}."
        if sniff(path) == "paradigma":
            raise SourceError(
                path, cause, fix="These are ParaDigMa's results: use --from paradigma"
            )
        raise NothingToConvertError(path, cause)
    left_out += [
        Change(kind="note", detail=f"Left out {binary.path.name}: it has no IMU or PPG channel.")
        for segment in others
        for binary in segment.binaries
    ]
    return [segment for segment in found if has_signals(segment)]


def _overlapping(found: Sequence[Segment]) -> list[list[Segment]]:
    def owner(segment: Segment) -> tuple[str, bool]:
        # A start with no time zone cannot be placed against one that has it.
        return segment.head.identity[0], segment.head.start.tzinfo is None

    groups: list[list[Segment]] = []
    ordered = sorted(found, key=lambda segment: (owner(segment), unix_s(segment.head.start)))
    for _, own in groupby(ordered, key=owner):
        last_start_s = end_s = -np.inf
        for segment in own:
            start_s = unix_s(segment.head.start)
            if start_s >= end_s and start_s > last_start_s:
                groups.append([])
            groups[-1].append(segment)
            last_start_s, end_s = start_s, max(end_s, unix_s(segment.head.end))
    return groups


def _sources(segment: Segment, options: WatchOptions, paradigma: bool) -> list[_Source]:
    changes = check_sizes(segment.binaries, options)
    clock = read_clock(segment, options)
    surveyed = survey(clock.times(batch_rows([segment.head])), segment.head.path)
    sources = []
    for part in _by_sensor(segment):
        main = next(one for one in part.binaries if has_signals(Segment((one,), None)))
        batches = partial(segment_batches, part, clock)
        samples = Samples(
            main.metadata_path, main.path.name, part.channels(), batches, surveyed, paradigma
        )
        sources.append(_Source(clock.start, samples, [*changes, *clock.changes, *_scaling(part)]))
    return sources


def _by_sensor(segment: Segment) -> list[Segment]:
    """Split where two binaries have the same channels, as two IMUs with one time file do."""
    parts: list[tuple[set[str], list[Binary]]] = []
    for binary in segment.binaries:
        alone = Segment((binary,), None)
        names = {classify(channel)[1] for channel in alone.channels()}
        part = next((part for part in parts if not part[0] & names), None)
        if part is None:
            parts.append(part := (set(), []))
        part[0].update(names)
        part[1].append(binary)
    split = (Segment(tuple(binaries), segment.timer) for _, binaries in parts)
    return [part for part in split if has_signals(part)]


def segment_batches(segment: Segment, clock: Clock) -> Batches:
    """The times, and the segment's `channels` as rows."""
    rows = batch_rows(segment.binaries)
    readers = [
        decode(binary, [column for _, column in places], rows)
        for binary, places in groupby(segment.columns(), key=lambda place: place[0])
    ]
    for time_s, *values in zip(clock.times(rows), *readers, strict=True):
        yield time_s, np.concatenate(values)


def _scaling(segment: Segment) -> list[Change]:
    return [
        Change(
            kind="unit",
            variable=classify(binary.channels[column])[1],
            factor=binary.scale_factors[column],
            detail=f"Applied the scale factor of {binary.channels[column].name} in"
            f" {binary.path.name}.",
        )
        for binary, column in segment.columns()
        if binary.scale_factors[column] != 1
    ]


def _recording(
    sources: Sequence[_Source], options: WatchOptions, notes: list[Change], blank: Recording
) -> Iterator[Recording | SourceError]:
    start = min(source.start for source in sources)
    changes = list(notes)
    tables: list[tuple[Table, str]] = []
    for source in sources:
        label, offset_s = source.samples.label, (source.start - start).total_seconds()
        place = Place(sensor_name(options, "device"), iso8601(start), offset_s)
        count = len(changes)
        changes += source.changes
        if offset_s:
            detail = (
                f"Added {offset_s:.9g} s to the times of {label}, which starts that much later."
            )
            changes.append(Change(kind="time", variable="time_s", detail=detail))
        try:
            made = signal_tables(source.samples, place, options, changes)
        except SourceError as error:
            del changes[count:]
            yield error
        else:
            tables += [(table, short_name(Path(label))) for table in made]
    if tables:
        yield replace(blank, tables=named_apart(tables), changes=changes)


def named_apart(tables: Sequence[tuple[Table, str]]) -> tuple[Table, ...]:
    """Where a datatype occurs twice, add each table's tag to its name, and a number if need be."""
    datatypes = Counter(table.info.datatype for table, _ in tables)
    used: Counter[tuple[str, str]] = Counter()
    named = []
    for table, tag in tables:
        datatype = table.info.datatype
        if datatypes[datatype] > 1 and table.name is None:
            name = "_".join(filter(None, [table.info.sensor, plain(tag)]))
            used[datatype, name] += 1
            number = used[datatype, name]
            named.append(replace(table, name=name if number == 1 else f"{name}_{number}"))
        else:
            named.append(table)
    return tuple(named)
