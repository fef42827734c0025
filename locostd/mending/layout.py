"""Whose each row of a table is, and where in its cycle: a few numbers a row, for all rows."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from locostd.mending.opened import OpenTable
from locostd.mending.places import Labels, labelled
from locostd.rules.batch import Floats, Integers
from locostd.rules.causes.trials import GROUP, TRIAL
from locostd.rules.grids import phase_grids
from locostd.standard.tables import points_per_cycle

Group = tuple[str | None, ...]  # a subject and a task


@dataclass(frozen=True, eq=False)
class Layout:
    trials: list[Labels]
    trial: NDArray[np.int32]  # each row's number among them
    step: Integers  # -1 where there is none
    time_s: Floats  # NaN where there is none
    point: NDArray[np.int16] | None  # in a phase table, each row's place on the grid, or -1

    def __len__(self) -> int:
        return len(self.trial)

    def group(self, trial: int) -> Group:
        return tuple(self.trials[trial].get(key) for key in GROUP)

    @cached_property
    def runs(self) -> Integers:
        """The first row of each stretch with one key. A new cycle starts one too."""
        begins = np.ones(len(self), bool)
        begins[1:] = (self.trial[1:] != self.trial[:-1]) | (self.step[1:] != self.step[:-1])
        if self.point is not None:
            begins[1:] |= (self.point[1:] == 0) & (self.point[:-1] != 0)
        return np.flatnonzero(begins)

    @cached_property
    def run_lengths(self) -> Integers:
        return np.diff(self.runs, append=len(self))

    @cached_property
    def whole_runs(self) -> NDArray[np.bool_]:
        """Which runs of a phase table are one cycle, with its rows in order."""
        assert self.point is not None
        falls = np.append(False, self.point[1:] < self.point[:-1])
        falls[self.runs] = False
        in_order = ~np.logical_or.reduceat(falls, self.runs)
        return np.asarray(in_order & (self.run_lengths == points_per_cycle()))


def read_layout(opened: OpenTable) -> Layout:
    numbers: dict[tuple[Any, ...], int] = {}
    held: dict[str, list[Any]] = {"trial": [], "step": [], "time_s": [], "point": []}
    is_phase = opened.table.datatype == "phase"
    for frame, _ in opened.read((*TRIAL, "step", "time_s", *["phase_ipsi"] * is_phase)):
        own, trials = labelled(frame)
        known = [numbers.setdefault(tuple(labels.items()), len(numbers)) for labels in trials]
        held["trial"].append(np.array(known, np.int32)[own])
        held["step"].append(_column(frame, "step", -1))
        held["time_s"].append(_column(frame, "time_s", np.nan))
        if is_phase:
            share = _column(frame, "phase_ipsi", np.nan) / phase_grids()[0].last
            point = np.rint(np.nan_to_num(share, nan=-1) * (points_per_cycle() - 1))
            held["point"].append(point.clip(-1, np.iinfo(np.int16).max).astype(np.int16))
    whole = {name: np.concatenate(held.pop(name) or [np.zeros(0, int)]) for name in list(held)}
    point = whole.pop("point")
    return Layout([dict(labels) for labels in numbers], **whole, point=point if is_phase else None)


def _column(frame: pl.DataFrame, name: str, missing: float) -> Any:
    if name not in frame:
        return np.full(frame.height, missing)
    return frame[name].fill_null(missing).to_numpy()
