"""Rotations of vectors. Quaternions are (x, y, z, w), one to a row."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from locostd.numeric.arrays import Floats


def rotate_axes(axes: Sequence[Floats], matrix: Floats) -> list[Floats]:
    """`matrix @ v` for vectors given as three arrays. An axis that only moves is not copied.

    A zero in the matrix does not spread another axis's NaN.
    """
    rotated = []
    for weights in matrix:
        first, *others = (
            axis if weight == 1 else axis * weight
            for axis, weight in zip(axes, weights, strict=True)
            if weight
        )
        rotated.append(sum(others, first))
    return rotated


def rotate_by_quaternions(vectors: Floats, quaternions: Floats) -> Floats:
    """Rotate each row by its own unit quaternion, or all rows by a single one."""
    axis, w = quaternions[..., :3], quaternions[..., 3:]
    twice_cross = 2 * np.cross(axis, vectors)
    rotated: Floats = vectors + w * twice_cross + np.cross(axis, twice_cross)
    return rotated


def quaternion_of_matrix(matrix: Floats) -> Floats:
    """The unit quaternion of a rotation matrix, with its largest part positive."""
    (xx, xy, xz), (yx, yy, yz), (zx, zy, zz) = matrix
    # This is 4 q qᵀ. Its largest row is the one that loses no precision.
    products = np.array(
        [
            [1 + xx - yy - zz, xy + yx, xz + zx, zy - yz],
            [xy + yx, 1 - xx + yy - zz, yz + zy, xz - zx],
            [xz + zx, yz + zy, 1 - xx - yy + zz, yx - xy],
            [zy - yz, xz - zx, yx - xy, 1 + xx + yy + zz],
        ]
    )
    row: Floats = products[np.argmax(np.diag(products))]
    return row / float(np.linalg.norm(row))


def is_rotation(matrix: Floats, tolerance: float) -> bool:
    """Whether a matrix keeps lengths and handedness."""
    if matrix.shape != (3, 3) or not np.isfinite(matrix).all():
        return False
    keeps_lengths = np.allclose(matrix @ matrix.T, np.eye(3), rtol=0, atol=tolerance)
    return bool(keeps_lengths and np.linalg.det(matrix) > 0)
