"""Values and slopes between the samples of a stretch."""

from __future__ import annotations

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from locostd.numeric import spline
from locostd.numeric.arrays import (
    BLOCK_SAMPLES,
    Channels,
    Floats,
    as_channels,
    blocks,
    for_each,
    gather,
    shaped_like,
)
from locostd.numeric.clock import check_clock
from locostd.numeric.stretches import channel_stretches, clock_breaks

Kind = Literal["cubic", "linear"]

# Two clocks that should meet differ by rounding: this near to a stretch's end is on it.
SAME_TIME_S = 1e-9


def interpolate(
    time_s: Floats,
    values: ArrayLike,
    new_time_s: ArrayLike,
    *,
    max_step_s: float,
    kind: Kind = "cubic",
) -> Floats:
    """`values` at the new times, in any order. NaN in a gap and beyond the ends.

    Each stretch gets SciPy's not-a-knot cubic spline, or straight lines if it has three samples
    or fewer. Raises `ClockError` unless `time_s` rises strictly.
    """
    time_s = np.asarray(time_s, dtype=np.float64)
    check_clock(time_s)
    wanted = np.asarray(new_time_s, dtype=np.float64)
    if wanted.ndim != 1:
        raise ValueError("The new times must be 1D.")
    order = None if (wanted[1:] >= wanted[:-1]).all() else np.argsort(wanted)
    result = interpolate_channels(
        time_s,
        as_channels(values),
        wanted if order is None else wanted[order],
        breaks=clock_breaks(time_s, max_step_s),
        kind=kind,
    )
    if order is not None:
        result[:, order] = result.copy()
    return shaped_like(result, values)


def interpolate_channels(
    time_s: Floats,
    channels: Channels,
    new_time_s: Floats,
    *,
    breaks: list[int],
    kind: Kind = "cubic",
    out: Floats | None = None,
    block_samples: int = BLOCK_SAMPLES,
) -> Floats:
    """`interpolate` for a checked clock and sorted new times, as (channels, samples)."""
    result = np.empty((len(channels), new_time_s.size)) if out is None else out
    jobs: list[tuple[list[int], slice, slice]] = []
    written = np.zeros(len(channels), dtype=np.intp)
    for rows, span in channel_stretches(channels, time_s.size, breaks):
        first = int(new_time_s.searchsorted(time_s[span.start] - SAME_TIME_S))
        last = int(new_time_s.searchsorted(time_s[span.stop - 1] + SAME_TIME_S, side="right"))
        # Blanking only the gaps saves a pass over a result that may take gigabytes.
        result[rows, written[rows[0]] : first] = np.nan
        written[rows] = last
        for block in blocks(span, block_samples):
            stop = last
            if block.stop < span.stop:
                stop = int(new_time_s.searchsorted(time_s[block.stop]))
            if stop > first:
                knots = slice(
                    max(span.start, block.start - spline.MARGIN_SAMPLES),
                    min(span.stop, block.stop + spline.MARGIN_SAMPLES),
                )
                jobs += [
                    (rows, knots, part) for part in blocks(slice(first, stop), 2 * block_samples)
                ]
            first = stop
    for row in np.flatnonzero(written < new_time_s.size):
        result[row, written[row] :] = np.nan

    def solve(job: tuple[list[int], slice, slice]) -> None:
        rows, knots, part = job
        result[rows, part] = spline.evaluate(
            time_s[knots], gather(channels, rows, knots), new_time_s[part], cubic=kind == "cubic"
        )

    for_each(solve, jobs, samples=time_s.size)
    return result


def fill_gaps(
    time_s: Floats, values: ArrayLike, *, max_gap_s: float, kind: Kind = "cubic"
) -> tuple[Floats, NDArray[np.bool_]]:
    """Fill runs of NaN whose two neighbours are at most `max_gap_s` apart; say which were."""
    check_clock(time_s)
    channels = as_channels(values).copy()
    missing = ~np.isfinite(channels)
    for row in np.flatnonzero(missing.any(axis=1)):
        holes, known = missing[row], ~missing[row]
        channels[row, holes] = interpolate(
            time_s[known],
            channels[row, known],
            time_s[holes],
            max_step_s=max_gap_s + SAME_TIME_S,
            kind=kind,
        )
    filled = missing & np.isfinite(channels)
    return shaped_like(channels, values), filled[0] if np.ndim(values) == 1 else filled.T


def derivative(time_s: Floats, values: ArrayLike, *, max_step_s: float) -> Floats:
    """The slope per second by second-order differences. A stretch of one sample has none."""
    check_clock(time_s)
    channels = as_channels(values)
    result = np.full(channels.shape, np.nan)
    for rows, span in channel_stretches(channels, time_s.size, clock_breaks(time_s, max_step_s)):
        size = span.stop - span.start
        if size > 1:
            result[rows, span] = np.gradient(
                gather(channels, rows, span), time_s[span], axis=1, edge_order=2 if size > 2 else 1
            )
    return shaped_like(result, values)
