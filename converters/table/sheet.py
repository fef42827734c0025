"""Columns that share their rows: what the mapping is applied to, whichever file they came from."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np
import polars as pl
from numpy.typing import NDArray

from locostd.errors import SourceError
from locostd.numeric.arrays import Floats
from locostd.reading.faults import excerpt
from locostd.reading.header import fold, unnumbered
from locostd.standard.spelling import nearest

from .meaning import Meaning
from .options import Layout

Key = tuple[str, ...]


class Names:
    """Finds the names that a recipe gives among a table's own, whatever their case and spacing."""

    def __init__(self, path: Path, names: Iterable[str]) -> None:
        self.path = path
        self.all = tuple(names)
        self._alike: dict[str, list[str]] = {}
        for name in self.all:
            self._alike.setdefault(fold(name), []).append(name)
            if (plain := unnumbered(name)) != name:
                self._alike.setdefault(fold(plain), []).append(name)

    def matching(self, wanted: str, *, exact_first: bool = True) -> dict[str, str]:
        """The name itself, its repeats, or all that fit its `*`; each with what `*` stands for."""
        alike = self._alike.get(fold(wanted), [])
        if alike or "*" not in wanted:
            return dict.fromkeys([wanted] if exact_first and wanted in alike else alike, "")
        start, _, end = map(fold, f"a{wanted}z".partition("*"))
        start, end = start[1:], end[:-1]
        return {
            name: folded[len(start) : len(folded) - len(end)]
            for name in self.all
            if (folded := fold(name)).startswith(start) and folded[len(start) :].endswith(end)
        }

    def find(self, wanted: str) -> str | None:
        found = list(self.matching(wanted))
        if len(found) > 1:
            raise SourceError(
                self.path,
                f"{len(found)} columns are called {excerpt(wanted, 80)}.",
                fix=f"Name the one that is meant in quotes, such as '{excerpt(found[0], 80)}'. If "
                "they are normalised cycles, add `curves`.",
            )
        return found[0] if found else None

    def require(self, wanted: str, option: str) -> str:
        found = self.find(wanted)
        if found is None:
            raise self.absent(wanted, option)
        return found

    def absent(self, wanted: str, option: str, listed: str = "There are") -> SourceError:
        near = nearest(wanted, self.all)
        shown = ", ".join(excerpt(name) for name in self.all[:12]) + ", ..." * (len(self.all) > 12)
        return SourceError(
            self.path,
            f"Nothing is called {excerpt(wanted, 80)}, which `{option}` names.",
            fix=f"Did you mean {excerpt(near, 80)}?"
            if near
            else f"{listed}: {shown or 'no others'}.",
        )


@dataclass(frozen=True, eq=False)
class Sheet:
    """`frame` has the columns that the mapping names, and `lines` each row's place in the file.

    `mapped` gives, for each key of `columns` found here, what it means. `time_s` is set where the
    format has its own rule for the clock.
    """

    path: Path
    layout: Layout
    frame: pl.DataFrame
    lines: NDArray[np.int64]
    names: Names
    mapped: Mapping[str, Meaning] = field(default_factory=dict)
    sensors: tuple[str, ...] = ()
    time_s: Floats | None = None
    row_word: str = "line"
    first_line: int | None = None  # below the header, while these are the table's first rows

    def floats(self, column: str) -> Floats:
        return np.asarray(self.frame[column].cast(pl.Float64).to_numpy(), dtype=np.float64)

    def measured(self, column: str) -> Floats:
        """A column of measurements, with NaN for the numbers that stand for none."""
        values = self.floats(column)
        if self.layout.missing_values:
            return np.where(np.isin(values, self.layout.missing_values), np.nan, values)
        return values

    def labels(self, wanted: Sequence[str], option: str) -> pl.Series:
        """The cells of these columns, joined with spaces."""
        columns = [self.names.require(name, option) for name in wanted]
        joined = pl.concat_str(map(pl.nth, range(len(columns))), separator=" ", ignore_nulls=True)
        cells = pl.DataFrame([self.frame[c].alias(str(i)) for i, c in enumerate(columns)])
        return cells.select(joined).to_series()

    def rows(self, index: NDArray[np.intp] | NDArray[np.uint32]) -> Sheet:
        time_s = None if self.time_s is None else self.time_s[index]
        frame, lines = self.frame[index], self.lines[index]
        return replace(self, frame=frame, lines=lines, time_s=time_s, first_line=None)

    def groups(self, columns: Sequence[str]) -> Iterator[tuple[Key, Sheet]]:
        """The rows for each value of these columns, in the order in which they first appear."""
        if not columns:
            yield (), self
            return
        keys = pl.DataFrame([self.frame[c].alias(str(i)) for i, c in enumerate(columns)])
        for column, cells in zip(columns, keys, strict=True):
            if cells.has_nulls():
                raise self.fault(
                    int(cells.is_null().arg_true()[0]),
                    column,
                    "The cell is empty, so it is not clear where this row belongs.",
                    "Fill it in on every row, also where cells were merged.",
                )
        grouped = keys.with_row_index().group_by(keys.columns, maintain_order=True).agg("index")
        for key, index in zip(grouped.drop("index").iter_rows(), grouped["index"], strict=True):
            yield key, self.rows(index.to_numpy())

    def fault(self, row: int, column: str | None, cause: str, fix: str) -> SourceError:
        place = f"{self.row_word} {self.lines[row]}"
        place += f", column {excerpt(column, 80)}" if column else ""
        return SourceError(self.path, cause, place=place, fix=fix)
