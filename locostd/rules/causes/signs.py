"""Reversed signs that physics shows at any instant, with no cycle to go by."""

from __future__ import annotations

import numpy as np

from locostd.rules.causes.arrays import (
    Array,
    at,
    chosen,
    correlation,
    count,
    dot,
    mean,
    scatter,
    zeroed,
)
from locostd.rules.causes.marks import Marks
from locostd.rules.causes.pieces import Pieces
from locostd.rules.causes.signals import (
    ANKLE,
    HIP,
    HIP_MOMENT,
    KNEE,
    KNEE_MOMENT,
    PUSH_OFF,
    SUPPORT,
    Signal,
)
from locostd.rules.causes.thresholds import thresholds

CODE = "sign-flipped"


def reverse(
    pieces: Pieces,
    marks: Marks,
    signal: Signal,
    variant: str,
    which: Array,
    measure: Array,
    code: str = CODE,
) -> None:
    """Mark a signal as reversed, with the derivatives that agree with it, and mend them."""
    if not which.any():
        return
    marks.flag_peak(code, variant, signal, which, measure)
    signal.multiply(which, -1)
    signal.signed |= which
    if signal.column.dimension == "angle":
        for derived in pieces.related(signal, "velocity", "acceleration"):
            same = which & (derived.gain > 0)
            marks.judge(code, derived, which & ~np.isnan(derived.gain), ~same)
            marks.flag_peak(code, variant, derived, same, measure)
            derived.multiply(same, -1)


def settle(
    pieces: Pieces,
    marks: Marks,
    signal: Signal,
    variant: str,
    judged: Array,
    wrong: Array,
    sound: Array,
    measure: Array,
) -> None:
    """Give a verdict on the pieces whose sign is still open."""
    judged = judged & signal.usable & ~signal.signed
    marks.judge(CODE, signal, judged, sound & ~wrong)
    reverse(pieces, marks, signal, variant, judged & wrong, measure)
    signal.signed |= judged & sound


def check_one_way(pieces: Pieces, marks: Marks) -> None:
    """Knees and hips bend one way, the ground only pushes, and the calf is the strong side."""
    limits = thresholds().signs
    for quantity, variant, way, least in (
        (KNEE, "knee", 1, limits.backward_knee),
        (HIP, "hip", 1, limits.backward_hip),
        (SUPPORT, "pull", 1, limits.pull),
        (PUSH_OFF, "push_off", -1, limits.dorsiflexor),
    ):
        for signal in pieces.each(quantity):
            forward, backward = (signal.high, -signal.low)[::way]
            wrong = (backward > least) & (backward > limits.dominance * forward)
            sound = (forward > least) & (forward > limits.dominance * backward)
            if wrong.any():
                # It must stay there for a while, and within what the right way allows.
                lasting = count(way * signal.curve < -least / 2) / signal.curve.shape[1]
                most = signal.column.limit.max if way > 0 else -signal.column.limit.min
                wrong &= (
                    (lasting > limits.lasting * signal.coverage)
                    & (backward < most)
                    & (signal.range > 0)
                )
                if quantity == PUSH_OFF:
                    wrong &= (lasting < 1) & (count(signal.curve > least) > 1)
                elif quantity != SUPPORT:
                    wrong &= ~_yields(pieces, signal)
            judged = wrong | sound
            if quantity != HIP:
                judged |= pieces.cycle & (signal.coverage >= thresholds().pieces.covered)
            settle(pieces, marks, signal, variant, judged, wrong, sound, -backward)


def _yields(pieces: Pieces, signal: Signal) -> Array:
    """A lax joint is pushed backward under load. A reversed one goes furthest back in swing."""
    limits, side = thresholds().signs.yielding[signal.column.quantity.name], signal.column.side
    possible = (signal.low > -limits.furthest) & (signal.high > limits.returns_to)
    place = np.fmin(signal.curve, np.inf).argmin(axis=1)
    percent = (place * 100 / signal.curve.shape[1] - (50 if side == "contra" else 0)) % 100
    # The other leg may strike well before 50%.
    early = thresholds().timing.asymmetry if side == "contra" else 0
    first, last = limits.during[0] - early, limits.during[1]
    loaded = (percent - first) % 100 < last - first
    loaded = np.where(pieces.cycle & pieces.setting.gait, loaded, signal.high > limits.bends_to)
    if force := pieces.find(SUPPORT, side):
        load = at(force.curve, place)
        unknown = np.isnan(load) | (pieces.cycle & pieces.setting.gait)
        loaded = np.where(unknown, loaded, load > thresholds().timing.load)
    return np.asarray(possible & loaded)


def check_ankle_spring(pieces: Pieces, marks: Marks, in_step: Array) -> None:
    """An ankle, even a prosthetic one, dorsiflexes as its load grows and recoils as it falls."""
    limits, setting = thresholds().signs, pieces.setting
    springing = (setting.gait | setting.flight) & pieces.long & in_step
    for ankle in pieces.each(ANKLE):
        if not (moment := pieces.find(PUSH_OFF, ankle.column.side)):
            continue
        judged = springing & moment.signed & moment.usable & (moment.low < -limits.dorsiflexor)
        judged &= (ankle.range > limits.spring.range) & (moment.coverage > 0.5)
        # In a long stretch the coarse curve's points are too far apart to show a recoil.
        judged &= pieces.cycle | (pieces.lengths * pieces.step_s < limits.spring.longest_s)
        if not judged.any():
            continue
        fit = scatter(judged, _springiness(ankle, moment, judged))
        wrong, sound = fit < -limits.spring.fit, fit > limits.spring.fit
        if (other := pieces.opposite(ankle)) and (
            doubted := judged & (fit < limits.agreement)
        ).any():
            # Then the two ankles are more likely swapped.
            its_own = np.abs(fit) > scatter(doubted, _springiness(other, moment, doubted))
            wrong, sound = wrong & its_own, sound & its_own
        settle(pieces, marks, ankle, "spring", wrong | sound, wrong, sound, fit)


def _springiness(ankle: Signal, moment: Signal, which: Array) -> Array:
    """How the angle's changes correlate with the load's. Swing says nothing, and is left out."""
    load = -chosen(moment.curve, which)
    turn, change = np.diff(chosen(ankle.curve, which)), np.diff(load)
    loaded = load > (thresholds().signs.spring.loaded * -moment.low[which])[:, None]
    idle = ~(loaded[:, 1:] | loaded[:, :-1]) | np.isnan(turn + change)
    turn[idle] = change[idle] = 0
    return zeroed(dot(turn, change) / np.sqrt(dot(turn, turn) * dot(change, change)))


def check_squatting(pieces: Pieces, marks: Marks) -> None:
    """On both feet, the extensors hold up a bent leg, and the shank leans as the knee bends."""
    limits = thresholds().signs
    standing = pieces.setting.among(limits.on_both_feet) & pieces.long
    if not standing.any():
        return
    for knee in pieces.each(KNEE):
        side, judged = knee.column.side, standing & knee.signed & (knee.range > limits.bent_knee)
        for quantity in (KNEE_MOMENT, HIP_MOMENT):
            if moment := pieces.find(quantity, side):
                held = mean(np.where(knee.curve > limits.bent_knee, moment.curve, np.nan))
                wrong = (moment.high > limits.holding_moment) & (held > limits.loading_moment)
                wrong &= moment.high > -2 * limits.dominance * moment.low
                sound = held < -limits.loading_moment
                settle(pieces, marks, moment, "holding", judged, wrong, sound, held)
        if ankle := pieces.find(ANKLE, side):
            fit = correlation(ankle.curve, knee.curve)
            moves = judged & pieces.setting.among(("squat",)) & (ankle.range > limits.bent_knee / 2)
            wrong, sound = fit < -limits.agreement, fit > limits.agreement
            settle(pieces, marks, ankle, "squat", moves, wrong, sound, fit)


def check_powers(pieces: Pieces, marks: Marks) -> None:
    """Power is moment times velocity, so two known signs settle the third."""
    wrong, sound = thresholds().signs.power_fit
    for power in pieces.of("power"):
        for angle in pieces.related(power, "angle"):
            for moment in pieces.related(power, "moment")[:1]:
                judged = angle.signed & moment.signed & angle.usable & moment.usable & pieces.cycle
                if judged.any():
                    product = moment.curve * np.gradient(angle.curve, axis=1)
                    fit = correlation(power.curve, product)
                    judged &= power.coverage > 0.5
                    settle(pieces, marks, power, "power", judged, fit < wrong, fit > sound, fit)
