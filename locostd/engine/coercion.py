"""Give stored rows the standard's types, and set aside the values that do not fit."""

from __future__ import annotations

import math
from itertools import chain

import numpy as np
import polars as pl

from locostd.rules import Batch, Table
from locostd.rules.table import ColumnType

_TRUTH = {"true": True, "false": False, "1": True, "0": False, "1.0": True, "0.0": False}


def to_batch(table: Table, stored: pl.DataFrame, first_row: int, previous: pl.DataFrame) -> Batch:
    """`stored` and `previous`, the row before it if there is one, have the file's own names."""
    rows = np.arange(first_row, first_row + stored.height)
    batch = Batch(table, stored, rows, previous)
    batch.frame = _coerce_all(table, stored, batch)
    if not _is_as_typed(previous, batch.frame):
        before = zip(_coerce_all(table, previous, None), batch.frame.dtypes, strict=True)
        batch.previous = pl.DataFrame([column.cast(dtype) for column, dtype in before])
    return batch


def _is_as_typed(row: pl.DataFrame, typed: pl.DataFrame) -> bool:
    """Whether a row needs no change. To coerce one row costs a third as much as a whole batch."""
    alike = row.columns == typed.columns and row.dtypes == typed.dtypes
    return alike and {None, math.inf, -math.inf}.isdisjoint(chain(*row.rows()))


def typed_columns(table: Table, stored: pl.DataFrame, names: tuple[str, ...]) -> pl.DataFrame:
    """Just these columns, under today's names and with the standard's types."""
    raws = {name: stored.get_column(table.stored_names[name]) for name in names}
    return pl.DataFrame([_typed(table, name, raw) for name, raw in raws.items()])


def _typed(table: Table, name: str, raw: pl.Series) -> pl.Series:
    kind = table.columns[name]
    # A lab table's long labels are only ever compared, which is far quicker on their codes.
    keep = kind == "text" and table.schema.variables and raw.dtype == pl.Categorical
    column = raw if keep else _coerce(raw, kind)
    return column if column.name == name else column.alias(name)


def _coerce_all(table: Table, stored: pl.DataFrame, batch: Batch | None) -> pl.DataFrame:
    columns = []
    for name, kind in table.columns.items():
        raw = stored.get_column(table.stored_names[name])
        column = _typed(table, name, raw)
        missing = column.null_count()
        if batch is not None and missing > raw.null_count():
            unreadable = (column.is_null() & ~_is_blank(raw)).to_numpy()
            if unreadable.any():
                batch.unreadable[name] = unreadable, raw
        if kind == "float":
            column, missing = _finite_or_nan(column, batch)
        if batch is not None and missing:
            batch.missing[name] = missing
        columns.append(column)
    return pl.DataFrame(columns)


def _finite_or_nan(column: pl.Series, batch: Batch | None) -> tuple[pl.Series, int]:
    """The column in one piece, with NaN for null and infinity, and how many NaN that makes."""
    values = column.to_numpy()
    finite = np.isfinite(values)
    if finite.all():
        if batch is not None:
            values.flags.writeable = False
            batch.arrays[column.name] = values
        return (column if column.n_chunks() == 1 else pl.Series(column.name, values)), 0
    infinite = np.isinf(values)
    if infinite.any():
        if batch is not None:
            batch.infinite[column.name] = infinite, values
        values = np.where(infinite, np.nan, values)
    return pl.Series(column.name, values), len(values) - int(np.count_nonzero(finite))


def _is_blank(raw: pl.Series) -> pl.Series:
    if raw.dtype.is_float():
        return raw.is_nan().fill_null(True)
    if raw.dtype in (pl.String, pl.Categorical, pl.Enum):
        plain = raw.cast(pl.String).str.strip_chars().str.to_lowercase()
        return plain.is_in(["", "nan"]).fill_null(True)
    return raw.is_null()


def _coerce(raw: pl.Series, kind: ColumnType) -> pl.Series:
    """Null stands for whatever does not fit."""
    target = {"text": pl.String, "int": pl.Int64, "float": pl.Float64, "bool": pl.Boolean}[kind]
    if raw.dtype == target:
        return raw
    if raw.dtype in (pl.Categorical, pl.Enum):
        return _coerce(raw.cast(pl.String), kind)
    if kind == "text" or raw.dtype in (pl.Boolean, pl.Null):
        return pl.Series(raw.name, dtype=target).extend_constant(None, len(raw))
    if kind == "bool":
        words = raw.cast(pl.String).str.strip_chars().str.to_lowercase()
        return words.replace_strict(_TRUTH, default=None, return_dtype=pl.Boolean)
    if kind == "int" and raw.dtype.is_integer():
        return raw.cast(pl.Int64, strict=False)
    numbers = raw.cast(pl.Float64, strict=False)
    if raw.dtype == pl.String and numbers.null_count() > raw.null_count():
        numbers = raw.str.strip_chars().cast(pl.Float64, strict=False)
    if kind == "float":
        return numbers
    whole = numbers.cast(pl.Int64, strict=False)
    return whole.set((whole != numbers).fill_null(False), None)
