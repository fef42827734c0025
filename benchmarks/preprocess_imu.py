"""`preprocess_imu_data` on 24 h at 100 Hz in 6 channels, against paradigma 1.0.4."""

from __future__ import annotations

from pathlib import Path

import numpy as np

from benchmarks.harness import measure, oracle, python, show, verdict

ROWS_PER_DAY = 24 * 3600 * 100

# Both libraries run this same script. It keeps a sample of the result, to compare them.
SCRIPT = """
import sys
import numpy as np
import pandas as pd
from {package}.preprocessing import IMUConfig, preprocess_imu_data

names = [f"{{sensor}}_{{axis}}" for sensor in ("accelerometer", "gyroscope") for axis in "xyz"]
df = pd.DataFrame(np.load(sys.argv[1]).T, columns=["time", *names], copy=False)
result = preprocess_imu_data(df, IMUConfig(), sensor="both", watch_side="right")
np.save(sys.argv[2], result.iloc[::97].to_numpy())
"""


def write_day(path: Path, rows: int) -> None:
    """Simulated arm swing and noise, on a clock that jitters as a watch's does."""
    rng = np.random.default_rng(0)
    columns = np.empty((7, rows))
    columns[0] = np.cumsum(rng.uniform(0.0098, 0.0102, rows))
    for row, (offset, size) in enumerate([(0.6, 0.3)] * 3 + [(0, 80)] * 3, start=1):
        swing = np.sin(2 * np.pi * 0.9 * columns[0] + row) + rng.normal(0, 0.1, rows)
        columns[row] = offset + size * swing
    np.save(path, columns)


def run(folder: Path, scale: float) -> None:
    day, ours_file, theirs_file = (folder / f"{name}.npy" for name in ("day", "ours", "theirs"))
    write_day(day, round(ROWS_PER_DAY * scale))
    commands = [python(SCRIPT.format(package="locostd"), day, ours_file)]
    if interpreter := oracle("paradigma"):
        script = SCRIPT.format(package="paradigma")
        commands.append(python(script, day, theirs_file, interpreter=interpreter))
    ours, *peers = measure(*commands)
    show("locostd", ours)
    for theirs in peers:
        show("paradigma", theirs)
        verdict("times as fast", theirs.seconds / ours.seconds, at_least=3)
        verdict("share of its peak memory", ours.peak_mb / theirs.peak_mb, at_most=0.5)
        expected = np.load(theirs_file)
        error = np.abs(np.load(ours_file) - expected).max(axis=0) / np.ptp(expected, axis=0)
        verdict("largest difference, as a share of the column's range", error.max(), at_most=1e-9)
