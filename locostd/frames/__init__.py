"""The coordinate frames of inertial data, and the ways between them.

Each function reads the frame from the columns, returns the kind of table that it was given
(pandas or polars), keeps the other columns, and changes no argument.
"""

from typing import Any

from locostd.frames.alignment import Alignment, align_to_body
from locostd.frames.axes import to_body_frame, to_foot_body_frame, to_sensor_frame
from locostd.frames.mounting import rotate_by_mounting
from locostd.frames.orientation import madgwick, transform_to_global_frame, upright_matrix

INITIAL_MOBILISED_ORIENTATION: Any
"""The SciPy `Rotation` from an upright lower-back sensor to the global frame."""

__all__ = [
    "INITIAL_MOBILISED_ORIENTATION",
    "Alignment",
    "align_to_body",
    "madgwick",
    "rotate_by_mounting",
    "to_body_frame",
    "to_foot_body_frame",
    "to_sensor_frame",
    "transform_to_global_frame",
]


def __getattr__(name: str) -> Any:
    # Made on first use, because SciPy is slow to import.
    if name == "INITIAL_MOBILISED_ORIENTATION":
        from scipy.spatial.transform import Rotation

        return Rotation.from_matrix(upright_matrix())
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
