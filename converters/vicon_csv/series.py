"""A section of numbers: a rate, names above groups of columns, components, units and rows."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from locostd.errors import MissingOptionError, SourceError
from locostd.numeric.arrays import Floats
from locostd.reading.blocks import check_last_row, read_block
from locostd.reading.dialect import Dialect, sniff_dialect
from locostd.reading.options import TextOptions

from .sections import Section, is_blank

EXPORT_AGAIN = "Export the trial again from Nexus, and do not edit the file."
_LAST_FRAME = 2**32  # Nexus counts frames in 32 bits


@dataclass(frozen=True, eq=False)
class Group:
    """The columns under one name, by upper-case component."""

    name: str
    columns: Mapping[str, Floats]
    units: Mapping[str, str]

    def vectors(self, prefix: str = "") -> Floats | None:
        """The components X, Y and Z with this prefix, as (rows, 3)."""
        keys = [prefix + axis for axis in "XYZ"]
        if not all(key in self.columns for key in keys):
            return None
        return np.column_stack([self.columns[key] for key in keys])


@dataclass(frozen=True, eq=False)
class Series:
    rate_hz: float
    frames: Floats
    sub_frames: Floats
    groups: list[Group]


def _rate_hz(path: Path, section: Section, dialect: Dialect, above: int) -> float | None:
    for offset, line in enumerate(section.lines[:above]):
        if not is_blank(line):
            rate_hz = dialect.number(dialect.split(line)[0])
            if rate_hz is None or not 1 <= rate_hz < math.inf:
                place = f"line {section.first_line + offset}"
                raise SourceError(path, "This should be the rate.", place=place, fix=EXPORT_AGAIN)
            return rate_hz
    return None


def _check_frames(path: Path, frames: Floats, sub_frames: Floats, lines: Floats) -> None:
    counts = np.column_stack([frames - 1, sub_frames])
    whole = ((counts >= 0) & (counts < _LAST_FRAME) & (counts == np.round(counts))).all(axis=1)
    if not whole.all():
        cause, row = "Frame must be a whole number from 1, and Sub Frame from 0.", np.argmin(whole)
    else:
        steps = np.diff(counts, axis=0)
        rises = (steps[:, 0] > 0) | ((steps[:, 0] == 0) & (steps[:, 1] > 0))
        if rises.all():
            return
        cause, row = "The frames repeat or go backward here.", np.argmin(rises) + 1
    raise SourceError(path, cause, place=f"line {int(lines[row])}", fix=EXPORT_AGAIN)


def read_series(
    path: Path, section: Section, options: TextOptions, given_rate_hz: float | None
) -> Series | None:
    """None for a section that was asked for in the export but had nothing to hold."""
    row = section.names_row
    filled = [i for i, line in enumerate(section.lines) if not is_blank(line)]
    if row is None and len(filled) <= 1 and not section.ends_file:
        return None
    title = section.title.title()
    above, below = [i for i in filled if i < (row or 0)], [i for i in filled if i > (row or 0)]
    if row is None or len(below) < 2:
        if row is not None and not section.ends_file:
            return None
        raise SourceError(
            path,
            f"The section {title} is cut off, or lacks the row that starts with Frame, Sub Frame.",
            place=f"line {section.first_line - 1}",
            fix=EXPORT_AGAIN,
        )
    dialect = sniff_dialect(path, section.lines[row:], options)
    components = dialect.cells(section.lines[row])
    if len(components) <= 2:
        return None
    names = dialect.split(section.lines[above[-1]]) if above else []
    units = dialect.split(section.lines[below[0]])
    if len(names) < 3 or any(names[:2]) or any(units[:2]):
        raise SourceError(
            path,
            f"The section {title} needs a row of names above this one, and a row of units below.",
            place=f"line {section.first_line + row}",
            fix=EXPORT_AGAIN,
        )
    rate_hz = _rate_hz(path, section, dialect, above[-1]) or given_rate_hz
    if rate_hz is None:
        cause = f"The section {title} has no rate under its title."
        raise MissingOptionError(path, cause, option="rate_hz", example="100")

    if section.ends_file:
        last_line = section.first_line + len(section.lines) - 1
        check_last_row(path, section.lines, dialect, len(components), last_line=last_line)
    block = read_block(
        path,
        section.lines[below[1] :],
        dialect,
        # Not the file's own names, which start with the subject's.
        [str(number) for number in range(1, len(components) + 1)],
        first_line=section.first_line + below[1],
        pad=True,
    )
    if not len(block.values):
        return None
    frames, sub_frames = block.values[:, 0], np.nan_to_num(block.values[:, 1])
    _check_frames(path, frames, sub_frames, block.lines.astype(np.float64))
    # No measurement is too large for the single precision in which Nexus saves it.
    values = np.where(np.abs(block.values) < np.finfo(np.float32).max, block.values, np.nan)

    units += [""] * len(components)
    starts = [index for index, name in enumerate(names[: len(components)]) if name]
    groups = []
    for start, end in zip(starts, [*starts[1:], len(components)], strict=False):
        # Backward, so that the first wins where a name has gone missing above the next columns.
        places = {components[i].upper(): i for i in reversed(range(start, end))}
        columns = {key: values[:, i] for key, i in places.items()}
        groups.append(Group(names[start], columns, {key: units[i] for key, i in places.items()}))
    return Series(rate_hz, frames, sub_frames, groups)
