"""Store a sheet, a MATLAB table or a text file as parquet, with no cell lost."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path

import polars as pl
import pyarrow.parquet as pq

from locostd.dataset.parquet import row_groups, to_arrow
from locostd.mending.log import LOG_KEY, Log, read_beside
from locostd.reading.table import SourceTable
from locostd.rules.table import ColumnType

_EXACT_DIGITS = 15


def store_as_parquet(
    table: SourceTable, kinds: Mapping[str, ColumnType], names: Mapping[str, str], target: Path
) -> None:
    """`kinds` are the standard's types. A column stays text if any cell does not fit its type."""
    flags = {name for name, kind in kinds.items() if kind == "bool"}
    whole = {name for name, kind in kinds.items() if kind == "int"}
    others = table.numeric - kinds.keys()
    for batch in table.batches() if others else ():
        # 007 and a long serial number are labels.
        label = rf"^[-+]?(?:0\d+|\d{{{_EXACT_DIGITS + 1},}})$"
        others -= {name for name in others if batch.frame[name].str.contains(label).any()}
    numbers = {name for name, kind in kinds.items() if kind == "float"} | whole | others
    whole |= others
    for batch in table.batches(frozenset(numbers), frozenset(flags)):
        numbers, flags = numbers - batch.unparsed.keys(), flags - batch.unparsed.keys()
        whole = {name for name in whole & numbers if _is_whole(batch.frame[name])}

    def typed(frame: pl.DataFrame) -> pl.DataFrame:
        empty = [name for name, kind in kinds.items() if kind == "text"]
        frame = frame.with_columns(pl.col(empty).fill_null("")) if empty else frame
        return frame.cast(dict.fromkeys(whole, pl.Int64)).rename(names)

    frames = (batch.frame for batch in table.batches(numbers, flags))
    first = next(frames, None)
    first = table.read(numbers, flags).frame if first is None else first
    schema = to_arrow(typed(first)).schema
    if mends := read_beside(table.path):
        schema = schema.with_metadata({LOG_KEY: Log(mends=mends).to_json()})
    with target.open("wb") as file, pq.ParquetWriter(file, schema) as writer:
        for group in row_groups(to_arrow(typed(f)) for some in ([first], frames) for f in some):
            writer.write_table(group)


def _is_whole(numbers: pl.Series) -> bool:
    return bool(((numbers % 1 == 0) & (numbers.abs() < 10**_EXACT_DIGITS)).all())
