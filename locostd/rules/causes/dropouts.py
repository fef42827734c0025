"""Forces and moments that vanish while the leg is loaded."""

from __future__ import annotations

import numpy as np

from locostd.rules.causes.arrays import (
    Array,
    around,
    at,
    count,
    highest,
    lowest,
    scatter,
)
from locostd.rules.causes.marks import Marks
from locostd.rules.causes.pieces import Pieces
from locostd.rules.causes.signals import (
    PUSH_OFF,
    SUPPORT,
    Signal,
)
from locostd.rules.causes.thresholds import thresholds


def check_dropouts(pieces: Pieces, marks: Marks) -> None:
    """A force or moment that vanishes while the leg is loaded."""
    limits = thresholds().artefacts
    for force in pieces.each(SUPPORT):
        found, rows, offsets = _cliffs(pieces, force, limits.unloaded)
        marks.flag("force-dropout", "default", force, found, rows=rows, offsets=offsets)
        for same_leg in pieces.of("force", "moment", "power"):
            if same_leg.column.side == force.column.side:
                same_leg.spoiled |= found
    for moment in pieces.of("moment"):
        if moment.column.quantity.family != "assistance_moment":
            found, rows, offsets = _cliffs(pieces, moment, 0)
            marks.flag("zero-filled", "gap", moment, found, rows=rows, offsets=offsets)
            pieces.spoil(moment, found)


def check_idle_plates(pieces: Pieces, marks: Marks) -> None:
    """No force under a loaded ankle. Timing comes first, as swapped plates look like this too."""
    limits = thresholds().artefacts
    for force in pieces.each(SUPPORT):
        if not (ankle := pieces.find(PUSH_OFF, force.column.side)):
            continue
        idle = (np.abs(force.curve) < limits.unloaded) & (ankle.curve < -limits.loaded_ankle)
        if not idle.any():
            continue
        points, share = count(idle), pieces.lengths / idle.shape[1]
        # One point may be the two signals' filters disagreeing at the strike.
        found = (points >= 2) & (force.range > 0) & force.usable & ankle.usable & pieces.long
        rows, offsets = np.round(points * share), (idle.argmax(axis=1) * share).astype(np.intp)
        marks.flag("force-dropout", "ankle", force, found, rows=rows, offsets=offsets)
        for same_leg in pieces.of("force"):
            if same_leg.column.side == force.column.side:
                same_leg.spoiled |= found


def _cliffs(pieces: Pieces, signal: Signal, empty: float) -> tuple[Array, Array, Array]:
    """Where a steady load falls to nothing at once: the pieces, the empty rows, the first one."""
    limits = thresholds().artefacts
    height = limits.cliff[signal.column.dimension] * pieces.effort
    height *= np.fmax(1, pieces.step_s / limits.cliff_step_s)
    suspects = (signal.kink * np.abs(signal.scale) > height / 3) & pieces.long & signal.usable
    if not suspects.any():
        return suspects, np.zeros(len(pieces), np.intp), np.zeros(len(pieces), np.intp)
    sizes = np.abs(pieces.samples(signal, suspects))
    gone = sizes <= empty
    falls = gone[:, 3:] & (sizes[:, :-3] > height[suspects, None]) & ~gone[:, 2:-1]
    place = falls.argmax(axis=1)
    earlier = around(sizes, place, range(0, -4, -1))
    # At toe-off the load is already falling fast before it reaches this height.
    steady = ~(highest(earlier) - lowest(earlier) > earlier[:, 0] / 3) & (place >= 3)
    # A sprinter's whole stance is a few frames, but its last one bears little.
    brisk = (pieces.effort[suspects] > 1) & (not pieces.on_grid)
    steady &= ~brisk | (at(sizes, place + 2) > earlier[:, 0] / 2)
    after = np.arange(sizes.shape[1]) >= (place + 3)[:, None]
    rows = count(after & (np.cumsum(after & ~gone, axis=1, dtype=np.int16) == 0))
    found = scatter(suspects, falls.any(axis=1) & steady)
    return found, scatter(suspects, rows), scatter(suspects, place + 3)
