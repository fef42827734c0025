"""`locostd.schema`: a datatype of the standard, for other tools to use."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from locostd.standard.tables import Column, table_schema
from locostd.standard.variables import quantities, variables, vocabulary

if TYPE_CHECKING:
    from pandera.polars import DataFrameSchema


@dataclass(frozen=True)
class Schema:
    """One datatype. `columns` holds all that have a fixed name, the standard variables included."""

    name: str
    description: str
    key: tuple[str, ...]
    columns: dict[str, Column]

    def to_pandera(self) -> DataFrameSchema:
        """A pandera schema with the errors that single rows can show, lazy frames included.

        What needs whole cycles, several tables or a judgement is left to `locostd.validate`.
        """
        from locostd.engine.pandera_schema import build_pandera_schema

        return build_pandera_schema(self.name, self.description, self.columns)

    def to_dict(self) -> dict[str, Any]:
        """The same as plain values, as `locostd schema --format json` prints it."""
        return {
            "datatype": self.name,
            "description": self.description,
            "key": list(self.key),
            "columns": {name: c.model_dump(mode="json") for name, c in self.columns.items()},
        }


def schema(datatype: str) -> Schema:
    """The schema of a datatype such as `phase` or `stride_list`."""
    table = table_schema(datatype)
    columns = table.columns | (_variable_columns() if table.variables else {})
    return Schema(table.name, table.description, table.key, columns)


def _variable_columns() -> dict[str, Column]:
    columns = {}
    for name, variable in variables().items():
        quantity = quantities()[variable.quantity]
        family = vocabulary().families[quantity.family]
        description = f"{family.description}. Positive: {quantity.positive}"
        columns[name] = Column(type="float", unit=variable.unit, description=description)
    return columns
