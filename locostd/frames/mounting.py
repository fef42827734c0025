"""Rotation from a device's own axes into a sensor frame, by the way the device was worn."""

from __future__ import annotations

import re
from typing import Annotated, Any

import numpy as np
from pydantic import AfterValidator, BeforeValidator

from locostd.errors import UsageError
from locostd.frames.columns import TableT, read_inertial
from locostd.numeric.rotation import Floats, is_rotation, rotate_by_matrix
from locostd.standard import frames as standard
from locostd.standard.table_info import Change

_DIRECTIONS = {
    "forward": (1, 0, 0),
    "backward": (-1, 0, 0),
    "left": (0, 1, 0),
    "right": (0, -1, 0),
    "up": (0, 0, 1),
    "down": (0, 0, -1),
}
_SYNTAX = (
    "Say where two or three of the device's axes point on a person standing upright, such as"
    f" x:down,y:forward. The directions are {', '.join(_DIRECTIONS)}."
)


def _device_axes(text: str) -> Floats:
    """The device's x, y and z as columns, in forward, left, up."""
    names = standard.frame("device").suffixes
    given: dict[int, Floats] = {}
    for pair in text.lower().split(","):
        match = re.fullmatch(r"\s*(\w)\s*[:=]\s*(\w+)\s*", pair)
        if not match or match[1] not in names or match[2] not in _DIRECTIONS:
            raise UsageError(f"{text!r} is not a mounting. {_SYNTAX}")
        if names.index(match[1]) in given:
            raise UsageError(f"The mounting {text!r} gives {match[1]} twice. {_SYNTAX}")
        given[names.index(match[1])] = np.array(_DIRECTIONS[match[2]], dtype=np.float64)
    if len(given) < 2:
        raise UsageError(f"One axis, {text!r}, does not settle a mounting. {_SYNTAX}")
    axes = np.column_stack(
        [
            given[i] if i in given else np.cross(given[(i + 1) % 3], given[(i + 2) % 3])
            for i in range(3)
        ]
    )
    handedness = round(np.linalg.det(axes))
    if handedness == 0:
        raise UsageError(f"The mounting {text!r} puts two axes on one line. {_SYNTAX}")
    if handedness < 0:
        raise UsageError(
            f"The mounting {text!r} is left-handed, which no rotation can mend. Check each"
            " direction, or give only the two axes that you are sure of."
        )
    return axes


def frame_axes(frame: str) -> Floats:
    """A sensor frame's x, y and z as rows, in forward, left, up."""
    known = standard.frames().frames
    device = known["device"].suffixes
    targets = {n: f.directions for n, f in known.items() if f.directions and f.suffixes == device}
    if frame not in targets:
        raise UsageError(f"frame is {frame!r}, but must be {' or '.join(targets)}.")
    return np.array([_DIRECTIONS[word] for word in targets[frame]], dtype=np.float64)


def mounting_matrix(mounting: Any, frame: str) -> Floats:
    """The matrix that takes a vector from the device's axes into `frame`."""
    target = frame_axes(frame)
    if isinstance(mounting, str):
        return target @ _device_axes(mounting)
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
    square = [
        (x, y, z)
        for x, x_axis in _DIRECTIONS.items()
        for y, y_axis in _DIRECTIONS.items()
        for z, z_axis in _DIRECTIONS.items()
        if tuple(np.cross(x_axis, y_axis)) == z_axis
    ]
    best = max(square, key=lambda words: np.trace([_DIRECTIONS[w] for w in words] @ axes))
    return ",".join(map(":".join, zip(standard.frame("device").suffixes, best, strict=True)))


def _pairs(value: Any) -> Any:
    """A recipe may write the mounting as a mapping."""
    return ",".join(f"{k}:{v}" for k, v in value.items()) if isinstance(value, dict) else value


def _checked(text: str) -> str:
    _device_axes(text)
    return text


MountingText = Annotated[str, BeforeValidator(_pairs), AfterValidator(_checked)]


def mounting_change(mounting: str, frame: str) -> Change:
    """What `rotate_by_mounting` did, for the manifest."""
    whole = nearest_mounting(mounting_matrix(mounting, frame), frame)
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
    return source.replaced(
        frame, {q: rotate_by_matrix(source.vectors(q), matrix) for q in source.quantities}
    )
