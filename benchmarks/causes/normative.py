"""Read the published normative curves, in the standard's signs and units."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

import fastexcel
import numpy as np
import polars as pl

SOURCES = {
    "schwartz": "Schwartz, Rozumalski and Trost (2008), J Biomech 41:1639-1650",
    "bovi": "Bovi, Rabuffetti, Mazzoleni and Ferrarin (2011), Gait Posture 33:6-13",
}
_FILES = {
    "schwartz": "schwartz2008/normative_gait_SchwartzJB2008.xls",
    "bovi": "bovi2011/mmc3.xls",
}
_DEG = np.pi / 180
# Bovi's foot axis lies this far below the sole, in both the ankle and the foot angle.
_BOVI_FOOT_OFFSET_RAD = 20 * _DEG

# Sheet -> label -> (column, factor). Their moments are positive for extensors and abductors, and
# their lateral force is positive inward. Schwartz's trunk is left out: it is given relative to
# the pelvis.
_CURVES = {
    "Joint Rotations": {
        "Pelvic Ant/Posterior Tilt": ("pelvis_sagittal_angle_rad", -_DEG),
        "Pelvic Up/Down Obliquity": ("pelvis_frontal_angle_rad", _DEG),
        "Pelvic Int/External Rotation": ("pelvis_transverse_angle_rad", _DEG),
        "Hip Flex/Extension": ("hip_flexion_angle_ipsi_rad", _DEG),
        "Hip Ad/Abduction": ("hip_adduction_angle_ipsi_rad", _DEG),
        "Hip Int/External Rotation": ("hip_rotation_angle_ipsi_rad", _DEG),
        "Knee Flex/Extension": ("knee_flexion_angle_ipsi_rad", _DEG),
        "Ankle Dorsi/Plantarflexion": ("ankle_dorsiflexion_angle_ipsi_rad", _DEG),
        "Thigh Flex/Extension": ("thigh_sagittal_angle_ipsi_rad", _DEG),
        "Shank  Flex/Extension": ("shank_sagittal_angle_ipsi_rad", _DEG),
        "Foot Flex/Extension": ("foot_sagittal_angle_ipsi_rad", _DEG),
    },
    "Ground Reaction Forces": {
        "Vertical": ("grf_vertical_ipsi_BW", 1),
        "Anterior/Posterior": ("grf_anterior_ipsi_BW", 1),
        "Medio_Lateral": ("grf_lateral_ipsi_BW", -1),
    },
    "Joint Moments": {
        "Hip Ext/Flexion": ("hip_flexion_moment_ipsi_Nm_kg", -1),
        "Hip Ab/Adduction": ("hip_adduction_moment_ipsi_Nm_kg", -1),
        "Knee Ext/Flexion": ("knee_flexion_moment_ipsi_Nm_kg", -1),
        "Knee Ab/Adduction": ("knee_adduction_moment_ipsi_Nm_kg", -1),
        "Ankle Dorsi/Plantarflexion": ("ankle_dorsiflexion_moment_ipsi_Nm_kg", -1),
    },
    "Joint Power": {
        "Hip": ("hip_flexion_power_ipsi_W_kg", 1),
        "Knee": ("knee_flexion_power_ipsi_W_kg", 1),
        "Ankle": ("ankle_dorsiflexion_power_ipsi_W_kg", 1),
    },
}


@dataclass(frozen=True)
class Condition:
    """One group at one task. Each curve is evenly spaced from 0 to 100% of the cycle."""

    source: str
    name: str
    task: str
    mean: dict[str, np.ndarray]
    sd: dict[str, np.ndarray]


def resample(curve: np.ndarray, points: int) -> np.ndarray:
    return np.interp(np.linspace(0, 1, points), np.linspace(0, 1, len(curve)), curve)


def _blocks(rows: list[tuple[str | None, ...]]) -> dict[str, np.ndarray]:
    blocks: dict[str, list[list[float]]] = {}
    for label, percent, *values in rows:
        if float(percent) == 0:
            # Schwartz's frontal knee moment repeats the label of the sagittal one.
            block = blocks["Knee Ab/Adduction" if label in blocks else label] = []
        block.append([float(value or "nan") for value in values])
    return {label: np.array(block) for label, block in blocks.items()}


def _read(folder: Path, source: str) -> list[Condition]:
    book = fastexcel.read_excel(folder / _FILES[source])
    conditions: list[Condition] = []
    for sheet, curves in _CURVES.items():
        rows = book.load_sheet(sheet, header_row=None, dtypes="string").to_polars().rows()
        if not conditions:
            tasks = {"Ascending": "stair_ascent", "Descending": "stair_descent"}
            for name in rows[0][2::3]:
                task = tasks.get(name.split()[0], "level_walking")
                conditions.append(Condition(source, name, task, {}, {}))
        for label, block in _blocks(rows[2:]).items():
            if label not in curves:
                continue
            column, factor = curves[label]
            offset = 0.0
            if source == "bovi" and column.startswith("pelvis_sagittal"):
                factor = -factor  # despite the label: only so is their thigh = pelvis + hip
            if source == "bovi" and column.startswith(("ankle_dorsiflexion_angle", "foot")):
                offset = _BOVI_FOOT_OFFSET_RAD
            for number, condition in enumerate(conditions):
                low, mean, high = block[:, 3 * number : 3 * number + 3].T
                condition.mean[column] = mean * factor + offset
                # The absolute value, as Schwartz has the two swapped for vertical force.
                condition.sd[column] = np.abs((high - low) / 2 * factor)
    return conditions


def read_conditions(folder: Path) -> list[Condition]:
    """The 5 conditions of Schwartz and the 18 of Bovi, from the folder that holds both."""
    return [condition for source in _FILES for condition in _read(folder, source)]


def read_amputee(folder: Path) -> list[dict[str, np.ndarray]]:
    """Hood et al. (2020): mean ankle curves of one above-knee amputee, each leg at five speeds."""
    path = folder / "hood2020_amputee/Hood_TF01.csv"
    means = pl.read_csv(path, skip_rows=4, has_header=False)[:, 3::3].to_numpy()
    angles, moments = np.split(means, 2)
    return [
        {
            "ankle_dorsiflexion_angle_ipsi_rad": angle * _DEG,
            "ankle_dorsiflexion_moment_ipsi_Nm_kg": moment,
        }
        for angle, moment in zip(angles.T, moments.T, strict=True)
    ]
