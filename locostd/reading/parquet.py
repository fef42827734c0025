"""Parquet as pandas, R, MATLAB, Spark and DuckDB write it."""

from __future__ import annotations

import re
import struct
from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import unquote

import polars as pl

from locostd.reading.faults import FileFault, cut_off, damaged
from locostd.reading.files import natural_order, open_bytes
from locostd.reading.header import column_names, repeated_names
from locostd.reading.limits import limits
from locostd.reading.opening import PARQUET_SUFFIXES
from locostd.reading.table import Batch, SourceTable

_MAGIC = b"PAR1"
_STORED_INDEX = re.compile(r"__index_level_\d+__|__null_dask_index__")
_CELLS_AT_ONCE = 1 << 21


@dataclass(frozen=True)
class Part:
    """One file of a table. `partition` has the columns that folders such as `task=run` give."""

    path: Path
    partition: Mapping[str, str | None]


def parquet_parts(path: Path) -> list[Part]:
    """A file, or the parts in a folder with part 2 before part 10. Spark's markers are skipped."""
    if not path.is_dir():
        return [Part(path, {})]
    parts = []
    for file in sorted(path.rglob("*"), key=natural_order):
        steps = file.relative_to(path).parts
        hidden = any(step.startswith((".", "_")) and "=" not in step for step in steps)
        if file.suffix.lower() in PARQUET_SUFFIXES and not hidden and not file.is_dir():
            pairs = (step.split("=", 1) for step in steps[:-1] if "=" in step)
            parts.append(Part(file, {unquote(key): _partition_value(v) for key, v in pairs}))
    if not parts:
        raise FileFault(path, "empty", "The folder holds no parquet file.", fix="Export it again.")
    return parts


def check_parquet(path: Path) -> None:
    """Name a file that is empty, a pointer, cut off or not parquet, from its two ends."""
    with open_bytes(path) as file:
        start = file.read(4)
        size = file.seek(0, 2)
        file.seek(max(0, size - 8))
        end = file.read(8)
    if start == b"PARE":
        raise FileFault(path, "unreadable", "The file is encrypted.", fix="Save a plain copy.")
    if not _MAGIC.startswith(start):
        fix = "Give it the extension of its real format, or export it again."
        raise FileFault(path, "unreadable", "This is not a parquet file.", fix=fix)
    if size < 12 or not end.endswith(_MAGIC):
        raise cut_off(path, "it starts as parquet but lacks the footer that ends every such file")
    (footer_bytes,) = struct.unpack("<I", end[:4])
    if footer_bytes > size - 12:
        raise cut_off(path, "its footer claims more bytes than the file has")
    limits().parquet_footer_bytes.check(footer_bytes, path)


@contextmanager
def parquet_faults(path: Path) -> Iterator[None]:
    """Turn what polars or pyarrow raises on a damaged file into a `FileFault`."""
    try:
        yield
    except (Exception, pl.exceptions.PanicException) as error:
        from_library = type(error).__module__.startswith(("polars", "pyarrow", "pyo3"))
        if not from_library and not isinstance(error, OSError | UnicodeError | MemoryError):
            raise
        raise damaged(path, "parquet", error) from error


def is_stored_index(name: str) -> bool:
    """Whether a column is only the unnamed row index that pandas or Dask stored."""
    return _STORED_INDEX.fullmatch(name) is not None


def plain_types(frame: pl.DataFrame) -> pl.DataFrame:
    """Categories and bytes as text, and decimals as floats, less a stored row index."""
    columns = []
    for column in frame:
        if column.dtype in (pl.Categorical, pl.Enum):
            column = column.cast(pl.String)
        elif column.dtype == pl.Binary:
            with suppress(pl.exceptions.PolarsError):
                column = column.cast(pl.String)
        elif column.dtype == pl.Decimal:
            column = column.cast(pl.Float64)
        if not is_stored_index(column.name):
            columns.append(column)
    return pl.DataFrame(columns)


class ParquetTable(SourceTable):
    def __init__(self, path: Path, known: Collection[str] = ()) -> None:
        super().__init__(path)
        self._parts = parquet_parts(path)
        first = next(self._frames(self._parts[0], rows=0))
        self._stored_names = first.columns
        self.columns = column_names(path, first.columns, known, number_repeats=False)
        types = zip(self.columns, first.dtypes, strict=True)
        self.numeric = frozenset(name for name, dtype in types if dtype.is_numeric())

    def batches(
        self, numbers: Collection[str] = (), flags: Collection[str] = ()
    ) -> Iterator[Batch]:
        row = 1
        for part in self._parts:
            for frame in self._frames(part, rows=_CELLS_AT_ONCE // max(1, len(self.columns))):
                if odd := set(frame.columns) ^ set(self._stored_names):
                    cause = f"The column {min(odd)!r} is in some parts of the table only."
                    raise FileFault(part.path, "unreadable", cause, fix="Export the table again.")
                frame = pl.DataFrame([frame[name] for name in self._stored_names])
                frame.columns = list(self.columns)
                lines = pl.int_range(row, row + frame.height, eager=True)
                row += frame.height
                yield self._typed(frame, lines, numbers, flags)

    def _frames(self, part: Part, rows: int) -> Iterator[pl.DataFrame]:
        """The part in frames of this many rows; with 0, one frame that has only the columns."""
        import pyarrow.parquet as pq

        check_parquet(part.path)
        with (
            parquet_faults(part.path),
            pq.ParquetFile(part.path, page_checksum_verification=True) as file,
        ):
            names = file.schema_arrow.names
            if repeated := [name for name, count in Counter(names).items() if count > 1]:
                raise repeated_names(part.path, repeated)
            for batch in file.iter_batches(rows) if rows else [file.schema_arrow.empty_table()]:
                batch.validate(full=True)  # polars would panic later on text that is not UTF-8
                yield plain_types(pl.DataFrame(batch)).with_columns(
                    pl.lit(value, pl.String).alias(name)
                    for name, value in part.partition.items()
                    if name not in names
                )


def _partition_value(text: str) -> str | None:
    return None if text == "__HIVE_DEFAULT_PARTITION__" else unquote(text)
