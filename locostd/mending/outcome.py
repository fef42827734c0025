"""What `locostd fix` changed, what it left, and how the copy fares."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pydantic import Field

from locostd.findings import Report
from locostd.standard.loading import Model
from locostd.standard.table_info import Change


class Mend(Model):
    """One change to one column of a table, or to the order of its rows."""

    code: str = Field(description="The finding that it mends")
    path: str = Field("", description="The table in the copy; left out of the table's own log")
    column: str | None = Field(None, description="As it is spelled in the copy")
    detail: str = Field(description="What was done, as a sentence")
    factor: float | None = None
    count: int | None = Field(None, description="How many rows changed")
    subjects: tuple[str, ...] = ()
    places: tuple[dict[str, Any], ...] = Field(
        (), description="Each gives values of key columns, and may give `rows` as [start, end)"
    )

    def as_change(self) -> Change:
        return Change(
            kind=self.code,
            detail=self.detail,
            variable=self.column,
            factor=self.factor,
            count=self.count,
            subjects=self.subjects,
        )


@dataclass(frozen=True)
class Mending:
    """The outcome of `locostd.fix`."""

    out: Path
    mends: tuple[Mend, ...]
    notes: tuple[str, ...]  # what was left as it is and why, and what still has to be checked
    report: Report  # of the copy

    @property
    def ok(self) -> bool:
        """Whether the copy passes validation."""
        return self.report.ok
