"""Rotation from a device's own axes into a sensor frame, by the way the device was worn."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np

from locostd.errors import UsageError
from locostd.frames.columns import TableT, read_inertial
from locostd.numeric.arrays import Floats
from locostd.numeric.rotation import is_rotation
from locostd.standard import frames as standard
from locostd.standard.mounting import DIRECTIONS, format_mounting, mountings, parse_mounting
from locostd.standard.table_info import Change


def _as_rows(directions: Iterable[str]) -> Floats:
    """Directions as rows of forward, left, up."""
    return np.array([DIRECTIONS[word] for word in directions], dtype=np.float64)


def frame_axes(frame: str) -> Floats:
    """A sensor frame's x, y and z as rows, in forward, left, up."""
    known = standard.frames().frames
    device = known["device"].suffixes
    targets = {n: f.directions for n, f in known.items() if f.directions and f.suffixes == device}
    if frame not in targets:
        raise UsageError(f"frame is {frame!r}, but must be {' or '.join(targets)}.")
    return _as_rows(targets[frame])


def mounting_matrix(mounting: Any, frame: str) -> Floats:
    """The matrix that takes a vector from the device's axes into `frame`."""
    target = frame_axes(frame)
    if isinstance(mounting, str):
        return target @ _as_rows(parse_mounting(mounting).values()).T
    try:
        given = mounting.as_matrix() if hasattr(mounting, "as_matrix") else mounting
        matrix = np.asarray(given, dtype=np.float64)
    except (TypeError, ValueError):
        matrix = np.empty(0)
    # A matrix typed with three decimals passes.
    if not is_rotation(matrix, tolerance=2e-3):
        raise UsageError(
            "A mounting is text such as x:down,y:forward, one SciPy Rotation, or a 3 × 3"
            " rotation matrix that neither scales nor mirrors."
        )
    return matrix


def nearest_mounting(matrix: Floats, frame: str) -> str:
    """The axis-aligned mounting that is closest to a device-to-`frame` matrix, as text."""
    axes = frame_axes(frame).T @ matrix
    best = max(mountings(), key=lambda mounting: np.trace(_as_rows(mounting.values()) @ axes))
    return format_mounting(best)


def mounting_change(mounting: str, frame: str) -> Change:
    """What `rotate_by_mounting` did, for the manifest."""
    whole = format_mounting(parse_mounting(mounting))
    return Change(
        kind="rotation", detail=f"Rotated from the stated mounting {whole} into the {frame} frame."
    )


def rotate_by_mounting(data: TableT, mounting: Any, *, frame: str = "lower_back_sensor") -> TableT:
    """Rotate data in a device's own x, y, z into `lower_back_sensor` or `foot_sensor`.

    `mounting` says where the device's axes point on a person standing upright, such as
    `"x:down,y:forward"`. It may also be the rotation from the device into `frame`, as a 3 × 3
    matrix or a SciPy `Rotation`.
    """
    matrix = mounting_matrix(mounting, frame)
    source = read_inertial(data, "rotate_by_mounting", ["device"])
    return source.rotated(frame, lambda _: matrix)
