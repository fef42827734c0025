"""Plant each fault in its own copy of a subject, and see what validation makes of it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import polars as pl

import locostd
from benchmarks.causes.planting import PLANTINGS, Planting
from locostd.findings import Finding

# The first says only that something is odd. The second comes of copying a subject.
NO_CAUSE = ("range-unusual", "mass-default")
_SIGNALS = pl.col("^.*_(rad|rad_s|kg|BW)$")
_NUDGE = 1e-6  # keeps the copies of a subject from being duplicates of each other


@dataclass(frozen=True)
class Result:
    planting: Planting
    table: str
    subject: str
    named: bool
    wrong: tuple[str, ...]  # other causes or errors that the fault brought on
    restored: bool | None  # by the finding's own factors; None where it gives none


def multiplied(table: pl.DataFrame, findings: Sequence[Finding]) -> pl.DataFrame:
    """The table with the factors of these findings applied."""
    for target in (target for finding in findings for target in finding.details["targets"]):
        inside = pl.int_range(pl.len()).is_between(*target.get("rows", (0, len(table))), "left")
        for key in target.keys() & set(table.columns):
            inside &= pl.col(key) == target[key]
        table = table.with_columns(
            pl.when(inside).then(pl.col(name) * target["factor"]).otherwise(name).alias(name)
            for name in target["columns"]
        )
    return table


def same_values(one: pl.DataFrame, other: pl.DataFrame) -> bool:
    values = (table.select(_SIGNALS).to_numpy() for table in (one, other))
    return np.allclose(*values, rtol=1e-9, atol=1e-12, equal_nan=True)


def _only_for(finding: Finding, subject: str, first_row: int) -> Finding:
    """With that subject's targets alone, and their rows counted from its first."""
    targets = [dict(t) for t in finding.details.get("targets", ()) if t["subject"] == subject]
    for target in targets:
        if "rows" in target:
            target["rows"] = [row - first_row for row in target["rows"]]
    return finding.model_copy(update={"details": finding.details | {"targets": targets}})


def evaluate(
    table: pl.DataFrame, kind: str, plantings: Sequence[Planting] = PLANTINGS
) -> Iterator[Result]:
    """The copies share a table with the unspoiled subject, so a finding must name the right one."""
    for (subject,), own in table.group_by("subject", maintain_order=True):
        empty = [c for c in own.select(pl.col(pl.Float64)) if c.fill_nan(None).count() == 0]
        own = own.drop(column.name for column in empty)
        cases = []
        for number, planting in enumerate(plantings, 100):
            name = f"{subject.rstrip('0123456789')}{number}"
            sound = own.with_columns(_SIGNALS * (1 + number * _NUDGE), subject=pl.lit(name))
            applies = kind == "phase" or not planting.needs_cycles
            if applies and (spoiled := planting.plant(sound, name)) is not None:
                cases.append((planting, name, sound, spoiled))
        found = locostd.validate(pl.concat([own, *(case[-1] for case in cases)]), kind).findings
        before = {f.code for f in found if subject in f.subjects or not f.subjects}
        first_row = len(own)
        for planting, name, sound, spoiled in cases:
            theirs = [_only_for(f, name, first_row) for f in found if name in f.subjects]
            right = [finding for finding in theirs if finding.code == planting.code]
            wrong = {f.code for f in theirs} - before - {planting.code, *NO_CAUSE}
            restored = None
            if planting.mendable and right and all(f.details["mend"] == "multiply" for f in right):
                restored = same_values(multiplied(spoiled, right), sound)
            yield Result(planting, kind, subject, bool(right), tuple(sorted(wrong)), restored)
            first_row += len(spoiled)
