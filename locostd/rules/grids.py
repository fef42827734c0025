"""Recognise the values that `phase_ipsi` takes over a cycle."""

from __future__ import annotations

from functools import cache

import numpy as np
from numpy.typing import NDArray

from locostd.standard.loading import Model, load_schema
from locostd.standard.tables import points_per_cycle


class Grid(Model):
    name: str
    first: float
    last: float
    tolerance: float
    description: str

    @property
    def spacing(self) -> float:
        return (self.last - self.first) / (points_per_cycle() - 1)

    @property
    def values(self) -> NDArray[np.float64]:
        return np.linspace(self.first, self.last, points_per_cycle())


class _Grids(Model):
    grids: tuple[Grid, ...]


@cache
def phase_grids() -> tuple[Grid, ...]:
    """The standard's grid, then the known mistakes."""
    return load_schema("phase_grids.yaml", _Grids).grids


def match_grids(phase: NDArray[np.float64]) -> NDArray[np.int64]:
    """For each row of a (cycles, 150) array, its place in `phase_grids()`, or -1."""
    if len(phase) > 1 and (phase == phase[0]).all():  # as in nearly every table
        return match_grids(phase[:1]).repeat(len(phase))
    found = np.full(len(phase), -1, dtype=np.int64)
    for number, grid in enumerate(phase_grids()):
        unknown = np.flatnonzero(found < 0)
        if not len(unknown):
            break
        # The last point rules out most grids, and costs a 150th of the whole comparison.
        likely = unknown[np.abs(phase[unknown, -1] - grid.last) <= grid.tolerance]
        fits = (np.abs(phase[likely] - grid.values) <= grid.tolerance).all(axis=1)
        found[likely[fits]] = number
    return found
