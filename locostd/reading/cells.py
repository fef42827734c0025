"""Columns of text cells to numbers, flags and clean text, at the speed of polars."""

from __future__ import annotations

import polars as pl

from locostd.reading.dialect import EITHER_WAY, MISSING, MISSING_NUMBERS, shown_decimal

_FLAGS = {
    **dict.fromkeys(("true", "t", "1", "yes", "wahr", "vrai", "verdadero"), True),
    **dict.fromkeys(("false", "f", "0", "no", "falsch", "faux", "falso"), False),
}
_GROUP_MARKS = r"'’ \u00a0\u202f"


def to_text(cells: pl.Series) -> pl.Series:
    """Text without the spaces around it, and null for a missing value."""
    # Labels repeat, so their few distinct values show quickly that nothing is to be done.
    distinct = cells.unique()
    if len(distinct) < 100 and all(
        text is None or (text.isascii() and text == text.strip() and text not in MISSING)
        for text in distinct
    ):
        return cells
    # macOS stores an accent apart from its letter, and Windows with it.
    cell = pl.first().str.strip_chars().str.normalize("NFC")
    return cells.to_frame().select(pl.when(~cell.is_in(MISSING)).then(cell)).to_series()


def to_flags(cells: pl.Series) -> pl.Series:
    """True and false as spreadsheets, R and MATLAB write them; null for anything else."""
    words = cells.str.strip_chars().str.to_lowercase()
    words = words.str.replace(r"[.,]0*$", "")
    return words.replace_strict(_FLAGS, default=None, return_dtype=pl.Boolean)


def to_numbers(cells: pl.Series, decimal: str | None) -> pl.Series:
    """Float64, null where a cell is missing or no number. An unknown mark is taken as a point."""
    if decimal == ",":
        plain = cells.str.replace(",", ".", literal=True).cast(pl.Float64, strict=False)
        plain = plain.scatter(cells.str.contains(".", literal=True).arg_true(), None)
    else:
        plain = cells.cast(pl.Float64, strict=False)
    rest = (plain.is_null() & cells.is_not_null()).arg_true()
    if rest.is_empty():
        return plain
    return plain.scatter(rest, _unusual_numbers(cells.gather(rest), decimal))


def _unusual_numbers(cells: pl.Series, decimal: str | None) -> pl.Series:
    """Numbers with spaces, a typeset minus, Fortran's exponent or marks between thousands."""
    mark, other = (",", ".") if decimal == "," else (".", ",")
    groups = _GROUP_MARKS + (other if decimal else "")
    cell = pl.first().str.strip_chars().str.replace("−", "-", literal=True)
    cell = cell.str.replace(r"^([-+]?[\d.,]+)[dD]([-+]\d+)$", "${1}e${2}")
    grouped = cell.str.contains(rf"^[-+]?[1-9]\d{{0,2}}(?:[{groups}]\d{{3}})+(?:[{mark}]\d*)?$")
    cell = pl.when(grouped).then(cell.str.replace_all(f"[{groups}]", "")).otherwise(cell)
    if decimal == ",":
        cell = cell.str.replace(",", ".", literal=True)
    return cells.to_frame().select(cell.cast(pl.Float64, strict=False)).to_series()


def unparsed(cells: pl.Series, values: pl.Series) -> pl.Series | None:
    """The text of cells that gave no value and are not missing, null elsewhere; None if none."""
    if values.null_count() == cells.null_count():
        return None
    missing = cells.str.strip_chars().str.to_lowercase().is_in(list(MISSING_NUMBERS))
    wrong = values.is_null() & ~missing.fill_null(True)
    return cells.clone().scatter((~wrong).arg_true(), None) if wrong.any() else None


def decimal_of(columns: list[pl.Series]) -> str | None:
    """The decimal mark that these columns of numbers show, if any."""
    telling: list[str] = []
    for cells in columns:
        cells = cells.filter(cells.str.contains(r"\d[.,]\d")).str.strip_chars()
        telling += cells.filter(~cells.str.contains(f"^{EITHER_WAY}$")).head(50).to_list()
    return shown_decimal(telling)


def first_either_way(cells: pl.Series, mark: str) -> int | None:
    """The first row whose `mark` may be a decimal mark or stand between thousands."""
    found = cells.str.contains(rf"^\s*{EITHER_WAY}\s*$") & cells.str.contains(mark, literal=True)
    rows = found.arg_true()
    return int(rows[0]) if len(rows) else None
