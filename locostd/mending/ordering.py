"""Put shuffled rows back in order, and leave those of other subjects and tasks as they lie."""

from __future__ import annotations

from collections.abc import Collection, Sequence

import numpy as np
import polars as pl

from locostd.mending.layout import Group, Layout
from locostd.rules.batch import Integers
from locostd.rules.causes.trials import GROUP, TRIAL

_RECORDING = [key for key in TRIAL if key != "reference_side"]


def sorted_rows(
    layout: Layout, groups: Collection[Group], recordings: Sequence[tuple[str, str]]
) -> tuple[Integers, list[Group]]:
    """The rows in their new order, and the groups whose order cannot be told.

    `recordings` are the subjects and recordings of a manifest, in the order that it gives them.
    """
    numbers: dict[Group, int] = {}
    trials = range(len(layout.trials))
    group = np.array([numbers.setdefault(layout.group(t), len(numbers)) for t in trials])
    wanted = np.array([name in groups for name in numbers])
    rows = np.flatnonzero(wanted[group][layout.trial])
    rows, ties = _within_trials(layout, rows, _ranks(layout, recordings))
    unclear = np.unique(group[layout.trial[ties]])
    wanted[unclear] = False
    rows = rows[wanted[group][layout.trial[rows]]]

    # A group gathers where the stretch of shuffled rows begins that holds its first row.
    moving = wanted[group][layout.trial]
    stretches = np.flatnonzero(moving & ~np.append(False, moving[:-1]))
    firsts = np.full(len(numbers), len(layout))
    np.minimum.at(firsts, group[layout.trial[rows]], rows)
    homes = np.append(0, stretches)[np.searchsorted(stretches, firsts, side="right")]
    staying = np.flatnonzero(~moving)
    anchors = np.concatenate([staying, homes[group[layout.trial[rows]]]])
    order = np.concatenate([staying, rows])[np.argsort(anchors, kind="stable")]
    names = list(numbers)
    return order, [names[number] for number in unclear]


def _ranks(layout: Layout, recordings: Sequence[tuple[str, str]]) -> tuple[Integers, Integers]:
    """For each trial, the rank of its recording and its own."""
    first_step = np.full(len(layout.trials), np.iinfo(np.int64).max)
    np.minimum.at(first_step, layout.trial[layout.step >= 0], layout.step[layout.step >= 0])
    listed = {recording: rank for rank, recording in enumerate(recordings)}
    trials = pl.DataFrame(
        [pl.Series(key, [labels.get(key) for labels in layout.trials], pl.String) for key in TRIAL]
    )
    known = trials.select("subject", "source_recording_id").rows()
    trials = (
        trials.with_row_index("trial")
        .with_columns(
            listed=np.array([listed.get(recording, len(listed)) for recording in known]),
            first_step=first_step,
        )
        .with_columns(pl.col("first_step").min().over(_RECORDING))
        .sort("listed", *GROUP, "first_step", *TRIAL[len(GROUP) :])
        .with_columns(recording=pl.struct(_RECORDING).rle_id(), own=pl.int_range(pl.len()))
        .sort("trial")
    )
    return trials["recording"].to_numpy(), trials["own"].to_numpy().astype(np.uint32)


def _within_trials(
    layout: Layout, rows: Integers, ranks: tuple[Integers, Integers]
) -> tuple[Integers, Integers]:
    """These rows in order, and those among them that could as well change places."""
    trial, step = layout.trial[rows], layout.step[rows]
    recording, own = (rank[trial] for rank in ranks)
    keys: list[np.ndarray]
    if layout.point is not None:
        # Whole cycles that share a key are told apart by where they lie.
        run = np.searchsorted(layout.runs, rows, side="right") - 1
        cycle = np.where(layout.whole_runs[run], run, -1).astype(np.int32)
        del run
        keys = [layout.point[rows], cycle, own, step, recording]
    else:
        keys = [layout.time_s[rows], np.where(_restarts(layout)[trial], step, 0), own]
    order = np.lexsort(keys)
    tied = np.ones(max(0, len(rows) - 1), bool)
    for key in keys:
        ordered = key[order]
        tied &= ordered[1:] == ordered[:-1]
    timeless = rows[np.isnan(keys[0])]
    rows = rows[order]
    return rows, np.concatenate([rows[1:][tied], timeless])


def _restarts(layout: Layout) -> np.ndarray:
    """Which trials have a clock that starts again at each step."""
    spans = (
        pl.DataFrame({"trial": layout.trial, "step": layout.step, "time_s": layout.time_s})
        .filter(pl.col("step") >= 0)
        .group_by("trial", "step")
        .agg(start=pl.col("time_s").min(), end=pl.col("time_s").max())
        .sort("trial", "start")
        .filter(pl.col("start") <= pl.col("end").shift().over("trial"))
    )
    return np.isin(np.arange(len(layout.trials)), spans["trial"].to_numpy())
