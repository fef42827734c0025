"""One sheet of an Excel or OpenDocument workbook."""

from __future__ import annotations

import re
import zipfile
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import Any

import polars as pl

from locostd.errors import SourceError
from locostd.reading.faults import FileFault, WhichSheetError, cut_off, damaged, excerpt
from locostd.reading.files import check_file, empty
from locostd.reading.header import column_names, find_header, fold, numeric_columns, sample_rows
from locostd.reading.limits import limits
from locostd.reading.options import DECIMALS, TableOptions
from locostd.reading.table import Batch, SourceTable

_ZIP = b"PK\x03\x04"
_ROW = re.compile(rb'<(?:\w+:)?row r="(\d+)"')
_UNCOMPUTED = re.compile(rb'<c (?:(?!t="str")[^>])*><f>[^<]*</f>(?:<v ?/>|<v></v>)?</c>')
_FAR_COLUMN = re.compile(rb' r="([A-Z]{2,})\d+"[^>/]*>')


class SheetTable(SourceTable):
    def __init__(
        self,
        path: Path,
        options: TableOptions,
        known: Collection[str] = (),
        *,
        number_repeats: bool = False,
    ) -> None:
        super().__init__(path, DECIMALS.get(options.decimal or ""))
        text, self._values = _load(path, options.sheet, known)
        rows = _as_rows(text.head(sample_rows(options.header_row)))
        header = find_header(path, rows, options.header_row, known)
        names = [*header.names, *[""] * text.width][: text.width]
        self._text = text.with_row_index("line", 1).slice(header.data_start)
        self._values = self._values.slice(header.data_start)
        used = [
            i for i, name in enumerate(names) if name or self._text[:, i + 1].is_not_null().any()
        ]
        names = [names[i] or f"column_{i + 1}" for i in used]
        self.columns = column_names(path, names, known, number_repeats=number_repeats)
        self._index = dict(zip(self.columns, used, strict=True))
        numeric = numeric_columns(rows[header.data_start :])
        self.numeric = frozenset(name for name, i in self._index.items() if i in numeric)
        self.units = {n: header.units[i] for n, i in self._index.items() if i < len(header.units)}
        self.first_line += header.data_start
        self.notes += header.notes

    def batches(
        self, numbers: Collection[str] = (), flags: Collection[str] = ()
    ) -> Iterator[Batch]:
        used = self._text.drop("line").select(pl.any_horizontal(pl.all().str.strip_chars() != ""))
        keep = used.to_series().fill_null(False)
        text, values = self._text.filter(keep), self._values.filter(keep)
        written, stored = [], {}
        for name, i in self._index.items():
            cells = text[:, i + 1].alias(name)
            if name in numbers:
                # As text, a stored number is rounded; as a number, TRUE and a date would pass.
                is_number = (
                    values[:, i].is_not_null() & cells.cast(pl.Float64, strict=False).is_not_null()
                )
                stored[name] = values[:, i].scatter((~is_number).arg_true(), None)
                cells = cells.scatter(is_number.arg_true(), None)
            written.append(cells)
        batch = self._typed(pl.DataFrame(written), text["line"].cast(pl.Int64), numbers, flags)
        exact = [column.fill_null(batch.frame[name]).alias(name) for name, column in stored.items()]
        if text.height:
            yield Batch(batch.frame.with_columns(exact), batch.lines, batch.unparsed)


def _load(
    path: Path, wanted: str | None, known: Collection[str]
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The sheet from its first row, once as text and once as numbers."""
    import fastexcel

    try:
        uncomputed = _survey(path) if check_file(path).startswith(_ZIP) else set()
        # From bytes, the content decides the format, whatever the extension.
        book = fastexcel.read_excel(path.read_bytes())
        name = _choose_sheet(path, book, wanted, known)
        # Programs that leave formulas uncomputed also number their sheets' files in order.
        if f"xl/worksheets/sheet{book.sheet_names.index(name) + 1}.xml" in uncomputed:
            cause = f"The sheet {excerpt(name)} has formulas whose results were never saved."
            raise FileFault(path, "unreadable", cause, fix="Open it in Excel and save it.")
        text = _cells(book, name, "string")
        if text.is_empty():
            raise FileFault(
                path, "empty", f"The sheet {excerpt(name)} is empty.", fix="Name another."
            )
        return text, _cells(book, name, "float")
    except SourceError:
        raise
    except (Exception, pl.exceptions.PanicException) as error:
        raise damaged(path, "a workbook", error) from error
    except BaseException as error:
        if type(error).__name__ != "PanicException":  # each Rust library has its own class
            raise
        raise damaged(path, "a workbook", error) from error


def _cells(book: Any, name: str, dtype: str, rows: int | None = None) -> pl.DataFrame:
    sheet = book.load_sheet(name, header_row=None, skip_rows=0, n_rows=rows, dtypes=dtype)
    return pl.DataFrame(sheet) if sheet.width else pl.DataFrame()


def _as_rows(text: pl.DataFrame) -> list[list[str]]:
    return [[(cell or "").strip() for cell in row] for row in text.rows()]


def _choose_sheet(path: Path, book: Any, wanted: str | None, known: Collection[str]) -> str:
    names: list[str] = book.sheet_names
    if wanted is not None:
        matches = [n for n in names if n == wanted] or [n for n in names if fold(n) == fold(wanted)]
        if matches:
            return matches[0]
        cause = f"The workbook has no sheet '{excerpt(wanted)}'."
    else:
        if len(names) == 1:
            return names[0]
        starts = {name: _as_rows(_cells(book, name, "string", sample_rows(None))) for name in names}
        used = [name for name in names if any(map(any, starts[name]))]
        if not used:
            raise empty(path)
        # A cover or a page of notes is no table: it has one column, or none of the names sought.
        tables = [name for name in used if any(sum(map(bool, row)) > 1 for row in starts[name])]
        sought = set(map(fold, known))
        fitting = [n for n in tables if any(len(sought & set(map(fold, r))) > 1 for r in starts[n])]
        names = fitting or tables or used
        if len(names) == 1:
            return names[0]
        cause = "More than one sheet holds a table."
    listed = ", ".join(excerpt(name) for name in names[:20])
    error = WhichSheetError(
        path, f"{cause} Choose from: {listed}.", option="sheet", example=excerpt(names[0])
    )
    error.sheets = tuple(names)
    raise error


def _survey(path: Path) -> set[str]:
    """The sheets with uncomputed formulas, which would pass for empty cells.

    It also measures each sheet, as the reader fills the whole rectangle up to the last cell.
    """
    uncomputed = set()
    if not zipfile.is_zipfile(path):
        raise cut_off(path, "it starts as a workbook but lacks the index that ends every one")
    with zipfile.ZipFile(path) as archive:
        limits().unpacked_bytes.check(sum(item.file_size for item in archive.infolist()), path)
        for item in archive.infolist():
            if not item.filename.startswith("xl/worksheets/") or not item.filename.endswith(".xml"):
                continue
            rows, columns, tail = 0, 26, b""
            with archive.open(item) as sheet:
                while block := sheet.read(1 << 22):
                    block, tail = tail + block, block[-200:]
                    if b"</f>" in block and _UNCOMPUTED.search(block):
                        uncomputed.add(item.filename)
                    rows = max(rows, *map(int, _ROW.findall(block)), 0)
                    columns = max(columns, *map(_column_number, set(_FAR_COLUMN.findall(block))), 0)
            if columns > 26:
                limits().sheet_cells.check(rows * columns, path)
    return uncomputed


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**i for i, letter in enumerate(reversed(letters[:8])))
