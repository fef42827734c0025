"""A .mot or .sto file: its header, in all the forms that occur, and its numbers."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from locostd.errors import NothingToConvertError, SourceError
from locostd.reading.blocks import read_block
from locostd.reading.dialect import sniff_dialect
from locostd.reading.faults import cut_off, excerpt
from locostd.reading.header import unnumbered
from locostd.reading.opening import MATLAB_SUFFIXES, open_table
from locostd.reading.options import TextOptions
from locostd.reading.text import head, read_lines
from locostd.recording import Change

from .vocabulary import Role, force_columns, joint_columns, plain_name, vocabulary

if TYPE_CHECKING:
    from locostd.numeric.arrays import Floats
    from locostd.reading.table import SourceTable

END_OF_HEADER = re.compile(r"^[ \t\"',;]*end_? ?header[ \t\"',;|]*$", re.IGNORECASE | re.MULTILINE)
_NAMES = re.compile(
    r"[ \t\"']*(?:time|header)[\"']?[ \t,;|]+[\"']?[^\s,;|=]+[ \t,;|]", re.IGNORECASE
)
_PADDING = " \t\"',;|"
_ASSIGNED = r"[\s\"',;|=:]+"
_IN_DEGREES = re.compile(rf"indegrees{_ASSIGNED}(yes|no|true|false)\b")
_SENTENCE = re.compile(r"angles are in (degrees|radians)")
_ROWS = re.compile(rf"(?:nrows|datarows){_ASSIGNED}(\d{{1,12}})\b")
_TIME_NAMES = ("time", "header", "time_s", "time(s)", "time (s)", "t")
_HEAD_BYTES = 1 << 16
_LONGEST_HEADER_LINES = 500


@dataclass(frozen=True)
class Header:
    """`in_degrees` and `rows` are what the file claims, if anything. `names_at` counts from 0."""

    title: str
    in_degrees: bool | None
    rows: int | None
    names: tuple[str, ...]
    names_at: int

    def roles(self, path: Path) -> frozenset[Role]:
        """What the file holds. Old kinematics files carry the forces too."""
        words = vocabulary()
        roles: set[Role] = {"dynamics"} if joint_columns(self.names, "_moment") else set()
        if words.other_titles.match(self.title) or words.other_files.search(path.stem.lower()):
            return frozenset(roles)
        if joint_columns(self.names):
            roles.add("kinematics")
        if force_columns(self.names):
            roles.add("forces")
        return frozenset(roles)


@dataclass(frozen=True, eq=False)
class Storage:
    path: Path
    header: Header
    time_s: Floats
    columns: dict[str, Floats]

    def first(self, spellings: Sequence[str]) -> Floats | None:
        return next((self.columns[name] for name in spellings if name in self.columns), None)


def _forces_apart(names: Sequence[str]) -> tuple[str, ...]:
    """Before version 2, OpenSim gave both feet's forces the same names: number the later ones."""
    parts = {name for force in force_columns(names).values() for name in force.values()}
    earlier: Counter[str] = Counter()
    apart = []
    for name in names:
        apart.append(f"{earlier[name]}_{name}" if name in parts and earlier[name] else name)
        earlier[name] += 1
    return tuple(apart)


def _matlab_table(path: Path) -> tuple[Header, SourceTable]:
    """A motion file as MATLAB's `importdata` keeps it, or a table with its columns."""
    table = open_table(path, number_repeats=True)
    names = [plain_name(unnumbered(name)) for name in table.columns]
    return Header("", None, None, _forces_apart(names), 0), table


def _read_matlab(path: Path) -> Storage:
    header, table = _matlab_table(path)
    _check_names(path, header, None)
    values = table.read(table.columns).frame.select(table.columns).to_numpy()
    return _storage(path, header, values, lambda row: f"row {row + 1}")


def _parse_header(path: Path, lines: Sequence[str], options: TextOptions | None) -> Header | None:
    start = lines[:_LONGEST_HEADER_LINES]
    end = next((i for i, line in enumerate(start) if END_OF_HEADER.match(line)), None)
    if end is None:
        names_at = next((i for i, line in enumerate(start) if _NAMES.match(line)), None)
    else:
        names_at = next((i for i in range(end + 1, len(start)) if start[i].strip(_PADDING)), None)
    if names_at is None:
        return None
    names = sniff_dialect(path, lines[names_at : names_at + 40], options).cells(lines[names_at])
    if len(names) == 1:  # tabs between the numbers, and spaces between the names
        names = names[0].split()
    above = [line.strip(_PADDING).lower() for line in lines[:names_at]]

    def stated(pattern: re.Pattern[str]) -> str | None:
        return next((match[1] for line in above if (match := pattern.match(line))), None)

    unit, rows = stated(_IN_DEGREES) or stated(_SENTENCE), stated(_ROWS)
    return Header(
        title=next(filter(None, above), ""),
        in_degrees=None if unit is None else unit in ("yes", "true", "degrees"),
        rows=None if rows is None else int(rows),
        names=_forces_apart(list(map(plain_name, names))),
        names_at=names_at,
    )


def peek_header(path: Path) -> Header | None:
    """The header from the file's first bytes; None if it is not whole. Never raises."""
    if path.suffix.lower() in MATLAB_SUFFIXES:
        try:
            return _matlab_table(path)[0]
        except SourceError:
            return None
    text = head(path, _HEAD_BYTES)
    lines = text.split("\n")
    header = _parse_header(path, lines, None)
    ends_there = header and header.names_at == len(lines) - 1 and len(text) < _HEAD_BYTES // 4
    return None if ends_there else header


def read_storage(path: Path, options: TextOptions, log: list[Change]) -> Storage:
    if path.suffix.lower() in MATLAB_SUFFIXES:
        return _read_matlab(path)
    lines = read_lines(path, options)
    header = _parse_header(path, lines, options)
    if header is None:
        raise SourceError(
            path,
            "The file has no line `endheader` with column names after it, so it is cut off or is"
            " not an OpenSim motion file.",
            fix="Export it again.",
        )
    names, body = header.names, lines[header.names_at + 1 :]
    if not any(line.strip(_PADDING) for line in body):
        raise cut_off(path, "it ends before its first row of numbers", line=len(lines))
    _check_names(path, header, f"line {header.names_at + 1}")
    dialect = sniff_dialect(path, lines[header.names_at :], options)
    block = read_block(path, body, dialect, names, first_line=header.names_at + 2)
    rows = len(block.values)
    if header.rows is not None and rows < header.rows:
        # Counts are often wrong, but with no line end either, the last number may be half a number.
        if lines[-1].strip() and rows < header.rows - 1:
            sign = f"it ends after {rows:,} of the {header.rows:,} rows that its header declares"
            raise cut_off(path, sign, line=len(lines))
        detail = (
            f"{path.name} declares {header.rows:,} rows and has {rows:,}, which were read."
            " If it was cut off, export it again."
        )
        log.append(Change(kind="note", detail=detail))
    return _storage(path, header, block.values, lambda row: f"line {block.lines[row]}")


def _storage(path: Path, header: Header, values: Floats, place: Callable[[int], str]) -> Storage:
    if len(values) < 2:
        raise NothingToConvertError(path, "The file holds one pose at most, not a motion.")
    time_s = values[:, 0].copy()
    _check_clock(path, time_s, place)
    return Storage(path, header, time_s, dict(zip(header.names, values.T, strict=True)))


def _check_names(path: Path, header: Header, place: str | None) -> None:
    names = header.names
    if not names or names[0] not in _TIME_NAMES:
        raise SourceError(
            path,
            f"The first column is '{excerpt(names[0] if names else '')}', not time.",
            place=place,
            fix="Export the file again with its times, or convert it as a `table`.",
        )
    used = [column.name for suffix in ("", "_moment") for column in joint_columns(names, suffix)]
    used += [name for parts in force_columns(names).values() for name in parts.values()]
    if repeated := next((name for name in used if names.count(name) > 1), None):
        raise SourceError(
            path,
            f"The column '{excerpt(repeated)}' occurs more than once.",
            place=place,
            fix="Give each its own name, such as knee_angle_r and knee_angle_l.",
        )


def _check_clock(path: Path, time_s: Floats, place: Callable[[int], str]) -> None:
    from locostd.numeric import clock_faults

    faults = clock_faults(time_s)
    for rows, what in ((faults.missing, "is missing"), (faults.backward, "runs backward")):
        if rows.size:
            raise SourceError(
                path,
                f"The time {what} here.",
                place=place(rows[0]),
                fix="Export the file again, or keep one trial in each file.",
            )
    if time_s[0] == time_s[-1]:
        raise SourceError(path, "All rows have the same time.", fix="Export the file again.")
