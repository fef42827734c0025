"""Put rows in a known order, with one bucket of them in memory at a time."""

from __future__ import annotations

import tempfile
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np
import pyarrow as pa

from locostd.rules.batch import Integers

_BUCKET_BYTES = 1 << 26


def in_order(pieces: Iterable[tuple[pa.Table, Integers]], scratch: Path) -> Iterator[pa.Table]:
    """Each piece comes with the position that each of its rows is to have."""
    with tempfile.TemporaryDirectory(dir=scratch) as folder:
        size = 0
        buckets: dict[int, Path] = {}
        for table, targets in pieces:
            size = size or max(1, _BUCKET_BYTES * len(table) // max(1, table.nbytes))
            order = np.argsort(targets)
            table = table.append_column("position", pa.array(targets)).take(order)
            numbers, starts = np.unique(targets[order] // size, return_index=True)
            for number, start, end in zip(numbers, starts, [*starts[1:], len(table)], strict=True):
                path = buckets.setdefault(int(number), Path(folder, str(number)))
                with path.open("ab") as file, pa.ipc.new_stream(file, table.schema) as stream:
                    stream.write_table(table.slice(start, end - start))
        for _, path in sorted(buckets.items()):
            table = pa.concat_tables(_streams(path))
            path.unlink()
            last = table.num_columns - 1
            yield table.remove_column(last).take(np.argsort(table.column(last).to_numpy()))


def _streams(path: Path) -> Iterator[pa.Table]:
    with pa.OSFile(str(path)) as file:
        while file.tell() < file.size():
            yield pa.ipc.open_stream(file).read_all()
