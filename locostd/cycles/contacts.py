"""Foot contacts, from the vertical force of one plate or one foot."""

from __future__ import annotations

from dataclasses import dataclass
from statistics import NormalDist

import numpy as np
from numpy.typing import NDArray

from locostd.cycles.settings import settings
from locostd.numeric import runs, usual_step_s
from locostd.numeric.arrays import Floats
from locostd.standard.units import units

_DEVIATIONS_PER_MAD = 1 / NormalDist().inv_cdf(0.75)


@dataclass(frozen=True)
class Contact:
    """The samples `start:stop`, in which the force is above the threshold.

    `has_onset` and `has_end` are false where the file's edge or missing samples cut it.
    """

    start: int
    stop: int
    start_s: float
    end_s: float
    peak_n: float
    impulse_n_s: float
    has_onset: bool
    has_end: bool

    @property
    def is_complete(self) -> bool:
        return self.has_onset and self.has_end


def _unloaded(vertical_n: Floats) -> tuple[float, float]:
    """The level and the standard deviation of the force while nothing stands on the plate."""
    limits = settings().contact
    peak_n = np.fmax.reduce(vertical_n, initial=0.0)
    quiet = vertical_n[
        np.abs(vertical_n) < min(limits.largest_offset_n, limits.offset_share_of_peak * peak_n)
    ]
    if quiet.size <= limits.least_unloaded_share * np.count_nonzero(np.isfinite(vertical_n)):
        return 0.0, 0.0
    # Sorting is several times faster than partitioning where most samples are equal.
    middle = quiet.size // 2
    level = np.sort(quiet)[middle]
    noise = np.sort(np.abs(quiet - level))[middle] * _DEVIATIONS_PER_MAD
    return float(level), float(noise)


def unloaded_level_n(vertical_n: Floats) -> float:
    """What the plate reads with nothing on it, or 0 if it is never seen unloaded."""
    return _unloaded(vertical_n)[0]


def find_contacts(
    time_s: Floats, vertical_n: Floats, mass_kg: float | None = None
) -> list[Contact]:
    """The contacts in an upward force, measured from the plate's unloaded level."""
    limits = settings().contact
    level_n, noise_n = _unloaded(vertical_n)
    force_n = vertical_n - level_n
    weight_n = mass_kg * units().gravity_m_s2 if mass_kg else np.fmax.reduce(force_n, initial=0.0)
    least_peak_n = max(limits.least_peak_n, limits.least_peak_bw * weight_n)
    threshold_n = max(limits.threshold_n, limits.noise_multiple * noise_n)

    above = runs(force_n > threshold_n)
    if not above:
        return []
    peaks_n = np.fmax.reduceat(force_n, [run.start for run in above])
    loaded: list[slice] = []
    for index in np.flatnonzero(peaks_n >= least_peak_n):
        run = above[index]
        if (
            loaded
            and time_s[run.start] - time_s[loaded[-1].stop - 1] <= limits.dropout_s
            and np.isfinite(force_n[loaded[-1].stop : run.start]).all()
        ):
            run = slice(loaded.pop().start, run.stop)
        loaded.append(run)

    if threshold_n > limits.threshold_n:
        loaded = _with_flanks(time_s, force_n, loaded)
    contacts = (_contact(time_s, force_n, run) for run in loaded)
    return [
        contact
        for contact in contacts
        if contact.end_s - contact.start_s >= limits.shortest_s or not contact.is_complete
    ]


def _with_flanks(time_s: Floats, force_n: Floats, loaded: list[slice]) -> list[slice]:
    """Widen contacts that were found above the noise to the usual threshold, on a smoothed force.

    Otherwise a noisy plate would date its strikes later than a quiet one beside it.
    """
    limits, step_s = settings().contact, usual_step_s(time_s)
    if not (loaded and step_s > 0):
        return loaded
    half = min(round(limits.flank_smoothing_s / 2 / step_s), (force_n.size - 1) // 2)
    smooth_n = np.convolve(force_n, np.full(2 * half + 1, 1 / (2 * half + 1)), "same")
    above, reach = smooth_n > limits.threshold_n, round(limits.longest_flank_s / step_s)

    def length(outward: NDArray[np.bool_]) -> int:
        # A load that stays on is no flank of this contact.
        return 0 if outward.all() else int(outward.argmin())

    widened: list[slice] = []
    for run, limit in zip(loaded, [*(run.start for run in loaded[1:]), above.size], strict=True):
        first = max(run.start - reach, widened[-1].stop if widened else 0)
        before, after = above[first : run.start], above[run.stop : min(run.stop + reach, limit)]
        widened.append(slice(run.start - length(before[::-1]), run.stop + length(after)))
    return widened


def _contact(time_s: Floats, force_n: Floats, run: slice) -> Contact:
    def seen(outside: int, inside: int) -> bool:
        if not 0 <= outside < time_s.size:
            return False
        if abs(time_s[outside] - time_s[inside]) > settings().clock.uneven_gap_s:
            return False
        # Some exports write NaN for every force below their own threshold.
        return bool(
            np.isfinite(force_n[outside]) or force_n[inside] < settings().contact.least_peak_n
        )

    start_s, end_s = float(time_s[run.start]), float(time_s[run.stop - 1])
    return Contact(
        start=run.start,
        stop=run.stop,
        start_s=start_s,
        end_s=end_s,
        peak_n=float(force_n[run].max()),
        impulse_n_s=float(force_n[run].mean()) * (end_s - start_s),
        has_onset=seen(run.start - 1, run.start),
        has_end=seen(run.stop, run.stop - 1),
    )
