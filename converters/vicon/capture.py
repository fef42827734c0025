"""What a reader hands over: a trial as its file has it, before any label is understood.

The text in here may hold a patient's name, so none of it goes into a message or a Recording.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from locostd.numeric.arrays import Floats
from locostd.recording import Change


@dataclass(frozen=True, eq=False)
class Point:
    """A marker or model output, as (frames, 3). `label` may start with `Subject:`."""

    label: str
    values: Floats
    unit: str = ""


@dataclass(frozen=True, eq=False)
class Plate:
    """A force plate in lab axes: the force on the body in N, with its unloaded reading removed.

    `cop` is (samples, 3) and `corners` (4, 3), both in the unit of the markers.
    """

    number: int
    force_n: Floats
    cop: Floats | None
    corners: Floats | None = None


@dataclass(frozen=True)
class ListedEvent:
    subject: str
    context: str
    label: str
    time_s: float


@dataclass(frozen=True)
class Measures:
    mass_kg: float | None = None
    height_m: float | None = None


@dataclass(frozen=True, eq=False)
class Capture:
    """`units` holds those stated for a whole kind of point: length, angle, moment, power, force.

    `measures` is by subject name, and under "" for a file that holds one person.
    """

    path: Path
    time_s: Floats
    points: tuple[Point, ...]
    plate_time_s: Floats
    plates: tuple[Plate, ...] = ()
    events: tuple[ListedEvent, ...] = ()
    units: Mapping[str, str] = field(default_factory=dict)
    measures: Mapping[str, Measures] = field(default_factory=dict)
    subject_count: int = 1
    marked_static: bool = False
    lists_angles: bool = False
    changes: tuple[Change, ...] = ()
