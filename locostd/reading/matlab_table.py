"""A table inside a MATLAB file."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

from locostd.errors import SourceError
from locostd.reading.faults import excerpt
from locostd.reading.header import column_names, fold
from locostd.reading.limits import limits
from locostd.reading.matlab import read_matlab
from locostd.reading.matlab_values import Opaque
from locostd.reading.options import TableOptions
from locostd.reading.table import Batch, SourceTable

Columns = list[tuple[str, Any]]


class MatlabTable(SourceTable):
    """A matrix with its names beside it, as `importdata` gives, or a struct of equal columns.

    Nested fields are named `hip.flexion`, and the columns of an unnamed matrix `knee.1`, `knee.2`.
    """

    def __init__(
        self,
        path: Path,
        options: TableOptions,
        known: Collection[str] = (),
        *,
        number_repeats: bool = False,
    ) -> None:
        super().__init__(path)
        value = _descend(path, read_matlab(path, objects=True), options.sheet)
        columns, left_out = _choose(path, value, known)
        names = [name for name, _ in columns]
        self.columns = column_names(path, names, known, number_repeats=number_repeats)
        self._frame = pl.DataFrame(
            [pl.Series(name, cells) for name, (_, cells) in zip(self.columns, columns, strict=True)]
        )
        if left_out:
            self.notes.append(f"Left out arrays of another length, such as {excerpt(left_out[0])}.")
        self.numeric = frozenset(c.name for c in self._frame if c.dtype.is_numeric())

    def batches(
        self, numbers: Collection[str] = (), flags: Collection[str] = ()
    ) -> Iterator[Batch]:
        lines = pl.int_range(1, self._frame.height + 1, eager=True)
        yield self._typed(self._frame, lines, numbers, flags)


def _descend(path: Path, value: Any, sheet: str | None) -> Any:
    """The value at `trials.2.angles`, counting from 1. Without a path, a lone struct is entered."""
    if sheet is None:
        while isinstance(value, dict) and len(value) == 1:
            (inner,) = value.values()
            if not isinstance(inner, dict | list):
                break
            value = inner
        return value
    for step in re.findall(r"\w+", sheet):
        if isinstance(value, list):
            value = {str(i): item for i, item in enumerate(value, 1)}
        if not isinstance(value, dict) or step not in value:
            there = ", ".join(map(excerpt, list(value)[:20])) if isinstance(value, dict) else "none"
            raise SourceError(
                path,
                f"The file has no '{excerpt(step)}' on the way to {excerpt(sheet, 80)}. "
                f"The names there are: {there}.",
                fix="Correct the option `sheet`.",
            )
        value = value[step]
    return value


def _choose(path: Path, value: Any, known: Collection[str]) -> tuple[Columns, list[str]]:
    """The columns of the length that has most names sought, or else most data; and the others."""
    opaque: list[str] = []
    groups: dict[int, Columns] = {}
    for name, cells in _columns(path, value, "", opaque):
        groups.setdefault(len(cells), []).append((name, cells))
    if not groups:
        if opaque:
            raise SourceError(
                path,
                f"The file holds a MATLAB {excerpt(opaque[0])}, which only MATLAB can open.",
                fix="Save its numbers as a table or a struct, or export them with writetable.",
            )
        raise SourceError(path, "The file holds no columns of numbers.", fix="Check the file.")
    sought = set(map(fold, known))

    def merit(length: int) -> tuple[int, int]:
        names = [fold(name) for name, _ in groups[length]]
        return len(sought.intersection(names)), length * len(names)

    chosen = groups.pop(max(groups, key=merit))
    return chosen, [name for others in groups.values() for name, _ in others]


def _columns(path: Path, value: Any, name: str, opaque: list[str]) -> Iterator[tuple[str, Any]]:
    def within(field: str | int) -> str:
        return f"{name}.{field}" if name else str(field)

    if isinstance(value, Opaque):
        opaque.append(value.kind)
    elif isinstance(value, np.ndarray) and value.size and value.dtype.kind in "biuf":
        if value.ndim == 1:
            yield name or "column_1", value
        elif value.ndim == 2:
            # Samples run along the longer side, as in a 3-by-N array of coordinates.
            matrix = value if value.shape[0] >= value.shape[1] else value.T
            limits().columns.check(matrix.shape[1], path)
            for i, column in enumerate(matrix.T, 1):
                yield (within(i) if name else f"column_{i}"), column
    elif isinstance(value, dict):
        named = _named_matrix(value)
        for field, inner in value.items():
            if named and field == named[0]:
                yield from ((within(label), cells) for label, cells in named[1])
            elif not (named and _is_all_text(inner)):
                yield from _columns(path, inner, within(field), opaque)
    elif _is_text_list(value):
        yield name, value
    elif isinstance(value, list) and value:
        if (rows := _cell_table(value)) is not None:
            yield from ((within(label), cells) for label, cells in rows)
            return
        for i, inner in enumerate(value, 1):
            yield from _columns(path, inner, within(i), opaque)


def _is_text_list(value: Any) -> bool:
    return isinstance(value, list) and len(value) > 1 and all(isinstance(v, str) for v in value)


def _is_all_text(value: Any) -> bool:
    """Such as the header lines that `importdata` keeps, with empty cells among them."""
    if isinstance(value, list):
        return all(map(_is_all_text, value))
    return isinstance(value, str) or (isinstance(value, np.ndarray) and not value.size)


def _named_matrix(fields: dict[str, Any]) -> tuple[str, Columns] | None:
    """The struct's one matrix, with the names that a list beside it gives to its columns."""
    matrices = [k for k, v in fields.items() if isinstance(v, np.ndarray) and v.ndim == 2]
    if len(matrices) != 1 or fields[matrices[0]].dtype.kind not in "biuf":
        return None
    matrix = fields[matrices[0]]
    lists = {key: v for key, v in fields.items() if _is_text_list(v)}
    for columns in (matrix.T, matrix):
        fitting = {key: v for key, v in lists.items() if len(v) == len(columns)}
        # Beside the names there may be a list of units, whose entries repeat.
        labels = fitting.get("colheaders") or max(fitting.values(), key=_variety, default=None)
        if labels and (columns is not matrix or _variety(labels) == len(labels) < matrix.shape[1]):
            return matrices[0], list(zip(labels, columns, strict=True))
    return None


def _variety(labels: list[str]) -> int:
    return len(set(labels))


def _cell_table(items: list[Any]) -> Columns | None:
    """An array of structs with one value in each field, or a cell array under a row of names."""
    if all(isinstance(item, dict) for item in items):
        names, rows = list(items[0]), [list(item.values()) for item in items]
    elif _is_text_list(items[0]) and all(isinstance(item, list) for item in items):
        names, rows = items[0], items[1:]
    else:
        return None
    if not rows or any(len(row) != len(names) for row in rows):
        return None
    columns: Columns = []
    for name, column in zip(names, zip(*rows, strict=True), strict=True):
        cells = [None if isinstance(c, np.ndarray) and not c.size else c for c in column]
        if all(isinstance(cell, int | float | None) for cell in cells):
            columns.append((name, np.array(cells, dtype=float)))
        elif all(isinstance(cell, int | float | str | None) for cell in cells):
            columns.append((name, [None if cell is None else str(cell) for cell in cells]))
        else:
            return None
    return columns
