"""Resampling and filtering on their own."""

from __future__ import annotations

import math
import warnings
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from locostd.numeric import butterworth, check_clock
from locostd.numeric.arrays import Floats, as_channels
from locostd.numeric.clock import steps_in_blocks
from locostd.numeric.filtering import Design, Passband, design
from locostd.numeric.pipeline import Grid, Pipeline
from locostd.preprocessing.columns import Frame, read_columns, table_like
from locostd.preprocessing.config import defaults

# ParaDigMa documents hp, lp and band, and passes any other of SciPy's spellings on.
_PASSBANDS: dict[Passband, tuple[str, ...]] = {
    "highpass": ("hp", "highpass", "high", "h"),
    "lowpass": ("lp", "lowpass", "low", "l"),
    "bandpass": ("band", "bandpass", "pass", "bp"),
    "bandstop": ("bandstop", "stop", "bands", "bs"),
}


def resample_data(
    df: Frame,
    time_column: str,
    values_column_names: Sequence[str],
    sampling_frequency: float,
    resampling_frequency: float,
    tolerance: float | None = None,
) -> Frame:
    """Put the columns on an even grid from the first time up to the last, by cubic spline.

    Three samples or fewer are joined by straight lines. A NaN leaves a hole in its own column.
    Raises `ValueError` if the times, in seconds, do not rise strictly, or if a step differs from
    `1 / sampling_frequency` by more than `tolerance` (by default that of `IMUConfig`).
    """
    names = list(values_column_names)
    time_s, *channels = read_columns(df, [time_column, *names])
    check_contiguous(time_s, sampling_frequency, tolerance)
    columns = run(Pipeline(resampling_frequency, smooth=len(names)), time_s, channels)
    return table_like(df, [time_column, *names], columns)


def butterworth_filter(
    data: ArrayLike,
    order: int,
    cutoff_frequency: float | Sequence[float],
    passband: str,
    sampling_frequency: float,
) -> Floats:
    """Filter (samples,) or (samples, channels) forward and back, so that nothing is delayed.

    `passband` is `hp`, `lp` or `band`, the last with two cut-offs. Each stretch between NaN is
    filtered alone; one that is too short becomes NaN, with a warning. Raises `ValueError` for
    more than two dimensions, another passband, or too few samples in all.
    """
    band = next((name for name, words in _PASSBANDS.items() if passband.lower() in words), None)
    if band is None:
        raise ValueError(f"{passband!r} is an invalid passband. Use 'hp', 'lp' or 'band'.")
    chosen = design(order, cutoff_frequency, band, sampling_frequency)
    _check_length(as_channels(data).shape[1], chosen)
    filtered = butterworth(
        data, rate_hz=sampling_frequency, cutoff_hz=cutoff_frequency, passband=band, order=order
    )
    _warn_short(filtered.short, stacklevel=3)
    return filtered.values


def check_contiguous(time_s: Floats, rate_hz: float, tolerance_s: float | None) -> None:
    check_rate(rate_hz)
    check_clock(time_s)
    tolerance_s = defaults().imu.tolerance_s if tolerance_s is None else tolerance_s
    rows: list[int] = []
    count = 0
    for first, steps in steps_in_blocks(time_s):
        uneven = np.flatnonzero(np.abs(steps - 1 / rate_hz) > tolerance_s)
        rows += (uneven[:1] + first).tolist()
        count += uneven.size
    if rows:
        before, after = time_s[rows[0] - 1 : rows[0] + 1]
        raise ValueError(
            f"Time array is not contiguous. At row {rows[0]:,} it steps from {before:.12g} s to"
            f" {after:.12g} s, where {1 / rate_hz:.4g} ± {tolerance_s:.4g} s is expected"
            f" ({count:,} of {time_s.size - 1:,} steps are not). Check that the time is in seconds"
            " and the sampling frequency is right, and preprocess each stretch between gaps alone."
        )


def check_rate(rate_hz: float) -> None:
    if not 0 < rate_hz < math.inf:
        raise ValueError(f"A frequency must be above 0 Hz, and one is {rate_hz}.")


def run(pipeline: Pipeline, time_s: Floats, channels: Sequence[Floats]) -> list[Floats]:
    """The new times and the pipeline's channels, for a clock that has been checked."""
    check_rate(pipeline.rate_hz)
    if time_s.size == 0:
        raise ValueError("The table has no rows.")
    grid = Grid(float(time_s[0]), pipeline.rate_hz)
    new_time_s = grid.times(0, grid.count_before(time_s[-1]), time_s[-1])
    for step in pipeline.filters:
        _check_length(new_time_s.size, step.design)
    result, short = pipeline.run(time_s, channels, new_time_s)
    _warn_short(short, stacklevel=4)
    return [new_time_s, *result]


def _check_length(samples: int, chosen: Design) -> None:
    if samples <= chosen.pad_samples:
        raise ValueError(
            f"{samples} samples are too few to filter: the length must be greater than padlen,"
            f" which is {chosen.pad_samples}."
        )


def _warn_short(short: Sequence[slice], stacklevel: int) -> None:
    if short:
        warnings.warn(
            f"Stretches between missing values that are too short to filter are now NaN:"
            f" {len(short):,}, the first in rows {short[0].start:,} to {short[0].stop - 1:,}.",
            RuntimeWarning,
            stacklevel=stacklevel,
        )
