"""Cycles that the source has already normalised, laid out long, wide or side by side."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from locostd.errors import MissingOptionError, SourceError
from locostd.numeric.arrays import Floats
from locostd.reading.faults import excerpt
from locostd.recording import Change, Curves, Side, Signal
from locostd.recording.sides import OTHER_SIDE, SIDES

from .loading import point_columns
from .meaning import Meaning
from .sections import CurveMapping
from .sheet import Key, Sheet
from .signals import to_signal
from .vocabulary import vocabulary


@dataclass(frozen=True, eq=False)
class _Curve:
    """One variable over one cycle. `cycle` is all that the table says to tell cycles apart."""

    path: Path
    name: str
    meaning: Meaning
    leg: Side | None
    cycle: Key
    fractions: Floats
    values: Floats


def read_curves(
    sheets: Sequence[Sheet], mapping: CurveMapping, log: list[Change]
) -> tuple[Curves, ...]:
    found = [curve for sheet in sheets for curve in _curves_of(sheet, mapping)]
    sides = {side for side in SIDES if any(c.meaning.side == side for c in found)}
    series: dict[tuple[Side, Key], dict[tuple[str, Side | None], list[Signal]]] = {}
    for curve in found:
        leg = curve.leg or _leg(curve, mapping, sides)
        signal = to_signal(
            curve.path, curve.name, curve.meaning, _side(curve, leg), curve.fractions, curve.values
        )
        alike = series.setdefault((leg, curve.cycle), {}).setdefault(
            (signal.quantity, signal.side), []
        )
        if alike and alike[0].source_name != signal.source_name:
            cause = f"{alike[0].source_name} and {signal.source_name} are both {signal.quantity}."
            raise SourceError(curve.path, cause, fix="Keep one of them.")
        alike.append(signal)

    cycles, unpaired = [], False
    for (leg, _), variables in series.items():
        # Cycles with no label pair up by their order, which holds only among equal numbers.
        by_count: dict[int, list[list[Signal]]] = defaultdict(list)
        for signals in variables.values():
            by_count[len(signals)].append(signals)
        unpaired |= len(by_count) > 1
        cycles += [
            Curves(leg, cycle) for same in by_count.values() for cycle in zip(*same, strict=True)
        ]
    if unpaired:
        detail = "Variables with different numbers of cycles cannot be paired, and stand in cycles "
        log.append(Change(kind="note", detail=detail + "of their own."))
    filled = tuple(c for c in cycles if any(np.isfinite(s.values).any() for s in c.signals))
    if empty := len(cycles) - len(filled):
        log.append(Change(kind="note", detail="Cycles with no value were left out.", count=empty))
    return filled


def _leg(curve: _Curve, mapping: CurveMapping, sides: set[Side]) -> Side:
    """The leg between whose strikes the curve runs."""
    if mapping.leg in ("left", "right"):
        return "left" if mapping.leg == "left" else "right"
    own = curve.meaning.side if mapping.leg == "each" else None
    if own not in SIDES and len(sides) == 1:
        (own,) = sides
    if own in SIDES:
        return "left" if own == "left" else "right"
    if mapping.leg == "each":
        raise SourceError(
            curve.path,
            f"Each leg has its own cycles, and the mapping does not say over which leg's "
            f"{excerpt(curve.name, 80)} runs.",
            fix=f"Give it a side, as in 'right {curve.meaning.quantity}'.",
        )
    raise MissingOptionError(
        curve.path,
        "It is not clear whose cycle the curves span: right or left if all run between that "
        "foot's strikes, or each if every leg's curves run between its own.",
        option="curves.leg",
        example="each",
    )


def _side(curve: _Curve, leg: Side) -> Side | None:
    side = curve.meaning.side
    if side == "contra":
        return OTHER_SIDE[leg]
    if side == "ipsi" or (side is None and curve.meaning.standard.sided):
        return leg
    return side


def _curves_of(sheet: Sheet, mapping: CurveMapping) -> Iterator[_Curve]:
    if not sheet.mapped:
        return
    labels = [sheet.names.require(name, "curves.cycle_column") for name in mapping.cycle_column]
    side = mapping.side_column and sheet.names.require(mapping.side_column, "curves.side_column")
    take = _wide if mapping.wide else _long
    columns = {key: _columns(sheet, key, mapping) for key in sheet.mapped}
    for cycle, rows in sheet.groups([side, *labels] if side else labels):
        leg = _named_leg(rows, side, cycle[0]) if side else None
        for key, label, fractions, values in take(rows, mapping, columns):
            own = (*cycle[bool(side) :], label)
            yield _Curve(sheet.path, key, sheet.mapped[key], leg, own, fractions, values)


def _columns(sheet: Sheet, key: str, mapping: CurveMapping) -> dict[str, str]:
    """The columns of one variable, each with its cycle's label or, if wide, its point's number."""
    if not mapping.wide:
        place = mapping.percent_column and sheet.names.find(mapping.percent_column)
        found = sheet.names.matching(key)
        return {
            c: label for c, label in found.items() if c != place and sheet.frame[c].dtype.is_float()
        }
    points = point_columns(sheet.names, key, bare=bool(sheet.layout.variable_column))
    if len(points) < vocabulary().limits.fewest_points:
        raise SourceError(
            sheet.path,
            f"No run of numbered columns holds the points of {excerpt(key, 80)}.",
            fix="Name them with a * for the number, such as 'knee_*', or give `variable_column`.",
        )
    return {column: str(points[column]) for column in sorted(points, key=points.__getitem__)}


_Taken = Iterator[tuple[str, str, Floats, Floats]]


def _wide(sheet: Sheet, mapping: CurveMapping, columns: dict[str, dict[str, str]]) -> _Taken:
    for key, points in columns.items():
        fractions = _fractions(sheet, 0, np.array(list(points.values()), dtype=float), mapping)
        for values in np.column_stack([sheet.measured(column) for column in points]):
            yield key, "", fractions, values


def _long(sheet: Sheet, mapping: CurveMapping, columns: dict[str, dict[str, str]]) -> _Taken:
    values = {column: sheet.measured(column) for found in columns.values() for column in found}
    for rows, fractions in _cycles(sheet, mapping):
        for key, found in columns.items():
            for column, label in found.items():
                yield key, label, fractions, values[column][rows]


def _cycles(sheet: Sheet, mapping: CurveMapping) -> Iterator[tuple[np.ndarray, Floats]]:
    """The rows of each cycle that stands below the last, and their places in it."""
    count = sheet.lines.size
    if mapping.percent_column is None:
        usual = vocabulary().limits.usual_points
        points = mapping.points or (count if count in usual else 0)
        if not points or count % points:
            expected = mapping.points or " or ".join(map(str, usual))
            raise sheet.fault(
                0,
                None,
                f"These {count} rows are not cycles of {expected} points.",
                "In `curves`, give `points`, `percent_column` or `cycle_column`.",
            )
        fractions = np.linspace(0, 1, points)
        yield from ((rows, fractions) for rows in np.arange(count).reshape(-1, points))
        return
    column = sheet.names.require(mapping.percent_column, "curves.percent_column")
    places = sheet.floats(column)
    if (missing := np.flatnonzero(~np.isfinite(places))).size:
        raise sheet.fault(missing[0], column, "This row has no place in the cycle.", "Fill it in.")
    if np.unique(places).size == count:
        runs = [np.argsort(places)]
    else:
        runs = np.split(np.arange(count), np.flatnonzero(np.diff(places) <= 0) + 1)
    yield from ((rows, _fractions(sheet, rows[0], places[rows], mapping)) for rows in runs)


def _fractions(sheet: Sheet, row: int, places: Floats, mapping: CurveMapping) -> Floats:
    """Places as 0 to 1. They must show that both ends of the cycle are there."""
    limits = vocabulary().limits
    first, last, count = places[0], places[-1], places.size
    whole = first == 0 and any(np.isclose(last, end, rtol=1e-4) for end in (1, 100))
    numbered = first in (0, 1) and np.array_equal(places, first + np.arange(count))
    # The numbers 0 to 50 may also be the percentages of half a cycle.
    counted = count == mapping.points or (first == 1 and count in limits.usual_points)
    if count >= limits.fewest_points and (whole or (numbered and counted)):
        return np.asarray((places - first) / (last - first), dtype=np.float64)
    raise sheet.fault(
        row,
        None,
        f"This curve has {count} points from {first:g} to {last:g}, and a whole cycle runs from 0 "
        "to 100 or from 0 to 1.",
        f"If its first and last points are the cycle's ends, give `points: {count}` in `curves`."
        if numbered and count >= limits.fewest_points
        else "Check `percent_column`, and that `cycle_column` tells all cycles apart.",
    )


def _named_leg(sheet: Sheet, column: str, word: str) -> Side:
    side = vocabulary().side_of(word)
    if side is None:
        cause = f"'{excerpt(word)}' is not left or right."
        raise sheet.fault(0, column, cause, "Write left and right, or L and R.")
    return side
