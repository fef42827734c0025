"""When a leg's forces and moments are measurements, and when no plate was under the foot."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import median

import numpy as np

from locostd.cycles.banks import Bank, Track, factor_between, find_track
from locostd.cycles.contacts import Contact, find_contacts, unloaded_level_n
from locostd.cycles.intervals import Intervals
from locostd.cycles.settings import settings
from locostd.numeric import runs
from locostd.numeric.arrays import Floats
from locostd.recording import Change, Side
from locostd.standard.units import units


@dataclass(frozen=True, eq=False)
class Support:
    """One leg's `forces` and `moments` are known in these intervals, and None means always.

    Where forces are known and the foot is not `loaded`, they are zero.
    """

    forces: Intervals | None = None
    moments: Intervals | None = None
    loaded: Intervals | None = None


@dataclass(frozen=True, eq=False)
class Footfalls:
    """One foot's strikes. `whole` holds those from which one sound cycle runs to the next."""

    side: Side
    strikes_s: Floats
    whole: frozenset[float]
    stride_s: float | None


def _in_unit(track: Track, unit: str, mass_kg: float | None) -> float:
    return factor_between(track.channel.unit, unit, mass_kg or settings().nominal_mass_kg)


def foot_contacts(banks: Sequence[Bank], side: Side, mass_kg: float | None) -> list[Contact]:
    track = find_track(banks, "grf_vertical", side)
    if track is None:
        return []
    return find_contacts(track.time_s, track.values * _in_unit(track, "N", mass_kg), mass_kg)


def remove_offset(
    banks: Sequence[Bank], side: Side, mass_kg: float | None, log: list[Change]
) -> None:
    """Subtract what the plate reads during this foot's swings."""
    track = find_track(banks, "grf_vertical", side)
    if track is None:
        return
    newtons = _in_unit(track, "N", mass_kg)
    level_n = unloaded_level_n(track.values * newtons)
    if abs(level_n) > settings().contact.negligible_offset_n:
        track.values[:] -= level_n / newtons
        detail = f"The {side} vertical force reads {level_n:.0f} N unloaded: this was subtracted."
        log.append(Change(kind="repair", detail=detail, variable="grf_vertical"))


def _weight_n(track: Track, mass_kg: float | None) -> float | None:
    """Body weight on the scale of the contacts, which is nominal for forces per kilogram."""
    if mass_kg is None and not units().units[track.channel.unit].per_mass:
        return None
    return (mass_kg or settings().nominal_mass_kg) * units().gravity_m_s2


@dataclass(frozen=True)
class _Stance:
    """A contact, and the strikes of its foot before and after it, which may be infinitely far."""

    contact: Contact
    strike_s: float
    next_s: float


def _stances(contacts: Sequence[Contact], foot: Footfalls, samples: int) -> list[_Stance]:
    """The contacts that are whole, alone between two strikes, and begin at the first of them."""
    limits = settings().strikes
    slack_s = limits.agreement * (foot.stride_s or limits.nominal_stride_s)
    bounds = np.concatenate(([-np.inf], foot.strikes_s, [np.inf]))
    places = bounds.searchsorted([contact.start_s + slack_s for contact in contacts]) - 1
    shares = np.bincount(places, minlength=1)
    stances = []
    for contact, place in zip(contacts, places, strict=True):
        strike_s, next_s = float(bounds[place]), float(bounds[place + 1])
        begins = contact.start_s - strike_s <= slack_s if contact.has_onset else contact.start == 0
        ends = contact.end_s < next_s and (contact.has_end or contact.stop == samples)
        if begins and ends and shares[place] == 1:
            stances.append(_Stance(contact, strike_s, next_s))
    return stances


def _fully_loaded(
    stances: Sequence[_Stance], foot: Footfalls, weight_n: float | None
) -> list[_Stance]:
    """Leave out the stances that carry too little or too much for one whole foot."""
    limits = settings().kinetics
    # Starting and stopping, a foot stands for longer than the stride that it is counted against.
    mean_n = {
        stance: stance.contact.impulse_n_s / (stance.next_s - stance.strike_s)
        for stance in stances
        if stance.strike_s in foot.whole and stance.contact.has_onset and stance.contact.has_end
    }
    peaks_n = [s.contact.peak_n for s in stances if s.contact.has_onset and s.contact.has_end]
    usual_n, usual_peak_n = (
        median(values) if len(values) >= limits.agreeing_contacts else None
        for values in (list(mean_n.values()), peaks_n)
    )

    def agrees(value: float, usual: float | None) -> bool:
        return usual is not None and abs(value / usual - 1) <= limits.agreement

    def is_full(stance: _Stance) -> bool:
        contact = stance.contact
        if stance in mean_n:
            whole_n = weight_n or (2 * usual_n if usual_n else None)
            return (
                whole_n is None
                or limits.least_impulse <= mean_n[stance] / whole_n <= limits.most_impulse
                or agrees(mean_n[stance], usual_n)
            )
        if weight_n is None or not (contact.has_onset and contact.has_end):
            return True
        enough = contact.peak_n >= limits.least_peak_bw * weight_n
        return enough or agrees(contact.peak_n, usual_peak_n)

    return [stance for stance in stances if is_full(stance)]


def _known_span(stance: _Stance, foot: Footfalls) -> tuple[float, float]:
    """From the strike to the next, or as far as the swing can be trusted to last."""
    contact = stance.contact
    start_s = stance.strike_s if contact.has_onset else contact.start_s
    if not contact.has_end:
        return start_s, contact.end_s
    limits = settings().kinetics
    first = stance.strike_s == -np.inf and stance.next_s - contact.end_s <= limits.longest_swing_s
    if stance.strike_s in foot.whole or first:
        return start_s, stance.next_s
    end_s = contact.end_s + limits.least_swing_per_stance * (contact.end_s - contact.start_s)
    if foot.stride_s and contact.has_onset:
        end_s = max(contact.end_s, start_s + foot.stride_s)
    return start_s, min(end_s, stance.next_s)


def _ankle_load(banks: Sequence[Bank], side: Side, mass_kg: float | None) -> Intervals | None:
    """When the ankle's moment shows that the model had a force under this foot."""
    track = find_track(banks, "ankle_dorsiflexion_moment", side)
    if track is None or np.isnan(track.values).all():
        return None
    least = settings().kinetics.loaded_ankle_nm_kg / _in_unit(track, "Nm_kg", mass_kg)
    loaded = runs(np.abs(track.values) > least)
    return Intervals((track.time_s[run.start], track.time_s[run.stop - 1]) for run in loaded)


def _bridged(loaded: Intervals) -> Intervals:
    """With the pauses in between that are short enough to be one swing or flight."""
    longest_s = settings().kinetics.longest_swing_s
    swings = [(a[1], b[0]) for a, b in pairwise(loaded.pairs) if b[0] - a[1] <= longest_s]
    return Intervals(loaded.pairs + swings)


def _moments_without_force(ankle: Intervals, foot: Footfalls) -> Intervals:
    """Whole cycles with a loaded ankle; outside cycles, only as far as the load shows."""
    known = _bridged(ankle).pairs
    limits = settings().kinetics
    # Filtering smears a stance's moment a little way back, into the cycle before.
    slack_s = settings().strikes.agreement * (foot.stride_s or settings().strikes.nominal_stride_s)
    spans = []
    for start_s, end_s in pairwise([-np.inf, *foot.strikes_s.tolist(), np.inf]):
        if not ankle.touch(start_s + slack_s, end_s - slack_s):
            continue
        if start_s in foot.whole:
            spans.append((start_s, end_s))
            continue
        for first_s, last_s in known:
            if first_s < end_s and last_s > start_s:
                near_start = first_s - start_s <= 2 * slack_s
                near_end = end_s - last_s <= limits.longest_swing_s
                spans.append((start_s if near_start else first_s, end_s if near_end else last_s))
    return Intervals(spans)


def gait_support(
    banks: Sequence[Bank],
    contacts: Sequence[Contact],
    foot: Footfalls,
    mass_kg: float | None,
    log: list[Change],
) -> Support:
    side = foot.side
    force, ankle = find_track(banks, "grf_vertical", side), _ankle_load(banks, side, mass_kg)
    if force is None:
        return Support(moments=None if ankle is None else _moments_without_force(ankle, foot))

    stances = _stances(contacts, foot, force.time_s.size)
    stances = _fully_loaded(stances, foot, _weight_n(force, mass_kg))
    if spoilt := sorted(set(contacts) - {s.contact for s in stances}, key=lambda c: c.start):
        detail = (
            f"Contacts of the {side} foot at {_listed([c.start_s for c in spoilt])} are not one"
            " whole stance of that foot alone, so their forces and moments are NaN."
        )
        log.append(Change(kind="mask", detail=detail, count=len(spoilt)))
    modelled = [
        stance
        for stance in stances
        if ankle is None
        or ankle.touch(stance.contact.start_s, stance.contact.end_s)
        or _too_little_seen(banks, stance.contact, side)
    ]
    if unmodelled := len(stances) - len(modelled):
        detail = (
            f"The {side} ankle moment stays near zero through a plate contact, so the source has"
            " no kinetics for that stance, and its moments and powers are NaN."
        )
        log.append(Change(kind="mask", detail=detail, count=unmodelled))
    return Support(
        forces=Intervals(_known_span(stance, foot) for stance in stances),
        moments=Intervals(_known_span(stance, foot) for stance in modelled),
        loaded=Intervals((stance.contact.start_s, stance.contact.end_s) for stance in stances),
    )


def _too_little_seen(banks: Sequence[Bank], contact: Contact, side: Side) -> bool:
    """Whether the ankle moment is missing in the middle of the contact, where it would be large."""
    track = find_track(banks, "ankle_dorsiflexion_moment", side)
    assert track is not None
    middle_s = (contact.start_s + contact.end_s) / 2
    moment = np.interp(middle_s, track.time_s, track.values, left=np.nan, right=np.nan)
    return bool(np.isnan(moment)) or not (contact.has_onset and contact.has_end)


def free_support(
    banks: Sequence[Bank], contacts: Sequence[Contact], side: Side, mass_kg: float | None
) -> Support:
    """Without strides, a foot is on a plate, in a short flight between contacts, or unmeasured."""
    if find_track(banks, "grf_vertical", side) is None:
        ankle = _ankle_load(banks, side, mass_kg)
        return Support(moments=None if ankle is None or ankle else ankle)
    loaded = Intervals((contact.start_s, contact.end_s) for contact in contacts)
    return Support(_bridged(loaded), _bridged(loaded), loaded)


def _listed(times_s: Sequence[float], most: int = 5) -> str:
    more = f" and {len(times_s) - most} more" if len(times_s) > most else ""
    return ", ".join(f"{time:.2f} s" for time in times_s[:most]) + more
