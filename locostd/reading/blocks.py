"""The block of numbers in a format that has a header of its own."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from locostd.reading.dialect import Dialect
from locostd.reading.faults import cut_off

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


@dataclass(frozen=True, eq=False)
class Block:
    """`values` has a row for each line that is not blank, and NaN for a missing cell."""

    values: NDArray[np.float64]
    lines: NDArray[np.int64]


def read_block(
    path: Path,
    lines: Sequence[str],
    dialect: Dialect,
    names: Sequence[str],
    *,
    first_line: int,
    pad: bool = False,
) -> Block:
    """Read `lines`, of which the first is line `first_line` of the file, as numbers.

    `names` has one entry for each column, for messages; they may repeat or be empty. A short row
    is a fault, unless `pad` says that the format leaves out empty cells at the end of a row.
    """
    import numpy as np

    from locostd.reading.delimited import LinesTable

    table = LinesTable(path, lines, dialect, names, first_line=first_line, pad=pad)
    batch = table.read(table.columns)
    values = batch.frame.to_numpy(writable=True).reshape(-1, len(table.columns))
    return Block(values, batch.lines.to_numpy().astype(np.int64))


def check_last_row(
    path: Path, lines: Sequence[str], dialect: Dialect, width: int, *, last_line: int
) -> None:
    """Where rows may leave out their last cells, only a missing line end shows a cut."""
    before, last = (len(dialect.split(line)) for line in lines[-2:])
    if lines[-1].strip(f' \t"{dialect.delimiter}') and last < min(width, before):
        raise cut_off(path, "its last row is shorter than the one before", line=last_line)
