"""What a rule knows of a table before any row is read."""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from locostd.standard.table_info import TableInfo
from locostd.standard.tables import TableSchema, table_schema
from locostd.standard.variables import Variable

ColumnType = Literal["text", "int", "float", "bool"]


@dataclass(frozen=True)
class Policy:
    """What a repository adds to the standard, or asks beyond it."""

    extra_tasks: tuple[str, ...] = ()
    extra_variables: tuple[str, ...] = ()
    extra_populations: tuple[str, ...] = ()
    required_variables: tuple[str, ...] = ()
    ranges: Path | None = None  # a range profile, in place of the built-in envelopes


@dataclass(frozen=True)
class Table:
    """A table's header. Rules use today's column names; findings give the file's own."""

    path: str
    datatype: str
    # The columns that batches hold. One of a type that cannot be read is left out.
    columns: dict[str, ColumnType]
    # Today's name -> the name in the file, for every column of the file.
    stored_names: dict[str, str]
    # Those of `columns` that are signals of the vocabulary.
    variables: dict[str, Variable] = field(default_factory=dict)
    # Today's name -> what it is stored as, in words, for the columns that were left out.
    mistyped: dict[str, str] = field(default_factory=dict)
    info: TableInfo | None = None
    from_text: bool = False  # read from a file whose columns have no types
    policy: Policy = Policy()

    @property
    def schema(self) -> TableSchema:
        return table_schema(self.datatype)

    @property
    def key(self) -> tuple[str, ...]:
        """The key columns that this table has."""
        return tuple(name for name in self.schema.key if name in self.columns)

    def has(self, *names: str) -> bool:
        return all(name in self.columns for name in names)
