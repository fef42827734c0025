"""Which intervals between a foot's strikes are one cycle each."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from statistics import median_low

import numpy as np

from locostd.cycles.banks import Bank, Track, find_track
from locostd.cycles.intervals import count_between
from locostd.cycles.settings import settings
from locostd.cycles.strikes import Leg, Strike
from locostd.numeric.arrays import Floats
from locostd.recording import Side, Span
from locostd.recording.sides import OTHER_SIDE, SIDES

MISSED = "a strike is missing in it, so it spans two strides or more"
PAUSE = "it holds a pause or several strides"
TOO_SHORT = "it is too short for a stride, so one of its strikes is false"
DOUBTED = "the kinematics show no landing at one of its listed strikes"


def _duration_s(span: Span) -> float:
    return span.end_s - span.start_s


def _usual_durations_s(spans: Sequence[Span]) -> list[float | None]:
    """For each span, in order of time, the median of its sound neighbours on both legs."""
    reach = settings().rhythm.neighbours
    usual: list[float | None] = []
    for index in range(len(spans)):
        near = [*spans[max(0, index - reach) : index], *spans[index + 1 : index + 1 + reach]]
        durations = [_duration_s(span) for span in near if not span.drop_reason]
        usual.append(median_low(durations) if durations else None)
    return usual


def _liveliest_angle(banks: Sequence[Bank], side: Side) -> Track | None:
    found = (find_track(banks, quantity, side) for quantity in settings().rhythm.telling_angles)
    return next((t for t in found if t is not None and np.isfinite(t.values).any()), None)


def _repeats(track: Track, span: Span) -> bool:
    """Whether the angle goes through the same curve two or three times."""
    first, last = track.time_s.searchsorted([span.start_s, span.end_s])
    values = track.values[first:last]
    for times in (2, 3):
        parts = values[: values.size // times * times].reshape(times, -1)
        if parts.shape[1] > times and (
            parts.var(axis=0).mean() < settings().rhythm.repeat_residual * parts.var()
        ):
            return True
    return False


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

    def watched(self, span: Span) -> bool:
        """Whether the kinematics would have shown another step of this foot in the cycle."""
        swings = self.leg.swings
        return swings.strikes_s.size > 0 and swings.seen.cover(span.start_s, span.end_s)

    def reason_to_drop(self, span: Span, usual_s: float | None) -> str | None:
        limits = settings().rhythm
        duration_s = span.end_s - span.start_s
        ratio = duration_s / usual_s if usual_s else 1.0
        landings = self._other_landings(span)
        watched = self.watched(span)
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
        if max(landings or 0, lifts) > 1 and ratio > limits.long_if_doubted:
            return MISSED
        if lifts > 1 and not watched:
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


def _with_other_halves(spans: list[Span], usual_s: Sequence[float | None]) -> list[Span]:
    """A false strike splits a stride, and the longer part may look sound by itself."""
    result = list(spans)
    for side in SIDES:
        own = [index for index, span in enumerate(spans) if span.side == side]
        for pair in pairwise(own):
            for short, rest in (pair, pair[::-1]):
                usual, rest_s = usual_s[rest], _duration_s(spans[rest])
                if spans[short].drop_reason == TOO_SHORT and usual and not spans[rest].drop_reason:
                    whole_s = rest_s + _duration_s(spans[short])
                    if abs(whole_s - usual) < abs(rest_s - usual):
                        result[rest] = replace(spans[rest], drop_reason=TOO_SHORT)
    return result


def gait_spans(
    banks: Sequence[Bank], legs: Mapping[Side, Leg], strikes: Mapping[Side, list[Strike]]
) -> list[Span]:
    """Every interval between two strikes of a foot, with a reason if it is not one stride."""
    spans, judges = [], {}
    for side, leg in legs.items():
        judge = judges[side] = _Judge(leg, np.array([s.time_s for s in strikes[OTHER_SIDE[side]]]))
        angle = _liveliest_angle(banks, side)
        for first, second in pairwise(strikes[side]):
            span = Span(side, first.time_s, second.time_s)
            if first.doubted or second.doubted:
                span = replace(span, drop_reason=DOUBTED)
            elif angle and not judge.watched(span) and _repeats(angle, span):
                span = replace(span, drop_reason=MISSED)
            spans.append(span)
    spans.sort(key=lambda span: span.start_s)
    usual_s = _usual_durations_s(spans)
    for index, (span, usual) in enumerate(zip(spans, usual_s, strict=True)):
        if not span.drop_reason and (reason := judges[span.side].reason_to_drop(span, usual)):
            spans[index] = replace(span, drop_reason=reason)
    return _with_other_halves(spans, usual_s)
