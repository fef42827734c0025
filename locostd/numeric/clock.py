"""Timestamps: their steps, their rate, and what can be wrong with them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from locostd.numeric.arrays import BLOCK_SAMPLES, Floats, blocks


@dataclass(frozen=True, eq=False)
class ClockFaults:
    """The rows whose time is missing, equal to the one before, or earlier than it."""

    missing: NDArray[np.intp]
    repeated: NDArray[np.intp]
    backward: NDArray[np.intp]

    def __bool__(self) -> bool:
        return bool(self.missing.size or self.repeated.size or self.backward.size)

    def describe(self, time_s: Floats, first_row: int = 0) -> str:
        """One sentence for each kind of fault. `first_row` is the number of `time_s[0]`."""

        def where(rows: NDArray[np.intp]) -> str:
            more = f" and at {rows.size - 1:,} more" if rows.size > 1 else ""
            return f"at row {rows[0] + first_row:,}{more}"

        sentences = []
        if self.missing.size:
            sentences.append(f"The time is missing {where(self.missing)}.")
        if self.repeated.size:
            time = time_s[self.repeated[0]]
            sentences.append(f"The time repeats ({time:.12g} s) {where(self.repeated)}.")
        if self.backward.size:
            before, after = time_s[self.backward[0] - 1 : self.backward[0] + 1]
            sentences.append(
                f"The time runs backward ({before:.12g} s to {after:.12g} s)"
                f" {where(self.backward)}."
            )
        return " ".join(sentences)


class ClockError(ValueError):
    """Timestamps do not rise strictly. The message names the rows."""


def clock_faults(time_s: Floats) -> ClockFaults:
    earlier, later = time_s[:-1], time_s[1:]
    return ClockFaults(
        missing=np.flatnonzero(~np.isfinite(time_s)),
        repeated=np.flatnonzero(later == earlier) + 1,
        backward=np.flatnonzero(later < earlier) + 1,
    )


def check_clock(time_s: Floats, first_row: int = 0) -> None:
    """Raise `ClockError` unless the times are finite and rise strictly."""
    if time_s.size == 0:
        return
    if (time_s[1:] > time_s[:-1]).all() and np.isfinite(time_s[[0, -1]]).all():
        return
    faults = clock_faults(time_s).describe(time_s, first_row)
    raise ClockError(f"Time array is not strictly increasing. {faults}")


def usual_step_s(time_s: Floats) -> float:
    """The sampling interval, or NaN with no step forward.

    It is the mean of the steps near the median, so that neither gaps nor rounded times bias it.
    """
    steps = np.diff(time_s)
    steps = steps[steps > 0]
    if steps.size == 0:
        return float("nan")
    middle = (steps.size - 1) // 2
    median = np.partition(steps, middle)[middle]
    # Rounding to a coarse clock makes many steps twice the median; a lost sample makes few.
    doubled = (steps > 1.75 * median) & (steps < 2.25 * median)
    limit = 2.25 if np.count_nonzero(doubled) > 0.03 * steps.size else 1.75
    return float(steps[steps < limit * median].mean())


def rate_of(step_s: float) -> float:
    """The rate in Hz, rounded so that recordings at one rate get one number."""
    return float(f"{1 / step_s:.6g}")


def steps_in_blocks(time_s: Floats) -> Iterator[tuple[int, Floats]]:
    """`np.diff` in pieces that fit the cache, each with the row at which its first step ends."""
    for block in blocks(slice(1, time_s.size), 4 * BLOCK_SAMPLES):
        yield block.start, time_s[block] - time_s[block.start - 1 : block.stop - 1]
