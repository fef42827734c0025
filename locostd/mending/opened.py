"""A table of the copy, read as validation reads it, and written again with an edit made."""

from __future__ import annotations

import shutil
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import polars as pl

from locostd.datatypes.sensor_files import SensorTable
from locostd.engine.coercion import typed_columns
from locostd.engine.header import describe
from locostd.engine.settings import Settings
from locostd.engine.sources import Source
from locostd.engine.sources.opening import open_file
from locostd.engine.sources.text import TextSource
from locostd.mending.files.parquet import ParquetFile
from locostd.mending.files.patches import Moves, Patch, Revision, Stretch
from locostd.mending.files.text import TextFile
from locostd.mending.log import beside
from locostd.mending.outcome import Mend
from locostd.mending.places import Place
from locostd.reading.delimited import DelimitedTable
from locostd.reading.parquet import is_stored_index
from locostd.reading.table import SourceTable
from locostd.rules.batch import Integers

_ROWS_AT_ONCE = 60_000


class Reason(NamedTuple):
    code: str
    detail: str
    factor: float | None = None


@dataclass(frozen=True)
class Cells:
    """New values for some rows of one batch. Columns have today's names."""

    column: str
    rows: Integers  # within the batch, rising
    values: pl.Series | str  # or the column whose values these take
    reason: Reason
    place: Place


@dataclass(frozen=True)
class Edit:
    """`cells` gets each batch of `columns` with the number of its first row, and keeps no state."""

    columns: Sequence[str]
    cells: Callable[[pl.DataFrame, int], Iterable[Cells]]


@dataclass
class _Tally:
    rows: Counter[tuple[Reason, str]] = field(default_factory=Counter)
    places: dict[tuple[Reason, str], dict[Place, None]] = field(default_factory=dict)
    fractional: set[str] = field(default_factory=set)
    largest: dict[str, float] = field(default_factory=dict)


def stored_table(source: Source) -> tuple[SourceTable | None, Mapping[str, str], bool]:
    """The whole file behind a source, its name for each column, and if sensors share its rows."""
    if not isinstance(source, TextSource):
        return None, {}, False
    file = source.file
    if not isinstance(file, SensorTable):
        return file, {}, False
    return file.whole, {new: old for old, new in file.names.items()}, file.rows_of is not None


class OpenTable:
    """One table, or one sensor's share of a file. After a change it has to be opened again."""

    def __init__(self, path: Path, sensor: str | None, datatype: str, settings: Settings) -> None:
        self.path = path
        self._source = open_file(path, settings.reading)[sensor]
        self.table = describe(str(path), self._source.header, datatype, settings.policy)
        whole, names, by_rows = stored_table(self._source)
        # Sensors side by side share their clock, which must be mended only once.
        self.sensor = Place.of({"sensor": sensor} if by_rows else {})
        self.file: ParquetFile | TextFile
        self._offset = 0
        if isinstance(whole, DelimitedTable):
            self.file = TextFile(whole, settings.reading.get("encoding"))
        else:
            # Claims would say that the file is one table, which that of several sensors is not.
            self.file = ParquetFile(path, None if whole else datatype)
            if whole is not None:
                self._offset, names = 1, _parquet_names(whole, self.file.names, names)
        self.file_names = {
            name: names.get(stored, stored) for name, stored in self.table.stored_names.items()
        }

    def read(self, columns: Iterable[str]) -> Iterator[tuple[pl.DataFrame, int]]:
        """Batches of these columns in the standard's types, each with its first row's number."""
        names = tuple(dict.fromkeys(name for name in columns if self.table.has(name)))
        wanted = self.table.columns
        if not self.table.from_text:  # text is parsed whole in any case, and quicker as numbers
            numeric = [name for name, kind in wanted.items() if kind in ("int", "float")]
            wanted = {name: wanted[name] for name in (*names, *numeric[:1])}
        row = 0
        for stored in self._source.chunks(replace(self.table, columns=wanted), _ROWS_AT_ONCE):
            if stored.height:
                yield typed_columns(self.table, stored, names), row
            row += stored.height

    def _positions(self, rows: Integers) -> Integers:
        """Where rows that were read last lie in the file."""
        lines = self._source.lines
        if not lines.rows:
            return rows
        offsets = np.array(lines.offsets)[np.searchsorted(lines.rows, rows, side="right") - 1]
        return np.asarray(rows + offsets - self._offset)

    def blocks(self, rows: int) -> Integers:
        """For each row, a number that it shares with those whose places it may take."""
        return np.searchsorted(self.file.borders(), self._positions(np.arange(rows)), side="right")

    def reorder(self, order: Integers, mend: Mend) -> list[Mend]:
        """Row i becomes the one that was row `order[i]`."""
        moved = np.flatnonzero(order != np.arange(len(order)))
        if not len(moved):
            return []
        targets = np.empty_like(order)
        targets[order] = np.arange(len(order))
        moves = Moves(self._positions(moved), self._positions(targets[moved]))
        return self._write(Revision(moves=moves), [mend.model_copy(update={"count": len(moved)})])

    def edit(self, edits: Sequence[Edit], renames: Mapping[str, Mend] | None = None) -> list[Mend]:
        """`renames` has the entry of each column that is to get today's name."""
        # The log is written before the rows, so a first pass counts what will change.
        tally = self._count(edits)
        new_names = {self.file_names[name]: name for name in renames or ()}
        mends = list((renames or {}).values())
        for (reason, column), places in tally.places.items():
            where = tuple((place | self.sensor).as_dict() for place in places)
            stored = self.file_names[column]
            mends.append(
                Mend(
                    **reason._asdict(),
                    column=new_names.get(stored, stored),
                    count=tally.rows[reason, column],
                    subjects=tuple(dict.fromkeys(filter(None, (p.get("subject") for p in where)))),
                    places=tuple(filter(None, where)),
                )
            )
        if not mends:
            return []
        revision = Revision(
            self._stretches(edits) if tally.rows else (),
            new_names,
            fractional=frozenset(self.file_names[name] for name in tally.fractional),
            largest={self.file_names[name]: most for name, most in tally.largest.items()},
        )
        return self._write(revision, mends)

    def _cells(self, edits: Sequence[Edit]) -> Iterator[tuple[list[Cells], int, int]]:
        if edits:
            for frame, first in self.read(name for edit in edits for name in edit.columns):
                found = (cells for edit in edits for cells in edit.cells(frame, first))
                yield [cells for cells in found if len(cells.rows)], first, frame.height

    def _count(self, edits: Sequence[Edit]) -> _Tally:
        tally = _Tally()
        for cells in (cells for some, _, _ in self._cells(edits) for cells in some):
            tally.rows[cells.reason, cells.column] += len(cells.rows)
            tally.places.setdefault((cells.reason, cells.column), {})[cells.place] = None
            values, most = cells.values, tally.largest.get(cells.column, 0)
            if isinstance(values, str) or values.dtype.is_float():
                tally.fractional.add(cells.column)
            elif values.dtype.is_integer():
                most = max(most, int(values.to_numpy().max()))
            tally.largest[cells.column] = most
        return tally

    def _stretches(self, edits: Sequence[Edit]) -> Iterator[Stretch]:
        names = self.file_names
        for some, first, count in self._cells(edits):
            positions = self._positions(np.arange(first, first + count))
            patches = [
                Patch(
                    names[cells.column],
                    positions[cells.rows],
                    names[cells.values] if isinstance(cells.values, str) else cells.values,
                )
                for cells in some
            ]
            yield Stretch(int(positions[-1]), patches)

    def _write(self, revision: Revision, mends: list[Mend]) -> list[Mend]:
        draft = self.path.with_name(".draft")
        self.file.write(draft, revision, mends)
        # Windows cannot replace a file that a reader still holds.
        for _ in revision.stretches:
            pass
        if self.path.is_dir():
            shutil.rmtree(self.path)
        draft.replace(self.path)
        if beside(draft).exists():
            beside(draft).replace(beside(self.path))
        return mends


def _parquet_names(
    whole: SourceTable, stored: Sequence[str], names: Mapping[str, str]
) -> dict[str, Any]:
    """The reader of sensors tidies names, and puts a stored row index first."""
    plain = [name for name in stored if not is_stored_index(name)]
    if len(whole.columns) > len(plain):
        plain[:0] = [name for name in stored if is_stored_index(name)][:1]
    in_file = dict(zip(whole.columns, plain, strict=False))
    return {own: in_file.get(name, name) for own, name in names.items()}
