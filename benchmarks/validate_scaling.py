"""Validate 20,000 cycles, and ten times as many (this needs 12 GB of disk)."""

from __future__ import annotations

from pathlib import Path

from benchmarks.harness import measure, show, verdict
from benchmarks.validate import CYCLES, check, write_table


def run(folder: Path, scale: float) -> None:
    cycles = round(CYCLES * scale)
    paths = [write_table(folder / f"{n}.parquet", n) for n in (cycles, 10 * cycles)]
    once, tenfold = measure(*(check(path) for path in paths), repeats=2)
    show(f"{cycles:,} cycles", once)
    show(f"{10 * cycles:,} cycles", tenfold)
    verdict("time, as a multiple", tenfold.seconds / once.seconds, at_most=11)
    verdict("peak memory, as a multiple", tenfold.peak_mb / once.peak_mb, at_most=1.5)
