"""Clocks as files print them: rounded, with repeated times, or with a variable step."""

from __future__ import annotations

import numpy as np

from locostd.cycles.settings import settings
from locostd.numeric import usual_step_s
from locostd.numeric.arrays import Floats

_PRINTED_DECIMALS = (2, 3, 4, 5)  # with more, rounding no longer shows in a derivative


def unrounded(time_s: Floats) -> Floats:
    """The even clock of which `time_s` is a rounded print, or else `time_s` itself."""
    if time_s.size < 3 or not time_s[-1] > time_s[0]:
        return time_s
    for decimals in _PRINTED_DECIMALS:
        if np.abs(time_s[:100] - time_s[:100].round(decimals)).max() < 1e-9:
            even = np.linspace(time_s[0], time_s[-1], time_s.size)
            error_s = np.abs(even - time_s).max()
            # One lost row also leaves errors below a unit, if the step itself is one unit.
            unit_s, step_s = 10.0**-decimals, even[1] - even[0]
            rounded = 1e-9 < error_s <= unit_s and abs(step_s / unit_s - 1) > 0.1
            return even if rounded else time_s
    return time_s


def step_and_gap_s(time_s: Floats) -> tuple[float, float]:
    """The usual step, and the longest that is not a gap."""
    limits = settings().clock
    if time_s.size < 2:
        return np.inf, np.inf
    step_s = usual_step_s(time_s)
    gap_s = limits.gap_steps * step_s
    steps = np.diff(time_s)
    if np.count_nonzero(np.abs(steps - step_s) > step_s / 2) > limits.uneven_share * steps.size:
        gap_s = max(gap_s, limits.uneven_gap_s)
    return step_s, gap_s
