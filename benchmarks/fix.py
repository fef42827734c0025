"""Mend 8 million rows × 80 signals: degrees in one subject, then every row out of order."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from pathlib import Path

import polars as pl
import pyarrow.parquet as pq

from benchmarks.harness import locostd, measure, show
from examples.simulate import phase_table
from locostd.standard.variables import find_variable, variables

ROWS = 8_000_000
SIGNALS = 80
CYCLES_PER_SUBJECT = 400
PIECES = 20  # a shuffled table holds a twentieth of each subject in turn


def _subjects(count: int) -> Iterator[pl.DataFrame]:
    """One simulated walker under many IDs, with noise for EMG to fill up the columns."""
    walker = phase_table(CYCLES_PER_SUBJECT)
    have = [name for name in walker.columns if find_variable(name)]
    muscles = [name for name in variables() if name.startswith("emg_")]
    noise = pl.col("knee_flexion_angle_ipsi_rad").abs()
    for number in range(SIGNALS - len(have)):
        name = muscles[number] if number < len(muscles) else f"channel_{number}"
        walker = walker.with_columns(noise.shuffle(number).alias(name))
    for number in range(1, count + 1):
        own = pl.col("^.*_rad(_s)?$") * (1 + number / 10_000)  # so that no cycle is a copy
        yield walker.with_columns(own, subject=pl.lit(f"SIM_AB{number:02d}"))


def _in_degrees(count: int) -> Iterator[pl.DataFrame]:
    for number, rows in enumerate(_subjects(count)):
        yield rows if number else rows.with_columns(pl.col("^.*_rad$") * (180 / math.pi))


def _shuffled(count: int) -> Iterator[pl.DataFrame]:
    for piece in range(PIECES):
        shares = [rows.gather_every(PIECES, piece) for rows in _subjects(count)]
        yield pl.concat(shares).sample(fraction=1, shuffle=True, seed=piece)


def run(folder: Path, scale: float) -> None:
    rows_each = phase_table(1).height * CYCLES_PER_SUBJECT
    count = max(1, round(ROWS * scale / rows_each))
    source, out = folder / "source.parquet", folder / "out.parquet"
    faults: dict[str, Callable[[int], Iterator[pl.DataFrame]]] = {
        "degrees in one subject": _in_degrees,
        "every row out of order": _shuffled,
    }
    for label, spoiled in faults.items():
        tables = (frame.to_arrow() for frame in spoiled(count))
        first = next(tables)
        with pq.ParquetWriter(source, first.schema, use_dictionary=first.schema.names[:8]) as file:
            file.write_table(first, row_group_size=rows_each)
            for table in tables:
                file.write_table(table, row_group_size=rows_each)
        print(f"  {label}: {count * rows_each:,} rows, {source.stat().st_size / 1e9:.2f} GB")
        (checking,) = measure(
            locostd("validate", source, "--no-config"), repeats=1, exit_codes=(1,)
        )
        (fixing,) = measure(locostd("fix", source, "-o", out, "--no-config"), repeats=1)
        show("locostd validate", checking)
        show("locostd fix, which ends with a copy that passes", fixing)
        out.unlink()
