"""A range profile: for each task and variable, the band in which a cycle is expected."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from typing import Annotated, Literal, Self

import numpy as np
import yaml
from numpy.typing import NDArray
from pydantic import Field, model_validator

from locostd.standard.loading import SCHEMA_FOLDER, Model, load_schema
from locostd.standard.tables import points_per_cycle
from locostd.standard.tasks import find_task

PROFILE_VERSION = 1

Bound = Annotated[float, Field(allow_inf_nan=False, strict=True)] | None
Percent = Annotated[float, Field(ge=0, le=100)]


class Band(Model):
    """Inclusive bounds; null is no bound.

    With `percent` they hold at those points alone. Without, they are evenly spaced over the cycle
    and joined by straight lines, so that a single pair holds throughout.
    """

    percent: tuple[Percent, ...] | None = None
    min: tuple[Bound, ...] = Field(min_length=1)
    max: tuple[Bound, ...] = Field(min_length=1)

    @model_validator(mode="after")
    def _bounds_pair_up(self) -> Self:
        if not len(self.min) == len(self.max) == len(self.percent or self.min):
            raise ValueError("min, max and percent must have the same number of values")
        for low, high in zip(self.min, self.max, strict=True):
            if low is not None and high is not None and low > high:
                raise ValueError(f"the min {low:g} is above its max {high:g}")
        return self

    def on_cycle(self) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """The lower and the upper bound at each row of a cycle; NaN where there is none."""
        points = points_per_cycle()
        low, high = np.array([self.min, self.max], dtype=np.float64)
        if self.percent is None:
            wanted, given = np.linspace(0, 1, points), np.linspace(0, 1, len(low))
            return np.interp(wanted, given, low), np.interp(wanted, given, high)
        rows = [round(percent / 100 * (points - 1)) for percent in self.percent]
        lows, highs = np.full((2, points), np.nan)
        np.fmax.at(lows, rows, low)
        np.fmin.at(highs, rows, high)
        return lows, highs


@dataclass(frozen=True)
class Envelope:
    """A band on the rows of a cycle, NaN where it has no bound."""

    low: NDArray[np.float64]
    high: NDArray[np.float64]
    allowed_outside: int  # how many rows of a passing cycle may lie outside
    sources: tuple[str, ...]


class Profile(Model):
    format_version: Literal[1]
    description: str = ""
    sources: tuple[str, ...] = ()
    allowed_outside_percent: Percent = 0
    tasks: dict[str, dict[str, Band]]

    def bands(self, task: str) -> dict[str, Band]:
        """Those of the task as it is spelled, or else of the task that it is a form of."""
        known = find_task(task)
        spellings = (task, known.name, *known.definition.also) if known else (task,)
        return next((self.tasks[name] for name in spellings if name in self.tasks), {})

    def to_yaml(self) -> str:
        fields = self.model_dump(mode="json", exclude_defaults=True)
        return yaml.safe_dump(fields, sort_keys=False, default_flow_style=None, width=100)


@cache
def _built_in(task: str) -> Profile | None:
    name = f"ranges/{task}.yaml"
    return load_schema(name, Profile) if (SCHEMA_FOLDER / name).is_file() else None


def expected_band(task: str, column: str, profile: Profile | None = None) -> Envelope | None:
    """Where a column is expected in a task: by `profile`, or else by the published envelopes."""
    if profile is None and (known := find_task(task)):
        profile = _built_in(known.name)
    if profile is None or (band := profile.bands(task).get(column)) is None:
        return None
    low, high = band.on_cycle()
    bounded = np.count_nonzero(~(np.isnan(low) & np.isnan(high)))
    allowed = int(bounded * profile.allowed_outside_percent / 100)
    return Envelope(low, high, allowed, profile.sources) if bounded else None
