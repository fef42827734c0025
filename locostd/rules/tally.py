"""Exact counts with few examples, so that a table full of faults costs no more than a good one."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

EXAMPLES = 3
CYCLES_SHOWN = 50

Group = tuple[str | None, str | None]  # a subject and a task; None where a table has neither


@dataclass(frozen=True)
class Part:
    """What a fault amounts to for one subject and task."""

    count: int = 1
    subject: str | None = None
    task: str | None = None
    examples: tuple[tuple[int, Any], ...] = ()  # the first few, as (row of the file, value)
    cycle_rows: tuple[int, ...] = ()  # the first rows of some offending cycles
    columns: tuple[tuple[str, int], ...] = ()  # the count in each, where a fault pools several

    def followed_by(self, later: Part) -> Part:
        return Part(
            self.count + later.count,
            self.subject,
            self.task,
            (self.examples + later.examples)[:EXAMPLES],
            (self.cycle_rows + later.cycle_rows)[:CYCLES_SHOWN],
            self.columns + later.columns,
        )


@dataclass
class Tally:
    """Offending rows, counted by subject and task. `Batch.tally` makes one."""

    by_group: dict[Group, Part] = field(default_factory=dict)

    def __bool__(self) -> bool:
        return bool(self.by_group)

    @property
    def parts(self) -> tuple[Part, ...]:
        return tuple(self.by_group.values())

    def add(self, part: Part) -> None:
        group = part.subject, part.task
        earlier = self.by_group.get(group)
        self.by_group[group] = earlier.followed_by(part) if earlier else part

    def merge(self, later: Tally) -> Tally:
        """Take in the tally of the rows that follow, and return this one."""
        for part in later.by_group.values():
            self.add(part)
        return self


def merge_tallies(earlier: dict[Any, Tally], later: dict[Any, Tally]) -> dict[Any, Tally]:
    """Merge two sets of tallies, such as one for each column, into the first."""
    for name, tally in later.items():
        earlier.setdefault(name, Tally()).merge(tally)
    return earlier
