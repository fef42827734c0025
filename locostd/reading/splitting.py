"""Split delimited text into cells: with polars while the rows are regular, else line by line."""

from __future__ import annotations

import csv
import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import polars as pl

from locostd.reading.dialect import MISSING, Dialect, is_number, trimmed
from locostd.reading.faults import FileFault, cut_off, excerpt
from locostd.reading.limits import limits

# Polars fills a short row with nulls and says nothing. A mark appended to every line shows it.
_END = "\x01"
_PAIR = re.compile(r" ?[^\W\d][\w ]*:[^,]*")
_EXAMPLES = 5
_ROWS_AT_ONCE_CELLS = 500_000


@dataclass
class Splitter:
    """Splits one file's chunks in order, and keeps the line count and the rows that do not fit.

    `spare` is the number of empty cells that usually follow the named ones. With `pad`, a row
    may leave out its last cells.
    """

    path: Path
    dialect: Dialect
    names: Sequence[str]
    line: int
    spare: int = 0
    pad: bool = False
    ragged: int = 0
    _ragged_lines: list[int] = field(default_factory=list)
    _first_ragged: list[str] = field(default_factory=list)
    _last_ragged_line: int = 0
    _last_line: int = 0
    _line_ended: bool = True
    _open_quote: bytes = b""

    def split(
        self, chunk: bytes, floats: Collection[str], decimal: str | None
    ) -> Iterator[tuple[pl.DataFrame, pl.Series]]:
        """Frames of text, and their lines. `floats` are Float64 if all their cells are plain."""
        chunk, self._open_quote = self._open_quote + chunk, b""
        # Blank lines at the end are common, and need not cost the chunk its fast path.
        text = chunk.rstrip(b"\n")
        self._line_ended = len(text) < len(chunk)
        blank = max(0, len(chunk) - len(text) - 1)
        if blank or len(text) == len(chunk):
            chunk = text + b"\n"
        frame = self._with_polars(chunk, floats, comma=decimal == ",")
        if frame is None and floats:
            frame = self._with_polars(chunk, ())
        if frame is None:
            yield from self._line_by_line(chunk + b"\n" * blank)
            return
        lines = pl.int_range(self.line, self.line + frame.height, eager=True)
        self._last_line = self.line + frame.height - 1
        self.line += frame.height + blank
        if not any(_is_full(column) for column in frame):
            # A row of NaN is a sample, and only a row with nothing written in it is blank.
            padding = f' \t"{self.dialect.delimiter}'.encode()
            used = pl.Series([bool(row.strip(padding)) for row in text.split(b"\n")])
            frame, lines = frame.filter(used), lines.filter(used)
        yield frame, lines

    def finish(self) -> None:
        """Raise the one fault that explains the rows that did not fit."""
        if self._open_quote and self._open_quote.count(b"\n") == 1:
            raise cut_off(self.path, "it ends inside a quoted cell", line=self.line)
        if self._open_quote:
            raise self._unclosed_quote()
        if not self.ragged:
            return
        found, width = len(self._first_ragged), len(self.names)
        if self.ragged == 1 and found < width and self._last_ragged_line == self._last_line:
            if found == 1 and self._line_ended and not is_number(self._first_ragged[0]):
                cause = f"The line '{excerpt(self._first_ragged[0])}' below the table is no row."
                raise FileFault(
                    self.path, "ragged-rows", cause, fix="Remove it.", lines=self._ragged_lines
                )
            sign = f"its last row has {found} of {width} cells"
            raise cut_off(self.path, sign, line=self._last_line)
        raise self._ragged_fault()

    def _with_polars(
        self, chunk: bytes, floats: Collection[str], *, comma: bool = False
    ) -> pl.DataFrame | None:
        delimiter = self.dialect.delimiter
        # Polars would keep the quotes of a cell that starts with a space.
        if b'"' in chunk and (delimiter == " " or b' "' in chunk):
            return None
        if delimiter == " ":
            chunk = b"\n".join([b" ".join(line.split()) for line in chunk.split(b"\n")])
        keys = [str(i) for i in range(len(self.names) + self.spare + 1)]
        types = [pl.Float64 if name in floats else pl.String for name in self.names]
        types += [pl.String] * (self.spare + 1)
        marked = chunk.replace(b"\n", f"{delimiter}{_END}\n".encode())
        try:
            frame = pl.read_csv(
                f"{delimiter.join(keys)}\n".encode() + marked,
                separator=delimiter,
                schema=dict(zip(keys, types, strict=True)),
                null_values=list(MISSING),
                decimal_comma=comma,
            )
        except (pl.exceptions.PolarsError, pl.exceptions.PanicException):
            return None
        *spare, ends = frame.get_columns()[len(self.names) :]
        regular = (
            frame.height == (len(marked) - len(chunk)) // 2
            and ends.eq_missing(_END).all()
            and all(column.null_count() == frame.height for column in spare)
        )
        # Among decimal commas polars takes a point too, and would read 1.234 as little over one.
        if not regular or (comma and chunk.count(b".") != _points_in_text(frame)):
            return None
        frame = frame[:, : len(self.names)]
        frame.columns = list(self.names)
        return frame

    def _line_by_line(self, chunk: bytes) -> Iterator[tuple[pl.DataFrame, pl.Series]]:
        width = len(self.names)
        rows: list[list[str]] = []
        lines: list[int] = []
        for line, row in self._records(chunk.decode().split("\n")[:-1]):
            if not any(map(str.strip, row)):
                continue
            self._last_line = line
            if len(row) < width and self.pad:
                row += [""] * (width - len(row))
            # Where a row's last cells are empty, only the pairs show that it has been pushed on.
            pushed = len(row) > width + self.spare and unquoted_pairs(row) is not None
            if len(row) < width or pushed or any(map(str.strip, row[width:])):
                self._note_ragged(line, row)
            elif not self.ragged:
                rows.append(row[:width])
                lines.append(line)
                if len(rows) * width > _ROWS_AT_ONCE_CELLS:
                    yield self._frame(rows, lines)
                    rows, lines = [], []
        if rows:
            yield self._frame(rows, lines)

    def _frame(self, rows: list[list[str]], lines: list[int]) -> tuple[pl.DataFrame, pl.Series]:
        columns = zip(self.names, zip(*rows, strict=True), strict=True)
        frame = pl.DataFrame([pl.Series(name, cells, pl.String) for name, cells in columns])
        return frame, pl.Series(lines, dtype=pl.Int64)

    def _records(self, texts: list[str]) -> Iterator[tuple[int, list[str]]]:
        first, done = self.line, 0
        for start, end, row in records(self.path, texts, self.dialect, first):
            yield first + start, row
            done = end
        self.line = first + done
        self._open_quote = "".join(text + "\n" for text in texts[done:]).encode()
        if len(self._open_quote) > limits().line_bytes.most:
            raise self._unclosed_quote()

    def _note_ragged(self, line: int, row: list[str]) -> None:
        self.ragged += 1
        self._last_ragged_line = line
        if self.ragged == 1:
            self._first_ragged = [cell.strip() for cell in row]
        if self.ragged <= _EXAMPLES:
            self._ragged_lines.append(line)

    def _unclosed_quote(self) -> FileFault:
        return unclosed_quote(self.path, self.line)

    def _ragged_fault(self) -> FileFault:
        row, width = self._first_ragged, len(self.names)
        found = max(width + 1, len(trimmed(row))) if len(row) > width else len(row)
        rows = "1 row does" if self.ragged == 1 else f"{self.ragged:,} rows do"
        cause = f"{rows} not fit the {width} column names: this one has {found} cells."
        fix = "Give every row one cell for each name, and put quotes around any text with a "
        fix += "delimiter in it."
        column = None
        at = unquoted_pairs(row[: width + 1])
        if len(row) > width and at is not None and self.dialect.delimiter == ",":
            column = self.names[at]
            text = excerpt(",".join(row[at : at + 2]), 80)
            cause += f" The commas in {excerpt(column)} ({text}) have no quotes around them."
            fix = f"Put double quotes around each {excerpt(column)}, or save the table as parquet."
        elif found > width and self.dialect.delimiter == "," and _whole_numbers(row[width - 1 :]):
            fix += " If the numbers have decimal commas, export with semicolons between the cells."
        return FileFault(
            self.path,
            "ragged-rows",
            cause,
            fix=fix,
            column=column,
            count=self.ragged,
            lines=self._ragged_lines,
        )


def records(
    path: Path, texts: Sequence[str], dialect: Dialect, first_line: int = 1
) -> Iterator[tuple[int, int, list[str]]]:
    """Each row's span of lines and its cells. It stops before a row whose quote does not close."""
    if dialect.delimiter == " ":
        yield from ((i, i + 1, dialect.split(text)) for i, text in enumerate(texts))
        return
    # The reader takes the extra line only as part of a cell that is still open, or on its own.
    lines = (text + "\n" for part in (texts, ("",)) for text in part)
    reader = csv.reader(lines, delimiter=dialect.delimiter, skipinitialspace=True)
    start = 0
    try:
        for row in reader:
            if reader.line_num > len(texts):
                return
            yield start, reader.line_num, row
            start = reader.line_num
    except csv.Error:
        if reader.line_num > start + 1:
            raise unclosed_quote(path, first_line + start) from None
        cause = f"One cell holds more than {csv.field_size_limit():,} characters."
        fix = "Check that this is a table, and name its delimiter with the option `delimiter`."
        raise FileFault(path, "over-limit", cause, fix=fix, lines=(first_line + start,)) from None


def unquoted_pairs(row: Sequence[str]) -> int | None:
    """The first of two cells such as `speed_m_s:1.2` and `treadmill:true`, which were one."""
    is_pair = [":" in cell and bool(_PAIR.fullmatch(cell)) for cell in row]
    return next((i for i in range(len(row) - 1) if is_pair[i] and is_pair[i + 1]), None)


def unclosed_quote(path: Path, line: int) -> FileFault:
    return FileFault(
        path,
        "ragged-rows",
        "A double quote opens a cell and nothing closes it.",
        fix="Close or remove the quote.",
        lines=(line,),
    )


def _is_full(column: pl.Series) -> bool:
    """Whether every row has something in this column, so that none is blank."""
    if column.has_nulls():
        return False
    return column.dtype != pl.String or not (column.str.strip_chars() == "").any()


def _points_in_text(frame: pl.DataFrame) -> int:
    return int(
        sum(frame.select(pl.col(pl.String).str.count_matches(".", literal=True).sum()).row(0))
    )


def _whole_numbers(cells: Sequence[str]) -> bool:
    return all(is_number(cell) and "." not in cell for cell in cells if cell)
