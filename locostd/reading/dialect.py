"""How a text file writes its cells: the delimiter, the decimal mark and missing values."""

from __future__ import annotations

import contextlib
import csv
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from locostd.errors import MissingOptionError
from locostd.reading.options import DECIMALS, DELIMITERS, TextOptions

# What R, Excel, MATLAB and databases write for "no value". In a text column only these count.
MISSING = ("", "NA", "#N/A", "NaN", "nan", "N/A", "NULL", "<NA>", "<missing>")
# In a column of numbers, also these, in any letter case.
MISSING_NUMBERS = frozenset(word.lower() for word in MISSING) | {
    *("-nan", "-nan(ind)", "nan(ind)", "1.#qnan", "-1.#ind", "none", "\\n", "no_data"),
    *(".", "-", "–", "—", "#nv", "#n/d", "#n/b", "#div/0!", "#num!", "#value!"),
}

_EXPONENT = r"(?:[eEdD][-+]?\d+)?"
_NUMBER = re.compile(
    rf"[-+−]?(?:\d+\.?|\d*[.,]\d+){_EXPONENT}"
    r"|[-+−]?[1-9]\d{0,2}([.,'’\xa0\u202f])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?"
    r"|[-+]?[iI]nf"
)
# 1,234 is a thousand and more in London and little over one in Paris.
EITHER_WAY = r"[-+]?[1-9]\d{0,2}[.,]\d{3}"
_SHOWS_MARK = {
    ".": re.compile(rf"[-+−]?(?:\d*|\d{{1,3}}(?:[,'’ \xa0\u202f]\d{{3}})+)\.\d+{_EXPONENT}"),
    ",": re.compile(rf"[-+−]?(?:\d*|\d{{1,3}}(?:[.'’ \xa0\u202f]\d{{3}})+),\d+{_EXPONENT}"),
}
_SPACED_CELL = re.compile(r'"([^"]*)"|\'([^\']*)\'|(\S+)')


@dataclass(frozen=True)
class Dialect:
    """A space as `delimiter` means any run of white space. `decimal` is None until it shows."""

    delimiter: str
    decimal: str | None = None

    def split(self, line: str) -> list[str]:
        """One line's cells, without quotes or the spaces around them."""
        if self.delimiter == " ":
            if '"' in line or "'" in line:
                return ["".join(groups).strip() for groups in _SPACED_CELL.findall(line)]
            return line.split()
        cells = line.split(self.delimiter)
        if '"' in line:
            with contextlib.suppress(csv.Error):
                cells = next(csv.reader([line], delimiter=self.delimiter, skipinitialspace=True))
        return [cell.strip() for cell in cells]

    def cells(self, line: str) -> list[str]:
        """As `split`, less the empty cells with which a spreadsheet pads the line."""
        return trimmed(self.split(line))

    def number(self, cell: str) -> float | None:
        """One cell of a header, such as a rate, as a number; None if it is not one."""
        try:
            return float(cell if self.decimal == "." and "." in cell else cell.replace(",", "."))
        except ValueError:
            return None


def trimmed(cells: Sequence[str]) -> list[str]:
    end = len(cells)
    while end and not cells[end - 1]:
        end -= 1
    return list(cells[:end])


def is_number(cell: str) -> bool:
    """Whether a cell is written like a number, with either decimal mark."""
    return _NUMBER.fullmatch(cell) is not None


def sniff_dialect(path: Path, lines: Sequence[str], options: TextOptions | None = None) -> Dialect:
    """The dialect of `lines`: best the line of column names and all that follow it."""
    sample = _sample(lines)
    if options and options.delimiter:
        delimiter = DELIMITERS[options.delimiter]
    else:
        delimiter = _likeliest_delimiter(sample)
        if delimiter == "\t" and _names_are_spaced(sample):
            delimiter = " "
    if options and options.decimal:
        return Dialect(delimiter, DECIMALS[options.decimal])
    cells = (cell for line in sample for cell in Dialect(delimiter).split(line))
    return Dialect(delimiter, shown_decimal(cells))


def shown_decimal(cells: Iterable[str]) -> str | None:
    """The decimal mark of most cells that can be read in only one way."""
    either_way = re.compile(EITHER_WAY)
    votes = Counter(
        mark
        for cell in cells
        for mark, pattern in _SHOWS_MARK.items()
        if mark in cell and pattern.fullmatch(cell) and not either_way.fullmatch(cell)
    )
    return votes.most_common(1)[0][0] if votes else None


def which_decimal(path: Path, cell: str, place: str) -> MissingOptionError:
    return MissingOptionError(
        path,
        f"The mark in {cell} could be a decimal mark or separate thousands, and no other number "
        "shows which. Say whether this file's decimal mark is a comma or a point.",
        option="decimal",
        example="comma",
        place=place,
    )


def _names_are_spaced(lines: Sequence[str]) -> bool:
    """Whether the first line has spaces where the full rows below it have tabs."""
    if len(lines) < 2:
        return False
    tabbed = [len(Dialect("\t").cells(line)) for line in lines[:2]]
    return tabbed[0] < tabbed[1] == len(lines[0].split()) == len(lines[1].split())


def _sample(lines: Sequence[str]) -> list[str]:
    """The first lines and some from all over the rest, few enough to cost little."""
    first = [line for line in lines[:40] if line.strip()]
    spread = [line for line in lines[40 :: max(1, len(lines) // 60)] if line.strip()]
    sample = first + spread
    return sample[:2] + [line[:1000] for line in sample[2:]]


def _likeliest_delimiter(lines: Sequence[str]) -> str:
    """The delimiter that splits most lines, unless it merely cuts through another's cells."""

    def splits(delimiter: str) -> int:
        return sum(len(Dialect(delimiter).split(line)) > 1 for line in lines)

    def numbers(delimiter: str) -> float:
        cells = [cell for line in lines for cell in Dialect(delimiter).split(line) if cell]
        return sum(map(is_number, cells)) / max(1, len(cells))

    counts = {delimiter: splits(delimiter) for delimiter in "\t;|, "}
    most = max(counts[delimiter] for delimiter in "\t;|,")
    if counts[" "] > len(lines) / 2 and numbers(" ") > max(0.5, *map(numbers, "\t;|,")):
        # With tabs alone between the cells, an empty cell must keep its place.
        return " " if numbers(" ") > numbers("\t") + 0.1 or not counts["\t"] else "\t"
    if counts[" "] > 2 * most and numbers(" ") > max(map(numbers, "\t;|,")):
        return " "
    if not most:
        return ","
    likely = [delimiter for delimiter in "\t;|," if counts[delimiter] >= 0.6 * most]
    # Commas also stand inside numbers and text, so they win only if they free far more numbers.
    if likely[0] != "," and "," in likely and numbers(",") > 2 * numbers(likely[0]) + 0.1:
        return ","
    return likely[0]
