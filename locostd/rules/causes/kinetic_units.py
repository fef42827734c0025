"""Moments, powers and forces that are too large or too small by a factor."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from locostd.rules.causes.arrays import Array, count, mean, quantile
from locostd.rules.causes.marks import Marks
from locostd.rules.causes.pieces import Pieces
from locostd.rules.causes.signals import HIP_MOMENT, KNEE_MOMENT, PUSH_OFF, SUPPORT, Signal
from locostd.rules.causes.thresholds import thresholds

# The signals whose size varies least between people, so that they can say which factor it is.
ANCHORS = (SUPPORT, PUSH_OFF, HIP_MOMENT, KNEE_MOMENT)


@dataclass(frozen=True)
class _Size:
    signal: Signal
    ratio: Array  # to the typical size
    decisive: Array  # wrong by itself, whatever the other columns hold
    whole: Array  # the piece holds enough of it to say that it is not too small


def check_kinetic_units(pieces: Pieces, marks: Marks) -> None:
    _check(pieces, marks, "moment-scale", pieces.of("moment", "power"))
    _check(pieces, marks, "force-scale", pieces.of("force"))
    _check_weight(pieces, marks)


def _check(pieces: Pieces, marks: Marks, code: str, signals: Sequence[Signal]) -> None:
    """A column that is plainly wrong takes along those that the same factor suits better."""
    if not signals:
        return
    stride = pieces.stride
    sizes = [_size(pieces, marks, signal, stride) for signal in signals]
    logs = np.array([np.where(size.decisive, np.log(size.ratio), np.nan) for size in sizes])
    shared = mean(logs.T)
    for size in sizes:
        signal, own = size.signal, np.log(size.ratio)
        along = (np.abs(own - shared) < np.abs(own)) & ((shared > 0) | size.whole) & signal.usable
        along &= np.abs(shared) > 1
        found = size.decisive | along
        judged = signal.usable & (size.whole | found)
        marks.judge(code, signal, judged, ~found & (np.isnan(shared) | (np.abs(own) < 1)))
        for variant, which in (("large", found & (own > 0)), ("small", found & (own < 0))):
            marks.flag_peak(code, variant, signal, which, own)
        signal.multiply(found, np.exp(-np.where(np.abs(own - shared) < 1.5, shared, own)))


def _size(pieces: Pieces, marks: Marks, signal: Signal, stride: Array) -> _Size:
    limits, setting, column = thresholds().scale, pieces.setting, signal.column
    quantity = column.quantity.name
    covered = signal.coverage >= thresholds().pieces.covered
    whole = stride & (signal.coverage > 0.5) & signal.usable
    size = quantile(np.abs(signal.curve), limits.size_quantile)
    effort = np.where(setting.flight, limits.flight_gain, 1)
    ratio = size / (column.limit.typical * effort)
    if quantity == SUPPORT:
        # Over a stride each leg carries half the weight, at any speed.
        ratio = np.where(stride & covered, 2 * np.abs(mean(signal.curve)), ratio)
    slack = np.where(np.isnan(setting.mass_kg) & bool(column.per_kg), limits.unknown_mass, 1)
    kind = "shear" if column.dimension == "force" and quantity != SUPPORT else column.dimension
    # A short piece may be all impact, so there it takes more.
    hard = np.where(stride & ~setting.flight & covered, 1, limits.flight_gain)
    large = size > limits.too_large[kind] * slack * hard
    large &= signal.range > 0  # one value throughout is a code for "missing"
    small = np.zeros(len(pieces), bool)
    if quantity in ANCHORS:
        least = limits.too_small_force if quantity == SUPPORT else limits.too_small_moment
        shortfall = least * slack * np.where(setting.assisted, limits.supported, 1)
        small = whole & (ratio > 0) & (ratio * shortfall < 1)
        small |= _all_tiny(pieces, signal, shortfall) & covered
        if quantity in (SUPPORT, PUSH_OFF) and (small & stride).any():
            small &= ~stride | _shows_a_stance(pieces, marks, signal, small & stride)
        whole |= setting.cyclic & pieces.cycle & covered
    elif column.quantity.family != "assistance_moment":
        whole |= setting.cyclic & pieces.cycle & covered
    else:
        whole &= False  # a device may give as little as it likes
    return _Size(signal, ratio, (large | small) & signal.usable, whole & signal.usable)


def _all_tiny(pieces: Pieces, signal: Signal, shortfall: Array) -> Array:
    """Outside gait one leg or joint may well rest, but not all of them."""
    tiny: Array = pieces.setting.cyclic & pieces.cycle & (signal.range > 0)
    peers = (
        pieces.each(*ANCHORS[1:]) if signal.column.dimension == "moment" else pieces.each(SUPPORT)
    )
    if not tiny.any():
        return tiny
    for peer in peers:
        tiny &= ~(peer.peak * shortfall > peer.column.limit.typical)
    return tiny & (len(peers) > 1)


def _shows_a_stance(pieces: Pieces, marks: Marks, signal: Signal, small: Array) -> Array:
    """A scaled curve keeps its shape. One with no stance in it was never on a plate."""
    limits = thresholds().scale
    quiet = count(~(np.abs(signal.curve) > limits.quiet * signal.peak[:, None]))
    shaped = quiet >= limits.quiet_share * signal.curve.shape[1]
    shaped &= signal.peak > limits.one_sided * np.minimum(signal.high, -signal.low)
    if signal.column.quantity.name == SUPPORT and (other := pieces.opposite(signal)):
        # On crutches one foot may only touch down, while the other takes more than its half.
        spared = (2 * mean(other.curve) > 1.15) & (other.peak < limits.too_large["force"])
    else:
        spared = np.zeros(len(pieces), bool)
    unrecorded = small & ~shaped & (signal.coverage >= thresholds().pieces.covered)
    unrecorded &= ~pieces.setting.among(thresholds().artefacts.one_legged) & ~spared
    marks.flag_peak("zero-filled", "unloaded", signal, unrecorded, signal.extreme)
    for same_leg in pieces.of(signal.column.dimension, "power"):
        if same_leg.column.side == signal.column.side:
            same_leg.spoiled |= unrecorded
    return np.asarray(shaped & ~spared)


def _check_weight(pieces: Pieces, marks: Marks) -> None:
    """Both legs together carry the body, and little more. Less may be a harness or a rail."""
    ipsi, contra = pieces.find(SUPPORT, "ipsi"), pieces.find(SUPPORT, "contra")
    if not (ipsi and contra):
        return
    setting, total = pieces.setting, ipsi.curve + contra.curve
    judged = pieces.cycle & setting.gait & ~setting.carries & ipsi.usable & contra.usable
    for signal in (ipsi, contra):
        judged &= signal.coverage >= thresholds().pieces.covered
        judged &= ~np.isnan(setting.mass_kg) if signal.column.per_kg else np.abs(signal.scale) == 1
    weight = mean(total)
    # One plate under both feet, stored for each leg, is another fault.
    heavy = judged & (weight > thresholds().scale.overweight) & (ipsi.high != contra.high)
    for signal in pieces.of("force"):
        marks.flag_peak("force-scale", "weight", signal, heavy & signal.usable, np.log(weight))
