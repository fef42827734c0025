"""Write one table as plain, flat parquet that says what it is."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path

import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq

from locostd.dataset.manifest import TableEntry, file_sha256
from locostd.standard.table_info import METADATA_KEY, TableInfo
from locostd.standard.tables import datatype_names, points_per_cycle, table_schema

_CYCLES_PER_ROW_GROUP = 400


def to_arrow(frame: pl.DataFrame) -> pa.Table:
    """With text in the oldest layout, which R and MATLAB know too."""
    table = frame.to_arrow(compat_level=pl.CompatLevel.oldest())
    fields = [f.with_type(pa.string()) if f.type == pa.large_string() else f for f in table.schema]
    return table.cast(pa.schema(fields))


def regroup(tables: Iterable[pa.Table], rows: int) -> Iterator[pa.Table]:
    """The same rows in pieces of `rows`. No rows at all give one empty piece."""
    held: list[pa.Table] = []
    count = pieces = 0
    for table in tables:
        held.append(table)
        count += table.num_rows
        while count >= rows:
            joined = pa.concat_tables(held)
            yield joined.slice(0, rows)
            held, count, pieces = [joined.slice(rows)], count - rows, pieces + 1
    if held and (count or not pieces):
        yield pa.concat_tables(held)


def row_groups(tables: Iterable[pa.Table]) -> Iterator[pa.Table]:
    """Pieces that hold whole cycles, so that a reader of one row group need not join two."""
    return regroup(tables, _CYCLES_PER_ROW_GROUP * points_per_cycle())


def write_parquet(
    folder: Path, name: str, info: TableInfo, groups: Iterator[pa.Table]
) -> TableEntry:
    """Write one row group for each of `groups` to `folder / name`."""
    first = next(groups)
    known = table_schema(info.datatype).columns if info.datatype in datatype_names() else {}
    units = {name: c.unit for name, c in known.items() if c.unit and name in first.column_names}
    units.update(info.units)
    claims = info.model_copy(update={"units": units}).model_dump_json(exclude_none=True)
    schema = first.schema.with_metadata({METADATA_KEY: claims})
    repetitive = [field.name for field in schema if not pa.types.is_floating(field.type)]
    path = folder / name
    path.parent.mkdir(parents=True, exist_ok=True)
    rows = 0
    with path.open("wb") as file:
        # Snappy, because every parquet reader has it.
        with pq.ParquetWriter(
            file, schema, compression="snappy", use_dictionary=repetitive
        ) as writer:
            for group in chain([first], groups):
                writer.write_table(group)
                rows += group.num_rows
        file.flush()
        os.fsync(file.fileno())
    return TableEntry(
        path=name,
        datatype=info.datatype,
        rows=rows,
        size_bytes=path.stat().st_size,
        sha256=file_sha256(path),
    )
