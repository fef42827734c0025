"""Give each contact of a force plate to a foot, and find those that are not one foot's alone."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from locostd.cycles import find_contacts
from locostd.numeric import runs
from locostd.numeric.arrays import Floats
from locostd.recording import Event, Side
from locostd.recording.sides import OTHER_SIDE, SIDES

from .body import Body, unit_vectors
from .capture import Plate
from .person import Person
from .vocabulary import vocabulary


@dataclass(eq=False)
class Stance:
    """A load on one plate. A `stray` one is too light or short to be a stance of its own.

    `fault` completes the sentence "its forces are NaN, because". `shared_s` says when each foot
    was on the plate, if both were. `astray_s` says when the pressure was not under the foot.
    """

    plate: Plate
    rows: slice
    start_s: float
    end_s: float
    stray: bool = False
    side: Side | None = None
    fault: str | None = None
    shared_s: dict[Side, list[tuple[float, float]]] = field(default_factory=dict)
    astray_s: list[tuple[float, float]] = field(default_factory=list)

    def spans_of(self, side: Side) -> list[tuple[float, float]]:
        if self.shared_s:
            return self.shared_s[side]
        return [(self.start_s, self.end_s)] if side == self.side else []

    def overlaps(self, start_s: float, end_s: float) -> bool:
        return self.start_s < end_s and start_s < self.end_s


def _loads(time_s: Floats, plate: Plate, up: Floats, mass_kg: float | None) -> Iterator[Stance]:
    limits = vocabulary().limits
    vertical_n = plate.force_n @ up
    stray = vertical_n > limits.stray_load_n
    for contact in find_contacts(time_s, vertical_n, mass_kg):
        rows = slice(contact.start, contact.stop)
        stray[rows] = False
        yield Stance(plate, rows, time_s[rows][0], time_s[rows][-1])
    for rows in runs(stray):
        if time_s[rows][-1] - time_s[rows][0] >= limits.stray_load_s:
            yield Stance(plate, rows, time_s[rows][0], time_s[rows][-1], stray=True)


def _nearest_on_foot(body: Body, side: Side, frames: slice, cop: Floats) -> Floats:
    """The point between the heel and the toes' tip that is nearest to the centre of pressure."""
    heel, toe = body.heels[side][frames], body.toes.get(side, body.heels[side])[frames]
    lengths = np.nan_to_num(body.level(toe - heel))
    if len(lengths):  # the toes stay flat as the heel rises
        flattest = lengths[np.argmax((lengths**2).sum(axis=1))]
        toe = toe + vocabulary().limits.toes_past_marker * flattest
    along = body.level(toe - heel)
    length2 = (along**2).sum(axis=1)
    fraction = ((cop - heel) * along).sum(axis=1) / np.where(length2 > 0, length2, 1)
    return np.asarray(heel + np.clip(fraction, 0, 1)[:, None] * (toe - heel))


def _beyond_edge_m(corners: Floats, positions: Floats) -> float:
    """How far outside the plate a marker usually is; negative inside."""
    seen = positions[np.isfinite(positions).all(axis=1)]
    if not len(seen):
        return -np.inf
    middles = (corners + np.roll(corners, -1, axis=0)) / 2
    outward = unit_vectors(middles - corners.mean(axis=0))
    return float(((np.median(seen, axis=0) - middles) * outward).sum(axis=1).max())


def _overhangs(stance: Stance, side: Side, body: Body, frames: slice) -> bool:
    if stance.plate.corners is None:
        return False
    limits = vocabulary().limits
    corners = stance.plate.corners * body.metres
    count = frames.stop - frames.start
    flat = slice(*(frames.start + int(share * count) for share in limits.foot_flat))
    heel, toe = body.heels[side][flat], body.toes[side][flat]
    # In toe walking and forefoot running, a heel past the edge touches nothing.
    heel_down = heel[(heel - toe) @ body.up < limits.heel_raised_m]
    return (
        _beyond_edge_m(corners, heel_down) > limits.heel_overhang_m
        or _beyond_edge_m(corners, toe) > limits.toe_overhang_m
    )


def _on_steps(plates: Sequence[Plate], body: Body) -> bool:
    heights = [(p.corners @ body.up).mean() * body.metres for p in plates if p.corners is not None]
    return bool(heights and np.ptp(heights) > vocabulary().limits.least_step_m)


def _borne_s(
    side: Side, time_s: Floats, cop: Floats, load_n: Floats, feet: Mapping[Side, Floats], body: Body
) -> list[tuple[float, float]]:
    """When this foot surely bore part of the load, whatever the other foot did.

    With two feet on a plate, the centre of pressure divides the line between them by their loads.
    """
    limits = vocabulary().limits
    start = feet[OTHER_SIDE[side]]
    line, moved = body.level(feet[side] - start), body.level(cop - start)
    share = (moved * line).sum(axis=1) / np.maximum((line**2).sum(axis=1), 1e-9)
    least_n = max(limits.other_foot_share * load_n.max(), limits.stray_load_n)
    bears = np.minimum(share, 1) * load_n > least_n
    bears &= np.linalg.norm(moved, axis=1) > limits.beside_foot_m
    spans = ((time_s[run][0], time_s[run][-1]) for run in runs(bears))
    return [(start_s, end_s) for start_s, end_s in spans if end_s - start_s >= limits.stray_load_s]


def _place(stance: Stance, body: Body, plate_time_s: Floats, may_overhang: bool) -> bool:
    """Judge a load by where its centre of pressure lies. False if the markers cannot tell."""
    limits, plate = vocabulary().limits, stance.plate
    if plate.cop is None or len(body.heels) < len(SIDES):
        return False
    frames = slice(*np.searchsorted(body.time_s, [stance.start_s, stance.end_s]))
    time_s = body.time_s[frames]
    rows = np.searchsorted(plate_time_s, time_s)
    cop, load_n = plate.cop[rows] * body.metres, plate.force_n[rows] @ body.up
    feet = {side: _nearest_on_foot(body, side, frames, cop) for side in SIDES}
    away = {side: np.linalg.norm(body.level(cop - feet[side]), axis=1) for side in SIDES}
    known = {s: np.isfinite(away[s]) & (load_n > limits.stray_load_n) for s in SIDES}
    usual = {s: float(np.median(away[s][known[s]])) for s in SIDES if known[s].any()}
    side = min(usual, key=usual.__getitem__, default=None)
    if side is None or usual[side] > limits.far_from_foot_m:
        return len(usual) == len(SIDES)
    stance.side, other = side, OTHER_SIDE[side]
    if side not in body.toes:  # a heel alone does not show where the foot ends
        return True

    # Too little of the other foot to spoil the force still drags a light load's centre far off.
    edges_s = np.concatenate(([stance.start_s], time_s, [np.inf]))
    astray = runs(away[side] > usual[side] + limits.pressure_scatter_m)
    stance.astray_s = [(edges_s[run.start], edges_s[run.stop + 1]) for run in astray]
    if borne_s := _borne_s(other, time_s, cop, load_n, feet, body):
        stance.shared_s = {other: borne_s, side: _borne_s(side, time_s, cop, load_n, feet, body)}
    elif other in usual and usual[side] > limits.between_feet * sum(usual.values()):
        stance.shared_s = {foot: [(stance.start_s, stance.end_s)] for foot in SIDES}

    if stance.shared_s:
        stance.fault = "both feet were on the plate"
    elif not may_overhang and _overhangs(stance, side, body, frames):
        stance.fault = "the foot was partly off the plate"
    return True


def _side_by_model(stance: Stance, time_s: Floats, forces: Mapping[Side, Floats]) -> Side | None:
    """The leg that the model loaded for more of the contact, if that is most of it."""
    during = (time_s >= stance.start_s) & (time_s <= stance.end_s)
    loaded = {
        side: int((np.linalg.norm(force[during], axis=1) > vocabulary().limits.loaded_n_kg).sum())
        for side, force in forces.items()
    }
    most = [side for side, count in loaded.items() if count > during.sum() / 2]
    return most[0] if len(most) == 1 else None


def _side_by_events(stance: Stance, events: Sequence[Event]) -> Side | None:
    near_s = vocabulary().limits.strike_match_s
    sides = {
        e.side for e in events if e.kind == "strike" and abs(e.time_s - stance.start_s) <= near_s
    }
    return sides.pop() if len(sides) == 1 else None


def _spoil_shared(loads: Sequence[Stance]) -> None:
    """Flag each stance whose foot also loaded another plate."""
    for stance in loads:
        for other in loads:
            if other.plate is stance.plate or stance.side is None:
                continue
            if any(stance.overlaps(*span) for span in other.spans_of(stance.side)):
                stance.fault = stance.fault or f"the foot was also on plate {other.plate.number}"


def find_stances(
    person: Person,
    body: Body | None,
    up: Floats,
    *,
    model_forces: Mapping[Side, Floats],
    events: Sequence[Event],
    mass_kg: float | None,
    may_overhang: bool,
) -> list[Stance]:
    """Every plate's contacts in order of time. `side` is None where no foot owns one."""
    capture = person.capture
    time_s = capture.plate_time_s
    loads = [load for plate in capture.plates for load in _loads(time_s, plate, up, mass_kg)]
    may_overhang = may_overhang or (body is not None and _on_steps(capture.plates, body))
    for load in loads:
        if (body and _place(load, body, time_s, may_overhang)) or load.stray:
            continue
        load.side = _side_by_model(load, capture.time_s, model_forces)
        load.side = load.side or _side_by_events(load, events)
    _spoil_shared(loads)
    return sorted((load for load in loads if not load.stray), key=lambda load: load.start_s)
