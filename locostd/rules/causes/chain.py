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

# Each segment, the one above it, and the joint between them with its sign. The knee comes first:
# its own sign is sure, so it settles the thigh and the shank for the other two links.
_LINKS = (
    ("shank_sagittal_angle", "thigh_sagittal_angle", KNEE, -1),
    ("thigh_sagittal_angle", "pelvis_sagittal_angle", HIP, 1),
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
    limits, code = thresholds().chain, "segment-chain-broken"
    for link in _links(pieces):
        residual = link.residual()
        judged = np.logical_and.reduce([pieces.long, *(signal.usable for signal in link.members)])
        judged &= ~np.isnan(residual)
        broken = judged & (residual > link.tolerance)
        if link.upper and link.upper.column.side is None:
            # The pelvis moves so little that its reversal mostly stays within the tolerance.
            mended = link.residual(link.upper)
            closes = judged & (residual > limits.least) & (mended < limits.closes * residual)
            closes &= ~link.upper.signed & (mended < link.tolerance)
            marks.judge(
                code, link.upper, judged, ~link.upper.signed & (residual < limits.closes * mended)
            )
            reverse(pieces, marks, link.upper, "reversed", closes, residual, code)
            broken &= ~closes
        if broken.any():
            broken &= ~_reverse_culprits(pieces, marks, link, broken, residual)
        moves = link.joint.range > thresholds().pieces.swinging
        marks.judge(
            code, link.lower, judged, moves & (residual < link.tolerance) & (link.lower.scale > 0)
        )
        marks.flag(code, "default", link.lower, broken, measure=residual)
        for segment in link.members:
            if segment is not link.joint and segment.column.side:
                segment.signed |= judged & moves & link.joint.signed & ~broken
                segment.spoiled |= broken  # so that one wrong segment breaks one link


def _reverse_culprits(
    pieces: Pieces, marks: Marks, link: _Link, broken: Array, residual: Array
) -> Array:
    """Mend the pieces in which reversing the joint, or else segments, closes the link."""
    segments = [signal for signal in link.members if signal is not link.joint]
    # Reversing the joint does the same as reversing its segments, so one of them must be known.
    anchored = np.logical_or.reduce([segment.signed for segment in segments])
    suspects: list[tuple[Signal, ...]] = [(link.joint,)]
    suspects += [(segment,) for segment in segments if segment.column.side]
    suspects += [tuple(segments)] if len(segments) > 1 else []
    explained = np.zeros(len(pieces), bool)
    for culprits in suspects:
        mended = link.residual(*culprits)
        closes = (
            broken
            & ~explained
            & (mended < np.minimum(link.tolerance, thresholds().chain.closes * residual))
        )
        if culprits == (link.joint,):
            closes &= anchored & (link.joint.scale > 0) & (link.joint.column.quantity.name != KNEE)
            marks.judge("sign-flipped", link.joint, closes, ~closes)
            marks.retract_sound("sign-flipped", link.joint, closes)
            reverse(pieces, marks, link.joint, "chain", closes, residual)
        else:
            for culprit in culprits:
                closes &= ~culprit.signed
            explained |= closes & ~(link.joint.signed | anchored)  # it cannot be told which
            closes &= link.joint.signed | anchored
            for culprit in culprits:
                marks.judge("segment-chain-broken", culprit, closes, ~closes)
                reverse(
                    pieces, marks, culprit, "reversed", closes, residual, "segment-chain-broken"
                )
        explained |= closes
    return explained
