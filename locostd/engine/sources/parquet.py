"""A parquet file, or a folder of parts, streamed page by page however large its row groups."""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from itertools import accumulate, starmap
from pathlib import Path
from typing import Any

import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
from pydantic import ValidationError

from locostd.engine.sources.source import Header, Source, stored_columns
from locostd.reading.faults import FileFault, damaged, excerpt
from locostd.reading.header import repeated_names
from locostd.reading.limits import limits
from locostd.reading.parquet import (
    Part,
    check_parquet,
    is_stored_index,
    parquet_faults,
    parquet_parts,
    plain_types,
)
from locostd.rules import Table
from locostd.standard.table_info import FORMAT_VERSION, METADATA_KEY, TableInfo

_READ_BYTES = 1 << 16  # without a buffer, pyarrow loads each column of a row group whole
# With this many in a batch, reading outweighs the rules, and so must use several cores itself.
_MANY_GROUPS = 16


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
                if sum(self._group_rows[-1]) != footer.num_rows:
                    raise pa.ArrowInvalid("its footer gives two numbers of rows")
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
            groups = {}
            for group, size in enumerate(group_rows):
                if row >= start and size:
                    groups[group] = size
                row += size
            if groups:
                yield from self._read(part, groups, names, rows)

    def _read(
        self, part: Part, groups: dict[int, int], names: list[str], rows: int
    ) -> Iterator[pl.DataFrame]:
        """`groups` has the size of each row group to read."""
        given = 0
        try:
            for frame in self._frames(part, groups, names, rows, as_codes=True):
                given += frame.height
                yield frame
                del frame  # or it would live on while the next is read
        except FileFault:
            # pyarrow cannot give codes for text in the delta encodings, which Spark and DuckDB
            # use in version 2 files. If the file is damaged instead, this fails as well.
            again = 0
            for frame in self._frames(part, groups, names, rows, as_codes=False):
                again += frame.height
                if again > given:
                    yield frame.tail(again - given)
                    given = again
        if given != sum(groups.values()):
            raise damaged(
                part.path, "parquet", ValueError("it has fewer rows than its footer says")
            )

    def _frames(
        self, part: Part, groups: dict[int, int], names: list[str], rows: int, *, as_codes: bool
    ) -> Iterator[pl.DataFrame]:
        frame = partial(_frame, part, names)
        streamed = max(groups.values()) > rows * 3 // 2
        buffer_size = _READ_BYTES if streamed else 0
        with self._open(part, buffer_size=buffer_size) as file:
            fields = [field for field in file.schema_arrow if field.name in names]
            text = [field.name for field in fields if as_codes and _is_text(field.type)]
            others = [field.name for field in fields if field.name not in text]
            options = {"metadata": file.metadata, "buffer_size": buffer_size}
            with self._open(part, read_dictionary=text, **options) as coded:
                if streamed:
                    yield from starmap(frame, _stream(file, coded, [*groups], others, text, rows))
                    return
                for some, size in _bundles(groups, rows):
                    yield frame(size, _read_whole(coded, some, others + text))

    @contextmanager
    def _open(self, part: Part, **options: Any) -> Iterator[Any]:
        options.setdefault("metadata", self._footer)
        # Opened here, so that pyarrow does not read the name as a URL or expand a `~` in it.
        with parquet_faults(part.path), pa.OSFile(str(part.path)) as handle:
            yield pq.ParquetFile(
                handle, pre_buffer=False, page_checksum_verification=True, **options
            )


def _is_text(arrow_type: Any) -> bool:
    kinds = pa.types.is_string, pa.types.is_large_string, pa.types.is_string_view
    values = arrow_type.value_type if pa.types.is_dictionary(arrow_type) else arrow_type
    return any(is_kind(values) for is_kind in kinds)


def _bundles(groups: dict[int, int], rows: int) -> Iterator[tuple[list[int], int]]:
    """Adjoining row groups that just reach this many rows, and how many they have."""
    held, count = [], 0
    for group, size in groups.items():
        held.append(group)
        count += size
        if count >= rows:
            yield held, count
            held, count = [], 0
    if held:
        yield held, count


def _read_whole(file: Any, groups: list[int], names: list[str]) -> dict[str, Any]:
    if len(groups) >= _MANY_GROUPS:
        table = file.read_row_groups(groups, names, use_threads=True)
        return {name: _in_one_piece(table.column(name)) for name in names}
    # Read together, each column would hold page buffers of its own: thrice the memory, and half
    # as much time again.
    return {
        name: _in_one_piece(file.read_row_groups(groups, [name], use_threads=False).column(name))
        for name in names
    }


def _stream(
    file: Any, coded: Any, groups: list[int], others: list[str], text: list[str], rows: int
) -> Iterator[tuple[int, dict[str, Any]]]:
    """Page by page, for row groups that are too large to hold."""
    # Text is read as each row group's dictionary, which ends a batch at every row group.
    # Numbers have a reader of their own, so that they arrive in one piece.
    words = coded.iter_batches(rows, groups, text, use_threads=False)
    for batch in file.iter_batches(rows, groups, others, use_threads=False):
        arrays = dict(zip(batch.schema.names, batch.columns, strict=True))
        if text:
            held: list[Any] = []
            while sum(some.num_rows for some in held) < batch.num_rows:
                held.append(next(words, None))
                if held[-1] is None:
                    raise pa.ArrowInvalid("its columns differ in length")
            table = pa.Table.from_batches(held)
            arrays |= {name: _in_one_piece(table.column(name)) for name in text}
        yield batch.num_rows, arrays
        del batch, arrays  # or they would live on while the next are read


def _in_one_piece(column: Any) -> Any:
    return column.chunk(0) if column.num_chunks == 1 else column.combine_chunks()


def _frame(part: Part, names: list[str], size: int, arrays: dict[str, Any]) -> pl.DataFrame:
    return pl.DataFrame(
        [
            _column(name, arrays[name])
            if name in arrays
            else pl.Series(name, [part.partition[name]], pl.String).new_from_index(0, size)
            for name in names
        ]
    )


def _no_rows(part: Part, file: Any) -> pl.DataFrame:
    schema = file.schema_arrow
    limits().columns.check(len(schema), part.path)
    if repeated := [name for name, count in Counter(schema.names).items() if count > 1]:
        raise repeated_names(part.path, repeated)
    # fastparquet calls an unnamed index `index`.
    own_index = b'"index_columns": ["index"]' in (schema.metadata or {}).get(b"pandas", b"")
    fields = (
        field
        for field in schema
        if not is_stored_index(field.name) and not (own_index and field.name == "index")
    )
    frame = pl.DataFrame([_column(field.name, pa.nulls(0, field.type)) for field in fields])
    extra = (name for name in part.partition if name not in frame)
    return frame.hstack([pl.Series(name, dtype=pl.String) for name in extra])


def _column(name: str, array: Any) -> pl.Series:
    """An Arrow array with a plain type. Text is decoded once for each distinct value."""
    if not pa.types.is_primitive(array.type):
        array.validate(full=True)  # polars trusts that text is UTF-8, and aborts where it is not
    if pa.types.is_dictionary(array.type):
        indices = array.indices  # polars gathers by unsigned numbers without converting them
        places = _series(name, indices.view(pa.uint32()) if indices.type == pa.int32() else indices)
        words = _series(name, array.dictionary)
        if words.dtype == pl.String:
            return words.cast(pl.Categorical)[places]
        column = words.gather(places)
    else:
        column = _series(name, array)
    return column if column.dtype == pl.Float64 else plain_types(column.to_frame()).to_series()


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
