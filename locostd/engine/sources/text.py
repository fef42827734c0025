"""A delimited text file or a sheet, whose columns get their types from the standard."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain
from pathlib import Path

import numpy as np
import polars as pl

from locostd.engine.sources.source import Header, LineNumbers, Source, stored_columns
from locostd.findings.phrases import counted
from locostd.reading.faults import FileFault
from locostd.reading.opening import open_table
from locostd.reading.options import TableOptions
from locostd.reading.table import Batch, SourceTable
from locostd.rules import Table
from locostd.rules.tally import EXAMPLES
from locostd.standard.tables import datatype_names, table_schema
from locostd.standard.variables import variables

# The row numbers that pandas and R write first, under no name.
_ROW_NUMBERS = ("column_1", "Unnamed: 0")


def open_text(path: Path, options: TableOptions) -> TextSource:
    known = [name for datatype in datatype_names() for name in table_schema(datatype).columns]
    return TextSource(open_table(path, options, known=[*known, *variables()]))


class TextSource(Source):
    def __init__(self, file: SourceTable) -> None:
        self.file = file
        dtypes: dict[str, pl.DataType] = {
            name: pl.Float64() if name in self.file.numeric else pl.String()
            for name in self.file.columns
            if name not in _ROW_NUMBERS
        }
        super().__init__(Header(dtypes, from_text=True))

    def chunks(self, table: Table, rows: int, start: int = 0) -> Iterator[pl.DataFrame]:
        kinds = {table.stored_names[name]: kind for name, kind in table.columns.items()}
        numbers = [name for name, kind in kinds.items() if kind in ("float", "int")]
        flags = [name for name, kind in kinds.items() if kind == "bool"]
        # Any other column was taken for numbers by its first rows alone, and may hold anything.
        typed = {
            stored
            for name, stored in table.stored_names.items()
            if name in table.schema.columns or name in table.variables
        }
        names = stored_columns(table)
        self.lines = LineNumbers()
        row = 0
        batches = self.file.batches(numbers, flags)
        for batch in batches:
            if _header_lines(batch):
                raise self._joined_files(
                    [line for b in chain([batch], batches) for line in _header_lines(b)]
                )
            self.lines.note(row, batch.lines)
            row += batch.frame.height
            frame = batch.frame[names]
            # A cell that is no number goes on as text, for the rules to count and show.
            yield frame.with_columns(
                frame[name].cast(pl.String).fill_null(texts)
                for name, texts in batch.unparsed.items()
                if name in typed
            )

    def _joined_files(self, lines: list[int]) -> FileFault:
        rows = counted(len(lines), "row")
        return FileFault(
            self.file.path,
            "repeated-names",
            f"The column names come again in {rows}, as when files are joined.",
            fix="Delete these rows, after checking that each has the columns in the same order.",
            count=len(lines),
            lines=lines[:EXAMPLES],
        )


def _header_lines(batch: Batch) -> list[int]:
    """The lines with names of columns in place of numbers. Their order may differ."""
    if len(batch.unparsed) < 2:
        return []
    names = [name.lower() for name in batch.frame.columns]
    cells = (texts.str.strip_chars().str.to_lowercase() for texts in batch.unparsed.values())
    named = np.sum([texts.is_in(names).fill_null(False).to_numpy() for texts in cells], axis=0)
    return batch.lines.filter((named > 1).tolist()).to_list()
