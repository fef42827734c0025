"""Plant one known fault in one subject of a time or phase table."""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import polars as pl

from locostd.standard import parse_subject_metadata

POINTS = 150
G = 9.80665

# Takes one subject's rows and the columns to spoil.
Spoil = Callable[[pl.DataFrame, list[str]], pl.DataFrame]


@dataclass(frozen=True)
class Planting:
    code: str  # the cause that should be named
    name: str
    columns: str  # a regular expression
    spoil: Spoil
    needs: tuple[str, ...] = ()  # further columns, without which the fault does not exist
    needs_cycles: bool = False
    mendable: bool = False  # a mend can give back the original
    walking_only: bool = False

    def plant(self, table: pl.DataFrame, subject: str) -> pl.DataFrame | None:
        """The table with this fault in one subject; None if the subject lacks what it spoils."""
        theirs = table["subject"] == subject
        own = table.filter(theirs)
        measured = [name for name, dtype in own.schema.items() if dtype == pl.Float64]
        columns = [name for name in measured if re.fullmatch(self.columns, name)]
        measured = [name for name in measured if _varies(own[name].to_numpy())]
        if self.spoil is not swap or not set(columns) & set(measured):
            columns = [name for name in columns if name in measured]
        has_needed = all(any(re.fullmatch(need, name) for name in measured) for need in self.needs)
        if not columns or not has_needed or (self.walking_only and "run" in own["task"]):
            return None
        spoiled = self.spoil(own, columns)
        if spoiled.equals(own):
            return None
        if theirs.all():
            return spoiled
        # Rows keep their places, and any that were added come last.
        places = [*theirs.arg_true(), *range(table.height, table.height + len(spoiled) - len(own))]
        rest = table.with_row_index("place").filter(~theirs)
        spoiled = spoiled.insert_column(0, pl.Series("place", places, rest["place"].dtype))
        return pl.concat([rest, spoiled]).sort("place").drop("place")


def _varies(values: np.ndarray) -> bool:
    return bool(np.fmax.reduce(values) > np.fmin.reduce(values))


def mass_kg(rows: pl.DataFrame) -> float:
    """The subject's mass, or an ordinary one where the table does not say."""
    stated = rows["subject_metadata"][0] if "subject_metadata" in rows else None
    return float(parse_subject_metadata(stated or "").get("weight_kg", 70))


def changing(change: Callable[[np.ndarray], np.ndarray]) -> Spoil:
    def spoil(rows: pl.DataFrame, columns: list[str]) -> pl.DataFrame:
        return rows.with_columns(pl.Series(c, change(rows[c].to_numpy().copy())) for c in columns)

    return spoil


def times(factor: float, mass_power: int = 0) -> Spoil:
    return lambda rows, columns: rows.with_columns(
        pl.col(columns) * (factor * mass_kg(rows) ** mass_power)
    )


def other(name: str) -> str:
    return (
        name.replace("_ipsi_", "_contra_")
        if "_ipsi_" in name
        else name.replace("_contra_", "_ipsi_")
    )


def swap(rows: pl.DataFrame, columns: list[str]) -> pl.DataFrame:
    both = {*columns, *map(other, columns)} & set(rows.columns)
    return rows.with_columns(
        pl.col(other(name)).alias(name) for name in both if other(name) in both
    )


def copy_ipsi(rows: pl.DataFrame, columns: list[str]) -> pl.DataFrame:
    return rows.with_columns(
        pl.col(name).alias(other(name)) for name in columns if other(name) in rows
    )


def start_at_toe_off(rows: pl.DataFrame, columns: list[str]) -> pl.DataFrame:
    first = round(POINTS * (0.36 if rows["task"][0] == "run" else 0.62))
    order = (np.arange(POINTS) + first) % (POINTS - 1)

    def rotate(values: np.ndarray) -> np.ndarray:
        cycles = values.reshape(-1, POINTS)
        # A real cut joins no two ends, so the difference between them is spread over the cycle.
        drift = np.nan_to_num(cycles[:, -1] - cycles[:, 0])[:, None] * np.linspace(0, 1, POINTS)
        return (cycles - drift * (cycles != 0))[:, order].ravel()

    return changing(rotate)(rows, columns)


def flip_left(rows: pl.DataFrame, columns: list[str]) -> pl.DataFrame:
    """The left leg alone, as when lateral force is positive to the right for both."""
    if "reference_side" not in rows:
        return rows
    left_ipsi = pl.col("reference_side") == "left"
    return rows.with_columns(
        pl.when(left_ipsi == ("_ipsi_" in name)).then(-pl.col(name)).otherwise(name).alias(name)
        for name in columns
    )


def second_trial(rows: pl.DataFrame) -> pl.DataFrame:
    step = pl.col("step")
    return rows.with_columns(
        step=pl.when(step >= 0).then(step + 10_000).otherwise(step), task_id=pl.lit("again")
    )


def repeat(rows: pl.DataFrame, columns: list[str]) -> pl.DataFrame:
    return pl.concat([rows, second_trial(rows)])


def in_a_stride(change: Callable[[np.ndarray, int, int], None], where: str = "fastest") -> Spoil:
    """Change one stride, from where the first column is `fastest` or `largest`.

    `change` gets the values, that row, and the number of rows in a tenth of the stride.
    """

    def spoil(rows: pl.DataFrame, columns: list[str]) -> pl.DataFrame:
        lead, steps = rows[columns[0]].to_numpy(), rows["step"].to_numpy()
        strides = (np.flatnonzero(steps == step) for step in dict.fromkeys(steps) if step >= 0)
        stride = next((s for s in strides if np.isfinite(lead[s]).mean() > 0.9), None)
        if stride is None:
            return rows
        tenth = len(stride) // 10
        inner = stride[tenth : -2 * tenth]
        row = inner[
            np.nanargmax(np.abs(np.gradient(lead[inner]) if where == "fastest" else lead[inner]))
        ]

        def changed(values: np.ndarray) -> np.ndarray:
            change(values, row, tenth)
            return values

        return changing(changed)(rows, columns)

    return spoil


def _hold(values: np.ndarray, row: int, tenth: int) -> None:
    values[row : row + tenth] = values[row]


def _blank(values: np.ndarray, row: int, tenth: int) -> None:
    values[row : row + tenth] = 0


def _spike(values: np.ndarray, row: int, tenth: int) -> None:
    values[row] += math.radians(20)


def _half_turn(values: np.ndarray, row: int, tenth: int) -> None:
    values[row : row + 2 * tenth] -= math.pi


HIP, KNEE, ANKLE = "hip_flexion", "knee_flexion", "ankle_dorsiflexion"
ANGLES, MOMENTS, FORCES = ".*_angle_.*rad", ".*_moment_.*", "grf_.*"
SIDED = ".*_(ipsi|contra)_.*"
SEGMENTS = "(thigh|shank|foot)_sagittal_.*"
_DEG = 180 / math.pi
_FLIP = times(-1)
_BOTH_LEGS = (f"{KNEE}_angle_contra_rad",)


def _scale(code: str, name: str, columns: str, spoil: Spoil, **more: object) -> Planting:
    return Planting(code, name, columns, spoil, mendable=True, **more)


def _flip(name: str, columns: str, **more: object) -> Planting:
    return Planting("sign-flipped", name, columns, _FLIP, mendable=True, **more)


def _swap(name: str, columns: str) -> Planting:
    return Planting(
        "sides-swapped", name, columns, swap, _BOTH_LEGS, needs_cycles=True, mendable=True
    )


PLANTINGS = (
    _scale("angle-in-degrees", "all angles", ANGLES, times(_DEG)),
    _scale("angle-in-degrees", "angles and velocities", f"{ANGLES}|.*_velocity_.*", times(_DEG)),
    _scale("angle-in-degrees", "ipsi knee", f"{KNEE}_angle_ipsi_rad", times(_DEG)),
    _scale("angle-in-degrees", "ankles", f"{ANKLE}_angle_.*", times(_DEG)),
    _scale("angle-scale", "converted twice", ANGLES, times(1 / _DEG), needs_cycles=True),
    _scale(
        "angle-wrapped",
        "from 0 to 360",
        f"({HIP}|{ANKLE})_angle_.*",
        changing(lambda v: v % (2 * math.pi)),
    ),
    _scale(
        "angle-wrapped",
        "180 in part of a stride",
        f"{KNEE}_angle_ipsi_rad",
        in_a_stride(_half_turn),
    ),
    _scale(
        "angle-wrapped",
        "360 throughout",
        f"{HIP}_angle_ipsi_rad",
        changing(lambda v: v + 2 * math.pi),
    ),
    _flip("ipsi knee angle", f"{KNEE}_angle_ipsi_rad"),
    _flip("knee angle, velocity and moment", f"{KNEE}_(angle|velocity|moment)_.*"),
    Planting("sign-flipped", "left knee", f"{KNEE}_(angle|velocity)_.*", flip_left, mendable=True),
    _flip("hip angles", f"{HIP}_(angle|velocity)_.*", needs_cycles=True),
    _flip("ankle angles", f"{ANKLE}_(angle|velocity)_.*", needs_cycles=True),
    _flip("hip moments", f"{HIP}_moment_.*", needs_cycles=True),
    _flip("knee moments", f"{KNEE}_moment_.*", needs_cycles=True),
    _flip("ankle moments", f"{ANKLE}_moment_.*"),
    _flip("sagittal moments", f"({HIP}|{KNEE}|{ANKLE})_moment_.*"),
    _flip("vertical force", "grf_vertical_.*"),
    _flip("anterior force", "grf_anterior_.*", needs_cycles=True),
    Planting(
        "sign-flipped",
        "lateral force not mirrored",
        "grf_lateral_.*",
        flip_left,
        needs_cycles=True,
        mendable=True,
        walking_only=True,
    ),
    _scale("moment-scale", "Nm as Nm/kg", MOMENTS, times(1, 1)),
    _scale("moment-scale", "N·mm/kg", MOMENTS, times(1000)),
    _scale("moment-scale", "N·mm", MOMENTS, times(1000, 1)),
    _scale("moment-scale", "divided by the mass twice", MOMENTS, times(1, -1)),
    _scale("moment-scale", "ipsi knee in Nm", f"{KNEE}_moment_ipsi_.*", times(1, 1)),
    _scale("moment-scale", "ankles divided twice", f"{ANKLE}_moment_.*", times(1, -1)),
    _scale("force-scale", "N/kg", FORCES, times(G)),
    _scale("force-scale", "newtons", FORCES, times(G, 1)),
    _scale("force-scale", "percent", FORCES, times(100)),
    _scale("force-scale", "divided by g twice", FORCES, times(1 / G)),
    Planting(
        "cycle-misaligned",
        "cut at toe-off",
        ".*_(rad|rad_s|kg|BW|m)",
        start_at_toe_off,
        needs_cycles=True,
    ),
    _swap("all columns", SIDED),
    _swap("kinematics", ".*_(angle|velocity)_(ipsi|contra)_.*"),
    _swap("knee angles", f"{KNEE}_(angle|velocity)_.*"),
    _swap("ankle angles", f"{ANKLE}_(angle|velocity)_.*"),
    _swap("forces", "(grf|cop)_.*"),
    _swap("moments and powers", ".*_(moment|power)_.*"),
    Planting("sides-identical", "all columns", ".*_ipsi_.*", copy_ipsi, _BOTH_LEGS),
    Planting("sides-identical", "knee angle", f"{KNEE}_angle_ipsi_rad", copy_ipsi, _BOTH_LEGS),
    Planting("cycle-duplicate", "under another task_id", ".*_rad", repeat),
    Planting("zero-filled", "ipsi moments", ".*_moment_ipsi_.*", times(0)),
    Planting("zero-filled", "forces", FORCES, times(0)),
    Planting("zero-filled", "ipsi ankle angle", f"{ANKLE}_angle_ipsi_rad", times(0)),
    Planting(
        "zero-filled",
        "a gap in the knee angle",
        f"{KNEE}_angle_ipsi_rad",
        in_a_stride(_blank, "largest"),
    ),
    Planting("signal-frozen", "all angles, a tenth of a stride", ANGLES, in_a_stride(_hold)),
    Planting(
        "signal-frozen", "knee, a tenth of a stride", f"{KNEE}_angle_ipsi_rad", in_a_stride(_hold)
    ),
    Planting(
        "signal-frozen", "hip throughout", f"{HIP}_angle_ipsi_rad", changing(lambda v: v * 0 + 0.3)
    ),
    Planting(
        "signal-jump", "20 degrees in the knee", f"{KNEE}_angle_ipsi_rad", in_a_stride(_spike)
    ),
    Planting(
        "signal-jump", "20 degrees in the ankle", f"{ANKLE}_angle_ipsi_rad", in_a_stride(_spike)
    ),
    Planting(
        "force-dropout",
        "a tenth of a stride",
        "grf_vertical_ipsi_.*",
        in_a_stride(_blank, "largest"),
    ),
    _scale("velocity-mismatch", "150/149", ".*_velocity_.*", times(150 / 149)),
    _scale("velocity-mismatch", "reversed knee", f"{KNEE}_velocity_.*", _FLIP),
    _scale("velocity-mismatch", "deg/s", ".*_velocity_.*", times(_DEG)),
    Planting("velocity-mismatch", "by percent", ".*_velocity_.*", times(0.011)),
    Planting("velocity-mismatch", "the other leg's", f"{KNEE}_velocity_.*", swap),
    _scale(
        "segment-chain-broken",
        "pelvis reversed",
        "pelvis_sagittal_angle_rad",
        _FLIP,
        needs=(SEGMENTS,),
    ),
    _scale("segment-chain-broken", "shanks reversed", "shank_sagittal_.*", _FLIP),
    _scale("segment-chain-broken", "all segments reversed", SEGMENTS, _FLIP),
    Planting("segment-chain-broken", "the other leg's feet", "foot_sagittal_.*", swap),
)
