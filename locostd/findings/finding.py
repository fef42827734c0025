"""One thing that is wrong with a table, with where it is and how to mend it."""

from __future__ import annotations

from typing import Any, get_args

from pydantic import Field

from locostd.standard.codes import Severity
from locostd.standard.loading import Model

SEVERITIES: tuple[Severity, ...] = get_args(Severity)  # the gravest first


class Example(Model):
    """One of the rows concerned."""

    row: int = Field(description="Counted from 0, without the header")
    value: bool | int | float | str | None = Field(None, description="Infinity is given as text")
    line: int | None = Field(None, description="The line of a text file, counted from 1")


class Share(Model):
    """How much of a finding falls on one subject and task. Row order changes no count."""

    subject: str | None = None
    task: str | None = None
    count: int
    columns: dict[str, int] = Field(
        {}, description="The count in each column, if several are pooled"
    )
    example: Example | None = None


class Finding(Model):
    """All the breaches of one kind in one column or table."""

    code: str = Field(description="Stable; `locostd explain CODE` describes it")
    severity: Severity
    path: str
    column: str | None = Field(None, description="As it is spelled in the file")
    line: int | None = Field(None, description="Where to look first in a text file, from 1")
    subjects: tuple[str, ...] = ()
    count: int = Field(1, description="The exact number of rows, cycles or columns concerned")
    examples: tuple[Example, ...] = ()
    message: str
    fix: str
    variant: str = Field("default", description="Which of its code's forms this is")
    shares: tuple[Share, ...] = Field((), description="The count by subject and task")
    cycle_rows: tuple[int, ...] = Field((), description="First rows of some offending cycles")
    details: dict[str, Any] = Field({}, description="Such as a factor, or a column's new name")

    def reaches(self, severity: Severity) -> bool:
        """Whether this is at least as grave as `severity`."""
        return SEVERITIES.index(self.severity) <= SEVERITIES.index(severity)
