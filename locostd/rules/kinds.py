"""The things that a rule can yield."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, Generic, TypeVar

import polars as pl

from locostd.findings import PassRate
from locostd.rules.batch import Batch
from locostd.rules.table import Table
from locostd.rules.tally import Part
from locostd.standard.codes import Severity

Summary = TypeVar("Summary")


@dataclass(frozen=True)
class Fault:
    """A finding before it has words.

    The templates of `variant` under `code` may use each of `details` and `words`, and `{column}`,
    `{count}`, `{rows}` ("1 row", "1,500 rows"), `{cycles}` (the same), `{subjects}`, `{tasks}`,
    `{for_subjects}` (" for UM21_AB03", or nothing), `{value}` and `{row}` (of the first example),
    and `{fix_command}` ("locostd fix walk.csv -o fixed.csv").
    """

    code: str
    _: KW_ONLY
    variant: str = "default"
    column: str | None = None
    parts: tuple[Part, ...] = (Part(),)
    # Plain JSON values that go into the report. `columns` lists every column concerned.
    details: Mapping[str, Any] = field(default_factory=dict)
    words: Mapping[str, Any] = field(default_factory=dict)  # for the templates alone
    severity: Severity | None = None  # in place of the code's own
    depends_on: tuple[str, ...] = ()  # further columns whose faults can explain this one
    path: str | None = None  # which table, in a rule across tables


@dataclass(frozen=True)
class NotAssessed:
    """A check that could not be made: `what` is a noun phrase, `why` a clause."""

    what: str
    why: str
    path: str | None = None  # which table, in a rule across tables


@dataclass(frozen=True)
class Fact:
    """Something small that a table's scan passes on to the rules across tables."""

    name: str
    value: Any


Outcome = Fault | NotAssessed | Fact | PassRate


@dataclass(frozen=True, eq=False)
class RowCheck:
    """Rows where `breach` is true have the fault. The pandera export carries these.

    In `breach` and `value`, NaN and infinity read as null, and a null result is no breach. They
    may look one row back, with `diff()` or `shift(1)`, but no further, and may not aggregate.
    """

    code: str
    breach: pl.Expr
    _: KW_ONLY
    column: str | None = None
    value: pl.Expr | None = None  # what examples show; by default, the column's value
    variant: str = "default"
    details: Mapping[str, Any] = field(default_factory=dict)
    words: Mapping[str, Any] = field(default_factory=dict)


class Scan(ABC, Generic[Summary]):
    """A check that needs more than a row, in memory that does not grow with the rows.

    `summarise` runs on several threads or machines at once, so it must not change `self`, and a
    summary must pickle and hold no view of the batch. The verdict must not depend on where the
    batches were cut.
    """

    @abstractmethod
    def summarise(self, batch: Batch) -> Summary:
        """A batch is never empty."""

    @abstractmethod
    def merge(self, earlier: Summary, later: Summary) -> Summary:
        """Join the summaries of adjoining rows. It may change and return `earlier`."""

    @abstractmethod
    def finish(self, summary: Summary) -> Iterable[Outcome]:
        """Judge the whole table. It is not called for a table with no rows."""


@dataclass(frozen=True)
class Checked:
    """A table whose rows have been read, as the rules across tables see it."""

    table: Table
    rows: int
    facts: Mapping[str, Any]
    folder: str  # the folder that holds it
    dataset: str  # the folder of its manifest, or else its own folder
