"""Open a table in whichever form it was saved."""

from __future__ import annotations

from collections.abc import Collection
from pathlib import Path
from typing import TYPE_CHECKING

from locostd.reading.files import check_file
from locostd.reading.options import TableOptions

if TYPE_CHECKING:
    from locostd.reading.table import SourceTable

TEXT_SUFFIXES = (".csv", ".tsv", ".txt", ".tab", ".dat")
SHEET_SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
PARQUET_SUFFIXES = (".parquet", ".parq", ".pq")
MATLAB_SUFFIXES = (".mat",)
TABLE_SUFFIXES = TEXT_SUFFIXES + SHEET_SUFFIXES + PARQUET_SUFFIXES + MATLAB_SUFFIXES

_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def open_table(
    path: Path,
    options: TableOptions | None = None,
    *,
    known: Collection[str] = (),
    number_repeats: bool = False,
) -> SourceTable:
    """Delimited text, a workbook's sheet, parquet (also a folder of parts) or a MATLAB table.

    `known` are names that the caller looks for. They help to find the header and the sheet, and
    a column that differs from one only in case or spacing takes its spelling. A repeated name is
    a fault, unless `number_repeats` makes it `X #1` and `X #2`.
    """
    options = options or TableOptions()
    suffix = path.suffix.lower()
    # The content decides where it can: lab software often saves text under the name .xls.
    start = b"" if path.is_dir() else check_file(path)
    if path.is_dir() or suffix in PARQUET_SUFFIXES or start.startswith(b"PAR1\x15"):
        from locostd.reading.parquet import ParquetTable

        return ParquetTable(path, known)
    if start.startswith(_WORKBOOK_MARKS) or (suffix in SHEET_SUFFIXES and len(start) < 4):
        from locostd.reading.spreadsheet import SheetTable

        return SheetTable(path, options, known, number_repeats=number_repeats)
    if suffix in MATLAB_SUFFIXES:
        from locostd.reading.matlab_table import MatlabTable

        return MatlabTable(path, options, known, number_repeats=number_repeats)
    from locostd.reading.delimited import DelimitedTable

    return DelimitedTable(path, options, known, number_repeats=number_repeats)
