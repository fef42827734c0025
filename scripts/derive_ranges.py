"""Derive the built-in envelopes and reference shapes from the published normative curves.

python -m scripts.derive_ranges FOLDER

FOLDER holds the two journal supplements, as schwartz2008/ and bovi2011/. They are not ours to ship.
"""

from __future__ import annotations

import sys
from pathlib import Path

import numpy as np
import yaml

from benchmarks.causes.normative import SOURCES, Condition, read_conditions, resample
from locostd.rules.ranges.profile import Band, Profile
from locostd.standard.loading import SCHEMA_FOLDER

POINTS = 26
# The published SD is between people. It is widened to hold nearly everyone, and the margin adds
# what differs between single strides, and between the models and marker sets of two labs.
SDS = 2.5
MARGINS = {"rad": np.radians(5), "Nm_kg": 0.3, "W_kg": 0.5, "BW": 0.05}
# A thigh marker set a little forward or back turns the whole curve.
HIP_ROTATION_MARGIN = np.radians(20)
# Strides differ in timing too, the other leg's most, as its strike is only near 50%.
SLACK_PERCENT = {"ipsi": 4, "contra": 6}
ALLOWED_OUTSIDE_PERCENT = 10
# The heading is whatever way the lab's axes point.
NO_ENVELOPE = ("pelvis_transverse_angle_rad",)

SHAPES = {
    "very_slow_walk": ("schwartz", "Very Slow"),
    "child_walk": ("schwartz", "Free"),
    "very_fast_walk": ("schwartz", "Very Fast"),
    "adult_walk": ("bovi", "Free A"),
    "toe_walk": ("bovi", "Toe A"),
    "heel_walk": ("bovi", "Heel A"),
    "stairs_up": ("bovi", "Ascending A"),
    "stairs_down": ("bovi", "Descending A"),
}
SHAPED = (
    "hip_flexion_angle",
    "knee_flexion_angle",
    "ankle_dorsiflexion_angle",
    "hip_flexion_moment",
    "knee_flexion_moment",
    "ankle_dorsiflexion_moment",
    "grf_vertical",
    "grf_anterior",
)
NOTICE = "# Written by scripts/derive_ranges.py. Change that, not this.\n"


def _band(conditions: list[Condition], column: str, side: str) -> Band:
    having = [condition for condition in conditions if column in condition.mean]
    means = np.array([resample(condition.mean[column], 101) for condition in having])
    sds = np.array([resample(condition.sd[column], 101) for condition in having])
    margin = next(size for unit, size in MARGINS.items() if column.endswith(unit))
    if column.startswith("hip_rotation_angle"):
        margin = HIP_ROTATION_MARGIN
    slack = np.arange(-SLACK_PERCENT[side], SLACK_PERCENT[side] + 1)
    percents = np.linspace(0, 100, POINTS).astype(int) + (50 if side == "contra" else 0)
    near = (percents[:, None] + slack) % 100
    low = (means - SDS * sds).min(axis=0)[near].min(axis=1) - margin
    high = (means + SDS * sds).max(axis=0)[near].max(axis=1) + margin
    return Band(min=low.round(2).tolist(), max=high.round(2).tolist())


def envelope(conditions: list[Condition], task: str) -> Profile:
    usual = [c for c in conditions if c.task == task and not c.name.startswith(("Toe", "Heel"))]
    bands = {}
    for column in dict.fromkeys(name for c in usual for name in c.mean if name not in NO_ENVELOPE):
        bands[column] = _band(usual, column, "ipsi")
        if "_ipsi_" in column:
            bands[column.replace("_ipsi_", "_contra_")] = _band(usual, column, "contra")
    return Profile(
        format_version=1,
        description=f"Mean and {SDS} SD of every speed and age group, widened for single strides.",
        sources=tuple(dict.fromkeys(SOURCES[condition.source] for condition in usual)),
        allowed_outside_percent=ALLOWED_OUTSIDE_PERCENT,
        tasks={task: bands},
    )


def shapes(conditions: list[Condition]) -> dict[str, object]:
    by_name = {(condition.source, condition.name): condition for condition in conditions}
    forms = {}
    for name, key in SHAPES.items():
        means = {column.split("_ipsi_")[0]: curve for column, curve in by_name[key].mean.items()}
        curves = {shaped: resample(means[shaped], POINTS).round(2).tolist() for shaped in SHAPED}
        forms[name] = {"source": SOURCES[key[0]], "curves": curves}
    return {"forms": forms}


def main(folder: Path) -> None:
    conditions = read_conditions(folder)
    for task in dict.fromkeys(condition.task for condition in conditions):
        text = NOTICE + envelope(conditions, task).to_yaml()
        (SCHEMA_FOLDER / f"ranges/{task}.yaml").write_text(text, encoding="utf-8")
    text = yaml.safe_dump(shapes(conditions), sort_keys=False, default_flow_style=None, width=100)
    (SCHEMA_FOLDER / "shapes/published.yaml").write_text(NOTICE + text, encoding="utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
