"""The few operations that differ between a pandas and a polars table."""

from __future__ import annotations

import sys
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import polars as pl

from locostd.errors import LocostdError


class ValidationError(LocostdError):
    """An object does not have the structure of the datatype that it was taken for."""


def is_pandas(table: object) -> bool:
    # Nobody can hold a pandas table without having imported pandas, so we never need to.
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(table, pandas.DataFrame)


def column_levels(table: Any) -> Any:
    return table.columns.nlevels if is_pandas(table) else 1


def column_names(table: Any) -> Any:
    """The names, in a collection that is quick to search. Copying pandas' own costs more."""
    return table.collect_schema() if isinstance(table, pl.LazyFrame) else table.columns


def index_names(table: Any) -> list[Any]:
    return list(table.index.names) if is_pandas(table) else []


def eager(table: Any) -> Any:
    return table.collect() if isinstance(table, pl.LazyFrame) else table


def like(original: Any, table: Any) -> Any:
    """`table`, made lazy again if `original` was."""
    return table.lazy() if isinstance(original, pl.LazyFrame) else table


def column(table: Any, name: str) -> Any:
    """One column. In polars NaN becomes null, so that it compares as it does in pandas."""
    if is_pandas(table):
        return table[name]
    series = (table.select(name).collect() if isinstance(table, pl.LazyFrame) else table)[name]
    return series.fill_nan(None) if series.dtype.is_float() else series


def key_column(table: Any, name: str) -> Any:
    """One index level, or else one column."""
    return table.index.get_level_values(name) if name in index_names(table) else column(table, name)


def holds(comparison: Any) -> Any:
    """A comparison of columns as a NumPy mask, false where a value is missing."""
    if isinstance(comparison, pl.Series):
        return comparison.fill_null(False).to_numpy()
    return comparison.to_numpy(dtype=bool, na_value=False)


def is_missing(series: Any) -> Any:
    return holds(series.is_null() if isinstance(series, pl.Series) else series.isna())


def is_unique(series: Any) -> bool:
    """Whether every value is there, once."""
    if isinstance(series, pl.Series):
        return not series.has_nulls() and series.n_unique() == len(series)
    return bool(series.is_unique and not series.hasnans)


def rows(table: Any, mask: Any) -> Any:
    return table[mask] if is_pandas(table) else table.filter(mask)


def complete_rows(table: Any) -> Any:
    if is_pandas(table):
        return table.dropna()
    return table.fill_nan(None).drop_nulls()


def with_columns(table: Any, columns: Mapping[str, Any]) -> Any:
    return table.assign(**columns) if is_pandas(table) else table.with_columns(**columns)


def set_correct_index(
    df: Any, index_cols: Iterable[Hashable], drop_false_index_cols: bool = True
) -> Any:
    """`df` with exactly `index_cols` as its index, whether they were columns or index levels.

    Other index levels are dropped, or become columns if `drop_false_index_cols` is false. polars
    has no index, so a polars table is only checked for the columns and comes back as it is.
    """
    wanted = list(index_cols)
    index = getattr(df, "index", None)
    levels = [] if index is None else list(index.names)
    if levels == wanted:
        return df
    known = [*levels, *column_names(df)]
    if missing := [name for name in wanted if name not in known]:
        raise ValidationError(
            f"The table lacks {listed(missing)}, as a column or in its index."
            f" It has {listed([name for name in known if name is not None])}."
        )
    if not is_pandas(df):
        return df
    others = [position for position, name in enumerate(levels) if name not in wanted]
    flat = df.reset_index(level=others, drop=drop_false_index_cols) if others else df
    return (flat.reset_index() if len(others) < len(levels) else flat).set_index(wanted)


def listed(names: Iterable[object]) -> str:
    return ", ".join(map(str, names)) or "no columns"
