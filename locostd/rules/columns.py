"""A table has the columns that it must, under today's names, with values of the right kind."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

import numpy as np
import polars as pl

from locostd.findings.phrases import listed
from locostd.rules import Batch, Fault, RowCheck, Scan, Table, Tally
from locostd.rules.batch import Mask
from locostd.rules.tally import merge_tallies
from locostd.standard.spelling import nearest
from locostd.standard.variables import (
    current_name,
    find_quantity,
    find_variable,
    variables,
    vocabulary,
)

_TYPE_WORDS = {
    "text": "text",
    "int": "whole numbers",
    "float": "numbers",
    "bool": "true or false",
    "id": "whole numbers or text",
}
# A suggestion takes a millisecond, and a table with more strange columns is no near miss.
_MOST_SUGGESTIONS = 100
_ABSOLUTE_SIDE = re.compile("_(l|r|left|right)_", re.IGNORECASE)


def _wanted(table: Table, name: str) -> str:
    column = table.schema.columns.get(name)
    return _TYPE_WORDS[column.type if column else "float"]


def _unknown(table: Table) -> list[str]:
    schema = table.schema
    return [
        name
        for name in table.stored_names
        if name not in schema.columns
        and not (schema.variables and find_variable(name))
        and name not in table.policy.extra_variables
    ]


def names(table: Table) -> Iterator[Fault]:
    """Required columns are there. A near miss is reported once, as the column that it lacks."""
    unknown = _unknown(table)
    for name in table.schema.missing_columns(table.stored_names, table.info):
        near = nearest(name, unknown[:_MOST_SUGGESTIONS], cutoff=0.75)
        if near and not table.schema.open_columns:
            unknown.remove(near)
            yield Fault("column-missing", variant="misspelt", column=name, details={"found": near})
        else:
            yield Fault("column-missing", column=name)
    if table.schema.variables:
        for name in table.policy.required_variables:
            if (current_name(name) or name) not in table.stored_names:
                yield Fault("column-missing", variant="policy", column=name)
    if not table.schema.open_columns:
        for place, name in enumerate(unknown):
            yield _unknown_column(table, name, suggest=place < _MOST_SUGGESTIONS)
    for name, stored in table.stored_names.items():
        if name != stored:
            yield from _old_name(table, name, stored)


def _unknown_column(table: Table, name: str, *, suggest: bool) -> Fault:
    if (twin := current_name(name)) and twin in table.stored_names:
        return Fault("column-unknown", variant="twin", column=name, details={"twin": twin})
    ipsi = _ABSOLUTE_SIDE.sub("_ipsi_", name)
    if ipsi != name and find_variable(ipsi):
        return Fault("column-unknown", variant="side", column=name, words={"ipsi": ipsi})
    known = [*table.schema.columns, *variables(), *table.policy.extra_variables]
    free = (other for other in known if other not in table.stored_names)
    if near := nearest(name, free, cutoff=0.7) if suggest else None:
        return Fault("column-unknown", variant="near", column=name, details={"nearest": near})
    return Fault("column-unknown", column=name)


def _old_name(table: Table, name: str, stored: str) -> Iterator[Fault]:
    details = {"new_name": name}
    if "_".join(stored.lower().split()) == name.lower():
        # A spreadsheet's header is typed by hand. Programs match a parquet name exactly.
        if not table.from_text:
            yield Fault("column-legacy-name", variant="letter_case", column=name, details=details)
        return
    variable = table.variables.get(name)
    quantity = find_quantity(variable.quantity) if variable else None
    sign_differs = quantity is not None and quantity.motion in vocabulary().old_sign_differs
    variant = "sign" if sign_differs else "default"
    yield Fault("column-legacy-name", variant=variant, column=name, details=details)


def one_unit(table: Table) -> Iterator[Fault]:
    """A quantity has one unit, on both sides."""
    for quantity, by_unit in columns_by_unit(table).items():
        if len(by_unit) > 1:
            common, *others = sorted(by_unit, key=lambda unit: -len(by_unit[unit]))
            odd = [name for unit in others for name in by_unit[unit]]
            yield Fault(
                "unit-mixed",
                column=odd[0],
                details={"columns": odd, "units": [common, *others], "quantity": quantity},
                words={"odd": listed(odd), "unit": common, "other": by_unit[common][0]},
            )


def columns_by_unit(table: Table) -> dict[str, dict[str, list[str]]]:
    """The columns of each quantity, by unit."""
    found: dict[str, dict[str, list[str]]] = {}
    for name, variable in table.variables.items():
        found.setdefault(variable.quantity, {}).setdefault(variable.unit, []).append(name)
    return found


def vocabulary_words(table: Table) -> Iterator[RowCheck]:
    """A column with a fixed set of words holds no other."""
    for name, column in table.schema.columns.items():
        if column.values and table.has(name):
            yield RowCheck(
                "value-invalid",
                ~pl.col(name).is_in([*column.values, ""]),
                column=name,
                details={"allowed": column.values},
                words={"choices": " or ".join(column.values)},
            )


def types(
    table: Table, *, may_be_empty: Sequence[str], never_empty: Sequence[str]
) -> Iterator[Fault | Values]:
    """Each column is of its type, each number is finite, and whatever places a row is there."""
    for name, found in table.mistyped.items():
        words = {"found": found, "wanted": _wanted(table, name)}
        yield Fault("column-type", column=name, words=words)
    needed = [
        name
        for name, column in table.schema.columns.items()
        if table.has(name)
        and name not in may_be_empty
        and (
            (column.required and (column.type != "float" or name in never_empty))
            or (name == "time_s" and table.schema.points_per_cycle is None)
        )
    ]
    yield Values(table, needed)


Tallies = dict[tuple[str, tuple[str, ...]], Tally]  # by code and columns


class Values(Scan[Tallies]):
    def __init__(self, table: Table, needed: Sequence[str]) -> None:
        self.table = table
        self.needed = needed

    def summarise(self, batch: Batch) -> Tallies:
        found: Tallies = {}
        for name, (mask, values) in batch.unreadable.items():
            found["column-type", (name,)] = batch.tally(mask, values)
        for name, (mask, values) in batch.infinite.items():
            found["value-infinite", (name,)] = batch.tally(mask, values)
        masks = ((name, self.empty_rows(batch, name)) for name in self.needed)
        empty = {name: mask for name, mask in masks if mask is not None and mask.any()}
        if empty:
            # Each row counts once, under the columns that it lacks together, as a blank row does.
            kinds = sum(mask.astype(np.int64) << bit for bit, mask in enumerate(empty.values()))
            for kind in set(np.ravel(kinds).tolist()) - {0}:
                lacking = tuple(name for bit, name in enumerate(empty) if kind >> bit & 1)
                found["value-missing", lacking] = batch.tally(np.equal(kinds, kind))
        return found

    def empty_rows(self, batch: Batch, name: str) -> Mask | None:
        column = batch.frame.get_column(name)
        if self.table.columns[name] == "text" and name in self.table.key:
            texts = batch.runs.keys.get_column(name)
            if not texts.has_nulls() and (texts != "").all():
                return None
            empty = np.repeat((texts == "").fill_null(True).to_numpy(), batch.runs.lengths)
        elif column.dtype == pl.String:
            empty = (column.str.len_bytes().fill_null(0) == 0).to_numpy()
        elif name in batch.missing:
            empty = (column.is_nan() if column.dtype.is_float() else column.is_null()).to_numpy()
        else:
            return None
        for set_aside in (batch.unreadable, batch.infinite):
            if name in set_aside:
                empty = empty & ~set_aside[name][0]
        return empty

    def merge(self, earlier: Tallies, later: Tallies) -> Tallies:
        return merge_tallies(earlier, later)

    def finish(self, summary: Tallies) -> Iterator[Fault]:
        for (code, columns), tally in summary.items():
            variant = "values" if code == "column-type" else "default"
            stored = [self.table.stored_names[name] for name in columns]
            yield Fault(
                code,
                variant="together" if columns[1:] else variant,
                column=columns[0],
                parts=tally.parts,
                details={"columns": columns} if columns[1:] else {},
                words={"wanted": _wanted(self.table, columns[0]), "names": listed(stored)},
            )
