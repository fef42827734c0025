"""What the engine asks of every source."""

from __future__ import annotations

from abc import ABC, abstractmethod
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
import polars as pl

from locostd.rules import Table
from locostd.standard.table_info import TableInfo


@dataclass(frozen=True)
class Header:
    """What a source says before any row is read."""

    dtypes: dict[str, pl.DataType]
    info: TableInfo | None = None
    info_fault: str | None = None  # why its stored metadata cannot be used, as a clause
    from_text: bool = False
    entry_rows: tuple[int, ...] = (0,)  # the rows at which reading can begin at no cost


@dataclass
class LineNumbers:
    """The line of each row of a text file, kept only where it does not follow the last."""

    rows: list[int] = field(default_factory=list)
    offsets: list[int] = field(default_factory=list)

    def note(self, first_row: int, lines: pl.Series) -> None:
        offsets = lines.to_numpy().astype(np.int64) - np.arange(first_row, first_row + len(lines))
        jumps = np.flatnonzero(np.diff(offsets, prepend=self.offsets[-1:] or [-1]))
        self.rows += (first_row + jumps).tolist()
        self.offsets += offsets[jumps].tolist()

    def of(self, row: int) -> int | None:
        place = bisect_right(self.rows, row)
        return row + self.offsets[place - 1] if place else None


class Source(ABC):
    """One open table. Making it and reading it raise `SourceError` for a file that is unfit."""

    def __init__(self, header: Header) -> None:
        self.header = header
        self.lines = LineNumbers()

    @abstractmethod
    def chunks(self, table: Table, rows: int, start: int = 0) -> Iterator[pl.DataFrame]:
        """The columns of `table` under their stored names, in frames of about `rows` rows.

        `start` is one of the header's `entry_rows`.
        """


def stored_columns(table: Table) -> list[str]:
    """The columns to read. Without any, the rows could not even be counted."""
    return [table.stored_names[name] for name in table.columns or list(table.stored_names)[:1]]
