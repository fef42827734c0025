"""How often the cause of a fault planted in real lab data is named.

Needs the folder of real lab files (LOCOSTD_REAL_DATA). Each fault is planted in one subject at a
time, and the findings are compared with those for the same subject unspoiled.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import polars as pl

import locostd
from benchmarks.causes.corpus import TUNING, convert_real, normative_means
from benchmarks.causes.planting import PLANTINGS, Planting
from benchmarks.harness import verdict
from locostd.findings import Finding
from tests.real_data import DATA

# This says only that something is odd, and so names no cause, right or wrong.
NO_CAUSE = "range-unusual"


@dataclass(frozen=True)
class Result:
    planting: Planting
    table: str
    subject: str
    named: bool
    wrong: tuple[str, ...]  # other causes or errors that the fault brought on
    restored: bool | None  # by the finding's own factors; None where it gives none

    @property
    def tuning(self) -> bool:
        return self.subject.startswith(TUNING)


def _multiplied(table: pl.DataFrame, findings: list[Finding]) -> pl.DataFrame:
    for target in (target for finding in findings for target in finding.details["targets"]):
        inside = pl.int_range(pl.len()).is_between(*target.get("rows", (0, len(table))), "left")
        for key in target.keys() & set(table.columns):
            inside &= pl.col(key) == target[key]
        table = table.with_columns(
            pl.when(inside).then(pl.col(name) * target["factor"]).otherwise(name).alias(name)
            for name in target["columns"]
        )
    return table


def _same(one: pl.DataFrame, other: pl.DataFrame) -> bool:
    values = (table.select(pl.col(pl.Float64)).to_numpy() for table in (one, other))
    return np.allclose(*values, rtol=1e-9, atol=1e-12, equal_nan=True)


def evaluate(table: pl.DataFrame, kind: str, plantings=PLANTINGS) -> Iterator[Result]:
    for (subject,), own in table.group_by("subject", maintain_order=True):
        before = {finding.code for finding in locostd.validate(own, kind).findings}
        for planting in plantings:
            spoiled = (
                None if planting.needs_cycles and kind == "time" else planting.plant(own, subject)
            )
            if spoiled is None:
                continue
            found = locostd.validate(spoiled, kind).findings
            right = [f for f in found if f.code == planting.code and subject in f.subjects]
            wrong = {f.code for f in found} - before - {planting.code, NO_CAUSE}
            restored = None
            if planting.mendable and right and all(f.details["mend"] == "multiply" for f in right):
                restored = _same(_multiplied(spoiled, right), own)
            yield Result(planting, kind, subject, bool(right), tuple(sorted(wrong)), restored)


def _counts(results: list[Result]) -> str:
    named, wrong = sum(r.named for r in results), sum(bool(r.wrong) for r in results)
    return f"{named:>6} of {len(results):<4}{wrong:>6}"


def run(folder: Path, scale: float) -> None:
    if not DATA.is_dir():
        print("  skipped: set LOCOSTD_REAL_DATA to the folder of real lab files")
        return
    tables = convert_real(DATA, folder)
    print("  Unspoiled data:")
    for name, table in (*tables.items(), ("published means", normative_means(DATA))):
        causes = [f for f in locostd.validate(table).findings if f.code != NO_CAUSE]
        print(f"    {name}: {table['subject'].n_unique()} subjects, {len(causes)} causes or errors")
        for finding in causes:
            print(f"      {finding.code}: {finding.message}")

    results = [result for kind, table in tables.items() for result in evaluate(table, kind)]
    print(f"  {'':<22}{'tuning labs':>14}{'':6}{'other labs':>14}")
    print(f"  {'':<22}" + f"{'named':>14}{'wrong':>6}" * 2)
    for code in (*dict.fromkeys(planting.code for planting in PLANTINGS), "all"):
        some = [result for result in results if code in (result.planting.code, "all")]
        halves = ([r for r in some if r.tuning == tuning] for tuning in (True, False))
        print(f"  {code:<22}{''.join(map(_counts, halves))}")
    for r in results:
        if not r.named or r.wrong:
            outcome = ", ".join(([] if r.named else ["missed"]) + list(r.wrong))
            print(f"    {r.subject} ({r.table}), {r.planting.code}, {r.planting.name}: {outcome}")
    mended = [result.restored for result in results if result.restored is not None]
    print(
        f"  The findings' factors gave back the original in {sum(mended)} of {len(mended)} cases."
    )
    others = [result.named for result in results if not result.tuning]
    verdict("percent named, other labs", 100 * sum(others) / len(others), at_least=95)
