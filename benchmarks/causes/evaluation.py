"""Plant each fault in its own copy of a subject, and see what validation makes of it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import polars as pl

import locostd
from benchmarks.causes.planting import PLANTINGS, Planting, other, second_trial
from locostd.findings import Finding

# The first says only that something is odd. The second comes of copying a subject.
NO_CAUSE = ("range-unusual", "mass-default")
_SIGNALS = pl.col("^.*_(rad|rad_s|kg|BW|m)$")
_MENDS = ("multiply", "swap-sides")
_NUDGE = 1e-6  # keeps the copies of a subject from being duplicates of each other


@dataclass(frozen=True)
class Result:
    planting: Planting
    table: str
    subject: str
    named: bool
    wrong: tuple[str, ...]  # other causes or errors that the fault brought on
    restored: bool | None  # by the finding's own mend; None where that is no factor or swap
    harmed: bool  # that mend changed a sound value


def mended(table: pl.DataFrame, findings: Sequence[Finding]) -> pl.DataFrame:
    """The table with the factors and the swaps of these findings applied."""
    for finding in findings:
        for target in finding.details["targets"]:
            inside = pl.int_range(pl.len()).is_between(*target.get("rows", (0, len(table))), "left")
            for key in target.keys() & set(table.columns):
                inside &= pl.col(key) == target[key]
            names = target["columns"]
            if finding.details["mend"] == "multiply":
                changes = {name: pl.col(name) * target["factor"] for name in names}
            else:
                changes = {name: pl.col(other(name)) for name in {*names, *map(other, names)}}
            table = table.with_columns(
                pl.when(inside).then(change).otherwise(name).alias(name)
                for name, change in changes.items()
            )
    return table


def _agree(*tables: pl.DataFrame) -> np.ndarray:
    values = (table.select(_SIGNALS).to_numpy() for table in tables)
    return np.isclose(*values, rtol=1e-9, atol=1e-12, equal_nan=True)


def _only_for(finding: Finding, subject: str, first_row: int) -> Finding:
    """With that subject's targets alone, and their rows counted from its first."""
    targets = [dict(t) for t in finding.details.get("targets", ()) if t["subject"] == subject]
    for target in targets:
        if "rows" in target:
            target["rows"] = [row - first_row for row in target["rows"]]
    return finding.model_copy(update={"details": finding.details | {"targets": targets}})


def evaluate(
    table: pl.DataFrame,
    kind: str,
    plantings: Sequence[Planting] = PLANTINGS,
    *,
    beside_sound_trial: bool = False,
) -> Iterator[Result]:
    """The copies share a table with the unspoiled subject, so a finding must name the right one.

    With `beside_sound_trial`, each copy also has its trials once more, unspoiled.
    """
    for (subject,), own in table.group_by("subject", maintain_order=True):
        empty = [c.name for c in own.select(_SIGNALS) if c.fill_nan(None).count() == 0]
        own = own.drop(name for name in empty if other(name) in empty)
        cases = []
        for number, planting in enumerate(plantings, 100):
            name = f"{subject.rstrip('0123456789')}{number}"
            sound = own.with_columns(_SIGNALS * (1 + number * _NUDGE), subject=pl.lit(name))
            applies = kind == "phase" or not planting.needs_cycles
            if applies and (spoiled := planting.plant(sound, name)) is not None:
                if beside_sound_trial:
                    more = second_trial(sound.with_columns(_SIGNALS * (1 + 1000 * _NUDGE)))
                    sound, spoiled = pl.concat([sound, more]), pl.concat([spoiled, more])
                cases.append((planting, name, sound, spoiled))
        found = locostd.validate(pl.concat([own, *(case[-1] for case in cases)]), kind).findings
        before = {f.code for f in found if subject in f.subjects or not f.subjects}
        first_row = len(own)
        for planting, name, sound, spoiled in cases:
            theirs = [_only_for(f, name, first_row) for f in found if name in f.subjects]
            right = [finding for finding in theirs if finding.code == planting.code]
            wrong = tuple(sorted({f.code for f in theirs} - before - {planting.code, *NO_CAUSE}))
            restored, harmed = None, False
            if planting.mendable and right and all(f.details["mend"] in _MENDS for f in right):
                same = _agree(mended(spoiled, right), sound)
                restored, harmed = bool(same.all()), bool((_agree(spoiled, sound) & ~same).any())
            yield Result(planting, kind, subject, bool(right), wrong, restored, harmed)
            first_row += len(spoiled)
