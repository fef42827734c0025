"""Segments chain: thigh = pelvis + hip, shank = thigh - knee and foot = shank + ankle."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from locostd.rules.causes.arrays import Array, spread
from locostd.rules.causes.marks import Marks
from locostd.rules.causes.pieces import Pieces
from locostd.rules.causes.signals import ANKLE, HIP, KNEE, Signal
from locostd.rules.causes.signs import reverse
from locostd.rules.causes.thresholds import thresholds
from locostd.standard.variables import RELATIVE_SIDES

# Each segment, the one above it, and the joint between them with its sign.
_LINKS = (
    ("thigh_sagittal_angle", "pelvis_sagittal_angle", HIP, 1),
    ("shank_sagittal_angle", "thigh_sagittal_angle", KNEE, -1),
    ("foot_sagittal_angle", "shank_sagittal_angle", ANKLE, 1),
)


@dataclass(frozen=True)
class _Link:
    lower: Signal
    upper: Signal | None  # only the pelvis may be absent, as it moves little
    joint: Signal
    sign: int

    @property
    def members(self) -> list[Signal]:
        return [signal for signal in (self.lower, self.upper, self.joint) if signal]

    @property
    def tolerance(self) -> float:
        return thresholds().chain.residual if self.upper else thresholds().chain.without_pelvis

    def residual(self, *reversed_: Signal | None) -> Array:
        """By how much it fails to add up, apart from a constant, with some members reversed."""
        terms = ((self.lower, 1), (self.upper, -1), (self.joint, -self.sign))
        curves = [s.curve * (-sign if s in reversed_ else sign) for s, sign in terms if s]
        return spread(np.sum(curves, axis=0))


def _links(pieces: Pieces) -> list[_Link]:
    links = []
    for side in RELATIVE_SIDES:
        for lower_name, upper_name, joint_name, sign in _LINKS:
            lower, joint = pieces.find(lower_name, side), pieces.find(joint_name, side)
            upper = pieces.find(upper_name, None if joint_name == HIP else side)
            if lower and joint and (upper or joint_name == HIP):
                links.append(_Link(lower, upper, joint, sign))
    return links


def note_strays(pieces: Pieces) -> None:
    """Segments that do not follow the joints have not moved to the other leg with them."""
    broken: dict[str | None, Array] = {}
    for link in _links(pieces):
        side = link.lower.column.side
        broken[side] = (link.residual() > link.tolerance) | broken.get(side, False)
    for signal in pieces.signals.values():
        if signal.column.quantity.family.startswith("limb") and signal.column.side in broken:
            signal.stray |= broken[signal.column.side]


def check_chain(pieces: Pieces, marks: Marks) -> None:
    """From the pelvis down, so that a reversed segment is mended before the link below it."""
    limits, code = thresholds().chain, "segment-chain-broken"
    blamed: dict[Signal, Array] = {}
    for link in _links(pieces):
        judged = np.logical_and.reduce([pieces.long, *(signal.usable for signal in link.members)])
        residual = link.residual()
        judged &= ~np.isnan(residual)
        if link.upper in blamed:
            judged &= ~blamed[link.upper]
        broken = judged & (residual > link.tolerance)
        # The pelvis moves so little that its reversal stays within the tolerance.
        suspects: list[tuple[Signal, ...]] = []
        if link.upper and link.upper.column.side is None:
            suspects.append((link.upper,))
        if broken.any():
            suspects += [(signal,) for signal in link.members if (signal,) not in suspects]
            suspects += [(link.lower, link.upper)] if link.upper else []
        unexplained = judged & (residual > limits.least)
        for culprits in suspects:
            mended = link.residual(*culprits)
            closes = unexplained & (mended < limits.closes * residual) & (mended < link.tolerance)
            if culprits[0].column.side is None:
                if link.lower.column.side == "ipsi":
                    marks.judge(code, culprits[0], judged, residual < limits.closes * mended)
            else:
                closes &= broken
            for culprit in culprits:
                # A joint whose own shape is sound is not the one that is reversed.
                closes &= ~culprit.signed
            for culprit in culprits:
                if culprit is link.joint:
                    marks.judge("sign-flipped", culprit, closes, ~closes)
                    reverse(pieces, marks, culprit, "chain", closes, residual)
                else:
                    marks.judge(code, culprit, closes, ~closes)
                    reverse(pieces, marks, culprit, "reversed", closes, residual, code)
            unexplained &= ~closes
        marks.judge(code, link.lower, judged, residual < link.tolerance)
        blamed[link.lower] = broken & unexplained
        marks.flag(code, "default", link.lower, blamed[link.lower], measure=residual)
