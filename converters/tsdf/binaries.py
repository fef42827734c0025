"""Check a binary against its metadata, and decode it in batches."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from locostd.errors import MissingOptionError, SourceError
from locostd.numeric.arrays import Floats
from locostd.reading.faults import excerpt
from locostd.reading.files import open_bytes
from locostd.recording import Change

from .metadata import Binary
from .options import WatchOptions

BATCH_CELLS = 1 << 20


def batch_rows(binaries: Sequence[Binary]) -> int:
    return max(1, BATCH_CELLS // max(8, sum(len(binary.channels) for binary in binaries)))


def check_sizes(binaries: Iterable[Binary], options: WatchOptions) -> list[Change]:
    ignore = options.ignore_stray_bytes
    return [change for one in binaries for change in check_size(one, ignore_stray_bytes=ignore)]


def check_size(binary: Binary, *, ignore_stray_bytes: bool = False) -> list[Change]:
    """Raise unless the file has the size that its rows, channels and bits give."""
    path, metadata = binary.path, binary.metadata_path.name
    if not os.path.isfile(path):  # noqa: PTH113, as `Path.is_file` raises for a name too long
        raise SourceError(
            binary.metadata_path,
            f"The binary {excerpt(path.name, 120)} that it describes is missing.",
            fix="Copy it into the same folder, under exactly that name.",
        )
    size = path.stat().st_size
    count, width = len(binary.channels), np.dtype(binary.dtype).itemsize
    row_bytes = count * width
    surplus = size - binary.rows * row_bytes
    if not surplus:
        return []
    with open_bytes(path):  # names an empty file and a pointer
        pass
    cause = (
        f"The file has {size:,} bytes, but {metadata} gives it {binary.rows * row_bytes:,}"
        f" ({binary.rows:,} rows × {count} × {8 * width} bits)."
    )
    if 0 < surplus < row_bytes:
        stray = "1 stray byte" if surplus == 1 else f"{surplus} stray bytes"
        if ignore_stray_bytes:
            detail = f"Passed over {stray} at the end of {path.name}."
            return [Change(kind="repair", detail=detail, count=surplus)]
        raise MissingOptionError(
            path,
            f"{cause} It has {stray}, as when an editor or Git adds a line break. If"
            " that is at the end, the numbers before it are sound.",
            option="ignore_stray_bytes",
            example="true",
        )
    cells = binary.rows * count
    if cells and size % cells == 0 and size // cells in (1, 2, 4, 8):
        cause += f" The size would fit {8 * size // cells} bits."
    elif surplus < 0:
        cause += " It may have been cut off."
    elif size % row_bytes == 0:
        cause += f" The size would fit {size // row_bytes:,} rows."
    raise SourceError(path, cause, fix="Copy the file again, or correct the metadata.")


def decode(binary: Binary, columns: Sequence[int], rows: int) -> Iterator[Floats]:
    """Some columns, scaled, as (channels, samples) in batches of `rows`."""
    if not binary.rows:
        return
    dtype, count = np.dtype(binary.dtype), len(binary.channels)
    with open_bytes(binary.path) as file:
        for start in range(0, binary.rows, rows):
            wanted = min(rows, binary.rows - start) * count * dtype.itemsize
            content = file.read(wanted)
            if len(content) < wanted:
                raise SourceError(binary.path, "The file grew shorter while it was being read.")
            stored = np.frombuffer(content, dtype).reshape(-1, count)
            values = np.empty((len(columns), len(stored)))
            with np.errstate(invalid="ignore", over="ignore"):  # any bits may be in the file
                for row, column in zip(values, columns, strict=True):
                    np.multiply(stored[:, column], binary.scale_factors[column], row, dtype=float)
            yield values
