"""A simulated output folder of `run_paradigma`."""

import json

import numpy as np
import polars as pl

from locostd.preprocessing import IMUConfig, preprocess_imu_data
from tests.samples import Sample
from tests.samples.tsdf import arm_swing


def write(path, frame):
    path.parent.mkdir(parents=True, exist_ok=True)
    frame.write_parquet(path)
    return path


def prepared(seconds=20):
    time_s = np.arange(100 * seconds) / 100
    values = arm_swing(time_s) / [9.81, 9.81, 9.81, 1, 1, 1]
    names = [f"{sensor}_{axis}" for sensor in ("accelerometer", "gyroscope") for axis in "xyz"]
    return pl.DataFrame({"time": time_s, **dict(zip(names, values.T, strict=True))})


def write_sample(folder):
    own = folder / "individual_files" / "watch"
    filtered = preprocess_imu_data(prepared(), IMUConfig(), "both", "left")
    gait = {"time": np.arange(14.0), "pred_gait_proba": np.linspace(0.1, 0.95, 14)}
    swings = {
        "gait_segment_nr": [1, 1, 2],
        "range_of_motion": [21.0, 24.5, 19.0],
        "peak_velocity": [80.0, 91.0, 75.0],
    }
    files = [
        write(folder / "prepared_data" / "watch.parquet", prepared()),
        write(own / "preprocessing" / "preprocessed_data.parquet", filtered),
        write(own / "classification" / "gait_predictions.parquet", pl.DataFrame(gait)),
        write(folder / "quantifications_gait_unfiltered.parquet", pl.DataFrame(swings)),
        folder / "aggregations_gait.json",
    ]
    totals = {"unfiltered": {"0_20": {"duration_s": 14.0, "median_range_of_motion": 21.0}}}
    files[-1].write_text(json.dumps(totals), encoding="utf-8")
    return Sample("paradigma", tuple(files), {"task": "free_walk_episode", "watch_side": "left"})
