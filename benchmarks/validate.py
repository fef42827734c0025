"""Validate 20,000 cycles × 40 signals with every rule on, in several forms, and a small file."""

from __future__ import annotations

import math
from collections.abc import Callable
from pathlib import Path

import polars as pl
import pyarrow.parquet as pq

from benchmarks.harness import Command, locostd, measure, python, show, verdict
from examples.simulate import phase_table

CYCLES = 20_000
CYCLES_PER_SUBJECT = 400

BARE_READ = """
import sys, polars as pl
pl.scan_parquet(sys.argv[1]).select(pl.all().max()).collect(engine="streaming")
"""
PANDERA_RANGES = """
import sys, polars as pl, pandera.polars as pa
frame = pl.read_parquet(sys.argv[1])
signals = [name for name, dtype in frame.schema.items() if dtype == pl.Float64]
columns = {name: pa.Column(pl.Float64, pa.Check.in_range(-1e6, 1e6)) for name in signals}
pa.DataFrameSchema(columns).validate(frame, lazy=True)
"""


def write_table(
    path: Path,
    cycles: int,
    *,
    group_rows: int = 60_000,
    plain: bool = False,
    spoil: Callable[[pl.DataFrame], pl.DataFrame] = lambda frame: frame,
) -> Path:
    """Simulated walking, written a subject at a time with pyarrow's defaults.

    `plain` stores numbers with no dictionary, as `locostd convert` does. That is the form which
    polars reads fastest.
    """
    subjects = range(1, max(1, round(cycles / CYCLES_PER_SUBJECT)) + 1)
    tables = (spoil(phase_table(CYCLES_PER_SUBJECT, first_subject=n)).to_arrow() for n in subjects)
    first = next(tables)
    text = [name for name in first.schema.names if "string" in str(first.schema.field(name).type)]
    with pq.ParquetWriter(path, first.schema, use_dictionary=text if plain else True) as writer:
        writer.write_table(first, row_group_size=group_rows)
        for table in tables:
            writer.write_table(table, row_group_size=group_rows)
    return path


def spoil_every_row(frame: pl.DataFrame) -> pl.DataFrame:
    """Degrees, N·mm, an infinite force, a misspelt ID and the wrong phases, all at once."""
    return frame.with_columns(
        pl.col("^.*_rad$") * (180 / math.pi),
        pl.col("^.*_Nm_kg$") * 1000,
        pl.col("subject").str.to_lowercase(),
        pl.col("phase_ipsi") * (149 / 150),
        grf_lateral_ipsi_BW=pl.lit(math.inf),
    )


def check(path: Path) -> Command:
    """With the default settings; even a warning gives exit status 1."""
    return locostd("validate", path, "--no-config", "--fail-on", "warning")


def run(folder: Path, scale: float) -> None:
    cycles = round(CYCLES * scale)
    clean = write_table(folder / "clean.parquet", cycles)
    print(f"  {cycles:,} cycles, {clean.stat().st_size / 1e9:.2f} GB")
    ours, bare, pandera = measure(
        check(clean), python(BARE_READ, clean), python(PANDERA_RANGES, clean), repeats=5
    )
    show("locostd validate", ours)
    show("bare polars streaming read", bare)
    show("pandera range checks on the loaded frame", pandera)
    verdict("time over the bare read's", ours.seconds / bare.seconds, at_most=3)
    verdict("peak memory, MB", ours.peak_mb, at_most=500)
    verdict("times as fast as pandera", pandera.seconds / ours.seconds, at_least=2)

    other = write_table(folder / "other.parquet", cycles, plain=True)
    ours, bare = measure(check(other), python(BARE_READ, other), repeats=5)
    show("numbers stored with no dictionary", ours)
    verdict("  time over its bare read's", ours.seconds / bare.seconds, at_most=3)

    forms: dict[str, Callable[[], object]] = {
        "every row faulty": lambda: write_table(other, cycles, spoil=spoil_every_row),
        "one row group": lambda: pq.write_table(pq.read_table(clean), other, row_group_size=10**8),
        "row groups of 1,500 rows": lambda: write_table(other, cycles, group_rows=1500),
    }
    for label, write in forms.items():
        write()
        statuses = (0, 1) if "faulty" in label else (0,)
        cost, baseline = measure(check(other), check(clean), exit_codes=statuses)
        show(label, cost)
        verdict("  time over the clean file's", cost.seconds / baseline.seconds, at_most=1.5)
        verdict("  peak memory, MB", cost.peak_mb, at_most=1000)

    phase_table(10).write_parquet(other)
    small, start = measure(check(other), python("import polars"), repeats=7)
    show("a small file, of 10 cycles", small)
    show("import polars", start)
    verdict("time over the import's", small.seconds / start.seconds, at_most=3)
