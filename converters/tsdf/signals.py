"""Make `sensor_data` and `ppg_data` of timed samples, without holding them in memory."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np
import polars as pl

from locostd.errors import MissingOptionError
from locostd.numeric.clock import rate_of
from locostd.recording import Change, Table, TableInfo

from .channels import INERTIAL, Column, map_channels
from .metadata import Channel
from .options import WatchOptions
from .preprocess import preprocessed
from .survey import Batches, Survey, without_unordered
from .vocabulary import vocabulary


@dataclass(frozen=True, eq=False)
class Samples:
    """Channels on one clock. `batches` yields (time_s, (channels, samples)), afresh each time."""

    path: Path
    label: str  # the file that the manifest names them by
    channels: Sequence[Channel]
    batches: Callable[[], Batches]
    survey: Survey
    paradigma: bool = False  # whether ParaDigMa wrote them
    filtered: bool = False  # whether they are known to be preprocessed already


@dataclass(frozen=True)
class Place:
    """Where samples belong in a recording. Their clock starts `offset_s` after its own."""

    sensor: str
    start_time: str | None = None
    offset_s: float = 0.0


def sensor_name(options: WatchOptions, otherwise: str) -> str:
    return f"{options.watch_side}_wrist" if options.watch_side else otherwise


def signal_tables(
    samples: Samples, place: Place, options: WatchOptions, changes: list[Change]
) -> list[Table]:
    """A table for the IMU and one for the PPG, where there are such. Both keep other channels."""
    columns = map_channels(samples.channels, options, samples.path, paradigma=samples.paradigma)
    changes += _unit_changes(samples, columns) + _clock_changes(samples, options)
    kinds = {column.kind for column in columns}
    tables = []
    if kinds & {"acc", "gyr"}:
        inertial = [column for column in columns if column.kind != "ppg"]
        tables.append(_table("sensor_data", samples, inertial, place, options, changes))
    if "ppg" in kinds:
        optical = [column for column in columns if column.kind == "ppg"]
        optical += [column for column in columns if column.kind == "other"]
        tables.append(_table("ppg_data", samples, optical, place, options, changes))
    return tables


def _table(
    datatype: str,
    samples: Samples,
    columns: list[Column],
    place: Place,
    options: WatchOptions,
    changes: list[Change],
) -> Table:
    units = {column.name: column.unit for column in columns}
    rate_hz = rate_of(samples.survey.step_s)
    batches: Callable[[], Batches] = partial(_in_standard_units, samples, columns, options)
    filtered = samples.filtered or any(column.kind == "grav" for column in columns)
    if datatype == "sensor_data" and not filtered:
        filtered = options.high_passed or (
            not options.preprocess and _paradigma_removed_gravity(samples, columns)
        )
    if options.preprocess and filtered:
        detail = f"{samples.label} is preprocessed already, and was not filtered again."
        changes.append(Change(kind="note", detail=detail))
    elif options.preprocess:
        units, rate_hz, batches = preprocessed(
            batches, columns, samples.survey.step_s, options, samples.path, samples.label, changes
        )
    high_passed = tuple(
        column.name
        for column in columns
        if column.kind in ("acc", "ppg") and (filtered or options.preprocess)
    )
    if filtered and high_passed:
        detail = f"{samples.label} has {', '.join(high_passed)} high-passed already."
        changes.append(Change(kind="filter", detail=detail))
    info = TableInfo(
        datatype=datatype,
        sensor=place.sensor,
        side=options.watch_side,
        rate_hz=rate_hz if 0 < rate_hz < np.inf else None,
        frame="device" if any(column.kind in INERTIAL for column in columns) else None,
        start_time=place.start_time,
        high_passed=high_passed,
        units={"time_s": "s"} | {name: unit for name, unit in units.items() if unit},
    )
    return Table(info, lambda: as_frames(batches(), list(units), place.offset_s))


def _paradigma_removed_gravity(samples: Samples, columns: list[Column]) -> bool:
    known = vocabulary()
    acc = [column for column in columns if column.kind == "acc"]
    if not acc or not (samples.paradigma or known.paradigma_acc_word in acc[0].source.name):
        return False
    size = known.no_gravity.over_s / samples.survey.step_s
    _, channels = next(samples.batches(), (None, np.empty((0, 0))))
    if not 2 <= size <= channels.shape[1]:
        return False
    count = channels.shape[1] // int(size)
    pieces = channels[[column.index for column in acc], : count * int(size)].reshape(3, count, -1)
    with np.errstate(all="ignore"):
        shares = np.sqrt((pieces.mean(axis=2) ** 2).sum(0) / (pieces**2).mean(axis=2).sum(0))
    shares = shares[np.isfinite(shares)]
    return bool(shares.size and np.median(shares) < known.no_gravity.mean_share)


def _in_standard_units(samples: Samples, columns: list[Column], options: WatchOptions) -> Batches:
    rows = [column.index for column in columns]
    batches = samples.batches()
    if options.drop_unordered and samples.survey.unordered:
        batches = without_unordered(batches)
    for time_s, channels in batches:
        values = channels[rows]
        for row, column in zip(values, columns, strict=True):
            if column.factor != 1:
                row *= column.factor
        yield time_s, values


def as_frames(batches: Batches, names: list[str], offset_s: float = 0.0) -> Iterator[pl.DataFrame]:
    """At least one frame, so that a table with no rows still has its columns."""
    empty = True
    for time_s, channels in batches:
        empty = False
        yield pl.DataFrame({"time_s": time_s + offset_s, **dict(zip(names, channels, strict=True))})
    if empty:
        yield pl.DataFrame(schema=dict.fromkeys(["time_s", *names], pl.Float64))


def _unit_changes(samples: Samples, columns: list[Column]) -> list[Change]:
    return [
        Change(
            kind="unit",
            variable=column.name,
            factor=column.factor,
            detail=f"Converted {column.source.name} of {samples.label} from {column.source.unit}"
            f" to {column.unit}.",
        )
        for column in columns
        if column.factor != 1
    ]


def _clock_changes(samples: Samples, options: WatchOptions) -> list[Change]:
    count = samples.survey.unordered
    if not count:
        return []
    found = f"{samples.survey.faults} Samples that are not later than all before them: {count:,}."
    if options.drop_unordered:
        detail = f"In {samples.label}: {found} They were dropped."
        return [Change(kind="repair", detail=detail, count=count)]
    if options.preprocess:
        cause = f"{found} Preprocessing needs times that rise, and can drop those samples."
        raise MissingOptionError(samples.path, cause, option="drop_unordered", example="true")
    return [Change(kind="note", detail=f"In {samples.label}: {found} They were kept.", count=count)]
