"""A parquet file or a folder of parts, written again with its types, metadata and compression."""

from __future__ import annotations

import contextlib
import json
import shutil
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, groupby
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from locostd.errors import SourceError
from locostd.mending.files.patches import Patch, Revision, Stretch
from locostd.mending.files.sorting import in_order
from locostd.mending.log import LOG_KEY, parse_log, with_mends
from locostd.mending.outcome import Mend
from locostd.reading.parquet import Part, parquet_parts
from locostd.rules.batch import Integers
from locostd.standard.tables import points_per_cycle

_VALUES_AT_ONCE = 4_800_000
_MOST_ROWS = 300_000
# Checksums and summaries of the parts, which Spark and Dask do without.
_STALE = (".crc", "_metadata")


@dataclass(frozen=True)
class _Stored:
    part: Part
    first: int
    rows: int
    schema: Any
    metadata: dict[bytes, bytes]
    compression: str


class ParquetFile:
    """`datatype` is what a file without claims will claim to be; None adds no claims."""

    def __init__(self, path: Path, datatype: str | None) -> None:
        self.path = path
        self._datatype = datatype
        self._parts: list[_Stored] = []
        first = 0
        for part in parquet_parts(path):
            self._parts.append(_describe(part, first))
            first += self._parts[-1].rows
        self.names: list[str] = self._parts[0].schema.names
        self.log = parse_log(path, self._parts[0].metadata.get(LOG_KEY)).mends

    def _blocks(self) -> list[list[_Stored]]:
        alike = groupby(self._parts, lambda stored: (stored.part.partition, stored.schema))
        return [list(parts) for _, parts in alike]

    def borders(self) -> list[int]:
        """No row may move across these positions, where the partition or the types change."""
        return list(accumulate(sum(part.rows for part in block) for block in self._blocks()))[:-1]

    def write(self, target: Path, revision: Revision, mends: Sequence[Mend]) -> None:
        patches = _Queue(iter(revision.stretches))
        for block in self._blocks():
            tables = (table for stored in block for table in _read(stored))
            if revision.moves is not None:
                tables = _moved(tables, block[0].first, revision, target.parent)
            rows = _Rows(tables)
            for stored in block:
                metadata = with_mends(
                    stored.metadata, [*self.log, *mends], mends, self._datatype, revision.renames
                )
                schema = _revised(stored.schema, metadata, revision)
                draft = target.with_name(f"{target.name}.part")
                partition = _write(draft, stored, schema, rows, patches)
                place = target / self._name_of(stored, partition, revision)
                if place.exists():
                    cause = "Two of its parts would get one name."
                    raise SourceError(self.path, cause, fix="Join the parts first.")
                place.parent.mkdir(parents=True, exist_ok=True)
                draft.rename(place)
        for other in self.path.iterdir() if self.path.is_dir() else ():
            ours = any(other == stored.part.path for stored in self._parts)
            if other.is_file() and not ours and not other.name.endswith(_STALE):
                shutil.copyfile(other, target / other.name)

    def _name_of(self, stored: _Stored, partition: dict[str, str], revision: Revision) -> Path:
        steps = list(stored.part.path.relative_to(self.path).parts)
        for at, step in enumerate(steps[:-1]):
            key, equals, value = step.partition("=")
            if equals and (name := unquote(key)) in partition:
                value = quote(partition[name], safe="")
            steps[at] = f"{revision.renames.get(unquote(key), key)}={value}" if equals else step
        return Path(*steps)


def _describe(part: Part, first: int) -> _Stored:
    with pa.OSFile(str(part.path)) as handle:
        file = pq.ParquetFile(handle)
        footer, schema = file.metadata, file.schema_arrow
    metadata = {**(schema.metadata or {}), **(footer.metadata or {})}
    metadata.pop(b"ARROW:schema", None)
    codec = footer.row_group(0).column(0).compression if footer.num_row_groups else "SNAPPY"
    codec = codec if codec in ("GZIP", "BROTLI", "ZSTD", "LZ4") else "SNAPPY"
    return _Stored(part, first, footer.num_rows, schema, metadata, codec)


def _rows_at_once(schema: Any) -> int:
    rows = min(_MOST_ROWS, _VALUES_AT_ONCE // len(schema))
    return max(1, rows // points_per_cycle()) * points_per_cycle()


def _read(stored: _Stored) -> Iterator[pa.Table]:
    with pa.OSFile(str(stored.part.path)) as handle:
        file = pq.ParquetFile(handle, buffer_size=1 << 16, pre_buffer=False)
        for batch in file.iter_batches(_rows_at_once(stored.schema), use_threads=False):
            yield pa.Table.from_batches([batch])


def _moved(tables: Iterable[pa.Table], first: int, revision: Revision, scratch: Path) -> Any:
    def pieces(row: int) -> Iterator[tuple[pa.Table, Integers]]:
        assert revision.moves is not None
        for table in tables:
            plain = pa.schema(field.with_type(_takeable(field.type)) for field in table.schema)
            yield table.cast(plain), revision.moves.of(np.arange(row, row + len(table)))
            row += len(table)

    return in_order(pieces(first), scratch)


def _takeable(kind: Any) -> Any:
    """Arrow cannot pick rows from its view types."""
    views = {pa.string_view(): pa.large_string(), pa.binary_view(): pa.large_binary()}
    return views.get(kind, kind)


class _Rows:
    """A stream of tables, from which any number of rows is taken."""

    def __init__(self, tables: Iterator[pa.Table]) -> None:
        self._tables = tables
        self._held: list[pa.Table] = []

    def take(self, count: int) -> pa.Table:
        while sum(map(len, self._held)) < count:
            self._held.append(next(self._tables))
        joined = pa.concat_tables(self._held)
        self._held = [joined.slice(count)] if len(joined) > count else []
        return joined.slice(0, count)


class _Queue:
    """Patches, cut at the positions where the file's own pieces end."""

    def __init__(self, stretches: Iterator[Stretch]) -> None:
        self._stretches = stretches
        self._held: deque[Stretch] = deque()

    def between(self, start: int, end: int) -> Iterator[Patch]:
        while self._held and self._held[0].last < start:
            self._held.popleft()
        while not self._held or self._held[-1].last < end - 1:
            if (stretch := next(self._stretches, None)) is None:
                break
            self._held.append(stretch)
        for patch in (patch for stretch in self._held for patch in stretch.patches):
            low, high = np.searchsorted(patch.positions, (start, end)).tolist()
            if low < high:
                values = patch.values if isinstance(patch.values, str) else patch.values[low:high]
                yield Patch(patch.column, patch.positions[low:high] - start, values)


def _wide_enough(kind: Any, name: str, revision: Revision) -> Any:
    """A column keeps its type, unless the new values do not fit in it."""
    if name not in revision.largest:
        return kind
    if pa.types.is_dictionary(kind):
        plain = kind.value_type
        return kind if _takeable(plain) in (pa.string(), pa.large_string()) else pa.float64()
    if pa.types.is_integer(kind) and name not in revision.fractional:
        fits = revision.largest[name] <= np.iinfo(kind.to_pandas_dtype()).max
        return kind if fits else pa.int64()
    keeps = (pa.float32(), pa.string(), pa.large_string())
    return kind if _takeable(kind) in keeps else pa.float64()


def _revised(schema: Any, metadata: dict[bytes, bytes], revision: Revision) -> Any:
    fields = [
        field.with_type(_wide_enough(field.type, field.name, revision)).with_name(
            revision.renames.get(field.name, field.name)
        )
        for field in schema
    ]
    changed = {old.name: new for old, new in zip(schema, fields, strict=True) if old != new}
    if changed and b"pandas" in metadata:
        # pandas would turn these columns back to the names and types that it remembers.
        with contextlib.suppress(ValueError, KeyError, TypeError):
            remembered = json.loads(metadata[b"pandas"])
            for column in remembered["columns"]:
                if new := changed.get(old := column["field_name"]):
                    if new.name != old:
                        column["name"] = column["field_name"] = new.name
                    if new.type != schema.field(old).type:
                        kind = np.dtype(new.type.to_pandas_dtype()).name
                        column.update(pandas_type=kind, numpy_type=kind, metadata=None)
            remembered["index_columns"] = [
                revision.renames.get(name, name) if isinstance(name, str) else name
                for name in remembered["index_columns"]
            ]
            metadata = metadata | {b"pandas": json.dumps(remembered).encode()}
    return pa.schema(fields, metadata)


def _write(path: Path, stored: _Stored, schema: Any, rows: _Rows, queue: _Queue) -> dict[str, str]:
    """Write one part. Gives the new values of the columns that only its folders' names hold."""
    labels: dict[str, list[Any]] = {}
    repetitive = [field.name for field in schema if not pa.types.is_floating(field.type)]
    size, end = _rows_at_once(schema), stored.first + stored.rows
    with (
        path.open("wb") as file,
        pq.ParquetWriter(
            file, schema, compression=stored.compression, use_dictionary=repetitive
        ) as writer,
    ):
        for start in range(stored.first, end, size):
            table = rows.take(min(size, end - start))
            patches: dict[str, list[Patch]] = {}
            for patch in queue.between(start, start + len(table)):
                patches.setdefault(patch.column, []).append(patch)
                if patch.column in stored.part.partition and not isinstance(patch.values, str):
                    labels.setdefault(patch.column, []).append(patch.values.unique().to_list())
            columns = [
                _patched(table, name, patches.get(name, []), field.type)
                for name, field in zip(table.column_names, schema, strict=True)
            ]
            writer.write_table(pa.Table.from_arrays(columns, schema=schema))
    for name, values in labels.items():
        if name == "step" or len({value for some in values for value in some}) > 1:
            cause = f"Its folders are named by {name}, which has to change within a part."
            raise SourceError(stored.part.path, cause, fix="Join the parts first.")
    return {name: str(values[0][0]) for name, values in labels.items()}


def _patched(table: pa.Table, name: str, patches: list[Patch], kind: Any) -> Any:
    column = table[name]
    if not patches:
        return column if column.type == kind else column.cast(kind, safe=False)
    plain = _takeable(kind.value_type if pa.types.is_dictionary(kind) else kind)
    pieces = [column.cast(plain, safe=False).combine_chunks()]
    picks, count = np.arange(len(table)), len(table)
    for patch in patches:
        if isinstance(patch.values, str):
            new = table[patch.values].take(patch.positions).combine_chunks()
        else:
            new = patch.values.to_arrow()
        pieces.append(new.cast(plain, safe=False))
        picks[patch.positions] = np.arange(count, count + len(new))
        count += len(new)
    result = pa.concat_arrays(pieces).take(picks)
    return (result.dictionary_encode() if pa.types.is_dictionary(kind) else result).cast(kind)
