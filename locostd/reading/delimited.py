"""A CSV, TSV or other delimited table, streamed in bounded memory."""

from __future__ import annotations

import copy
import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from pathlib import Path
from statistics import mode

from locostd.reading.dialect import Dialect, shown_decimal, sniff_dialect, trimmed
from locostd.reading.files import empty
from locostd.reading.header import column_names, find_header, numeric_columns, sample_rows
from locostd.reading.options import DECIMALS, TableOptions
from locostd.reading.splitting import Splitter, records, unclosed_quote, unquoted_pairs
from locostd.reading.table import Batch, SourceTable
from locostd.reading.text import TextFile

_SAMPLE_BYTES = 1 << 18
_CELLS_AT_ONCE = 1 << 20
_EXCEL_HINT = re.compile(r'"?sep=(.)"?[,;\t]*', re.IGNORECASE)


class _TextTable(SourceTable):
    row_word = "line"

    def _split(
        self,
        splitter: Splitter,
        chunks: Iterable[bytes],
        numbers: Collection[str],
        flags: Collection[str],
    ) -> Iterator[Batch]:
        numbers = frozenset(numbers)
        for chunk in chunks:
            for frame, lines in splitter.split(chunk, numbers, self._decimal):
                if frame.height and not splitter.ragged:
                    yield self._typed(frame, lines, numbers, flags)
        splitter.finish()


class LinesTable(_TextTable):
    """Lines of data whose names and dialect a format's own reader has found."""

    def __init__(
        self,
        path: Path,
        lines: Sequence[str],
        dialect: Dialect,
        names: Sequence[str],
        *,
        first_line: int,
        pad: bool = False,
    ) -> None:
        super().__init__(path, dialect.decimal)
        self.columns = column_names(path, names or [""], (), number_repeats=True)
        spare = _spare_cells([dialect.split(line) for line in lines[:9]], len(self.columns))
        # Between runs of spaces an empty cell leaves no trace, so a short row could lack any.
        pad = pad and dialect.delimiter != " "
        self._splitter = Splitter(path, dialect, self.columns, first_line, spare, pad)
        self._lines = lines

    def batches(
        self, numbers: Collection[str] = (), flags: Collection[str] = ()
    ) -> Iterator[Batch]:
        step = max(1, _CELLS_AT_ONCE // len(self.columns))
        starts = range(0, len(self._lines), step)
        chunks = (("\n".join(self._lines[i : i + step]) + "\n").encode() for i in starts)
        splitter = copy.deepcopy(self._splitter)
        return self._split(splitter, chunks, numbers, flags)


class DelimitedTable(_TextTable):
    def __init__(
        self,
        path: Path,
        options: TableOptions,
        known: Collection[str] = (),
        *,
        number_repeats: bool = False,
    ) -> None:
        super().__init__(path, DECIMALS.get(options.decimal or ""))
        self._file = TextFile(path, options)
        lines = self._first_lines(sample_rows(options.header_row))
        if hint := _EXCEL_HINT.fullmatch(lines[0].strip(" ")):
            self._dialect, lines[0] = Dialect(hint[1] if hint[1] in ",;\t| " else ","), ""
        else:
            below = lines[-sample_rows(None) - 1 :]
            self._dialect = sniff_dialect(path, [t for t in below if not _is_comment(t)], options)
        spans = list(records(path, lines, self._dialect))
        rows = [[cell.strip() for cell in row] for _, _, row in spans]
        if not any(map(any, rows)):
            raise unclosed_quote(path, len(rows) + 1) if len(rows) < len(lines) else empty(path)

        header = find_header(path, rows, options.header_row, known)
        body = [row for row in rows[header.data_start :] if any(row)]
        names = list(header.names) or [""]
        names[0] = names[0].lstrip("#% ") if names[0][:2] in ("# ", "% ") else names[0]
        self.columns = column_names(path, names, known, number_repeats=number_repeats)
        numeric = numeric_columns(body) & set(range(len(names)))
        self.numeric = frozenset(self.columns[i] for i in numeric)
        self.units = dict(zip(self.columns, header.units, strict=False))
        self.notes += header.notes
        self._decimal = self._decimal or shown_decimal(
            row[i] for row in body[:20] for i in numeric if i < len(row)
        )
        self.first_line += spans[header.data_start - 1][1] if header.data_start else 0
        self._spare = _spare_cells(body, len(names))

    def batches(
        self, numbers: Collection[str] = (), flags: Collection[str] = ()
    ) -> Iterator[Batch]:
        splitter = Splitter(self.path, self._dialect, self.columns, self.first_line, self._spare)
        yield from self._split(splitter, self._data_chunks(), numbers, flags)
        note = "The file is not UTF-8, and was read as Western European text (cp1252)."
        if self._file.assumed_encoding and note not in self.notes:
            self.notes.append(note)

    @property
    def dialect(self) -> Dialect:
        """The delimiter, and the decimal mark as far as the rows read so far have settled it."""
        return Dialect(self._dialect.delimiter, self._decimal)

    @property
    def assumed_encoding(self) -> str | None:
        """The code page that was assumed for text that is not Unicode, in the rows read so far."""
        return self._file.assumed_encoding

    def _first_lines(self, most: int) -> list[str]:
        lines: list[str] = []
        for count, chunk in enumerate(self._file.chunks(_SAMPLE_BYTES)):
            lines += chunk.decode().removesuffix("\n").split("\n", most)[:most]
            if len(lines) >= most or (count > 4 and len(lines) > 10):
                break
        if not lines:
            raise empty(self.path)
        return lines[:most]

    def _data_chunks(self) -> Iterator[bytes]:
        skip = self.first_line - 1
        for chunk in self._file.chunks():
            if skip:
                *skipped, chunk = chunk.split(b"\n", skip)
                skip -= len(skipped)
            if chunk and not skip:
                yield chunk


def _is_comment(line: str) -> bool:
    return line.startswith(("# ", "% ", "//"))


def _spare_cells(rows: Sequence[Sequence[str]], width: int) -> int:
    """How many delimiters trail the rows."""
    sound = [row for row in rows[:20] if len(trimmed(row)) <= width and unquoted_pairs(row) is None]
    return mode([max(0, len(row) - width) for row in sound] or [0])
