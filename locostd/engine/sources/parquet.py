"""A parquet file, or a folder of parts, streamed page by page however large its row groups."""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import accumulate
from pathlib import Path
from typing import Any

import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
from pydantic import ValidationError

from locostd.engine.sources.source import Header, Source, stored_columns
from locostd.reading.faults import FileFault, excerpt
from locostd.reading.header import repeated_names
from locostd.reading.limits import limits
from locostd.reading.parquet import Part, check_parquet, parquet_faults, parquet_parts, plain_types
from locostd.rules import Table
from locostd.standard.table_info import FORMAT_VERSION, METADATA_KEY, TableInfo

_READ_BYTES = 1 << 16  # without a buffer, pyarrow loads each column of a row group whole


class ParquetSource(Source):
    def __init__(self, path: Path) -> None:
        self._parts = parquet_parts(path)
        self._group_rows: list[list[int]] = []
        self._footer: Any = None
        empties, stored_info = [], None
        for part in self._parts:
            check_parquet(part.path)
            with self._open(part) as file:
                empties.append(_no_rows(part, file))
                footer = file.metadata
                groups = range(footer.num_row_groups)
                self._group_rows.append([footer.row_group(i).num_rows for i in groups])
                stored_info = stored_info or (footer.metadata or {}).get(METADATA_KEY.encode())
            if odd := set(empties[0].columns) ^ set(empties[-1].columns):
                cause = f"The column {excerpt(min(odd))} is in some parts of the table only."
                raise FileFault(part.path, "unreadable", cause, fix="Export the table again.")
        if len(self._parts) == 1:
            self._footer = footer  # with thousands of row groups it is slow to parse again
        with parquet_faults(path):
            joined = empties[0] if len(empties) == 1 else pl.concat(empties, how="diagonal_relaxed")
        sizes = [rows for part_rows in self._group_rows for rows in part_rows if rows]
        info, info_fault = read_info(path, stored_info)
        entry_rows = tuple(accumulate(sizes[:-1], initial=0))
        super().__init__(Header(dict(joined.schema), info, info_fault, entry_rows=entry_rows))

    def chunks(self, table: Table, rows: int, start: int = 0) -> Iterator[pl.DataFrame]:
        names = stored_columns(table)
        row = 0
        for part, group_rows in zip(self._parts, self._group_rows, strict=True):
            groups = []
            for group, size in enumerate(group_rows):
                if row >= start and size:
                    groups.append(group)
                row += size
            if groups:
                yield from self._read(part, groups, names, rows)

    def _read(
        self, part: Part, groups: list[int], names: list[str], rows: int
    ) -> Iterator[pl.DataFrame]:
        with self._open(part) as file:
            footer = file.metadata
            held = [field for field in file.schema_arrow if field.name in names]
            text = [field.name for field in held if _is_text(field.type)]
            others = [field.name for field in held if field.name not in text]
            # Text is read as each row group's dictionary, which ends a batch at every row group.
            # Numbers have a reader of their own, so that they arrive in one piece.
            with self._open(part, metadata=footer, read_dictionary=text) as coded:
                words = coded.iter_batches(rows, groups, text, use_threads=False)
                for batch in file.iter_batches(rows, groups, others, use_threads=False):
                    columns = _columns(batch)
                    if text:
                        columns |= _columns(_next_rows(words, batch.num_rows))
                    for name in set(names) - set(columns):
                        value = pl.Series(name, [part.partition[name]], pl.String)
                        columns[name] = value.new_from_index(0, batch.num_rows)
                    yield pl.DataFrame([columns[name] for name in names])

    @contextmanager
    def _open(self, part: Part, **options: Any) -> Iterator[Any]:
        options.setdefault("metadata", self._footer)
        # Opened here, so that pyarrow does not read the name as a URL or expand a `~` in it.
        with parquet_faults(part.path), pa.OSFile(str(part.path)) as handle:
            yield pq.ParquetFile(handle, buffer_size=_READ_BYTES, pre_buffer=False, **options)


def _is_text(arrow_type: Any) -> bool:
    kinds = pa.types.is_string, pa.types.is_large_string, pa.types.is_string_view
    values = arrow_type.value_type if pa.types.is_dictionary(arrow_type) else arrow_type
    return any(is_kind(values) for is_kind in kinds)


def _next_rows(batches: Iterator[Any], rows: int) -> Any:
    """One record batch of this many rows, from batches that end there or sooner."""
    held = []
    while rows > 0:
        held.append(next(batches))
        rows -= held[-1].num_rows
    return (
        held[0] if len(held) == 1 else pa.Table.from_batches(held).combine_chunks().to_batches()[0]
    )


def _no_rows(part: Part, file: Any) -> pl.DataFrame:
    schema = file.schema_arrow
    limits().columns.check(len(schema), part.path)
    if repeated := [name for name, count in Counter(schema.names).items() if count > 1]:
        raise repeated_names(part.path, repeated)
    nothing = pa.record_batch([pa.nulls(0, field.type) for field in schema], schema.names)
    frame = pl.DataFrame(list(_columns(nothing).values()))
    extra = (name for name in part.partition if name not in frame)
    return frame.hstack([pl.Series(name, dtype=pl.String) for name in extra])


def _columns(batch: Any) -> dict[str, pl.Series]:
    """An Arrow record batch with plain types. Text is decoded once for each distinct value."""
    coded, others = {}, []
    for name, array in zip(batch.schema.names, batch.columns, strict=True):
        if not pa.types.is_dictionary(array.type):
            others.append(_series(name, array))
            continue
        words = _series(name, array.dictionary)
        if words.dtype == pl.String:
            coded[name] = words.cast(pl.Categorical).gather(_series(name, array.indices))
        else:
            others.append(words.gather(_series(name, array.indices)))
    columns = {column.name: column for column in plain_types(pl.DataFrame(others))} | coded
    return {name: columns[name] for name in batch.schema.names if name in columns}


def _series(name: str, array: Any) -> pl.Series:
    # Given the array itself, polars imports pyarrow.compute, a twentieth of a small file's time.
    exporter: Any = _Exporter(array)
    return pl.Series(exporter).alias(name)


class _Exporter:
    def __init__(self, array: Any) -> None:
        self.__arrow_c_array__ = array.__arrow_c_array__


def read_info(path: Path | None, stored: bytes | None) -> tuple[TableInfo | None, str | None]:
    """What a table says about itself, or else why that cannot be used."""
    if stored is None:
        return None, None
    try:
        content = json.loads(stored)
    except (ValueError, RecursionError):
        return None, "it is not JSON"
    version = content.get("format_version") if isinstance(content, dict) else None
    if isinstance(version, int) and version > FORMAT_VERSION:
        from locostd.dataset.manifest import NewerFormatError

        cause = f"It has format version {version}, and this locostd reads up to {FORMAT_VERSION}."
        raise NewerFormatError(path, cause, fix="Upgrade locostd.")
    try:
        return TableInfo.model_validate(content), None
    except ValidationError as error:
        first = error.errors()[0]
        return None, excerpt(f"{'.'.join(map(str, first['loc']))}: {first['msg']}".strip(": "), 120)
