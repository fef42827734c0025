"""The HTML report of 20,000 cycles × 40 signals: its size, and what it adds to the validation."""

from __future__ import annotations

from itertools import cycle
from pathlib import Path

import polars as pl

from benchmarks.causes.planting import PLANTINGS
from benchmarks.harness import locostd, measure, show, verdict
from benchmarks.validate import CYCLES, write_table

TASKS = ("level_walking", "incline_walking", "decline_walking", "weighted_walk", "dynamic_walk")


def write_faulty_table(path: Path, cycles: int) -> Path:
    """Each subject has another kind of fault, and the subjects take turns at the tasks."""
    by_code = {planting.code: planting for planting in reversed(PLANTINGS)}
    plantings, tasks = cycle([*by_code.values(), *PLANTINGS[::2]]), cycle(TASKS)

    def spoil(frame: pl.DataFrame) -> pl.DataFrame:
        frame = frame.with_columns(task=pl.lit(next(tasks)))
        spoiled = next(plantings).plant(frame, frame["subject"][0])
        return frame if spoiled is None else spoiled.head(frame.height * 101 // 100)

    return write_table(path, cycles, spoil=spoil)


def run(folder: Path, scale: float) -> None:
    cycles, page = round(CYCLES * scale), folder / "report.html"
    for label, write in (("clean", write_table), ("a fault in each subject", write_faulty_table)):
        table = write(folder / "phase.parquet", cycles)
        plain, reported = measure(
            locostd("validate", table),
            locostd("validate", table, "--report", page),
            exit_codes=(0, 1),
        )
        print(f"  {cycles:,} cycles, {label}: {page.read_bytes().count(b'<img')} pictures")
        show("locostd validate", plain)
        show("locostd validate --report", reported)
        verdict("extra time, s", reported.seconds - plain.seconds, at_most=10)
        verdict("size, MB", page.stat().st_size / 1e6, at_most=5)
