"""Which plate contacts are one whole stance of one foot."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from statistics import median

import numpy as np

from locostd.cycles.banks import Bank, Track, find_track
from locostd.cycles.contacts import Contact
from locostd.cycles.intervals import Intervals
from locostd.cycles.settings import settings
from locostd.numeric.arrays import Floats
from locostd.recording import Change, Side
from locostd.recording.sides import OTHER_SIDE
from locostd.standard.units import units

_LISTED = 5


@dataclass(frozen=True, eq=False)
class Footfalls:
    """One foot's strikes. `whole` holds those from which one sound cycle runs to the next."""

    side: Side
    contacts: Sequence[Contact]
    strikes_s: Floats
    whole: frozenset[float]
    stride_s: float | None

    @property
    def slack_s(self) -> float:
        """How far a contact may begin from its strike."""
        limits = settings().strikes
        return limits.agreement * (self.stride_s or limits.nominal_stride_s)


@dataclass(frozen=True, eq=False)
class Stance:
    """A contact, and the strikes of its foot before and after it, which may be infinitely far."""

    contact: Contact
    strike_s: float
    next_s: float

    @property
    def single_support_s(self) -> tuple[float, float]:
        start_s, end_s = self.contact.start_s, self.contact.end_s
        first, last = settings().kinetics.single_support
        return start_s + first * (end_s - start_s), start_s + last * (end_s - start_s)


def _in_place(foot: Footfalls, samples: int) -> list[Stance]:
    """The contacts that lie alone between two strikes, and begin at the first of them."""
    bounds = np.concatenate(([-np.inf], foot.strikes_s, [np.inf]))
    # A contact that was under way when the file began has no onset to match with a later strike.
    onsets_s = [contact.start_s + foot.slack_s * contact.has_onset for contact in foot.contacts]
    places = bounds.searchsorted(onsets_s, "right") - 1
    shares = np.bincount(places, minlength=1)
    stances = []
    for contact, place in zip(foot.contacts, places, strict=True):
        strike_s, next_s = float(bounds[place]), float(bounds[place + 1])
        if contact.has_onset:
            begins = contact.start_s - strike_s <= foot.slack_s
        else:
            begins = contact.start == 0
            if next_s - contact.start_s <= foot.slack_s < contact.end_s - next_s:
                strike_s, next_s = next_s, float(bounds[place + 2])  # cropped at the strike
        ends = contact.end_s < next_s and (contact.has_end or contact.stop == samples)
        if begins and ends and shares[place] == 1:
            stances.append(Stance(contact, strike_s, next_s))
    return stances


def _usual(values: Sequence[float]) -> float | None:
    return median(values) if len(values) >= settings().kinetics.agreeing_contacts else None


def _agrees(value: float, usual: float | None) -> bool:
    return usual is not None and abs(value / usual - 1) <= settings().kinetics.agreement


def _ending_in_time(stances: Sequence[Stance], foot: Footfalls) -> list[Stance]:
    """Leave out the contacts that go on into the foot's swing."""
    limits = settings().kinetics
    swings_s = {s: s.next_s - s.contact.end_s for s in stances if s.strike_s in foot.whole}
    usual_s = _usual([swing_s for s, swing_s in swings_s.items() if s.contact.has_end]) or 0.0
    least_s = max(
        limits.least_swing_share * (foot.stride_s or 0.0), limits.least_swing_of_usual * usual_s
    )
    return [stance for stance in stances if swings_s.get(stance, math.inf) >= least_s]


def _fully_loaded(
    stances: Sequence[Stance], foot: Footfalls, weight_n: float | None
) -> list[Stance]:
    """Leave out the stances that carry too little or too much for one whole foot."""
    limits = settings().kinetics
    mean_n = {
        stance: stance.contact.impulse_n_s / (stance.next_s - stance.strike_s)
        for stance in stances
        if stance.contact.is_complete and stance.strike_s in foot.whole
    }
    usual_n = _usual(list(mean_n.values()))
    usual_peak_n = _usual(
        [stance.contact.peak_n for stance in stances if stance.contact.is_complete]
    )
    # With no mass, the foot's usual stance stands for half of the body's weight.
    whole_n = weight_n or (2 * usual_n if usual_n else None)

    def is_full(stance: Stance) -> bool:
        if whole_n is None or not stance.contact.is_complete:
            return True
        if stance in mean_n:
            share = mean_n[stance] / whole_n
            plausible = limits.least_impulse <= share <= limits.most_impulse
            return plausible or _agrees(mean_n[stance], usual_n)
        peak_n = stance.contact.peak_n
        return peak_n >= limits.least_peak_bw * whole_n or _agrees(peak_n, usual_peak_n)

    return [stance for stance in stances if is_full(stance)]


def _weight_n(force: Track, mass_kg: float | None) -> float | None:
    """Body weight on the scale of the contacts, which is nominal for forces per kilogram."""
    if mass_kg is None and not units().units[force.channel.unit].per_mass:
        return None
    return (mass_kg or settings().nominal_mass_kg) * units().gravity_m_s2


def _left_out(foot: Footfalls, stances: Sequence[Stance]) -> list[Contact]:
    kept = {stance.contact.start for stance in stances}
    return [contact for contact in foot.contacts if contact.start not in kept]


def clean_stances(
    banks: Sequence[Bank], feet: Mapping[Side, Footfalls], mass_kg: float | None, log: list[Change]
) -> dict[Side, list[Stance]]:
    placed: dict[Side, list[Stance]] = {side: [] for side in feet}
    weights_n = {}
    for side, foot in feet.items():
        if force := find_track(banks, "grf_vertical", side):
            placed[side] = _ending_in_time(_in_place(foot, force.time_s.size), foot)
            weights_n[side] = _weight_n(force, mass_kg)
    clean = {}
    for side, foot in feet.items():
        # What the other foot's plate took while that foot was in the air is missing from this one.
        stray = _left_out(feet[OTHER_SIDE[side]], placed[OTHER_SIDE[side]])
        taken = Intervals((contact.start_s, contact.end_s) for contact in stray)
        alone = [stance for stance in placed[side] if not taken.touch(*stance.single_support_s)]
        clean[side] = _fully_loaded(alone, foot, weights_n.get(side))
        if spoilt := _left_out(foot, alone):
            log.append(
                _spoilt(side, spoilt, "is not one whole stance of that foot alone", "shared-stance")
            )
        if len(clean[side]) < len(alone):
            odd = [stance.contact for stance in alone if stance not in clean[side]]
            why = "does not fit the body's weight (part of a foot, two feet, or a wrong mass)"
            # A note, because the cause may be a mass that the user can correct.
            log.append(_spoilt(side, odd, why, "note"))
    return clean


def _spoilt(side: Side, contacts: Sequence[Contact], why: str, kind: str) -> Change:
    times = ", ".join(f"{contact.start_s:.2f} s" for contact in contacts[:_LISTED])
    more = f" and {len(contacts) - _LISTED} more" if len(contacts) > _LISTED else ""
    detail = f"The {side} foot's force from {times}{more} {why}, so its kinetics are NaN there."
    return Change(kind=kind, detail=detail, count=len(contacts))
