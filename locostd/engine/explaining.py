"""One cause, one finding: leave out what only follows from another fault."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from locostd.rules import Fault
from locostd.rules.tally import Group, Part
from locostd.standard.codes import codes


def without_follow_ons(faults: Sequence[Fault]) -> list[Fault]:
    """The faults of one table, less each subject and task that another fault explains."""
    causes = [fault for fault in faults if codes()[fault.code].explains]
    kept = []
    for fault in faults:
        explained = {
            (part.subject, part.task)
            for cause in causes
            if fault.code in codes()[cause.code].explains and _share_a_column(cause, fault)
            for part in cause.parts
        }
        if parts := tuple(part for part in fault.parts if not _is_among(part, explained)):
            kept.append(replace(fault, parts=parts))
    return kept


def _columns(fault: Fault) -> set[str]:
    return {name for name in (fault.column, *fault.details.get("columns", ())) if name}


def _share_a_column(cause: Fault, effect: Fault) -> bool:
    """A fault that names no column concerns them all."""
    spoiled, read = _columns(cause), _columns(effect) | set(effect.depends_on)
    return not spoiled or not read or not spoiled.isdisjoint(read)


def _is_among(part: Part, groups: set[Group]) -> bool:
    """In `groups`, None stands for any subject or task."""
    return any((s, t) in groups for s in (part.subject, None) for t in (part.task, None))
