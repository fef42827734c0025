"""The real lab files as standard tables, and the published means as cycles."""

from __future__ import annotations

import json
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

import locostd
from benchmarks.causes.normative import read_amputee, read_conditions, resample

# The thresholds were first set on these subjects. The rest come from other labs, whose failures
# have since been looked at too.
TUNING = ("STAN", "ZOO")

_JOINTS = {
    "hip_flexion": "hip_flexion",
    "hip_adduction": "hip_adduction",
    "knee_angle": "knee_flexion",
    "ankle_angle": "ankle_dorsiflexion",
}
_SIDES = {"r": "right", "l": "left"}
_ANGLES = {"pelvis_tilt": "pelvis_sagittal_angle"} | {
    f"{name}_{s}": f"{side} {motion}_angle"
    for name, motion in _JOINTS.items()
    for s, side in _SIDES.items()
}
_CURVES = {
    "curves": {"span": "cycle", "leg": "right", "percent_column": "time"},
    "units": {"angle": "deg"},
    "negate": ["knee_flexion_angle"],
    "columns": _ANGLES,
}
_MATLAB = {
    "time": "time",
    "time_unit": "s",
    "units": {"angle": "deg", "moment": "Nm", "force": "N"},
    "negate": ["knee_flexion_angle", "knee_flexion_moment"],
    "columns": _ANGLES
    | {
        f"{name}_{s}_moment": f"{side} {motion}_moment"
        for name, motion in _JOINTS.items()
        for s, side in _SIDES.items()
    }
    | {
        "ground_force_vx": "left grf_anterior",
        "ground_force_vy": "left grf_vertical",
        "ground_force_vz": "left grf_lateral, negated",
        "1_ground_force_vx": "right grf_anterior",
        "1_ground_force_vy": "right grf_vertical",
        "1_ground_force_vz": "right grf_lateral",
    },
}
_WALK = "level_walking"
# Subject, files, task, mass where the files lack it, and how to read a plain table.
_TRIALS: tuple[tuple[str, str, str, float | None, dict[str, Any] | None], ...] = (
    ("STAN_AB01", "opensim/gait2354_treadmill/*walk1*", _WALK, 72.6, None),
    ("STAN_AB02", "opensim/subject02_running/*.mot", "run", 66.6, None),
    ("STAN_AB03", "opensim/tutorial_cycles/normal_gait.mot", _WALK, None, _CURVES),
    ("STAN_CP04", "opensim/tutorial_cycles/crouch_gait.mot", _WALK, None, _CURVES),
    ("STAN_AB05", "opensim/rajagopal_overground/*_*", _WALK, 85.27, None),
    ("ZOO_PED01", "c3d/biomechzoo_pig/HC002D06.c3d", _WALK, None, None),
    ("ZOO_PED02", "c3d/biomechzoo_pig/HC030A05.c3d", _WALK, None, None),
    ("ZOO_PED03", "c3d/biomechzoo_pig/HC036A10.c3d", _WALK, None, None),
    ("ZOO_PED04", "c3d/biomechzoo_pig/HC038A*.c3d", _WALK, None, None),
    ("DART_AB01", "c3d/gaitalytics_treadmill/treadmill_events.c3d", _WALK, None, None),
    ("CGM_AB01", "c3d/pycgm_stairs/*.c3d", "stair_descent", None, None),
    ("BMC_AB01", "opensim/bmc_running/*_*", "run", 70, None),
    ("OCAP_AB01", "opensim/opencap_overground/*.mot", _WALK, None, None),
    ("MCGI_AB01", "opensim/opencap_treadmill_csv/*.csv", _WALK, None, None),
    ("KUL_AB01", "text/matlab_opensim/*.mat", _WALK, 62, _MATLAB),
)


def convert_real(data: Path, folder: Path) -> dict[str, pl.DataFrame]:
    """The `time` and the `phase` table of all real lab trials under `data`."""
    trials = []
    for subject, files, task, mass_kg, table in _TRIALS:
        patterns = [files, *(["opensim/gait2354_treadmill/*.sto"] if "2354" in files else [])]
        trial = {"files": [str(data / p) for p in patterns], "subject": subject, "task": task}
        trial["options"] = ({"weight_kg": mass_kg} if mass_kg else {}) | (table or {})
        trials.append(trial | ({"format": "table", "name": subject} if table else {}))
    recipe = folder / "real.yaml"
    recipe.write_text(json.dumps({"format_version": 1, "dataset": "REAL", "trials": trials}))
    out = folder / "real"
    locostd.convert(recipe, out, jobs=0)
    return {kind: pl.read_parquet(out / f"dataset_{kind}.parquet") for kind in ("time", "phase")}


def one_cycle(subject: str, task: str, curves: dict[str, np.ndarray]) -> pl.DataFrame:
    signals = {name: resample(curve, 150) for name, curve in curves.items()}
    return pl.DataFrame({"phase_ipsi": np.linspace(0, 100, 150), **signals}).with_columns(
        subject=pl.lit(subject),
        task=pl.lit(task),
        task_id=pl.lit("mean"),
        task_info=pl.lit(""),
        step=0,
    )


def normative_means(data: Path) -> pl.DataFrame:
    """Each published mean as a subject with one cycle, toe and heel walking among them."""
    cycles = [
        one_cycle(f"NORM_AB{number:02d}", condition.task, condition.mean)
        for number, condition in enumerate(read_conditions(data / "normative"), 1)
    ]
    cycles += [
        one_cycle(f"HOOD_TFA{number:02d}", _WALK, curves)
        for number, curves in enumerate(read_amputee(data / "normative"), 1)
    ]
    return pl.concat(cycles, how="diagonal")
