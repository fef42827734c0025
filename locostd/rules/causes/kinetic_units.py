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
    log_ratio: Array  # to the typical size
    decisive: Array  # wrong by itself, whatever the other columns hold
    whole: Array  # the piece holds enough of it to say that it is not too small
    partly: Array  # enough to share another column's factor


def check_kinetic_units(pieces: Pieces, marks: Marks) -> None:
    _check(pieces, marks, "moment-scale", pieces.of("moment", "power"))
    _check(pieces, marks, "force-scale", pieces.of("force"))
    _check_weight(pieces, marks)


def _check(pieces: Pieces, marks: Marks, code: str, signals: Sequence[Signal]) -> None:
    """A column that is plainly wrong takes along those that the same factor suits better."""
    if not signals:
        return
    limits, stride = thresholds().scale, pieces.stride
    sizes = [_size(pieces, marks, signal, stride) for signal in signals]
    logs = np.array([np.where(size.decisive, size.log_ratio, np.nan) for size in sizes])
    shared = mean(logs.T) if any(size.decisive.any() for size in sizes) else logs[0]
    for size in sizes:
        signal, own = size.signal, size.log_ratio
        usable = signal.usable & (signal.range > 0)
        # How far toward the shared factor a column has to lie to be taken along.
        needed = limits.along[signal.column.dimension] * np.abs(shared)
        if signal.column.dimension == "power":
            needed = np.maximum(needed, np.log(limits.power_varies))
        along = (
            (own * np.sign(shared) > needed) & ((shared > 0) | size.whole | size.partly) & usable
        )
        found = size.decisive | (along & (np.abs(shared) > 1))
        # Hip and knee work in swing too, so any part of them shows their scale.
        telling = size.whole | (signal.column.quantity.name in (HIP_MOMENT, KNEE_MOMENT))
        if signal.column.quantity.name == SUPPORT:
            telling = telling | (size.partly & np.isnan(shared) & (np.abs(own) < np.log(2)))
        sound = ~found & telling & (np.abs(own) < np.fmax(1, np.abs(own - shared)))
        sound &= ~(own * np.sign(shared) > needed / 2)  # in between, it follows its other cycles
        marks.judge(code, signal, usable & (size.whole | found | sound), sound)
        if found.any():
            measure = np.where(size.decisive, own, shared)
            for variant, which in (("large", measure > 0), ("small", measure < 0)):
                marks.flag_peak(code, variant, signal, found & which, measure)
            signal.resized |= found
            signal.multiply(found, np.exp(-np.where(np.abs(own - shared) < 1.5, shared, measure)))


def _size(pieces: Pieces, marks: Marks, signal: Signal, stride: Array) -> _Size:
    limits, setting, column = thresholds().scale, pieces.setting, signal.column
    quantity, usable = column.quantity.name, signal.usable & (signal.range > 0)
    covered = signal.coverage >= thresholds().pieces.covered
    # Part of a cycle may be all swing, unless it is the part that follows the strike.
    whole = stride & covered
    if column.side == "ipsi" and not covered.all():
        loading = signal.during(thresholds().signs.loading)
        whole |= stride & pieces.cycle & (signal.coverage > 0.5) & ~np.isnan(loading)
    partly = stride & (signal.coverage >= thresholds().pieces.partly_covered)
    size = quantile(np.abs(signal.curve), limits.size_quantile)
    harder = setting.flight & (quantity != "grf_lateral")
    typical = column.limit.typical * np.where(harder, limits.flight_gain, 1)
    ratio = np.where(whole, size, np.maximum(size, signal.peak / limits.crest)) / typical
    if quantity == SUPPORT:
        # Over a stride each leg carries half the weight, at any speed.
        ratio = np.where(pieces.cycle & stride & covered, 2 * np.abs(mean(signal.curve)), ratio)
    slack = np.where(np.isnan(setting.mass_kg) & bool(column.per_kg), limits.unknown_mass, 1)
    kind = "shear" if column.dimension == "force" and quantity != SUPPORT else column.dimension
    # Outside walking, and in a piece that may be all impact, it takes more.
    gentle = setting.gait & ~setting.flight & (pieces.lengths >= thresholds().pieces.shortest)
    large = size > limits.too_large[kind] * slack * np.where(gentle, 1, limits.flight_gain)
    small = np.zeros(len(pieces), bool)
    if quantity in ANCHORS:
        least = limits.too_small_force if quantity == SUPPORT else limits.too_small_moment
        shortfall = least * slack * np.where(setting.assisted, limits.supported, 1)
        small = whole & (ratio * shortfall < 1) & (signal.peak * shortfall < limits.spike * typical)
        if quantity in (HIP_MOMENT, KNEE_MOMENT):
            # Swinging the leg takes about half as much, so a part of a stride is enough.
            small |= partly & (signal.peak * 2 * shortfall < limits.crest * typical)
        small = usable & (small | (_all_tiny(pieces, signal, shortfall) & covered))
        if quantity == PUSH_OFF and (small & setting.impaired).any():
            small &= ~_may_be_feeble(pieces, signal)
        if quantity in (SUPPORT, PUSH_OFF) and (small & stride).any():
            small &= ~stride | _shows_a_stance(pieces, marks, signal, small & stride)
    whole |= setting.cyclic & pieces.cycle & covered
    # A device may give as little as it likes.
    own_effort = column.quantity.family != "assistance_moment"
    whole &= own_effort
    # One value throughout is not a measurement, and so is left to other checks.
    return _Size(signal, np.log(ratio), (large | small) & usable, whole, partly & own_effort)


def _may_be_feeble(pieces: Pieces, ankle: Signal) -> Array:
    """A paralysed or prosthetic ankle may bear next to nothing, while hip and knee work."""
    limits, setting = thresholds().scale, pieces.setting
    others = (signal.peak for signal in pieces.each(HIP_MOMENT, KNEE_MOMENT))
    above = np.fmax.reduce([np.full(len(pieces), np.nan), *others])
    feeble = setting.impaired & (ankle.peak > limits.feeble_ankle) & ~(above < limits.feeble_ankle)
    return np.asarray(feeble | (setting.amputee & (above > 2 * limits.feeble_ankle)))


def _all_tiny(pieces: Pieces, signal: Signal, shortfall: Array) -> Array:
    """Outside gait one leg or joint may well rest, but not all of them."""
    tiny: Array = pieces.setting.cyclic & pieces.cycle & (signal.range > 0)
    peers = (
        pieces.each(*ANCHORS[1:]) if signal.column.dimension == "moment" else pieces.each(SUPPORT)
    )
    if not tiny.any():
        return tiny
    typical = max(peer.column.limit.typical for peer in peers)
    for peer in peers:
        tiny &= ~(peer.peak * shortfall > typical)
    return tiny & (len(peers) > 1)


def _shows_a_stance(pieces: Pieces, marks: Marks, signal: Signal, small: Array) -> Array:
    """A scaled curve keeps its shape. One with no stance in it was never on a plate."""
    limits = thresholds().scale
    quiet = count(~(np.abs(signal.curve) > limits.quiet * signal.peak[:, None]))
    shaped = quiet >= limits.quiet_share * signal.curve.shape[1]
    shaped &= signal.peak > limits.one_sided * np.minimum(signal.high, -signal.low)
    if signal.column.quantity.name == SUPPORT and (other := pieces.opposite(signal)):
        # On crutches one foot may only touch down, while the other takes more than its half.
        spared = (2 * mean(other.curve) > limits.bears_alone) & (
            other.peak < limits.too_large["force"]
        )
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
