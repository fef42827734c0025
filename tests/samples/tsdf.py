"""A simulated watch: an IMU, and a PPG sensor that starts 2.5 s later."""

import json
from datetime import UTC, datetime, timedelta

import numpy as np

from tests.samples import Sample

START = datetime(2024, 3, 1, 9, 0, tzinfo=UTC)
IMU_CHANNELS = {f"acceleration_{axis}": "m/s/s" for axis in "xyz"} | {
    f"rotation_{axis}": "deg/s" for axis in "xyz"
}
IMU_SCALES = [0.005] * 3 + [0.06] * 3


def watch_steps_ms(rows, seed=0):
    steps = np.random.default_rng(seed).uniform(9.8, 10.2, rows).astype("<f4")
    steps[:1] = 0
    return steps


def arm_swing(time_s, seed=0):
    """Acceleration in m/s² and angular velocity in deg/s, as (samples, 6)."""
    swing = np.sin(2 * np.pi * 0.9 * time_s[:, None] + np.arange(6))
    noise = np.random.default_rng(seed).normal(0, 0.05, swing.shape)
    return [9.2, 2.5, -2.0, 0, 0, 0] + (swing + noise) * [1.0, 1.2, 0.8, 25, 40, 90]


def write_binary(folder, name, values, channels, **fields):
    """Write the array in its own type, and give its entry for the metadata."""
    values = np.ascontiguousarray(values)
    folder.mkdir(parents=True, exist_ok=True)
    values.tofile(folder / name)
    order = {"<": "little", ">": "big", "|": "not applicable"}[values.dtype.str[0]]
    return {
        "file_name": name,
        "channels": list(channels),
        "units": list(channels.values()),
        "data_type": {"i": "int", "u": "uint", "f": "float"}[values.dtype.kind],
        "bits": 8 * values.itemsize,
        "endianness": order,
        "rows": len(values),
        **fields,
    }


def dates(length_s, after_s=0.0):
    return {
        "start_iso8601": (START + timedelta(seconds=after_s)).isoformat(),
        "end_iso8601": (START + timedelta(seconds=after_s + length_s)).isoformat(),
    }


def write_metadata(path, entries, length_s, after_s=0.0, **fields):
    content = {
        "study_id": "simulated",
        "device_id": "simulated watch",
        "subject_id": "S01",
        "metadata_version": "0.1",
        **dates(length_s, after_s),
        **fields,
        "sensors": entries,
    }
    path.write_text(json.dumps(content, indent=1), encoding="utf-8")
    return path


def write_imu(folder, steps_ms, name="imu", after_s=0.0, **fields):
    time_s = np.cumsum(steps_ms, dtype=float) / 1000
    counts = np.rint(arm_swing(time_s) / IMU_SCALES).astype("<i2")
    quality = (time_s < 0.9 * time_s[-1]).astype("i1")
    entries = [
        write_binary(folder, f"{name}_time.bin", steps_ms, {"time": "time_delta_ms"}),
        write_binary(folder, f"{name}_values.bin", counts, IMU_CHANNELS, scale_factors=IMU_SCALES),
        write_binary(folder, f"{name}_quality.bin", quality, {"quality": "boolean"}),
    ]
    return write_metadata(folder / f"{name}_meta.json", entries, time_s[-1], after_s, **fields)


def write_ppg(folder, steps_ms, after_s=0.0, **fields):
    time_s = np.cumsum(steps_ms, dtype=float) / 1000
    green = (700_000 + 4000 * np.sin(2 * np.pi * 1.3 * time_s) + 30 * time_s).astype("<i4")
    entries = [
        write_binary(folder, "ppg_time.bin", steps_ms, {"time": "time_delta_ms"}),
        write_binary(folder, "ppg_values.bin", green, {"green": "none"}),
    ]
    return write_metadata(folder / "ppg_meta.json", entries, time_s[-1], after_s, **fields)


def write_sample(folder):
    metadata = [
        write_imu(folder, watch_steps_ms(1500)),
        write_ppg(folder, watch_steps_ms(1200, seed=1), after_s=2.5),
    ]
    options = {"task": "free_walk_episode", "watch_side": "left"}
    return Sample("tsdf", (*metadata, *sorted(folder.glob("*.bin"))), options)
