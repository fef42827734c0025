"""Find a table's column names among its first rows."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import count
from pathlib import Path
from statistics import median_high

from locostd.errors import SourceError
from locostd.reading.dialect import MISSING_NUMBERS, is_number, trimmed
from locostd.reading.faults import FileFault, excerpt
from locostd.reading.limits import limits

Rows = Sequence[Sequence[str]]

_SAMPLE_ROWS = 200


@dataclass(frozen=True)
class Header:
    """`names` has "" for a column with no name. The data starts at the row index `data_start`."""

    names: tuple[str, ...]
    units: tuple[str, ...]
    data_start: int
    notes: tuple[str, ...] = ()


def fold(name: str) -> str:
    """A column name less its letter case and spacing: `Task Info` and `task_info` fold alike."""
    return re.sub(r"[\s_]+", "_", unicodedata.normalize("NFC", name).strip()).casefold()


def find_header(
    path: Path, rows: Rows, header_row: int | tuple[int, ...] | None, known: Collection[str] = ()
) -> Header:
    """The header, below any title. `rows` are the file's first rows, the blank ones included."""
    limits().columns.check(max((len(trimmed(row)) for row in rows), default=0), path)
    given = (header_row,) if isinstance(header_row, int) else header_row
    if given and max(given) > len(rows):
        raise SourceError(
            path, f"There is no row {max(given)} to take the names from.", fix="Correct header_row."
        )
    at = [row - 1 for row in given if row] if given else _rows_of_names(rows, known)
    if not at:
        start = 0 if given else _first_data_row(rows) or 0
        width = max((len(trimmed(row)) for row in rows[start:]), default=0)
        return Header(("",) * width, (), start, ("The table has no row of column names.",))
    names = _joined([rows[i] for i in at])
    start, units, notes = max(at) + 1, list[str](), []
    if not given and (titles := sum(any(row) for row in rows[: at[0]])):
        notes.append(f"Took the names from row {at[0] + 1}, below {titles} of other text.")
    numeric = numeric_columns(rows[start + 1 :])
    if start < len(rows) and _is_unit_row(rows[start], numeric):
        notes.append(f"Row {start + 1} was left out, as it holds units or labels and no number.")
        units, start = list(rows[start]), start + 1
    return Header(tuple(names), tuple(units), start, tuple(notes))


def sample_rows(header_row: int | tuple[int, ...] | None) -> int:
    """How many of a file's first rows `find_header` needs."""
    return _SAMPLE_ROWS + max(
        header_row if isinstance(header_row, tuple) else (header_row or 0,), default=0
    )


def column_names(
    path: Path, names: Sequence[str], known: Collection[str], *, number_repeats: bool
) -> tuple[str, ...]:
    """Unique names, spelt as in `known` where they fold alike. An unnamed one is `column_3`."""
    limits().columns.check(len(names), path)
    exact = set(known)
    spelling = {fold(name): name for name in known}
    tidy = [" ".join(name.split()) or f"column_{i}" for i, name in enumerate(names, 1)]
    tidy = [name if name in exact else spelling.get(fold(name), name) for name in tidy]
    repeated = [name for name, uses in Counter(tidy).items() if uses > 1]
    if repeated and not number_repeats:
        raise repeated_names(path, repeated)
    numbers = {name: count(1) for name in repeated}
    taken = set(tidy)
    for i, name in enumerate(tidy):
        if name in numbers:
            while (numbered := f"{name} #{next(numbers[name])}") in taken:
                pass
            tidy[i] = numbered
    return tuple(tidy)


def unnumbered(name: str) -> str:
    """A repeated name without the number that `column_names` gave it."""
    return re.sub(r" #\d+$", "", name)


def repeated_names(path: Path, repeated: Sequence[str]) -> FileFault:
    shown = ", ".join(excerpt(name, 80) for name in repeated[:5])
    return FileFault(
        path,
        "repeated-names",
        f"More than one column has the same name: {shown}.",
        fix="Rename or remove the copies, so that it is clear which column is meant.",
        column=repeated[0],
        count=len(repeated),
    )


def numeric_columns(rows: Rows) -> set[int]:
    """The columns in which most cells that hold anything are numbers."""
    votes: Counter[int] = Counter()
    for row in rows[:: max(1, len(rows) // 20)]:
        for i, cell in enumerate(row):
            if cell.lower() not in MISSING_NUMBERS:
                votes[i] += 1 if is_number(cell) else -1
    return {i for i, vote in votes.items() if vote > 0}


def _filled(row: Sequence[str]) -> int:
    return sum(map(bool, row))


def _numbers(row: Sequence[str]) -> int:
    return sum(map(is_number, row))


def _body(rows: Rows) -> Rows:
    """Some rows from the later half, which stand for the data."""
    used = [row for row in rows if any(row)]
    return used[len(used) // 2 :][-9:] or [[]]


def _first_data_row(rows: Rows) -> int | None:
    """The first row with numbers where the data has them; None in a table of text alone."""
    numeric = numeric_columns(_body(rows))
    width = median_high(len(trimmed(row)) for row in _body(rows))
    for i, row in enumerate(rows if numeric else ()):
        cells = [row[column] for column in numeric if column < len(row)]
        fitting = sum(is_number(cell) or cell.lower() in MISSING_NUMBERS for cell in cells)
        # `Rate,100` above a wider table is not data yet; a row with a few empty cells is.
        if _numbers(cells) and fitting > len(numeric) / 2 and 2 * _filled(row) > min(width, 4):
            return i
    return None


def _rows_of_names(rows: Rows, known: Collection[str]) -> list[int]:
    """The row, or two rows, with most of the names sought; failing that, those that look it."""
    likely = _likely_names(rows)
    if not known:
        return likely
    wanted = {fold(name) for name in known}
    choices = [[i] for i, row in enumerate(rows) if 2 * _numbers(row[:20]) <= len(row[:20])][:60]

    def hits(at: list[int]) -> int:
        return len(wanted.intersection(map(fold, _joined([rows[i] for i in at])))) if at else 0

    best = max([likely, *choices], key=hits)
    return best if hits(best) > 1 else likely


def _likely_names(rows: Rows) -> list[int]:
    data = _first_data_row(rows)
    width = median_high(_filled(row) for row in _body(rows))
    above = [
        i
        for i, row in enumerate(rows[:data])
        if 2 * _filled(row) > width and 2 * _numbers(row) < _filled(row)
    ]
    if data is None:
        return [max(above[:20], key=lambda i: _filled(rows[i]) >= width)] if above else []
    if not above:
        # Curves laid out wide have the percentages as names: `subject, variable, 0, 1, 2 ...`
        return (
            [data] if _numbers(rows[data]) < _filled(rows[data]) and _counts_up(rows[data]) else []
        )
    most = max(_filled(rows[i]) for i in above)
    best = max((i for i in above if _filled(rows[i]) == most), key=lambda i: _variety(rows[i]))
    if best + 1 < data and _variety(rows[best]) == most and len(above) > 1:
        return [best]
    # `X, Y, Z, X, Y, Z` needs the row above to tell its columns apart.
    if best and _variety(rows[best]) < _filled(rows[best]) and _filled(rows[best - 1]) > 1:
        joined = [name for name in _joined(rows[best - 1 : best + 1]) if name]
        if len(set(joined)) == len(joined):
            return [best - 1, best]
    if best + 1 < data and _variety(rows[best]) < most:
        joined = [name for name in _joined(rows[best : best + 2]) if name]
        if len(set(joined)) == len(joined):
            return [best, best + 1]
    return [best]


def _variety(row: Sequence[str]) -> int:
    return len(set(row) - {""})


def _counts_up(row: Sequence[str]) -> bool:
    try:
        values = [float(cell.replace(",", ".")) for cell in row if is_number(cell)]
    except ValueError:
        return False
    return len(values) > 10 and values[0] in (0, 1) and values == sorted(set(values))


def _is_unit_row(row: Sequence[str], numeric: set[int]) -> bool:
    cells = [row[i] for i in numeric if i < len(row) and row[i].lower() not in MISSING_NUMBERS]
    if not cells or _numbers(row) or any(re.match(r"[-+.]?\d(?!/)", cell) for cell in cells):
        return False
    has_text = any(cell for i, cell in enumerate(row) if i not in numeric)
    return len(numeric) > 1 and (2 * len(cells) > len(numeric) or not has_text)


def _joined(rows: Rows) -> list[str]:
    """Names from several rows. A name in an upper row also covers the empty cells after it."""
    if len(rows) == 1:
        return trimmed(rows[0])
    width = max(len(trimmed(row)) for row in rows)
    parts: list[list[str]] = [[] for _ in range(width)]
    for depth, row in enumerate(rows, 1):
        carried = ""
        for i in range(width):
            cell = row[i] if i < len(row) else ""
            below = any(i < len(lower) and lower[i] for lower in rows[depth:])
            carried = cell or (carried if below else "")
            parts[i] += [carried] if carried else []
    return [" ".join(part) for part in parts]
