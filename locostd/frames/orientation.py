"""A lower-back sensor's orientation over time, and its data in the global frames."""

from __future__ import annotations

import math
from numbers import Real
from typing import Any

import numpy as np
import polars as pl

from locostd.errors import UsageError
from locostd.frames.axes import from_base
from locostd.frames.columns import TableT, column_values, is_table, read_inertial
from locostd.frames.mounting import frame_axes
from locostd.numeric import madgwick as numeric
from locostd.numeric.arrays import Floats
from locostd.numeric.rotation import quaternion_of_matrix, rotate_axes, rotate_by_quaternions
from locostd.standard.tables import table_schema

_QUATERNION = table_schema("orientation_list").value_columns
_GLOBAL_FRAME = {"lower_back_sensor": "global", "trunk_body": "body_aligned_global"}


def upright_matrix() -> Floats:
    """From the lower-back sensor frame to the global frame, on a person standing upright."""
    return frame_axes("lower_back_sensor").T


def checked_rate(rate_hz: float, name: str = "sampling_rate_hz") -> float:
    if not isinstance(rate_hz, Real) or not 0 < rate_hz < math.inf:
        raise UsageError(f"{name} is {rate_hz!r}, but must be a number above zero.")
    return float(rate_hz)


def _unit_quaternions(given: Any, name: str) -> Floats:
    if hasattr(given, "as_quat"):
        given = given.as_quat()
    elif is_table(given) and set(_QUATERNION) <= set(given.columns):
        given = np.column_stack([column_values(given, column) for column in _QUATERNION])
    elif is_table(given):
        raise UsageError(f"A table of {name} needs the columns {', '.join(_QUATERNION)}.")
    try:
        quaternions = np.asarray(given, dtype=np.float64)
    except (TypeError, ValueError):
        quaternions = np.empty(0)
    if quaternions.ndim not in (1, 2) or quaternions.shape[-1] != 4:
        raise UsageError(f"{name} must be a SciPy Rotation, or quaternions as x, y, z, w.")
    norms = np.linalg.norm(quaternions, axis=-1, keepdims=True)
    if (norms == 0).any():
        raise UsageError(f"{name} holds a quaternion of zeros, which is no rotation.")
    unit: Floats = quaternions / norms
    return unit


def madgwick(
    data: TableT, *, sampling_rate_hz: float, beta: float = 0.2, initial_orientation: Any = None
) -> TableT:
    """Estimate the sensor's orientation from its acceleration and angular velocity (deg/s).

    Returns n + 1 sensor-to-global quaternions (`q_x`, `q_y`, `q_z`, `q_w`) keyed by `sample`, the
    first being `initial_orientation`: by default `INITIAL_MOBILISED_ORIENTATION`. `beta` (rad/s)
    is how fast gravity corrects the tilt, and 0 integrates the gyroscope alone. After a missing
    gyroscope sample the orientation is NaN.
    """
    source = read_inertial(data, "madgwick", list(_GLOBAL_FRAME), needs=("acc", "gyr"))
    rate_hz = checked_rate(sampling_rate_hz)
    if not isinstance(beta, Real) or not 0 <= beta < math.inf:
        raise UsageError(f"beta is {beta!r}, but must be zero or more.")
    if initial_orientation is None:
        initial_orientation = quaternion_of_matrix(upright_matrix())
    initial = _unit_quaternions(initial_orientation, "initial_orientation").ravel()
    if initial.size != 4 or not np.isfinite(initial).all():
        raise UsageError("initial_orientation must be one rotation, with no missing value.")

    quaternions = numeric.madgwick(source.axes("acc"), source.axes("gyr"), rate_hz, beta, initial)
    result: Any
    if isinstance(data, pl.DataFrame):
        columns = dict(zip(_QUATERNION, quaternions.T, strict=True))
        result = pl.DataFrame({"sample": np.arange(len(quaternions), dtype=np.int64), **columns})
    else:
        import pandas as pd

        result = pd.DataFrame(quaternions, columns=_QUATERNION, copy=False)
        result.index.name = "sample"
    return result


def transform_to_global_frame(data: TableT, orientations: Any) -> TableT:
    """Rotate sensor-frame data into `gx`, `gy`, `gz`, or body-frame data into `gis`, `gml`, `gpa`.

    `orientations` are sensor-to-global: what `madgwick` returns, a SciPy `Rotation`, or
    quaternions as x, y, z, w. Sample i is rotated by orientation i, so of n + 1 the last is not
    used. A single orientation rotates every sample.
    """
    source = read_inertial(data, "transform_to_global_frame", list(_GLOBAL_FRAME))
    quaternions = np.atleast_2d(_unit_quaternions(orientations, "orientations"))
    rows = len(source.axes(source.quantities[0])[0])
    if len(quaternions) not in (1, rows, rows + 1):
        raise UsageError(
            f"There are {len(quaternions)} orientations for {rows} samples."
            " Give one for each sample, or a single one for all."
        )
    target = _GLOBAL_FRAME[source.frame]
    rotated = {
        q: list(rotate_by_quaternions(source.vectors(q), quaternions[:rows]).T)
        for q in source.quantities
    }
    if target != "global":
        rotated = {q: rotate_axes(axes, from_base(target)) for q, axes in rotated.items()}
    return source.replaced(target, rotated)
