"""The orientation of a body from its three coordinates, in OpenSim's order: z, x, y."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from locostd.numeric.arrays import Floats
from locostd.standard.units import unit_factor

from .joints import AngleUnit
from .storage import Storage

X, Y, Z = range(3)


def about(axis: int, angle: Floats) -> Floats:
    first, second = (axis + 1) % 3, (axis + 2) % 3
    matrices = np.zeros((angle.size, 3, 3))
    matrices[:, axis, axis] = 1
    matrices[:, first, first] = matrices[:, second, second] = np.cos(angle)
    matrices[:, second, first] = np.sin(angle)
    matrices[:, first, second] = -matrices[:, second, first]
    return matrices


def coordinates(
    motion: Storage, names: Sequence[Sequence[str]], unit: AngleUnit
) -> list[Floats | None]:
    found = (motion.first(spellings) for spellings in names)
    return [None if values is None else values * unit_factor(unit, "rad") for values in found]


def orientation(angles: Sequence[Floats | None], size: int) -> Floats:
    """A planar model has no coordinate for a rotation that it cannot make."""
    about_z, about_x, about_y = (np.zeros(size) if angle is None else angle for angle in angles)
    return about(Z, about_z) @ about(X, about_x) @ about(Y, about_y)


def facing_rad(pelvis: Floats) -> Floats:
    """From the line through the hips, which stays level however far the pelvis tilts."""
    return np.arctan2(pelvis[:, X, Z], pelvis[:, Z, Z])
