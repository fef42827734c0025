"""Which intervals between a foot's strikes are one cycle each."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import pairwise
from statistics import median_low

import numpy as np

from locostd.cycles.banks import OTHER
from locostd.cycles.intervals import count_between
from locostd.cycles.settings import settings
from locostd.cycles.strikes import Leg, Strike
from locostd.numeric.arrays import Floats
from locostd.recording import Side, Span

MISSED = "a strike is missing in it, so it spans two strides or more"
PAUSE = "it holds a pause or several strides"
TOO_SHORT = "it is too short for a stride, so one of its strikes is false"
DOUBTED = "the kinematics show no landing at one of its listed strikes"


def _usual_durations_s(spans: Sequence[Span]) -> list[float | None]:
    """For each span, in order of time, the median of its neighbours on both legs."""
    reach = settings().rhythm.neighbours
    durations = [span.end_s - span.start_s for span in spans]
    usual: list[float | None] = []
    for index in range(len(spans)):
        others = durations[max(0, index - reach) : index] + durations[index + 1 : index + 1 + reach]
        usual.append(median_low(others) if others else None)
    return usual


class _Judge:
    """Weighs a cycle's duration against what was seen of both feet during it."""

    def __init__(self, leg: Leg, other_strikes_s: Floats) -> None:
        self.leg = leg
        self.other_s = other_strikes_s
        self.lifts_s = np.array([contact.end_s for contact in leg.contacts if contact.has_end])

    def _swing_s(self, span: Span) -> float | None:
        """The time from the foot's one known lift-off to the cycle's end."""
        for lifts_s in (self.lifts_s, self.leg.offs_s):
            if count_between(lifts_s, span.start_s, span.end_s) == 1:
                return float(span.end_s - lifts_s[lifts_s.searchsorted(span.start_s, "right")])
        return None

    def _other_landings(self, span: Span) -> int | None:
        """How often the other foot lands in the cycle, if its strikes are known around it."""
        # In hopping both feet land together, and either may be first.
        together_s = settings().strikes.repeated_s
        count = count_between(self.other_s, span.start_s + together_s, span.end_s - together_s)
        around = (
            self.other_s.size and self.other_s[0] < span.start_s < span.end_s < self.other_s[-1]
        )
        return count if count or around else None

    def reason_to_drop(self, span: Span, usual_s: float | None) -> str | None:
        limits = settings().rhythm
        duration_s = span.end_s - span.start_s
        ratio = duration_s / usual_s if usual_s else 1.0
        landings = self._other_landings(span)
        watched = self.leg.swings.strikes_s.size > 0 and self.leg.swings.seen.cover(
            span.start_s, span.end_s
        )
        if duration_s < limits.shortest_s:
            return TOO_SHORT
        if duration_s > limits.longest_s or ratio > limits.pause:
            return PAUSE
        # A sound stride looks short beside double ones, but has the other foot's landing in it.
        if landings != 1 and ratio < (limits.short_if_alone if landings == 0 else limits.short):
            return TOO_SHORT
        lifts = max(
            count_between(t, span.start_s, span.end_s) for t in (self.lifts_s, self.leg.offs_s)
        )
        if max(landings or 0, lifts) > 1 and (ratio > limits.long_if_doubted or not watched):
            return MISSED
        return None if watched or not self._hides_a_stance(span, ratio, landings) else MISSED

    def _hides_a_stance(self, span: Span, ratio: float, landings: int | None) -> bool:
        limits = settings().rhythm
        swing_s = self._swing_s(span)
        if swing_s is not None:
            stance_s = span.end_s - span.start_s - swing_s
            if swing_s > max(settings().kinetics.longest_swing_s, stance_s):
                return True
            # A plate that stays loaded shows that the foot did stand for that long.
            if count_between(self.lifts_s, span.start_s, span.end_s) == 1 and swing_s < stance_s:
                return False
        return ratio > (limits.long_if_unseen if landings == 1 else limits.long_if_doubted)


def gait_spans(legs: Mapping[Side, Leg], strikes: Mapping[Side, list[Strike]]) -> list[Span]:
    """Every interval between two strikes of a foot, with a reason if it is not one stride."""
    pairs = sorted(
        (first, second, side) for side in legs for first, second in pairwise(strikes[side])
    )
    spans = [Span(side, first.time_s, second.time_s) for first, second, side in pairs]
    judges = {
        side: _Judge(leg, np.array([strike.time_s for strike in strikes[OTHER[side]]]))
        for side, leg in legs.items()
    }
    judged = []
    for (first, second, side), span, usual_s in zip(
        pairs, spans, _usual_durations_s(spans), strict=True
    ):
        doubted = first.doubted or second.doubted
        reason = DOUBTED if doubted else judges[side].reason_to_drop(span, usual_s)
        judged.append(Span(side, span.start_s, span.end_s, reason))
    return judged
