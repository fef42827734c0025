"""How signals are laid out and walked through: one row per channel, in cache-sized blocks."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
# The rows of a matrix, or a table's columns as they lie in memory, so that none is copied.
Channels = Floats | Sequence[Floats]

BLOCK_SAMPLES = 16_384
MAX_THREADS = 8  # memory bandwidth is the limit beyond this

T = TypeVar("T")


def as_channels(values: ArrayLike) -> Floats:
    """A view of (samples,) or (samples, channels) as (channels, samples)."""
    array = np.asarray(values, dtype=np.float64)
    if array.ndim not in (1, 2):
        raise ValueError("Data must be either 1D or 2D.")
    return array[None, :] if array.ndim == 1 else array.T


def shaped_like(channels: Floats, values: ArrayLike) -> Floats:
    """The inverse of `as_channels`."""
    return channels[0] if np.ndim(values) == 1 else channels.T


def gather(channels: Channels, rows: Sequence[int], samples: slice) -> Floats:
    """A contiguous copy of some samples of some channels."""
    if isinstance(channels, np.ndarray):
        return np.ascontiguousarray(channels[rows, samples])
    return np.array([channels[row][samples] for row in rows], dtype=np.float64)


def blocks(span: slice, size: int) -> Iterator[slice]:
    for start in range(span.start, span.stop, size):
        yield slice(start, min(start + size, span.stop))


def for_each(work: Callable[[T], None], items: Sequence[T], *, samples: int) -> None:
    """Do `work` on every item, on threads if there are enough samples to pay for them."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    threads = min(cores or 1, MAX_THREADS, len(items))
    if threads < 2 or samples < 4 * BLOCK_SAMPLES:
        for item in items:
            work(item)
        return
    with ThreadPoolExecutor(threads) as pool:
        list(pool.map(work, items))
