"""Which way is forward during each stance."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from locostd.numeric.arrays import Floats
from locostd.recording import Side

from .body import Body, nearest_axis, unit_vectors
from .vocabulary import vocabulary


def _within(a: Floats, b: Floats, degrees: float) -> bool:
    return bool(np.all(a @ b >= np.cos(np.radians(degrees))))


def _travel(body: Body, side: Side, frames: slice) -> Floats | None:
    """How the pelvis moves over the foot. On a treadmill it is the foot that moves."""
    if side not in body.heels:
        return None
    over_foot = (body.pelvis - body.toes.get(side, body.heels[side]))[frames]
    over_foot = over_foot[np.isfinite(over_foot).all(axis=1)]
    if len(over_foot) < 2:
        return None
    travel = body.level(over_foot[-1] - over_foot[0])
    if np.linalg.norm(travel) < vocabulary().limits.least_travel_m:
        return None
    return unit_vectors(travel)


def _forward(body: Body, side: Side, start_s: float, end_s: float, backward: bool) -> Floats:
    frames = slice(*np.searchsorted(body.time_s, [start_s, end_s]))
    travel = _travel(body, side, frames)
    if body.facing is None:
        return np.full(3, np.nan) if travel is None else travel * (-1 if backward else 1)
    facing = unit_vectors(np.nansum(body.facing[frames], axis=0))
    # Travel is the better measure, because a pelvis may be held turned all the way.
    for line in () if travel is None else (travel, -travel):
        if _within(line, facing, vocabulary().limits.sideways_deg):
            return line
    return facing


def forward_directions(
    body: Body, stances: Sequence[tuple[Side, float, float]], *, backward: bool
) -> Floats:
    """A level unit vector for each (side, start_s, end_s); NaN where the markers do not tell."""
    limits = vocabulary().limits
    each = np.array([_forward(body, *stance, backward) for stance in stances]).reshape(-1, 3)
    known = each[np.isfinite(each).all(axis=1)]
    common = unit_vectors(known.sum(axis=0))
    if not len(known) or not _within(known, common, limits.straight_deg):
        return each
    axis = nearest_axis(common)
    return np.tile(axis if _within(common, axis, limits.lab_axis_deg) else common, (len(each), 1))
