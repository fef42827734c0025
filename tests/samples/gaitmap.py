"""Simulated foot sensors on a straight walk, saved as gaitmap's example files are."""

from pathlib import Path

import numpy as np
import pandas as pd
from scipy.spatial.transform import Rotation

from locostd.datatypes import SF_COLS
from tests.samples import Sample

RATE_HZ = 100
STRIDE = 110  # samples
FIRST_CONTACT = {"left": 100, "right": 155}


def foot(side="left", strides=8, turn_in=None, seed=0):
    """One foot in the foot sensor frame. It turns by 90° in the swing of cycle `turn_in`."""
    rows = (strides + 3) * STRIDE
    cycle, phase = np.divmod((np.arange(rows) - FIRST_CONTACT[side]) / STRIDE, 1)
    walking = (cycle >= -1) & (cycle < strides)

    def bump(centre, width):
        return walking * np.exp(-0.5 * ((phase - centre) / width) ** 2)

    outward = 1 if side == "left" else -1
    pitch = 60 * bump(0.66, 0.07) - 20 * bump(0.93, 0.025)
    roll = 6 * outward * bump(0.75, 0.06)
    heading = np.cumsum(bump(0.8, 0.05) * (cycle == turn_in))
    heading *= 90 / (heading[-1] or 1)
    pose = Rotation.from_euler("ZYX", np.column_stack([heading, pitch, roll]), degrees=True)
    gyr = np.vstack([(pose[:-1].inv() * pose[1:]).as_rotvec(degrees=True) * RATE_HZ, [0, 0, 0]])
    forward = 22 * (bump(0.7, 0.05) - bump(0.88, 0.04))
    acc = pose.inv().apply(np.column_stack([forward, 0 * forward, 9.81 + 6 * bump(0.62, 0.03)]))
    noise = np.random.default_rng(seed).normal(size=(rows, 6)) * np.repeat([0.03, 0.3], 3)
    return pd.DataFrame(np.hstack([acc, gyr]) + noise, columns=SF_COLS)


def min_vel_strides(side="left", strides=8):
    contacts = FIRST_CONTACT[side] + STRIDE * np.arange(strides)
    offsets = {"start": 30, "end": 140, "ic": STRIDE, "tc": 68, "min_vel": 30, "pre_ic": 0}
    events = {name: contacts + float(offset) for name, offset in offsets.items()}
    return pd.DataFrame(events).rename_axis("s_id")


def both_feet(**keywords):
    feet = {
        f"{side}_sensor": foot(side, seed=n, **keywords) for n, side in enumerate(FIRST_CONTACT)
    }
    return pd.concat(feet, axis=1, names=["sensor", "axis"])


def both_strides():
    return pd.concat({side: min_vel_strides(side) for side in FIRST_CONTACT}, names=["foot"])


def write_sample(folder: Path) -> Sample:
    files = (folder / "imu_walk.csv", folder / "stride_events_walk.csv")
    both_feet().round(4).to_csv(files[0])
    both_strides().to_csv(files[1])
    return Sample("gaitmap", files, {"task": "level_walking", "rate_hz": RATE_HZ})
