"""One pass over a recording's times, which may not fit in memory."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from locostd.errors import SourceError
from locostd.numeric import clock_faults, usual_step_s
from locostd.numeric.arrays import Floats

from .vocabulary import vocabulary

Batches = Iterator[tuple[Floats, Floats]]  # times, and their (channels, samples)


@dataclass(frozen=True)
class Survey:
    """`unordered` counts the samples that are not later than all before; `faults` names some."""

    step_s: float
    unordered: int
    faults: str
    longest_step_s: float = 0.0


def survey(times: Iterable[Floats], path: Path) -> Survey:
    """Raises `SourceError` for a missing or impossible time, as its sample has no place."""
    steps, weights, faults = [], [], ""
    rows = unordered = 0
    longest_s = 0.0
    before, latest_s = np.empty(0), -np.inf
    for batch in times:
        if batch.size == 0:
            continue
        time_s = np.concatenate([before, batch])
        found = clock_faults(time_s)
        if (lost := np.flatnonzero(~(np.abs(batch) < vocabulary().clock.latest_s))).size:
            raise SourceError(
                path,
                f"The time is {batch[lost[0]]:g} s, which no recording can have.",
                place=f"row {rows + int(lost[0]):,}",
                fix="Remove such rows, or export the recording again.",
            )
        if found or batch[0] <= latest_s:
            faults = faults or found.describe(time_s, first_row=rows - before.size)
            unordered += int((~_in_order(batch, latest_s)).sum())
        longest_s = max(longest_s, float(np.diff(time_s).max(initial=0)))
        if np.isfinite(step_s := usual_step_s(time_s)):
            steps.append(step_s)
            weights.append(batch.size)
        rows, before, latest_s = rows + batch.size, batch[-1:], max(latest_s, batch.max())
    if not steps:
        return Survey(np.nan, unordered, faults)
    middle_s = np.quantile(steps, 0.5, weights=weights, method="inverted_cdf")
    return Survey(float(middle_s), unordered, faults, longest_s)


def _in_order(time_s: Floats, latest_s: float) -> np.typing.NDArray[np.bool_]:
    return time_s > np.maximum.accumulate(np.r_[latest_s, time_s[:-1]])


def without_unordered(batches: Batches) -> Batches:
    latest_s = -np.inf
    for time_s, channels in batches:
        if time_s.size:
            keep = _in_order(time_s, latest_s)
            latest_s = max(latest_s, time_s.max())
            yield time_s[keep], channels[:, keep]
