"""How often the cause of a fault planted in real lab data is named.

Needs the folder of real lab files (LOCOSTD_REAL_DATA). Each fault is planted in one subject at a
time, and the findings are compared with those for the same subject unspoiled.
"""

from __future__ import annotations

from pathlib import Path

import locostd
from benchmarks.causes.corpus import TUNING, convert_real, normative_means
from benchmarks.causes.evaluation import NO_CAUSE, Result, evaluate
from benchmarks.causes.planting import PLANTINGS
from benchmarks.harness import verdict
from tests.real_data import DATA


def _counts(results: list[Result]) -> str:
    named, wrong = sum(r.named for r in results), sum(bool(r.wrong) for r in results)
    return f"{named:>6} of {len(results):<4}{wrong:>6}"


def _show(groups: dict[str, list[Result]]) -> None:
    print(f"  {'':<22}" + "".join(f"{name:>20}" for name in groups))
    print(f"  {'':<22}" + f"{'named':>14}{'wrong':>6}" * len(groups))
    results = [result for group in groups.values() for result in group]
    for code in (*dict.fromkeys(planting.code for planting in PLANTINGS), "all"):
        cells = (
            [r for r in group if code in (r.planting.code, "all")] for group in groups.values()
        )
        print(f"  {code:<22}{''.join(map(_counts, cells))}")
    for r in results:
        if not r.named or r.wrong:
            outcome = ", ".join(([] if r.named else ["missed"]) + list(r.wrong))
            print(f"    {r.subject} ({r.table}), {r.planting.code}, {r.planting.name}: {outcome}")


def _show_mends(where: str, results: list[Result]) -> None:
    named, mended = sum(r.named for r in results), [r for r in results if r.restored is not None]
    restored, harmed = sum(bool(r.restored) for r in mended), sum(r.harmed for r in mended)
    print(f"  Planted {where}: {named} of {len(results)} named.")
    print(
        f"    Of {len(mended)} mends, {restored} gave the original; {harmed} changed a sound value."
    )
    for r in (r for r in mended if r.harmed):
        print(f"      {r.subject} ({r.table}), {r.planting.code}, {r.planting.name}")


def run(folder: Path, scale: float) -> None:
    if not DATA.is_dir():
        print("  skipped: set LOCOSTD_REAL_DATA to the folder of real lab files")
        return
    tables = convert_real(DATA, folder)
    print("  Unspoiled data:")
    for name, table in (*tables.items(), ("published means", normative_means(DATA))):
        causes = [f for f in locostd.validate(table).findings if f.code not in NO_CAUSE]
        print(f"    {name}: {table['subject'].n_unique()} subjects, {len(causes)} causes or errors")
        for finding in causes:
            print(f"      {finding.code}: {finding.message}")

    results = [result for kind, table in tables.items() for result in evaluate(table, kind)]
    others = [result for result in results if not result.subject.startswith(TUNING)]
    tuning = [result for result in results if result.subject.startswith(TUNING)]
    _show({"tuning labs": tuning, "other labs": others})
    _show_mends("in all of a subject's trials", results)
    mendable = [planting for planting in PLANTINGS if planting.mendable]
    beside = [
        result
        for kind, table in tables.items()
        for result in evaluate(table, kind, mendable, beside_sound_trial=True)
    ]
    _show_mends("beside a sound copy of those trials", beside)
    named = sum(result.named for result in others)
    verdict("percent named, other labs", 100 * named / len(others), at_least=95)
