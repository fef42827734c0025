"""Give each cycle of a subject and task its own step, in the phase table and in its time table."""

from __future__ import annotations

from collections.abc import Collection, Iterator

import numpy as np
import polars as pl

from locostd.mending.layout import Group, Layout
from locostd.mending.opened import Cells, Edit, Reason
from locostd.mending.places import Labels, Place, members
from locostd.rules.batch import Integers
from locostd.rules.causes.trials import GROUP

_ROUNDING_S = 1e-6


def renumbered(phase: Layout, groups: Collection[Group]) -> tuple[Integers, list[Group]]:
    """The new step of each run, and the groups whose cycles cannot be told apart.

    Cycles count up in the order of the file, from the lowest step that the group has.
    """
    steps = phase.step[phase.runs].copy()
    runs: dict[Group, list[int]] = {}
    for run, trial in enumerate(phase.trial[phase.runs].tolist()):
        runs.setdefault(phase.group(trial), []).append(run)
    unclear = []
    for group in groups:
        own = np.array(runs.get(group, []), np.int64)
        keys = np.stack([phase.trial[phase.runs[own]], steps[own]], axis=1)
        broken = keys[~phase.whole_runs[own]]
        # The scattered rows of one key may be one cycle or several.
        if len(np.unique(broken, axis=0)) < len(broken):
            unclear.append(group)
        elif len(own):
            steps[own] = max(0, int(steps[own].min())) + np.arange(len(own))
    return steps, unclear


def followed(
    time: Layout, phase: Layout, steps: Integers, groups: Collection[Group]
) -> tuple[Integers, list[Group]]:
    """The new step of each row of a time table, and the groups in which some cannot be told."""
    new = time.step.copy()
    lost: dict[Group, None] = {}
    cycles_of = members(phase.trial[phase.runs].astype(np.int64))
    by_group: dict[Group, list[int]] = {}
    for trial in range(len(phase.trials)):
        by_group.setdefault(phase.group(trial), []).append(trial)
    for trial, rows in enumerate(members(time.trial.astype(np.int64))):
        rows, group = rows[time.step[rows] >= 0], time.group(trial)
        if group not in groups or not len(rows):
            continue
        twins = [t for t in by_group[group] if _alike(phase.trials[t], time.trials[trial])]
        found = None
        if len(twins) == 1:
            cycles = cycles_of[twins[0]]
            found = _by_time(time, rows, phase, cycles)
            found = _by_count(time, rows, cycles) if found is None else found
        if found is None:
            lost[group] = None
        else:
            new[rows] = steps[found]
    return new, list(lost)


def _alike(one: Labels, other: Labels) -> bool:
    return all(other.get(key, value) == value for key, value in one.items())


def _by_time(time: Layout, rows: Integers, phase: Layout, cycles: Integers) -> Integers | None:
    """The cycle of each row, if the two tables share a clock that does not start again."""
    cycles = cycles[np.argsort(phase.time_s[phase.runs[cycles]])]
    starts = phase.time_s[phase.runs[cycles]]
    ends = phase.time_s[phase.runs[cycles] + phase.run_lengths[cycles] - 1]
    if not (starts[1:] >= ends[:-1] - _ROUNDING_S).all():
        return None
    at = np.searchsorted(starts, time.time_s[rows] + _ROUNDING_S) - 1
    inside = (at >= 0) & (time.time_s[rows] <= ends[at] + _ROUNDING_S)
    return cycles[at] if inside.all() else None


def _by_count(time: Layout, rows: Integers, cycles: Integers) -> Integers | None:
    """The same, if the time table shows as many cycles as the phase table has."""
    begins = (np.diff(rows) > 1) | (np.diff(time.step[rows]) != 0)
    at = np.append(0, np.cumsum(begins | (np.diff(time.time_s[rows]) < 0)))
    return cycles[at] if at[-1] + 1 == len(cycles) else None


def set_steps(layout: Layout, steps: Integers, reason: Reason) -> Edit:
    """`steps` has a number for every row."""

    def cells(frame: pl.DataFrame, first: int) -> Iterator[Cells]:
        here = slice(first, first + frame.height)
        changed = np.flatnonzero(steps[here] != layout.step[here])
        trials = layout.trial[here][changed]
        for trial in np.unique(trials).tolist():
            rows = changed[trials == trial]
            place = Place.of(dict(zip(GROUP, layout.group(trial), strict=True)))
            yield Cells("step", rows, pl.Series(steps[here][rows]), reason, place)

    return Edit(["step"], cells)
