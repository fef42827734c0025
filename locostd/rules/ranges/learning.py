"""Derive a range profile from the cycles of trusted phase tables."""

from __future__ import annotations

import math
from dataclasses import dataclass, field

import numpy as np

from locostd.rules.batch import Batch, Floats
from locostd.rules.ranges.profile import Band, Profile
from locostd.standard.tasks import find_task

LEAST_CYCLES = 5  # fewer say nothing about how cycles vary
_KNOTS = 51
_DIGITS = 3  # significant, of the band's largest bound


@dataclass(frozen=True)
class _Spread:
    """At each point of the cycle."""

    low: Floats
    high: Floats
    count: Floats
    total: Floats
    squares: Floats

    @classmethod
    def of(cls, cycles: Floats) -> _Spread:
        filled = np.nan_to_num(cycles)
        extremes = np.fmin.reduce(cycles), np.fmax.reduce(cycles)
        count = (~np.isnan(cycles)).sum(axis=0)
        return cls(*extremes, count, filled.sum(axis=0), (filled**2).sum(axis=0))

    def joined(self, other: _Spread) -> _Spread:
        extremes = np.fmin(self.low, other.low), np.fmax(self.high, other.high)
        sums = self.count + other.count, self.total + other.total, self.squares + other.squares
        return _Spread(*extremes, *sums)

    def band(self, margin_sd: float) -> Band | None:
        count = np.where(self.count >= LEAST_CYCLES, self.count, np.nan)
        variance = (self.squares - self.total**2 / count) / (count - 1)
        if not (variance > 0).any():
            return None
        # At least the usual spread, since a force in swing is exactly zero in some labs only.
        sd = np.sqrt(np.maximum(variance, np.nanmean(variance) / 4))
        # Each knot covers the points up to its neighbours, so the lines between stay outside.
        rows = np.arange(len(sd))
        knots = np.linspace(0, rows[-1], _KNOTS)
        near = np.abs(rows - knots[:, None]) <= knots[1]
        low = np.where(near, self.low - margin_sd * sd, np.inf).min(axis=1)
        high = np.where(near, self.high + margin_sd * sd, -np.inf).max(axis=1)
        if np.isnan(low).all():
            return None
        decimals = _DIGITS - math.ceil(math.log10(np.nanmax(np.abs([low, high]))))

        def outward(bounds: Floats, way: int) -> tuple[float | None, ...]:
            steps = way * (np.floor(way * bounds * 10.0**decimals) + 1) / 10.0**decimals
            return tuple(
                None if math.isnan(x) else round(x, decimals) + 0.0 for x in steps.tolist()
            )

        return Band(min=outward(low, -1), max=outward(high, 1))


@dataclass
class Learner:
    """Takes in batches, in memory that depends only on the tasks and variables."""

    cycles: dict[str, int] = field(default_factory=dict)
    subjects: set[str] = field(default_factory=set)
    _spreads: dict[tuple[str, str], _Spread] = field(default_factory=dict)

    def add(self, batch: Batch) -> None:
        cycles, groups = batch.cycles, batch.runs.groups
        self.subjects |= {subject for subject, _ in groups if subject}
        names = np.array([_task_name(task or "") for _, task in groups], dtype=object)
        tasks = names[cycles.group_ids]
        for task in dict.fromkeys(tasks):
            same = tasks == task
            self.cycles[task] = self.cycles.get(task, 0) + int(same.sum())
            for column in batch.table.variables:
                spread = _Spread.of(cycles.values(column)[same])
                earlier = self._spreads.get((task, column))
                self._spreads[task, column] = earlier.joined(spread) if earlier else spread

    def profile(self, margin_sd: float) -> Profile:
        """Every cycle that was seen passes it."""
        tasks: dict[str, dict[str, Band]] = {}
        for (task, column), spread in sorted(self._spreads.items(), key=lambda item: item[0][0]):
            if band := spread.band(margin_sd):
                tasks.setdefault(task, {})[column] = band
        description = (
            f"The extremes of {sum(self.cycles.values())} cycles of {len(self.subjects)} subjects, "
            f"widened by {margin_sd:g} SD."
        )
        return Profile(format_version=1, description=description, tasks=tasks)


def _task_name(label: str) -> str:
    """`squats` and `squat` are one task. A cohort keeps its own ranges."""
    task = find_task(label)
    if task is None:
        return label
    return f"{task.name}_{task.cohort}" if task.cohort else task.name
