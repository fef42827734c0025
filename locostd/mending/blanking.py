"""Find the strides in which a column holds no measurement: only zeros, or the other leg's."""

from __future__ import annotations

from collections.abc import Callable, Collection

import numpy as np

from locostd.mending.layout import Layout, read_layout
from locostd.mending.opened import OpenTable
from locostd.rules.batch import Integers
from locostd.rules.causes.thresholds import thresholds
from locostd.rules.sides import opposite

_KNOWN, _LOW, _HIGH, _APART = range(4)


def empty_rows(
    opened: OpenTable, columns: Collection[str], *, copies: bool
) -> Callable[[str, Integers], np.ndarray]:
    """A function that tells, for a column and some rows, which of them lie in such a stride."""
    layout = read_layout(opened)
    starts = _pieces(layout)
    lengths = np.diff(starts, append=len(layout))
    sums = {name: np.full((4, len(starts)), [[0], [np.inf], [-np.inf], [0]]) for name in columns}
    for frame, first in opened.read([*columns, *map(opposite, columns if copies else ())]):
        low, high = np.searchsorted(starts, [first, first + frame.height - 1], side="right")
        cuts = (starts[low - 1 : high] - first).clip(0)
        for name in columns:
            values, own = frame[name].to_numpy(), sums[name][:, low - 1 : high]
            apart = np.abs(values - frame[opposite(name)].to_numpy() if copies else values)
            own[_KNOWN] += np.add.reduceat(np.isfinite(apart), cuts, dtype=np.int64)
            own[_LOW] = np.fmin(own[_LOW], np.fmin.reduceat(values, cuts))
            own[_HIGH] = np.fmax(own[_HIGH], np.fmax.reduceat(values, cuts))
            own[_APART] = np.fmax(own[_APART], np.fmax.reduceat(apart, cuts))

    limits, trial = thresholds().pieces, layout.trial[starts]
    lasting = layout.time_s[starts + lengths - 1] - layout.time_s[starts] >= limits.stride_s
    strides = lasting | (layout.step[starts] >= 0) | (layout.point is not None)
    empty = {}
    for name, (known, least, most, apart) in sums.items():
        if copies:
            empty[name] = (known > 0) & (
                apart < thresholds().artefacts.copy_rounding * (most - least)
            )
            continue
        # Less than a stride may be all swing, where a force is truly zero.
        found = (apart == 0) & strides & (known >= limits.covered * lengths)
        count = len(layout.trials)
        dead = (np.bincount(trial, apart > 0, count) == 0) & (np.bincount(trial, found, count) > 0)
        empty[name] = found | dead[trial]
    return lambda name, rows: empty[name][np.searchsorted(starts, rows, side="right") - 1]


def _pieces(layout: Layout) -> Integers:
    """The first row of each cycle, or of every few seconds of a longer run."""
    starts, lengths = layout.runs, layout.run_lengths
    if layout.point is not None:
        return starts
    duration_s = np.nan_to_num(layout.time_s[starts + lengths - 1] - layout.time_s[starts])
    # Half as long as validation's stretches, so that each of those holds a whole piece.
    stretch_s = thresholds().pieces.stretch_s
    counts = np.where(duration_s > stretch_s, np.ceil(2 * duration_s / stretch_s), 1)
    counts = counts.clip(1, lengths).astype(np.int64)
    place = np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)
    return np.asarray(
        np.repeat(starts, counts) + place * np.repeat(lengths, counts) // np.repeat(counts, counts)
    )
