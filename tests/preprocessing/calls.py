"""Make the same calls on one package's preprocessing, and save what each returns or raises.

Run as `python calls.py PACKAGE OUT.json`, by a Python that may not have locostd.
"""

import importlib
import inspect
import json
import sys
from pathlib import Path

import numpy as np
import pandas as pd

NAMES = [f"{sensor}_{axis}" for sensor in ("accelerometer", "gyroscope") for axis in "xyz"]
FUNCTIONS = [
    "resample_data",
    "butterworth_filter",
    "preprocess_imu_data",
    "preprocess_ppg_data",
    "extract_overlapping_segments",
]


def table(rows, first_s=0.0, jitter_s=0.002):
    rng = np.random.default_rng(rows)
    time_s = first_s + np.arange(rows) / 100 + rng.uniform(-jitter_s, jitter_s, rows)
    columns = {name: 3 + rng.normal(size=rows) for name in [*NAMES, "green", "unused"]}
    return pd.DataFrame({"time": time_s, **columns}).set_index(np.arange(rows) + 5)


def calls(api):
    for rows in (0, 1, 2, 3, 4, 5, 8, 701):
        for rate in (30, 100, 256):
            for first_s, jitter_s in ((0, 0), (-3.3, 0.002), (86_400.7, 0.002)):
                df = table(rows, first_s, jitter_s)
                yield api.resample_data, df, "time", NAMES[::-2], 100, rate
    for tolerance in (None, 0.001, 1):
        yield api.resample_data, table(50).drop(range(20, 25)), "time", NAMES, 100, 100, tolerance
        yield api.resample_data, table(50), "time", NAMES, 20, 100, tolerance
    yield api.resample_data, table(50).iloc[::-1], "time", NAMES, 100, 100
    yield api.resample_data, table(50), "time", ["absent"], 100, 100
    for passband in ("hp", "lp", "band", "bandpass", "HIGH", "stop", "notch"):
        for cutoff in (0.5, [0.4, 3.5], [3.5, 0.4], 50, 0):
            for data in (np.arange(90) % 7, table(90).to_numpy(), np.ones(9), np.ones((40, 2, 2))):
                yield api.butterworth_filter, data, 3, cutoff, passband, 100
    for sensor in ("accelerometer", "gyroscope", "both"):
        for side in ("left", "right", "up"):
            for rows in (10, 900):
                yield api.preprocess_imu_data, table(rows), api.IMUConfig(), sensor, side
    yield api.preprocess_ppg_data, table(900), api.PPGConfig()
    yield api.preprocess_ppg_data, table(900), api.PPGConfig(), None, table(800)
    for start in ("2024-03-01T09:00:03Z", "2024-03-01T09:59:58+01:00", "soon"):
        other = "2024-03-01T09:00:00Z"
        for jitter_s in (0, 0.002):
            ppg, acc = table(900, 0, jitter_s), table(800, 0, jitter_s)
            yield api.extract_overlapping_segments, ppg, acc, "time", "time", start, other
            yield api.preprocess_ppg_data, ppg, api.PPGConfig(), start, acc, api.IMUConfig(), other


def plain(result):
    if isinstance(result, tuple):
        return [part for item in result for part in plain(item)]
    if isinstance(result, pd.DataFrame):
        return [[[list(result.columns), list(result.index)], result.to_numpy().tolist()]]
    return [[None, []]] if result is None else [[list(result.shape), result.tolist()]]


def outcomes(package):
    api = importlib.import_module(f"{package}.preprocessing")
    results = []
    for function, *arguments in calls(api):
        try:
            results.append(plain(function(*arguments)))
        except Exception as error:
            results.append(
                next(k.__name__ for k in type(error).__mro__ if k.__module__ == "builtins")
            )
    signatures = {
        name: [
            [p.name, repr(p.default)]
            for p in inspect.signature(getattr(api, name)).parameters.values()
        ]
        for name in [*FUNCTIONS, "IMUConfig", "PPGConfig"]
    }
    configs = [vars(api.IMUConfig({"GYROSCOPE_X": "gx"})), vars(api.PPGConfig({"PPG": "red"}))]
    return {"results": results, "signatures": signatures, "configs": configs}


if __name__ == "__main__":
    Path(sys.argv[2]).write_text(json.dumps(outcomes(sys.argv[1]), default=int))
