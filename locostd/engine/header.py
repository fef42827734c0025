"""Match a table's stored columns to the standard's names and types."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cache
from typing import Any

import polars as pl

from locostd.engine.sources import Header
from locostd.rules import Policy, Table
from locostd.rules.table import ColumnType
from locostd.standard.table_info import TableInfo
from locostd.standard.tables import TableSchema, table_schema
from locostd.standard.variables import current_name, find_variable, vocabulary


def describe(path: str, header: Header, datatype: str, policy: Policy) -> Table:
    """The table as rules see it."""
    schema = table_schema(datatype)
    stored_names = todays_names(header.dtypes, datatype)
    columns: dict[str, ColumnType] = {}
    mistyped: dict[str, str] = {}
    for name, stored in stored_names.items():
        dtype = header.dtypes[stored]
        wanted = _wanted_type(name, schema)
        if wanted is None:
            if dtype.is_numeric():
                columns[name] = "float"
        elif found := _usable_type(wanted, dtype, header.from_text):
            columns[name] = found
        else:
            mistyped[name] = _in_words(dtype)
    signals = {name: find_variable(name) for name in columns if schema.variables}
    return Table(
        path=path,
        datatype=datatype,
        columns=columns,
        stored_names=stored_names,
        variables={name: variable for name, variable in signals.items() if variable},
        mistyped=mistyped,
        info=header.info,
        from_text=header.from_text,
        policy=policy,
    )


def with_claims(table: Table, claims: Mapping[str, Any], sensor: str | None) -> Table:
    """What the user says of a table, and the sensor that it is, override its metadata."""
    if not (claims := {**claims, **({"sensor": sensor} if sensor else {})}):
        return table
    info = table.info or TableInfo(datatype=table.datatype)
    return replace(table, info=info.model_copy(update=claims))


def todays_names(stored_names: Iterable[str], datatype: str) -> dict[str, str]:
    """Today's name -> the stored one. A column whose name is taken keeps its own."""
    stored_names = list(stored_names)
    taken = set(stored_names)
    names = {}
    for stored in stored_names:
        name = todays_name(stored, datatype) or stored
        if name in taken:
            name = stored
        taken.add(name)
        names[name] = stored
    return names


def todays_name(stored: str, datatype: str) -> str | None:
    """The standard's name for a column in any spelling and letter case; None if it has none."""
    schema = table_schema(datatype)
    if stored in schema.columns or (schema.variables and find_variable(stored)):
        return stored
    plain = "_".join(stored.lower().split())
    if name := _spellings(datatype).get(plain):
        return name
    if not schema.variables:
        return None
    # Only units hold capitals, so try the name with each unit as the standard spells it.
    for unit in _variable_units():
        if plain.endswith(f"_{unit.lower()}"):
            spelled = plain[: -len(unit)] + unit
            if name := spelled if find_variable(spelled) else current_name(spelled):
                return name
    return None


@cache
def _spellings(datatype: str) -> dict[str, str]:
    columns = table_schema(datatype).columns
    return {old: name for name, column in columns.items() for old in (name, *column.old_names)}


@cache
def _variable_units() -> tuple[str, ...]:
    return tuple({unit: None for family in vocabulary().families.values() for unit in family.units})


def _wanted_type(name: str, schema: TableSchema) -> str | None:
    if name in schema.columns:
        return schema.columns[name].type
    return "float" if schema.variables and find_variable(name) else None


def _usable_type(wanted: str, dtype: pl.DataType, from_text: bool) -> ColumnType | None:
    """What a column is read as. Its values may still prove not to fit."""
    is_text = dtype in (pl.String, pl.Categorical, pl.Enum)
    is_number = dtype.is_numeric()
    is_empty = dtype == pl.Null
    if wanted == "id" and (is_number or is_text or is_empty):
        return "text" if is_text or from_text else "int"
    # pandas and R store a column with no value in it as floats, so those are judged by value.
    if wanted == "text" and (is_text or is_empty or dtype.is_float()):
        return "text"
    if wanted == "int" and (is_number or is_text or is_empty):
        return "int"
    if wanted == "bool" and (dtype == pl.Boolean or is_number or is_text or is_empty):
        return "bool"
    # R stores a column with no value in it as booleans.
    if wanted == "float" and (is_number or is_empty or dtype == pl.Boolean or from_text):
        return "float"
    return None


def _in_words(dtype: pl.DataType) -> str:
    if dtype in (pl.String, pl.Categorical, pl.Enum):
        return "text"
    if dtype.is_numeric():
        return "numbers"
    if dtype.is_temporal():
        return "dates or times"
    if dtype.is_nested():
        return "lists or records"
    return "true and false" if dtype == pl.Boolean else "raw bytes or objects"
