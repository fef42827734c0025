"""Changes between frames that only rename, reorder or negate axes."""

from __future__ import annotations

from typing import get_args

import numpy as np

from locostd.errors import UsageError
from locostd.frames.columns import TableT, read_inertial
from locostd.numeric.arrays import Floats
from locostd.standard.frames import Axes, frame, frames, signed_axis
from locostd.standard.table_info import Side


def _matrix(axes: Axes, base: str) -> Floats:
    matrix = np.zeros((3, 3))
    for row, (sign, suffix) in enumerate(map(signed_axis, axes)):
        matrix[row, frame(base).suffixes.index(suffix)] = sign
    return matrix


def from_base(name: str) -> Floats:
    """The matrix that takes a vector from a frame's base into the frame."""
    relabelled = frame(name)
    assert relabelled.axes and relabelled.base
    return _matrix(relabelled.axes, relabelled.base)


def foot_mirror(side: Side, quantity: str) -> Floats:
    """The matrix that takes a quantity from the foot sensor frame into the foot body frame."""
    body = frame("foot_body")
    assert body.mirrored and body.base
    return _matrix(body.mirrored[side][quantity], body.base)


def _bases() -> dict[str, str]:
    return {name: f.base for name, f in frames().frames.items() if f.base and f.axes}


def to_body_frame(data: TableT) -> TableT:
    """Give lower-back data the body's axis names.

    The sensor frame (x up, y right, z forward) becomes `is`, `ml`, `pa`, and the global frame
    becomes `gis`, `gml`, `gpa`. A sensor worn another way needs `rotate_by_mounting` first.
    """
    targets = {base: name for name, base in _bases().items()}
    source = read_inertial(data, "to_body_frame", list(targets))
    target = targets[source.frame]
    return source.rotated(target, lambda _: from_base(target))


def to_sensor_frame(data: TableT) -> TableT:
    """Undo `to_body_frame`: `is`, `ml`, `pa` to x, y, z, and `gis`, `gml`, `gpa` to global."""
    source = read_inertial(data, "to_sensor_frame", list(_bases()))
    return source.rotated(_bases()[source.frame], lambda _: from_base(source.frame).T)


def to_foot_body_frame(data: TableT, side: Side) -> TableT:
    """Mirror one foot's data (x forward, y left, z up) into `pa`, `ml`, `si`.

    The same movement then gives the same curves on either foot.
    """
    if side not in get_args(Side):
        raise UsageError(f"side is {side!r}, but must be 'left' or 'right'.")
    source = read_inertial(data, "to_foot_body_frame", ["foot_sensor"])
    return source.rotated("foot_body", lambda quantity: foot_mirror(side, quantity))
