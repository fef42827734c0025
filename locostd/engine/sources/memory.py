"""A table in memory: polars (eager or lazy), pandas or Arrow."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import polars as pl

from locostd.engine.sources.source import Header, Source, stored_columns
from locostd.errors import UsageError
from locostd.reading.header import repeated_names
from locostd.reading.parquet import is_stored_index, plain_types
from locostd.rules import Table
from locostd.standard.table_info import METADATA_KEY


class FrameSource(Source):
    def __init__(self, data: Any) -> None:
        info, info_fault = None, None
        if _library(data) == "pandas":
            data = _from_pandas(data)
        elif _library(data) == "pyarrow":
            from locostd.engine.sources.parquet import read_info

            _check_names(data.schema.names)
            stored = (data.schema.metadata or {}).get(METADATA_KEY.encode())
            info, info_fault = read_info(None, stored)
            data = pl.DataFrame(data)
        elif not isinstance(data, pl.DataFrame | pl.LazyFrame):
            data = pl.DataFrame(data)
        self.frame: pl.DataFrame | pl.LazyFrame = data
        schema = data.collect_schema()
        # Only a few rows can show whether bytes are text; the other types need none.
        sample = (
            data.lazy().head(9).collect()
            if pl.Binary in schema.dtypes()
            else pl.DataFrame(schema=schema)
        )
        super().__init__(Header(dict(plain_types(sample).schema), info, info_fault))

    def chunks(self, table: Table, rows: int, start: int = 0) -> Iterator[pl.DataFrame]:
        names = stored_columns(table)
        if isinstance(self.frame, pl.DataFrame):
            frames = self.frame[names].iter_slices(rows)
        else:
            frames = self.frame.collect_batches(chunk_size=rows)
        return (plain_types(frame[names]) for frame in frames)


def is_table(data: Any) -> bool:
    """Whether this is one table in memory, or a dict of them by sensor."""
    if isinstance(data, Mapping):
        return bool(data) and all(is_table(v) and not isinstance(v, Mapping) for v in data.values())
    kinds = {kind.__name__ for kind in type(data).__mro__}
    return not kinds.isdisjoint(
        {"DataFrame", "LazyFrame", "Table", "RecordBatch", "RecordBatchReader"}
    ) and (_library(data) is not None or hasattr(data, "__arrow_c_stream__"))


def _library(data: Any) -> str | None:
    homes = (kind.__module__.partition(".")[0] for kind in type(data).__mro__)
    return next((home for home in homes if home in ("polars", "pandas", "pyarrow")), None)


def _check_names(names: list[str]) -> None:
    if repeated := [name for name, count in Counter(names).items() if count > 1]:
        raise repeated_names(Path(), repeated)


def _from_pandas(frame: Any) -> pl.DataFrame:
    """Named index levels become columns. A column of mixed kinds becomes text."""
    import pyarrow as pa

    if frame.columns.nlevels > 1:
        raise UsageError("The frame has several levels of columns that are not sensors and axes.")
    _check_names([str(name) for name in frame.columns])
    levels = [name for name in frame.index.names if name is not None and name not in frame.columns]
    columns = []
    for name, values in (*((n, frame.index.get_level_values(n)) for n in levels), *frame.items()):
        if is_stored_index(str(name)):
            continue
        try:
            array = pa.array(values, from_pandas=True)
        except (pa.ArrowException, OverflowError):
            cells = zip(values, values.isna(), strict=True)
            array = pa.array([None if missing else str(cell) for cell, missing in cells])
        columns.append(pl.Series(str(name), array))
    return pl.DataFrame(columns)
