"""Find the unbroken stretches of a signal."""

from __future__ import annotations

from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike, NDArray

from locostd.numeric.arrays import Channels, Floats, as_channels
from locostd.numeric.clock import steps_in_blocks


def runs(mask: NDArray[np.bool_]) -> list[slice]:
    """The runs of True."""
    edges = np.flatnonzero(np.diff(mask, prepend=False, append=False)).tolist()
    return [slice(start, stop) for start, stop in zip(edges[::2], edges[1::2], strict=True)]


def clock_breaks(time_s: Floats, max_step_s: float) -> list[int]:
    """The first row after each gap in the clock."""
    breaks: list[int] = []
    for first, steps in steps_in_blocks(time_s):
        breaks += (np.flatnonzero(steps > max_step_s) + first).tolist()
    return breaks


def _split(size: int, breaks: list[int], valid: NDArray[np.bool_] | None) -> list[slice]:
    if valid is None:
        return [slice(*ends) for ends in pairwise([0, *breaks, size])] if size else []
    joined = valid[1:] & valid[:-1]
    joined[np.array(breaks, dtype=np.intp) - 1] = False
    starts = np.flatnonzero(valid & np.r_[True, ~joined])
    stops = np.flatnonzero(valid & np.r_[~joined, True]) + 1
    return [slice(*ends) for ends in zip(starts.tolist(), stops.tolist(), strict=True)]


def stretches(time_s: Floats, values: ArrayLike | None = None, *, max_step_s: float) -> list[slice]:
    """The stretches with no gap in the clock, in which every channel has a value."""
    valid = None if values is None else np.logical_and.reduce(np.isfinite(as_channels(values)))
    return _split(time_s.size, clock_breaks(time_s, max_step_s), valid)


def channel_stretches(
    channels: Channels, size: int, breaks: list[int]
) -> list[tuple[list[int], slice]]:
    """Each channel's own stretches. Channels with the same gaps are listed together."""
    if any(len(channel) != size for channel in channels[:1]):
        raise ValueError(f"There are {size} times but {len(channels[0])} samples.")
    if isinstance(channels, np.ndarray) and np.isfinite(channels).all():
        groups: dict[bytes, list[int]] = {b"": list(range(len(channels)))} if len(channels) else {}
    else:
        groups = {}
        for row, channel in enumerate(channels):
            valid = np.isfinite(channel)
            groups.setdefault(b"" if valid.all() else valid.tobytes(), []).append(row)
    return [
        (rows, span)
        for pattern, rows in groups.items()
        for span in _split(size, breaks, np.frombuffer(pattern, np.bool_) if pattern else None)
    ]
