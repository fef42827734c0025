"""Convert and preprocess 7 days of TSDF (60 M rows), against 1 day and the result in memory."""

from __future__ import annotations

import json
from datetime import UTC, datetime, timedelta
from pathlib import Path

import numpy as np
import polars as pl

from benchmarks.harness import locostd, measure, show, verdict
from locostd.preprocessing import IMUConfig, preprocess_imu_data

ROWS_PER_DAY = 24 * 3600 * 100
SCALES = [0.005] * 3 + [0.06] * 3


def write_watch(folder: Path, rows: int) -> Path:
    """Simulated arm swing and noise in 16 bits, on a clock that jitters as a watch's does."""
    folder.mkdir()
    rng, length_s = np.random.default_rng(0), 0.0
    with (folder / "time.bin").open("wb") as times, (folder / "values.bin").open("wb") as values:
        for start in range(0, rows, 1_000_000):
            steps_ms = rng.uniform(9.8, 10.2, min(1_000_000, rows - start)).astype("<f4")
            time_s = length_s + np.cumsum(steps_ms, dtype=float) / 1000
            swing = np.sin(2 * np.pi * 0.9 * time_s[:, None] + np.arange(6))
            swing += rng.normal(0, 0.1, swing.shape)
            signals = [9.2, 2.5, -2.0, 0, 0, 0] + swing * [1.0, 1.2, 0.8, 25, 40, 90]
            steps_ms.tofile(times)
            np.rint(signals / SCALES).astype("<i2").tofile(values)
            length_s = time_s[-1]
    start_time = datetime(2024, 3, 1, tzinfo=UTC)
    time_file = {"file_name": "time.bin", "channels": ["time"], "units": ["time_delta_ms"]}
    values_file = {
        "file_name": "values.bin",
        "channels": [f"{name}_{axis}" for name in ("acceleration", "rotation") for axis in "xyz"],
        "units": ["m/s/s"] * 3 + ["deg/s"] * 3,
        "scale_factors": SCALES,
    }
    metadata = dict.fromkeys(["study_id", "device_id", "subject_id"], "simulated") | {
        "metadata_version": "0.1",
        "start_iso8601": start_time.isoformat(),
        "end_iso8601": (start_time + timedelta(seconds=length_s)).isoformat(),
        "rows": rows,
        "endianness": "little",
        "sensors": [
            time_file | {"data_type": "float", "bits": 32},
            values_file | {"data_type": "int", "bits": 16},
        ],
    }
    (folder / "imu_meta.json").write_text(json.dumps(metadata), encoding="utf-8")
    return folder


def largest_difference(source: Path, dataset: Path) -> float:
    """Between the converted table and `preprocess_imu_data`, in the columns' own units.

    It goes axis by axis, and still needs about 5 GB for a week.
    """
    (table,) = dataset.rglob("*.sensor_data.parquet")
    time_s = np.cumsum(np.fromfile(source / "time.bin", "<f4"), dtype=float) / 1000
    counts = np.fromfile(source / "values.bin", "<i2").reshape(-1, 6)
    largest = 0.0
    for column, scale in enumerate(SCALES):
        sensor, axis = ("accelerometer", "gyroscope")[column // 3], "xyz"[column % 3]
        name, config = f"{sensor}_{axis}", IMUConfig()
        setattr(config, f"{sensor}_colnames", [name])
        raw = pl.DataFrame({"time": time_s, name: counts[:, column] * scale})
        ours = ["time_s", f"{sensor[:3]}_{axis}", f"grav_{axis}"]
        for expected, own in zip(
            preprocess_imu_data(raw, config, sensor, "right"), ours, strict=False
        ):
            converted = pl.read_parquet(table, columns=[own])[own].to_numpy()
            largest = np.maximum(largest, np.abs(converted - expected.to_numpy()).max())
    return float(largest)


def run(folder: Path, scale: float) -> None:
    commands = []
    for name, days in (("day", 1), ("week", 7)):
        source = write_watch(folder / name, round(days * ROWS_PER_DAY * scale))
        output = ("-o", folder / f"{name}_out", "--overwrite", "--subject", "SIM_AB01")
        options = ("--set", "preprocess=true", "--set", "watch_side=right")
        commands.append(locostd("convert", source, *output, *options))
    day, week = measure(*commands, repeats=1)
    show("1 day: convert, preprocess and validate", day)
    show("7 days", week)
    # Linear, with the tenth to spare that validating ten times the cycles is given.
    verdict("7 days' time over 1 day's", week.seconds / day.seconds, at_most=7.7)
    verdict("7 days' peak memory in MB", week.peak_mb, at_most=1000)
    difference = largest_difference(folder / "week", folder / "week_out")
    verdict("largest difference from the result in memory", difference, at_most=1e-9)
