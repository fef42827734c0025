"""The datatypes: one YAML file each under `tables/`. A name with a leading `_` is only a base."""

from __future__ import annotations

from functools import cache
from typing import Literal

from locostd.errors import UsageError
from locostd.standard.loading import Model, load_schema, schema_files
from locostd.standard.spelling import did_you_mean


class Column(Model):
    type: Literal["text", "int", "float", "bool"]
    description: str
    required: bool = False
    unit: str | None = None
    values: tuple[str, ...] = ()
    old_names: tuple[str, ...] = ()


class TableSchema(Model):
    description: str
    columns: dict[str, Column]
    name: str = ""
    extends: str | None = None
    file_name: str | None = None
    key: tuple[str, ...] = ()  # an optional column is part of the key where it is present
    variables: bool = False  # whether the variable vocabulary names further columns
    points_per_cycle: int | None = None


@cache
def datatype_names() -> tuple[str, ...]:
    return tuple(path.stem for path in schema_files("tables") if not path.stem.startswith("_"))


@cache
def _load(name: str) -> TableSchema:
    own = load_schema(f"tables/{name}.yaml", TableSchema)
    base = _load(own.extends) if own.extends else own
    fields = {field: getattr(own, field) for field in own.model_fields_set}
    return base.model_copy(update=fields | {"name": name, "columns": base.columns | own.columns})


def table_schema(datatype: str) -> TableSchema:
    if datatype not in datatype_names():
        raise UsageError(
            f"{datatype!r} is not a datatype.{did_you_mean(datatype, datatype_names())}"
            f" The datatypes are {', '.join(datatype_names())}."
        )
    return _load(datatype)


def points_per_cycle() -> int:
    points = table_schema("phase").points_per_cycle
    assert points is not None
    return points
