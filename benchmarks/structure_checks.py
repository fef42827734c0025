"""The structure checks of locostd.datatypes against gaitmap's, call for call."""

from __future__ import annotations

import json
import subprocess
import sys
from pathlib import Path

from benchmarks.harness import oracle, python, verdict

# Timed inside the process: these calls take microseconds, and the imports take a second.
TIMING = """
import importlib, json, sys, time, timeit
import numpy as np, pandas as pd
dt, rows = importlib.import_module(sys.argv[1]), int(sys.argv[2])
axes = [f"{kind}_{axis}" for kind in ("acc", "gyr") for axis in "xyz"]
imu = pd.DataFrame(np.zeros((rows, 6)), columns=axes)
feet = pd.concat({"left": imu, "right": imu}, axis=1)
events = ["start", "end", "pre_ic", "ic", "min_vel", "tc"]
strides = pd.DataFrame({name: np.arange(rows // 200) for name in ["s_id", *events]})
indexed = strides.set_index("s_id")
regions = strides.rename(columns={"s_id": "gs_id"})
path = pd.DataFrame(0.0, index=range(rows), columns=["pos_x", "pos_y", "pos_z"])
path = path.assign(s_id=np.arange(rows) // 200, sample=np.arange(rows) % 200)
path = path.set_index(["s_id", "sample"])
calls = {
    "one sensor": lambda: dt.is_single_sensor_data(imu),
    "one sensor, wrong frame": lambda: dt.is_single_sensor_data(imu, frame="body"),
    "two sensors in a dict": lambda: dt.is_sensor_data({"left": imu, "right": imu}),
    "two sensors as column levels": lambda: dt.is_sensor_data(feet),
    "strides, key as index": lambda: dt.is_single_sensor_stride_list(indexed),
    "min_vel strides, key as index": lambda: dt.is_single_sensor_stride_list(indexed, "min_vel"),
    "strides, key as column": lambda: dt.is_stride_list({"left": strides}, "min_vel"),
    "regions of interest": lambda: dt.is_regions_of_interest_list(regions),
    "positions": lambda: dt.is_position_list(path, "stride"),
    "index that is right already": lambda: dt.set_correct_index(indexed, ["s_id"]),
}
def seconds(call):
    return min(timeit.repeat(call, number=200, repeat=5, timer=time.process_time)) / 200
print(f"  {sys.argv[1]} runs on pandas {pd.__version__}", file=sys.stderr)
print(json.dumps({name: seconds(call) for name, call in calls.items()}))
"""


def _time_calls(module: str, interpreter: str, rows: int) -> dict[str, float]:
    command = python(TIMING, module, str(rows), interpreter=interpreter)
    return json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)


def _beside(peer: str | None) -> str:
    """gaitmap's own Python if it has locostd: gaitmap needs pandas 2, and pandas 3 times apart."""
    if peer:
        probe = python("import locostd.datatypes", interpreter=peer)
        if subprocess.run(probe, capture_output=True).returncode == 0:
            return peer
        print("  install locostd beside gaitmap, so that both run on the same pandas")
    return sys.executable


def run(folder: Path, scale: float) -> None:
    rows = max(200, round(100_000 * scale))
    peer = oracle("gaitmap")
    ours = _time_calls("locostd.datatypes", _beside(peer), rows)
    theirs = _time_calls("gaitmap.utils.datatype_helper", peer, rows) if peer else {}
    for name, seconds in ours.items():
        label = f"{name}, {seconds * 1e6:.1f} us"
        if theirs:
            verdict(f"{label}, over gaitmap's", seconds / theirs[name], at_most=1)
        else:
            print(f"  {label}")
