"""Files that hold several sensors, as pandas saves them, read as one table for each sensor."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Mapping
from pathlib import Path

import polars as pl

from locostd.datatypes.flattening import MOST_SENSORS, SENSOR_COLUMNS, is_wearable, row_label_name
from locostd.reading.opening import PARQUET_SUFFIXES, open_table
from locostd.reading.options import TableOptions
from locostd.reading.parquet import ParquetTable, is_stored_index, parquet_faults
from locostd.reading.table import Batch, SourceTable
from locostd.reading.text import head_rows
from locostd.standard.frames import inertial_columns
from locostd.standard.tables import datatype_names, table_schema

_FIRST = "column_1"  # what a first column with no name is read as
_UNNAMED = re.compile(rf"{_FIRST}|Unnamed: 0|level_0|index")
_LABELS = ("time", "samples")  # names that an index of sensor data often has
_HEAD_BYTES, _HEAD_LINES = 1 << 15, 30
_TUPLE = re.compile(r"\('(.+)', '(.*)'\)")


class SensorTable(SourceTable):
    """Some columns of a table under other names, and only the rows of one sensor.

    `names` maps each stored name to the new one. `rows_of` is a column and the sensor's name in it.
    """

    def __init__(
        self,
        whole: SourceTable,
        names: Mapping[str, str],
        rows_of: tuple[str, str | None] | None = None,
    ) -> None:
        super().__init__(whole.path)
        self.row_word = whole.row_word
        self.columns = tuple(names.values())
        self.numeric = frozenset(names[name] for name in whole.numeric if name in names)
        self.notes = whole.notes
        self.whole = whole
        self.names = dict(names)
        self.rows_of = rows_of

    def batches(
        self, numbers: Collection[str] = (), flags: Collection[str] = ()
    ) -> Iterator[Batch]:
        names = self.names
        others = [name for name in self.whole.numeric if name not in names]
        stored = [[old for old, new in names.items() if new in kind] for kind in (numbers, flags)]
        # Other sensors' numbers are quicker to parse than to keep as text.
        for batch in self.whole.batches(
            stored[0] + (others if not self.rows_of else []), stored[1]
        ):
            mine = pl.repeat(True, batch.frame.height, eager=True)
            if self.rows_of:
                mine = batch.frame[self.rows_of[0]].eq_missing(self.rows_of[1])
            unparsed = {names[n]: t.filter(mine) for n, t in batch.unparsed.items() if n in names}
            if mine.any():
                yield Batch(
                    batch.frame[list(names)].rename(names).filter(mine),
                    batch.lines.filter(mine),
                    {name: texts for name, texts in unparsed.items() if texts.count()},
                )


class _IndexFirst(SourceTable):
    """A parquet file with its unnamed pandas index as the first column, where a CSV has it."""

    def __init__(self, whole: SourceTable, stored: str, dtype: pl.DataType) -> None:
        super().__init__(whole.path)
        self.columns = (_FIRST, *whole.columns)
        self.numeric = whole.numeric | ({_FIRST} if dtype.is_numeric() else set())
        self._whole = whole
        self._stored = stored

    def batches(
        self, numbers: Collection[str] = (), flags: Collection[str] = ()
    ) -> Iterator[Batch]:
        index = pl.scan_parquet(self.path, glob=False).select(pl.col(self._stored).alias(_FIRST))
        index = index.cast(pl.Float64 if _FIRST in numbers else pl.String, strict=False)
        for batch in self._whole.batches(numbers, flags):
            with parquet_faults(self.path):
                labels = index.slice(batch.lines[0] - 1, len(batch.lines)).collect()
            yield Batch(labels.hstack(batch.frame), batch.lines, batch.unparsed)


def _with_stored_index(whole: SourceTable) -> SourceTable:
    if not isinstance(whole, ParquetTable) or whole.path.is_dir() or _FIRST in whole.columns:
        return whole
    with parquet_faults(whole.path):
        schema = pl.scan_parquet(whole.path, glob=False).collect_schema()
    stored = next(filter(is_stored_index, schema), None)
    if stored is None or schema[stored].is_temporal() or schema[stored].is_nested():
        return whole
    return _IndexFirst(whole, stored, schema[stored])


def _header_rows(path: Path) -> tuple[int, ...] | None:
    """The rows of names where sensors stand above axes; a third row may name the index."""
    rows = (
        []
        if path.suffix.lower() in PARQUET_SUFFIXES
        else head_rows(path, _HEAD_BYTES)[:_HEAD_LINES]
    )
    filled = [(number, row) for number, row in enumerate(rows, 1) if any(row)]
    at = next((i for i, (_, row) in enumerate(filled) if inertial_columns(row)), 0)
    if not at:
        return None
    (first, sensors), (second, axes) = filled[at - 1 : at + 1]
    names = inertial_columns(axes)
    above = [sensor for sensor, axis in zip(sensors, axes, strict=False) if axis in names]
    # A spreadsheet's merged cells name each sensor once. A title names none.
    merged = len(set(names)) < len(names) and len(set(above) - {""}) > 1
    if len(above) < len(names) or not (all(above) or merged):
        return None
    for third, row in filled[at + 1 : at + 2]:
        if row[0].isidentifier() and not any(row[1:]):
            return first, second, third
    return first, second


def open_sensor_tables(
    path: Path, options: TableOptions | None = None
) -> dict[str | None, SourceTable] | None:
    """Each sensor's table in a CSV or parquet file; None if it is of no wearable datatype.

    The sensors may stand in a header row above the axes, in a `sensor` or `foot` column, or in an
    unnamed first column. In sensor data an unnamed first column holds samples or seconds.
    """
    options = options or TableOptions()
    given = options.header_row
    header_rows = (
        _header_rows(path) if given is None else given if isinstance(given, tuple) else None
    )
    if header_rows:
        options = options.model_copy(update={"header_row": header_rows})
    whole = _with_stored_index(
        open_table(path, options, known=() if header_rows else _known_names())
    )
    if by_sensor := _column_levels(whole, two_rows=bool(header_rows)):
        # The index is first in a CSV, and last in parquet.
        ends = (whole.columns[0], whole.columns[-1])[: 1 if header_rows else 2]
        index = [c for c in ends if all(c not in names for names in by_sensor.values())]
        labels = _row_labels(whole, index[0]) if index else {}
        return {sensor: _part(whole, labels, names) for sensor, names in by_sensor.items()}
    return _sensor_rows(whole) if is_wearable(whole.columns) else None


def _part(whole: SourceTable, labels: dict[str, str], names: dict[str, str]) -> SensorTable:
    return SensorTable(whole, {k: v for k, v in labels.items() if v not in names.values()} | names)


def _known_names() -> list[str]:
    schemas = [schema for schema in map(table_schema, datatype_names()) if schema.open_columns]
    return [*SENSOR_COLUMNS, *(name for schema in schemas for name in schema.columns)]


def _column_levels(whole: SourceTable, *, two_rows: bool) -> dict[str, dict[str, str]]:
    """For each sensor, the stored name of each of its columns and the column's own name."""
    found: dict[str, dict[str, str]] = {}
    for stored in whole.columns:
        if match := _TUPLE.fullmatch(stored):
            found.setdefault(match[1], {})[stored] = match[2]
        elif two_rows and " " in stored:
            sensor, name = stored.rsplit(" ", 1)
            found.setdefault(sensor, {})[stored] = name.lower()
    return {sensor: names for sensor, names in found.items() if inertial_columns(names.values())}


def _row_labels(whole: SourceTable, column: str) -> dict[str, str]:
    batch = next(whole.batches([column]), None)
    if batch is None or column not in whole.numeric:
        return {}
    return {column: row_label_name(batch.frame[column])}


def _sensor_rows(whole: SourceTable) -> dict[str | None, SourceTable]:
    names = {name: name for name in whole.columns}
    first = whole.columns[0]
    holders = [name for name in SENSOR_COLUMNS if name in names]
    if _UNNAMED.fullmatch(first) and first not in whole.numeric and not inertial_columns(names):
        holders.append(first)
    elif inertial_columns(names):
        index = [name for name in names if name.lower() in _LABELS or _UNNAMED.fullmatch(name)]
        labels = _row_labels(whole, index[-1]) if index else {}
        names |= {old: new for old, new in labels.items() if new not in names}
    sensors: dict[str | None, None] = {}
    for batch in whole.batches() if holders else ():
        sensors |= dict.fromkeys(batch.frame[holders[0]].unique(maintain_order=True))
        if len(sensors) > MOST_SENSORS:
            break
    if not 0 < len(sensors) <= MOST_SENSORS:
        return {None: SensorTable(whole, names)}
    del names[holders[0]]
    return {sensor: SensorTable(whole, names, (holders[0], sensor)) for sensor in sensors}
