"""The coordinate frames of inertial data, and how a table's columns name them."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache
from typing import Literal, Self

from pydantic import model_validator

from locostd.standard.loading import Model, load_schema
from locostd.standard.spelling import did_you_mean
from locostd.standard.table_info import Side

Direction = Literal["forward", "backward", "left", "right", "up", "down"]
Axes = tuple[str, str, str]


def signed_axis(text: str) -> tuple[int, str]:
    """`-si` gives (-1, "si")."""
    return -1 if text.startswith("-") else 1, text.lstrip("+-")


class InertialQuantity(Model):
    unit: str | None = None
    measurement: str | None = None  # its word in the names of the lab tables' IMU variables


class Frame(Model):
    description: str
    suffixes: Axes
    directions: tuple[Direction, Direction, Direction] | None = None
    up: str | None = None
    base: str | None = None
    axes: Axes | None = None
    mirrored: dict[Side, dict[str, Axes]] | None = None
    segments: tuple[str, ...] = ()  # those whose IMU variables are in this frame

    def columns(self, quantity: str) -> list[str]:
        return [f"{quantity}_{suffix}" for suffix in self.suffixes]


class AlignmentLimits(Model):
    gravity_cutoff_hz: float
    gravity_tolerance: float
    step_band_hz: tuple[float, float]
    step_duration_s: tuple[float, float]
    step_rms_m_s2: tuple[float, float]
    max_lean_deg_s: float
    min_steps_in_a_row: int
    min_steps: int
    min_confidence: float


class Frames(Model):
    quantities: dict[str, InertialQuantity]
    frames: dict[str, Frame]
    alignment: AlignmentLimits

    @model_validator(mode="after")
    def _axes_exist(self) -> Self:
        for name, frame in self.frames.items():
            if frame.up and signed_axis(frame.up)[1] not in frame.suffixes:
                raise ValueError(f"{name} has no axis {frame.up}")
            maps = [axes for side in (frame.mirrored or {}).values() for axes in side.values()]
            maps += [frame.axes] if frame.axes else []
            base = self.frames.get(frame.base or "")
            if bool(maps) != bool(base):
                raise ValueError(f"{name} needs a known base together with its axes")
            for axes in maps:
                if base and {signed_axis(axis)[1] for axis in axes} != set(base.suffixes):
                    raise ValueError(f"{name} must use each axis of {frame.base} once")
        return self


@cache
def frames() -> Frames:
    return load_schema("frames.yaml", Frames)


def frame(name: str) -> Frame:
    """The frame that a table's metadata names. Raises ValueError for an unknown one."""
    known = frames().frames
    if name not in known:
        raise ValueError(
            f"{name!r} is not a frame.{did_you_mean(name, known)}"
            f" The frames are {', '.join(known)}."
        )
    return known[name]


@cache
def _columns_by_frame() -> dict[str, frozenset[str]]:
    return {
        name: frozenset(c for quantity in frames().quantities for c in frame.columns(quantity))
        for name, frame in frames().frames.items()
    }


def inertial_columns(columns: Iterable[object]) -> list[str]:
    """Those of `columns` that belong to some frame, in their order."""
    known = _columns_by_frame().values()
    return [c for c in columns if isinstance(c, str) and any(c in names for names in known)]


def frames_of_columns(columns: Iterable[object]) -> tuple[str, ...]:
    """The frames that hold all the inertial columns. Empty if there are none, or frames are mixed.

    The suffixes x, y and z fit three frames, which only the metadata tells apart.
    """
    found = set(inertial_columns(columns))
    return tuple(name for name, names in _columns_by_frame().items() if found and found <= names)


def body_frame_of(segment: str) -> str | None:
    """The frame of a segment's IMU variables; None if the standard has none for it."""
    return next((n for n, frame in frames().frames.items() if segment in frame.segments), None)
