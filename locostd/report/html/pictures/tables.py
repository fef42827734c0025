"""Open a report's tables as the validation did, and stream only what a picture needs."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import numpy as np
import polars as pl

from locostd.engine.batching import pieces, rows_per_batch
from locostd.engine.coercion import to_batch
from locostd.engine.header import describe, with_claims
from locostd.engine.settings import split_options
from locostd.engine.sources import Source
from locostd.engine.sources.opening import open_file
from locostd.engine.sources.source import stored_columns
from locostd.findings import FileSummary, Finding
from locostd.findings.paths import IN_MEMORY, file_and_sensor
from locostd.rules import Batch, Policy, Table
from locostd.rules.batch import Floats

_WINDOW_BATCH_ROWS = 15_000  # small, since reading stops as soon as the windows are full
_KEPT_OPEN = 64


class Window:
    """Rows [start, stop) of some columns, once `OpenTable.fill` has read them."""

    def __init__(self, start: int, stop: int, columns: Iterable[str]) -> None:
        self.start, self.stop = max(0, start), stop
        self.columns = tuple(columns)
        self.frame = pl.DataFrame()

    @property
    def rows(self) -> np.ndarray:
        return np.arange(self.start, self.start + self.frame.height)

    def values(self, column: str) -> Floats:
        return self.frame[column].cast(pl.Float64).to_numpy()

    def take(self, batch: Batch) -> None:
        offsets = np.flatnonzero((batch.rows >= self.start) & (batch.rows < self.stop))
        if len(offsets):
            part = batch.frame[offsets]  # a copy, where a slice would hold on to the whole batch
            self.frame = pl.concat([self.frame, part]) if self.frame.width else part


@dataclass(frozen=True)
class OpenTable:
    source: Source
    table: Table

    @property
    def rate_hz(self) -> float | None:
        return self.table.info.rate_hz if self.table.info else None

    def numeric(self, names: Iterable[str]) -> list[str]:
        kinds = self.table.columns
        return [name for name in dict.fromkeys(names) if kinds.get(name) in ("float", "int")]

    def columns_of(self, finding: Finding) -> list[str]:
        """The columns that a finding concerns, under today's names. The one it names is first."""
        named = (name for name, old in self.table.stored_names.items() if old == finding.column)
        concerned = dict.fromkeys([*named, *finding.details.get("columns", ())])
        return [name for name in concerned if name in self.table.columns]

    def batches(
        self, columns: Collection[str], start: int = 0, batch_rows: int | None = None
    ) -> Iterator[Batch]:
        """These columns and the key, from one of the source's entry rows on."""
        whole = self.table
        wanted = {n: kind for n, kind in whole.columns.items() if n in columns or n in whole.key}
        table = replace(whole, columns=wanted)
        rows = batch_rows or rows_per_batch(table)
        # Text is split whole, and a column that is not asked for as numbers costs far more.
        read = whole if self.source.header.from_text else table
        stored = stored_columns(table)
        chunks = (chunk[stored] for chunk in self.source.chunks(read, rows, start))
        for piece in pieces(table, chunks, rows, 0, None):
            yield to_batch(table, piece.stored, start + piece.first_row, piece.previous)

    def fill(self, windows: Iterable[Window]) -> None:
        """Windows that begin in one row group, or in one text file, share a pass."""
        entries = self.source.header.entry_rows
        by_entry: dict[int, list[Window]] = {}
        for window in windows:
            entry = entries[bisect_right(entries, window.start) - 1]
            by_entry.setdefault(entry, []).append(window)
        for entry, some in by_entry.items():
            columns = {name for window in some for name in window.columns}
            stop = max(window.stop for window in some)
            for batch in self.batches(columns, entry, _WINDOW_BATCH_ROWS):
                for window in some:
                    window.take(batch)
                if batch.first_row + len(batch) >= stop:
                    break


class Shelf:
    """The readable tables of a report, by the paths that it gives them."""

    def __init__(self, files: Iterable[FileSummary], options: Mapping[str, Any]) -> None:
        readable = (file for file in files if file.datatype and file.rows)
        self.files = {file.path: file for file in readable if not file.path.startswith(IN_MEMORY)}
        self._reading, self._claims = split_options(options)
        self.open = lru_cache(_KEPT_OPEN)(self._open)

    def of_type(self, *datatypes: str) -> list[FileSummary]:
        return [file for file in self.files.values() if file.datatype in datatypes]

    def _open(self, label: str) -> OpenTable:
        path, sensor = file_and_sensor(label)
        source = open_file(path.absolute(), self._reading)[sensor]
        datatype = str(self.files[label].datatype)
        table = describe(label, source.header, datatype, Policy())
        return OpenTable(source, with_claims(table, self._claims, sensor))
