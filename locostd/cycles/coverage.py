"""Whether a cycle's leg has data through it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from locostd.cycles.banks import Bank
from locostd.cycles.settings import settings
from locostd.numeric.arrays import Floats
from locostd.numeric.interpolation import SAME_TIME_S
from locostd.recording import Side, Span
from locostd.recording.sides import SIDES

NO_DURATION = "its end is not after its start"
REPEATED = "it is listed twice"
NO_SIGNAL = "the recording has no signal of this leg"
OUTSIDE = "it runs past the start or end of the recorded motion"
GAP = "too much of it is missing"

_ORDER = ("motion", "kinetics", "force", "pressure")


def main_bank(banks: Sequence[Bank], side: Side | None = None) -> Bank | None:
    """The kinematics, or else what comes nearest; of one leg and the midline if `side` is given."""

    def rank(bank: Bank) -> tuple[int, ...]:
        own = [c.quantity for c in bank.channels if side is None or c.side in (side, None)]
        angles = sum(quantity.measurement == "angle" for quantity in own)
        sensed = sum(quantity.family != "emg" for quantity in own)
        return bool(own), angles, bool(sensed), -_ORDER.index(bank.kind), sensed, bank.time_s.size

    best = max(banks, key=rank, default=None)
    return best if best is not None and rank(best)[0] else None


def _missing_share(bank: Bank, side: Side, start_s: Floats, end_s: Floats) -> Floats:
    """The share of each span in which none of the leg's channels can be interpolated."""
    present = np.zeros(bank.time_s.size, dtype=bool)
    for row in bank.rows(side) or bank.rows(None):
        present |= np.isfinite(bank.values[row])
    steps = np.diff(bank.time_s)
    steps[present[1:] & present[:-1] & (steps <= bank.gap_s)] = 0
    missing_s = np.concatenate(([0.0], steps.cumsum()))
    before, until = (np.interp(times, bank.time_s, missing_s) for times in (start_s, end_s))
    return (until - before) / (end_s - start_s)


def checked(spans: Sequence[Span], banks: Sequence[Bank]) -> list[Span]:
    """The spans in order of time, with a reason on each that cannot be written."""
    result = [span for span in spans if span.drop_reason]
    for side in SIDES:
        sound: dict[tuple[float, float], Span] = {}
        for span in (span for span in spans if span.side == side and not span.drop_reason):
            if not span.end_s > span.start_s:
                result.append(replace(span, drop_reason=NO_DURATION))
            elif (span.start_s, span.end_s) in sound:
                result.append(replace(span, drop_reason=REPEATED))
            else:
                sound[span.start_s, span.end_s] = span
        bank = main_bank(banks, side)
        if bank is None or not sound:
            result += [replace(span, drop_reason=NO_SIGNAL) for span in sound.values()]
            continue
        start_s, end_s = np.array(list(sound), dtype=np.float64).T
        outside = (start_s < bank.time_s[0] - SAME_TIME_S) | (end_s > bank.time_s[-1] + SAME_TIME_S)
        gapped = _missing_share(bank, side, start_s, end_s) > settings().rhythm.most_missing
        for span, is_outside, is_gapped in zip(sound.values(), outside, gapped, strict=True):
            reason = OUTSIDE if is_outside else GAP if is_gapped else None
            result.append(replace(span, drop_reason=reason) if reason else span)
    return sorted(result, key=lambda span: (np.isnan(span.start_s), span.start_s, span.side))
