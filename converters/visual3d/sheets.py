"""One source trial's columns as sheets, each on the clock that its signal type has."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import polars as pl

from locostd.errors import MissingOptionError
from locostd.numeric.arrays import Floats
from locostd.reading.faults import excerpt
from locostd.reading.header import column_names

from ..table.options import Layout
from ..table.sheet import Names, Sheet
from ..table.vocabulary import vocabulary as table_vocabulary
from .export import Column
from .options import Visual3dOptions
from .vocabulary import vocabulary


def named(columns: Sequence[Column]) -> dict[str, Column]:
    """Signals as `RKneeAngle X`, after their folder where two have the name, repeats numbered."""
    known = vocabulary()
    others = {known.event_type, known.clock_type, *known.metric_types}
    signals = [column for column in columns if column.type not in others]
    homes = Counter(signal for signal, _ in {(c.signal, c.folder) for c in signals})
    names = [
        f"{c.folder} " * (homes[c.signal] > 1) + f"{c.signal} {c.component}".strip()
        for c in signals
    ]
    unique = column_names(columns[0].export.path, names, (), number_repeats=True)
    return dict(zip(unique, signals, strict=True))


def signal_sheets(columns: Sequence[Column], options: Visual3dOptions) -> list[Sheet]:
    """A sheet for each key of `columns` that this trial has."""
    signals = named(columns)
    names = Names(columns[0].export.path, signals)
    clocks: dict[tuple[int, str], Floats] = {}
    sheets = []
    for key, meaning in options.meanings().items():
        found = {name: signals[name] for name in names.matching(key)}
        if not found:
            continue
        first = next(iter(found.values()))
        export = first.export
        layout = Layout.model_construct(missing_values=options.missing_values)
        frame = pl.DataFrame({n: c.values for n, c in found.items() if c.export is export})
        if len(found) > frame.width:
            names.find(key)  # refuses one signal in two files
        sheet = Sheet(
            export.path, layout, frame, export.lines, Names(export.path, found), {key: meaning}
        )
        if not options.curves:
            names.find(key)  # refuses repeats, which are cycles
            rate = _rate_of(first, columns)
            if (id(export), rate) not in clocks:
                clocks[id(export), rate] = _clock(first, rate, columns, options)
            sheet = replace(sheet, time_s=clocks[id(export), rate])
        sheets.append(sheet)
    return sheets


def event_sheets(columns: Sequence[Column]) -> list[Sheet]:
    """A sheet for each event label, with its times."""
    layout = Layout.model_construct()
    return [
        Sheet(
            column.export.path,
            layout,
            pl.DataFrame({column.signal: column.values}),
            column.export.lines,
            Names(column.export.path, [column.signal]),
        )
        for column in columns
        if column.type == vocabulary().event_type
    ]


def _own_clock(columns: Sequence[Column], rate: str, beside: Column) -> Column | None:
    """Only a clock in the same file: another export may cover another stretch."""
    known = vocabulary()
    return next(
        (
            column
            for column in columns
            if column.export is beside.export
            and column.type == known.clock_type
            and column.signal.upper() == known.clocks[rate]
        ),
        None,
    )


def _rate_of(column: Column, columns: Sequence[Column]) -> str:
    """Whether a column's rows come at the point rate, the analog rate, or a derived one."""
    known = vocabulary()
    derived = column.type in known.derived_types
    if not derived and column.type not in known.analog_types:
        return "point"
    rate = "derived" if derived and _own_clock(columns, "derived", column) else "analog"
    elsewhere = {known.event_type, *known.metric_types, *known.analog_types, *known.derived_types}
    point_rows = max(
        (
            other.length
            for other in columns
            if other.type not in elsewhere
            and (other.type != known.clock_type or other.signal.upper() == known.clocks["point"])
        ),
        default=0,
    )
    # A faster rate is a whole multiple, so a column as short as the others has their rate.
    most_rows = table_vocabulary().limits.same_rate * point_rows
    if point_rows and column.length < most_rows and rate != "derived":
        return "point"
    return "point" if derived and rate == "analog" and not point_rows else rate


def _clock(
    column: Column, rate: str, columns: Sequence[Column], options: Visual3dOptions
) -> Floats:
    if (clock := _own_clock(columns, rate, column)) is not None:
        return clock.values
    option, rate_hz = "rate_hz", options.rate_hz
    if rate != "point":
        option, rate_hz = "analog_rate_hz", options.analog_rate_hz
    if rate_hz is None:
        cause = (
            f"The export has no {vocabulary().clocks[rate]} column for {excerpt(column.signal)}."
        )
        if column.export.may_be_normalised:
            raise MissingOptionError(
                column.export.path,
                f"{cause} Its {column.export.items.size} rows may be a whole cycle, a stance phase "
                f"(not convertible) or samples (give {option}). If they are a cycle, say so.",
                option="curves.span",
                example="cycle",
            )
        example = "100" if rate == "point" else "1000"
        raise MissingOptionError(column.export.path, cause, option=option, example=example)
    time_s = (column.export.items - 1) / rate_hz
    # Rows past this trial's last value only pad it to the length of the longest.
    alike = (c for c in named(columns).values() if c.export is column.export)
    rows = max(c.length for c in alike if c is column or _rate_of(c, columns) == rate)
    return np.where(np.arange(time_s.size) < rows, time_s, np.nan)
