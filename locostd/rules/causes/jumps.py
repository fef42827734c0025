"""Steps between two frames that no movement makes."""

from __future__ import annotations

import numpy as np

from locostd.rules.causes.arrays import (
    around,
    at,
    highest,
    lowest,
    mean,
    quantile,
    scatter,
    zeroed,
)
from locostd.rules.causes.marks import Marks
from locostd.rules.causes.pieces import Pieces
from locostd.rules.causes.signals import (
    MEASURED,
)
from locostd.rules.causes.thresholds import thresholds


def check_jumps(pieces: Pieces, marks: Marks) -> None:
    """A step between frames that dwarfs the steps around it."""
    limits = thresholds().artefacts
    effort = pieces.effort
    # At a low frame rate, a real movement bends the curve this much between samples.
    reachable = zeroed(limits.acceleration * (effort * pieces.step_s) ** 2)
    hurried = (effort > 1) & (pieces.step_s > limits.cliff_step_s)
    for signal in pieces.of(*MEASURED):
        dimension = signal.column.dimension
        least = limits.jump[dimension]
        sharp = least / 3 if pieces.on_grid else least  # resampling spreads a step out
        suspects = (signal.kink * np.abs(signal.scale) > sharp) & pieces.long & signal.usable
        suspects &= signal.range > least
        if signal.column.quantity.family == "assistance_moment" or not suspects.any():
            continue
        samples = pieces.samples(signal, suspects)
        steps = np.diff(samples)
        bends = np.abs(np.diff(steps))
        place = zeroed(bends).argmax(axis=1) + 1
        core = around(steps, place, range(-3, 3))
        before, after = around(steps, place, range(-7, -3)), around(steps, place, range(3, 7))
        # The movement's own steps change evenly from those before to those after.
        early, late = mean(before), mean(after)
        early, late = np.where(np.isnan(early), late, early), np.where(np.isnan(late), early, late)
        excess = zeroed(core - early[:, None] - np.outer(late - early, np.arange(2.5, 8) / 10))
        uneven = highest(around(bends, place - 1, (*range(-12, -4), *range(5, 13))))
        uneven = np.fmax(uneven, quantile(bends, 0.75))  # noise may pause by chance
        path = np.cumsum(excess, axis=1)
        size = np.abs(path).max(axis=1)
        found = (size > least) & (at(bends, place - 1) > limits.jump_ratio * uneven)
        # A jump bends the curve one way and at once back. A sharp turn bends it only one way.
        near = around(np.diff(steps), place - 1, range(-5, 6))
        back = np.minimum(highest(near), -lowest(near)) > at(bends, place - 1) / 4
        # At a piece's end only half of it may be there, so its bend alone has to show it.
        at_end = np.isnan(before[:, -1] + after[:, 0])
        found &= np.where(at_end, at(bends, place - 1) > least, back)
        if dimension == "angle":
            found &= at(bends, place - 1) > reachable[suspects]
        else:
            found &= np.abs(path[:, -1]) < size / 3  # landing is a step too, so only spikes count
            # A short stance is itself a spike at a low frame rate.
            found &= (size > least * effort[suspects]) & ~hurried[suspects]
        which = scatter(suspects, found)
        # A value that no one can reach is reported as that.
        possible = ~signal.outside()
        marks.flag(
            "signal-jump",
            "default",
            signal,
            which & possible,
            rows=np.ones(len(pieces)),
            offsets=scatter(suspects, place),
            measure=scatter(suspects, size) / np.abs(signal.scale),
        )
        pieces.spoil(signal, which, explains=False)
