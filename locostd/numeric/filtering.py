"""Zero-phase Butterworth filters, stretch by stretch."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from locostd.numeric.arrays import BLOCK_SAMPLES, Floats, as_channels, blocks, for_each, shaped_like
from locostd.numeric.clock import rate_of, usual_step_s
from locostd.numeric.stretches import channel_stretches, clock_breaks

Passband = Literal["lowpass", "highpass", "bandpass", "bandstop"]
Rows = list[int] | slice

# As in `scipy.signal.decimate`: order 8, at 0.8 of the new Nyquist frequency.
THINNING_ORDER = 8
THINNING_CUTOFF = 0.4
FORGOTTEN = 1e-15  # the share of an input that is lost in a float's rounding


@dataclass(frozen=True, eq=False)
class Filtered:
    """The filtered values, and the stretches (of any channel) that were too short to filter."""

    values: Floats
    short: tuple[slice, ...]


@dataclass(frozen=True, eq=False)
class Design:
    """A filter's second-order sections, with their state for a constant input of 1."""

    sections: Floats
    steady_state: Floats
    pad_samples: int  # a stretch must be longer than this
    memory_samples: int  # after this many samples, an input no longer shows in the output


def design(
    order: int, cutoff_hz: float | Sequence[float], passband: Passband, rate_hz: float
) -> Design:
    cutoffs = tuple(np.atleast_1d(np.asarray(cutoff_hz, dtype=np.float64)).tolist())
    return _design(order, cutoffs, passband, float(rate_hz))


@lru_cache(maxsize=128)
def _design(order: int, cutoffs: tuple[float, ...], passband: Passband, rate_hz: float) -> Design:
    if order < 1:
        raise ValueError(f"The filter's order is {order}, and must be at least 1.")
    if len(cutoffs) != (2 if passband.startswith("band") else 1):
        raise ValueError("A band takes two cut-off frequencies; a low-pass or high-pass takes one.")
    for cutoff in cutoffs:
        if not 0 < cutoff < rate_hz / 2:
            raise ValueError(
                f"A cut-off of {cutoff:g} Hz does not suit a rate of {rate_hz:g} Hz: it must lie"
                f" between 0 and {rate_hz / 2:g} Hz."
            )
    from scipy import signal

    fractions = [cutoff / (rate_hz / 2) for cutoff in cutoffs]
    zeros, poles, gain = signal.butter(order, np.squeeze(fractions), passband, output="zpk")
    sections = signal.zpk2sos(zeros, poles, gain)
    first_order = min((sections[:, 2] == 0).sum(), (sections[:, 5] == 0).sum())
    radius = min(max(float(np.abs(poles).max()), 0.5), 1 - 1e-12)
    return Design(
        sections,
        signal.sosfilt_zi(sections),
        pad_samples=3 * int(2 * len(sections) + 1 - first_order),
        memory_samples=math.ceil(math.log(FORGOTTEN) / math.log(radius)),
    )


def _forward_and_back(
    chosen: Design, source: Floats, out: Floats, rows: Rows, span: slice, block_samples: int
) -> None:
    """`scipy.signal.sosfiltfilt`, with the state carried from block to block to copy little."""
    from scipy.signal import sosfilt

    sections, pad = chosen.sections, chosen.pad_samples
    steady = chosen.steady_state[:, None, :]
    head = source[rows, span.start : span.start + pad + 1]
    tail = source[rows, span.stop - pad - 1 : span.stop]
    before = 2 * head[:, :1] - head[:, :0:-1]
    after = 2 * tail[:, -1:] - tail[:, -2::-1]
    *early, last = blocks(span, block_samples)

    _, state = sosfilt(sections, before, zi=steady * before[:, :1])
    for block in early:
        out[rows, block], state = sosfilt(sections, source[rows, block], zi=state)
    forward, _ = sosfilt(sections, np.hstack([source[rows, last], after]), zi=state)
    backward, state = sosfilt(sections, forward[:, ::-1], zi=steady * forward[:, -1:])
    out[rows, last] = backward[:, : pad - 1 : -1]
    for block in reversed(early):
        backward, state = sosfilt(sections, out[rows, block][:, ::-1], zi=state)
        out[rows, block] = backward[:, ::-1]


def filter_channels(
    chosen: Design,
    source: Floats,
    out: Floats,
    *,
    breaks: list[int],
    keep_short: bool = False,
    block_samples: int = 4 * BLOCK_SAMPLES,
) -> tuple[slice, ...]:
    """Filter (channels, samples) into `out`, which may be `source`. Returns the short stretches."""
    jobs: list[tuple[Rows, slice]] = []
    short = set()
    written = np.zeros(len(source), dtype=np.intp)
    for rows, span in channel_stretches(source, source.shape[1], breaks):
        out[rows, written[rows[0]] : span.start] = np.nan
        written[rows] = span.stop
        if span.stop - span.start <= chosen.pad_samples:
            short.add((span.start, span.stop))
            out[rows, span] = source[rows, span] if keep_short else np.nan
        elif span.stop - span.start > block_samples:
            jobs += [(slice(row, row + 1), span) for row in rows]
        else:
            jobs.append((rows, span))
    for row in np.flatnonzero(written < source.shape[1]):
        out[row, written[row] :] = np.nan
    for_each(
        lambda job: _forward_and_back(chosen, source, out, *job, block_samples),
        jobs,
        samples=source.shape[1],
    )
    return tuple(slice(*ends) for ends in sorted(short))


def butterworth(
    values: ArrayLike,
    *,
    rate_hz: float,
    cutoff_hz: float | Sequence[float],
    passband: Passband = "lowpass",
    order: int = 4,
    time_s: Floats | None = None,
    max_step_s: float = math.inf,
    keep_short: bool = False,
) -> Filtered:
    """Filter evenly spaced samples forward and back, as `scipy.signal.sosfiltfilt` does.

    `order` is that of one pass. Give `time_s` and `max_step_s` if the clock may have gaps. A
    stretch too short to filter becomes NaN, or stays as it is with `keep_short`.
    """
    channels = as_channels(values)
    result = np.empty(channels.shape)
    short = filter_channels(
        design(order, cutoff_hz, passband, rate_hz),
        channels,
        result,
        breaks=[] if time_s is None else clock_breaks(time_s, max_step_s),
        keep_short=keep_short,
    )
    return Filtered(shaped_like(result, values), short)


def is_thinning(rate_hz: float, new_rate_hz: float) -> bool:
    # Within a few percent it is the same rate, measured on a clock that runs a little fast.
    return rate_hz > 1.05 * new_rate_hz


def thinning_design(rate_hz: float, new_rate_hz: float) -> Design | None:
    """The low-pass that keeps a signal from aliasing at a lower rate, if the rate is lower."""
    if not is_thinning(rate_hz, new_rate_hz):
        return None
    return design(THINNING_ORDER, THINNING_CUTOFF * new_rate_hz, "lowpass", rate_hz)


def lowpass_for_thinning(
    time_s: Floats, values: ArrayLike, *, new_rate_hz: float, max_step_s: float
) -> Filtered:
    """Remove what `new_rate_hz` cannot hold, before interpolating onto it.

    Values that are not thinned, and stretches too short to filter, stay as they are.
    """
    channels = as_channels(values)
    chosen = thinning_design(rate_of(usual_step_s(time_s)), new_rate_hz)
    result = channels.copy()
    short: tuple[slice, ...] = ()
    if chosen is not None:
        breaks = clock_breaks(time_s, max_step_s)
        short = filter_channels(chosen, result, result, breaks=breaks, keep_short=True)
    return Filtered(shaped_like(result, values), short)
