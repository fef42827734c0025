"""Take a table's columns as arrays, and give arrays back as the same kind of table, uncopied."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, TypeVar

import numpy as np

from locostd.numeric.arrays import Floats
from locostd.standard.spelling import did_you_mean

# pandas or polars. Neither is imported unless the caller's table is one of its own.
Frame = TypeVar("Frame")


def _library(df: object) -> str:
    for kind in type(df).__mro__:
        library = kind.__module__.partition(".")[0]
        if library in ("pandas", "polars") and kind.__name__ in ("DataFrame", "LazyFrame"):
            return library
    raise TypeError(f"Expected a pandas or polars DataFrame, and got {type(df).__name__}.")


def read_columns(df: Any, names: Sequence[str]) -> list[Floats]:
    """The columns as floats, with NaN for null."""
    is_polars = _library(df) == "polars"
    present = df.collect_schema().names() if is_polars else list(df.columns)
    for name in names:
        if name not in present:
            hint = did_you_mean(str(name), [str(column) for column in present])
            raise KeyError(f"The table has no column {name!r}.{hint}")
        if present.count(name) > 1 or list(names).count(name) > 1:
            raise ValueError(f"The column {name!r} occurs twice.")
    if is_polars and hasattr(df, "collect"):
        df = df.select(names).collect()
    return [_floats(df[name], is_polars) for name in names]


def _floats(column: Any, is_polars: bool) -> Floats:
    # Dates and durations would cast without complaint, to a count of some tiny unit.
    if column.dtype.is_temporal() if is_polars else column.dtype.kind in "mM":
        raise ValueError(f"The column {column.name!r} holds {column.dtype}. Give it in seconds.")
    try:
        if is_polars:
            return np.asarray(column.to_numpy(), dtype=np.float64)
        if column.dtype == np.float64:
            return np.asarray(column)
        return np.asarray(column.to_numpy(dtype=np.float64, na_value=np.nan))
    except (TypeError, ValueError):
        raise ValueError(f"The column {column.name!r} does not hold numbers.") from None


def table_like(df: Frame, names: Sequence[str], columns: Sequence[Floats]) -> Frame:
    data = dict(zip(names, columns, strict=True))
    table: Any
    if _library(df) == "pandas":
        import pandas as pd

        table = pd.DataFrame(data, copy=False)
    else:
        import polars as pl

        table = pl.LazyFrame(data) if isinstance(df, pl.LazyFrame) else pl.DataFrame(data)
    result: Frame = table
    return result


def take_rows(df: Frame, rows: slice) -> Frame:
    table: Any = df
    taken: Frame = (
        table.iloc[rows]
        if _library(df) == "pandas"
        else table.slice(rows.start, rows.stop - rows.start)
    )
    return taken
