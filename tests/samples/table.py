import numpy as np
import polars as pl

from examples.simulate import Gait
from tests.samples import Sample

GAIT = Gait(3)
JOINTS = {"Hip": "hip_flexion", "Knee": "knee_flexion", "Ankle": "ankle_dorsiflexion"}
SIDES = {"R": "right", "L": "left"}
COLUMNS = {
    f"{letter} {joint}": f"{side} {motion}_angle"
    for letter, side in SIDES.items()
    for joint, motion in JOINTS.items()
}
MAPPING = {"columns": COLUMNS, "units": {"angle": "deg"}, "negate": ["knee_flexion_angle"]}
CLOCK = {"time": "Time", "time_unit": "s"}


def angles(time_s, gait=GAIT):
    """Degrees, with the knee's flexion negative."""
    values = gait.values(time_s)
    return pl.DataFrame(
        {
            f"{letter} {joint}": np.degrees(values[f"{motion}_angle", side]).round(5)
            * (-1 if joint == "Knee" else 1)
            for letter, side in SIDES.items()
            for joint, motion in JOINTS.items()
        }
    )


def walk(duration_s=3.0, gait=GAIT):
    time_s = np.arange(round(duration_s * 100) + 1) / 100
    return angles(time_s, gait).insert_column(0, pl.Series("Time", time_s))


def write_sample(folder):
    path = folder / "simulated_walk.csv"
    walk().write_csv(path)
    return Sample("table", (path,), {"task": "level_walking", **CLOCK, **MAPPING})
