"""What every table gives its reader, whichever file it came from."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path

import polars as pl

from locostd.errors import SourceError
from locostd.reading import cells
from locostd.reading.dialect import which_decimal
from locostd.reading.faults import excerpt


@dataclass(frozen=True, eq=False)
class Batch:
    """Consecutive rows. `lines` has each one's line in the file, or row in the sheet, from 1.

    A cell that is not the number or flag asked for is null in `frame`. Its column is then in
    `unparsed`, with the text of such cells and null elsewhere.
    """

    frame: pl.DataFrame
    lines: pl.Series
    unparsed: Mapping[str, pl.Series] = field(default_factory=dict)


class SourceTable(ABC):
    """A table in a file. No type is guessed: a column is text unless the reader asks otherwise.

    `numeric` holds the columns whose first cells look like numbers, `units` what a row under the
    names says of each column, and `notes` each assumption made so far, as a sentence.
    """

    row_word = "row"

    def __init__(self, path: Path, decimal: str | None = None) -> None:
        self.path = path
        self.columns: tuple[str, ...] = ()
        self.numeric: frozenset[str] = frozenset()
        self.units: Mapping[str, str] = {}
        self.first_line = 1  # the one below the header, even if it is blank
        self.notes: list[str] = []
        self._decimal = decimal
        self._decimal_given = decimal is not None

    @abstractmethod
    def batches(
        self, numbers: Collection[str] = (), flags: Collection[str] = ()
    ) -> Iterator[Batch]:
        """All rows in order: `numbers` as Float64, `flags` as Boolean, the rest as String.

        A missing cell is null or NaN. A `FileFault` can come after sound batches.
        """

    def checked_batches(
        self, numbers: Collection[str] = (), flags: Collection[str] = ()
    ) -> Iterator[Batch]:
        """As `batches`, but a cell of the wrong type is an error."""
        for batch in self.batches(numbers, flags):
            for name, texts in batch.unparsed.items():
                row = int(texts.is_not_null().arg_true()[0])
                wanted = "true or false" if name in flags else "a number"
                raise SourceError(
                    self.path,
                    f"'{excerpt(texts[row])}' is not {wanted}.",
                    place=self.place(batch.lines[row], name),
                    fix="Correct the cell, or empty it if there is no value.",
                )
            yield batch

    def read(self, numbers: Collection[str] = (), flags: Collection[str] = ()) -> Batch:
        """The whole table, as `checked_batches` gives it."""
        parts = list(self.checked_batches(numbers, flags))
        if not parts:
            nothing = pl.DataFrame(schema=dict.fromkeys(self.columns, pl.String))
            return self._typed(nothing, pl.Series(dtype=pl.Int64), numbers, flags)
        return Batch(pl.concat(b.frame for b in parts), pl.concat(b.lines for b in parts))

    def place(self, line: int, column: str | None = None) -> str:
        return f"{self.row_word} {line}" + (f", column {excerpt(column, 80)}" if column else "")

    def _typed(
        self,
        frame: pl.DataFrame,
        lines: pl.Series,
        numbers: Collection[str],
        flags: Collection[str],
    ) -> Batch:
        """Give each column the type asked for. Those that a file stores as numbers stay exact."""
        stored = frame.to_dict()
        written = [c for name, c in stored.items() if name in numbers and c.dtype == pl.String]
        self._settle_decimal(written, lines)
        typed, wrong = {}, {}
        for name, column in stored.items():
            if name in numbers and column.dtype == pl.Float64:
                continue
            if name in numbers and column.dtype.is_numeric():
                typed[name] = column.cast(pl.Float64)
                continue
            text = _as_written(column)
            if name in numbers:
                typed[name] = cells.to_numbers(text, self._decimal)
            elif name in flags:
                typed[name] = cells.to_flags(text)
            else:
                typed[name] = cells.to_text(text)
                continue
            if (texts := cells.unparsed(text, typed[name])) is not None:
                wrong[name] = texts
        return Batch(pl.DataFrame(stored | typed), lines, wrong)

    def _settle_decimal(self, columns: list[pl.Series], lines: pl.Series) -> None:
        """Find the decimal mark if it has not shown yet, and refuse what could go either way."""
        if self._decimal_given:
            return
        self._decimal = self._decimal or cells.decimal_of(columns)
        for column in columns:
            doubtful = "." if self._decimal == "," else ","
            # Where a column's own numbers use the other mark, this one stands between thousands.
            if not column.str.contains(doubtful, literal=True).any() or (
                self._decimal and cells.decimal_of([column]) == self._decimal
            ):
                continue
            if (row := cells.first_either_way(column, doubtful)) is not None:
                raise which_decimal(self.path, column[row], self.place(lines[row], column.name))


def _as_written(column: pl.Series) -> pl.Series:
    """A column as text. An ID that a file stores as the float 7.0 is 7."""
    if column.dtype.is_float():
        return column.cast(pl.String).str.strip_suffix(".0")
    if column.dtype.is_nested() or column.dtype in (pl.Binary, pl.Duration, pl.Object):
        return pl.Series(column.name, [None if v is None else str(v) for v in column], pl.String)
    return column if column.dtype == pl.String else column.cast(pl.String)
