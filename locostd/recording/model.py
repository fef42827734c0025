"""The one data model that every converter yields."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import TYPE_CHECKING, Literal

from locostd.standard.metadata import Value
from locostd.standard.spelling import did_you_mean
from locostd.standard.table_info import Change, Side, TableInfo
from locostd.standard.units import unit_name, units
from locostd.standard.variables import find_quantity, quantities

if TYPE_CHECKING:
    import numpy as np
    import polars as pl
    from numpy.typing import NDArray


@dataclass(frozen=True, eq=False)
class Signal:
    """One measured curve, as the source has it. The core applies `unit` and `sign`.

    `quantity` is a variable without side and unit, such as `knee_flexion_angle`. A midline
    quantity has no `side` and is signed as if the right leg were ipsi; give it a side only where
    the source has one copy for each leg. Missing samples are NaN.
    """

    quantity: str
    side: Side | None
    unit: str
    time_s: NDArray[np.float64]
    values: NDArray[np.float64]
    source_name: str = ""
    sign: Literal[1, -1] = 1

    def __post_init__(self) -> None:
        quantity = find_quantity(self.quantity)
        if quantity is None:
            hint = did_you_mean(self.quantity, quantities())
            raise ValueError(f"{self.quantity!r} is not a standard quantity.{hint}")
        if quantity.sided and self.side is None:
            raise ValueError(f"{self.quantity} needs a side.")
        if self.values.ndim != 1 or self.values.shape != self.time_s.shape:
            raise ValueError(f"{self.quantity} needs one value for each time.")


@lru_cache(maxsize=1024)
def needs_mass(quantity: str, unit: str) -> bool:
    """Whether the standard has this quantity per body mass, while `unit` is not."""
    known, table = find_quantity(quantity), units().units
    return bool(known and table[known.units[0]].per_mass and not table[unit_name(unit)].per_mass)


@dataclass(frozen=True)
class Event:
    """A foot strike or foot off that the source itself lists."""

    kind: Literal["strike", "off"]
    side: Side
    time_s: float


@dataclass(frozen=True)
class Span:
    """A cycle whose ends the source gives. With `drop_reason` it is reported and not written."""

    side: Side
    start_s: float
    end_s: float
    drop_reason: str | None = None


@dataclass(frozen=True)
class Curves:
    """One cycle that is already normalised: its signals' `time_s` runs from 0 to 1."""

    side: Side
    signals: tuple[Signal, ...]


@dataclass(frozen=True, eq=False)
class Table:
    """A wearable table, in the standard's columns and units.

    A table too long for memory gives `data` as a function that yields its rows in order. `name`
    starts the file's name, and is the sensor's unless one sensor has two tables of a datatype.
    """

    info: TableInfo
    data: pl.DataFrame | Callable[[], Iterator[pl.DataFrame]]
    name: str | None = None

    def batches(self) -> Iterator[pl.DataFrame]:
        return self.data() if callable(self.data) else iter((self.data,))


@dataclass(frozen=True, eq=False)
class Recording:
    """One stretch of measurement of one person. It holds only what the source recorded.

    Cycles come from `spans` if that is not None, else from `events`, else from the vertical
    forces and the kinematics. `foot_forward` helps with the last: each heel's position ahead of
    the pelvis in metres, as (time_s, values), where the source has markers.

    `name` tells the recordings of one trial apart, and is empty where there is one. `participant`
    is the source's own code for the person, never a name. What the user says overrides `task`
    and the metadata. `changes` is read after the last table's rows, so a streamed table may add
    to a list.
    """

    name: str = ""
    signals: tuple[Signal, ...] = ()
    events: tuple[Event, ...] = ()
    spans: tuple[Span, ...] | None = None
    foot_forward: Mapping[Side, tuple[NDArray[np.float64], NDArray[np.float64]]] = field(
        default_factory=dict
    )
    curves: tuple[Curves, ...] = ()
    tables: tuple[Table, ...] = ()
    participant: str | None = None
    population: str | None = None
    task: str | None = None
    task_id: str | None = None
    task_info: Mapping[str, Value] = field(default_factory=dict)
    subject_metadata: Mapping[str, Value] = field(default_factory=dict)
    changes: tuple[Change, ...] | list[Change] = ()
