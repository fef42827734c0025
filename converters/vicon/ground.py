"""Each foot's ground force and centre of pressure, from the plates or else from the model."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from locostd.cycles import unloaded_level_n
from locostd.numeric import runs
from locostd.numeric.arrays import Floats
from locostd.recording import Side, Signal
from locostd.recording.sides import OTHER_SIDE, SIDES

from .body import Body, nearest_axis
from .heading import forward_directions
from .person import Person
from .stances import Stance
from .units import declared_unit, peak
from .vocabulary import vocabulary

_DIRECTIONS = ("anterior", "lateral", "vertical")


def without_offset(channels: Floats, vertical_n: Floats) -> Floats:
    """A plate's (samples, channels), less what each channel reads while nobody is on it."""
    level_n = unloaded_level_n(vertical_n)
    unloaded = np.abs(vertical_n - level_n) < vocabulary().limits.stray_load_n / 2
    unloaded &= np.isfinite(channels).all(axis=1)
    if not unloaded.any():
        return channels
    return np.asarray(channels - np.median(channels[unloaded], axis=0))


def load_direction(forces: Sequence[Floats]) -> Floats:
    """The lab axis that carries the body's weight, pointing the way that the forces do."""
    return nearest_axis(np.sum([np.nansum(force, axis=0) for force in forces], axis=0))


def model_forces(person: Person, suffix: str) -> dict[Side, Floats]:
    """What the model took as each leg's force, in N/kg. It is NaN off the plates."""
    words = vocabulary()
    forces = {}
    for side in SIDES:
        point = person.find(words.label(side, words.ground_force) + suffix)
        if point is None:
            continue
        too_large = peak(list(point.values.T)) > words.units["force"].peak[1]
        if too_large or declared_unit(person.capture, "force", [point]) is None:
            person.note(f"{words.ground_force} is not in N/kg, and was left out.")
        else:
            forces[side] = point.values
    return forces


def _axes(side: Side, forward: Floats, up: Floats) -> Floats:
    """Columns that take a vector in the lab to forward, outward and up."""
    right = np.cross(forward, up)
    return np.column_stack([forward, right if side == "right" else -right, up])


def _signals(
    prefix: str, side: Side, unit: str, time_s: Floats, values: Floats, source: str
) -> list[Signal]:
    """A signal for each direction. One that is zero or NaN throughout was not measured."""
    return [
        Signal(f"{prefix}_{name}", side, unit, time_s, np.ascontiguousarray(column), source)
        for name, column in zip(_DIRECTIONS, values.T, strict=True)
        if np.isfinite(column).any() and (np.nan_to_num(column).any() or name == "vertical")
    ]


def _forwards(
    person: Person, body: Body | None, spans: Sequence[tuple[Side, float, float]], backward: bool
) -> Floats:
    forwards = np.full((len(spans), 3), np.nan)
    if body:
        forwards = forward_directions(body, spans, backward=backward)
    if np.isnan(forwards).any():
        person.note(
            "Where no pelvis and foot positions show the walking direction, only the vertical"
            " ground force is written."
        )
    return forwards


def _describe(person: Person, stance: Stance) -> None:
    load = f"plate {stance.plate.number} from {stance.start_s:.2f} s to {stance.end_s:.2f} s"
    if stance.side is None:
        person.note(f"The load on {load} could not be given to a foot, and was left out.")
    elif stance.plate.cop is None:
        person.note(
            f"Plate {stance.plate.number} gives no centre of pressure that lies on it, so its"
            " contacts were not checked against where the feet were."
        )
    if stance.side and stance.fault:
        person.note(
            f"Forces, moments and powers are NaN for the {stance.side} stance on {load},"
            f" because {stance.fault}.",
            "shared-stance",
        )


def _belt_m(person: Person, body: Body, side: Side, stance: Stance) -> Floats:
    """How far a treadmill has carried the foot at each sample of a stance; zero on fixed ground."""
    third_s = (stance.end_s - stance.start_s) / 3
    frames = slice(
        *np.searchsorted(body.time_s, [stance.start_s + third_s, stance.end_s - third_s])
    )
    foot = body.toes.get(side, body.heels.get(side, np.zeros((0, 3))))[frames]
    steps = np.diff(foot, axis=0) / np.diff(body.time_s[frames][: len(foot)])[:, None]
    steps = steps[np.isfinite(steps).all(axis=1)]
    velocity = body.level(np.median(steps, axis=0)) if len(steps) else np.zeros(3)
    if np.linalg.norm(velocity) < vocabulary().limits.slowest_belt_m_s:
        return np.zeros(3)
    person.note(
        "The ground moves under the foot, so the centre of pressure is taken on the belt.", "frame"
    )
    return np.outer(person.capture.plate_time_s[stance.rows] - stance.start_s, velocity)


def plate_signals(
    person: Person, body: Body | None, up: Floats, stances: Sequence[Stance], *, backward: bool
) -> list[Signal]:
    """Zero between a foot's contacts, and NaN over one that was not that foot's alone."""
    time_s = person.capture.plate_time_s
    for stance in stances:
        _describe(person, stance)
    owned = [(stance.side, stance) for stance in stances if stance.side]
    spans = [(side, stance.start_s, stance.end_s) for side, stance in owned]
    sides = SIDES if any(stance.shared_s for stance in stances) else {s for s, _ in owned}
    forces = {side: np.zeros((len(time_s), 3)) for side in SIDES if side in sides}
    cops = {side: np.full((len(time_s), 3), np.nan) for side in forces}
    forwards = _forwards(person, body, spans, backward)
    for (side, stance), forward in zip(owned, forwards, strict=True):
        axes, plate, rows = _axes(side, forward, up), stance.plate, stance.rows
        forces[side][rows] = plate.force_n[rows] @ axes
        if body and plate.cop is not None:
            cops[side][rows] = (
                plate.cop[rows] * body.metres - _belt_m(person, body, side, stance)
            ) @ axes
            for start_s, end_s in stance.astray_s:
                first, last = np.searchsorted(time_s, [start_s, end_s])
                cops[side][first : min(last, rows.stop)] = np.nan
        # A contact that borders on missing samples must not seem to start or end there.
        for row in (max(rows.start - 1, 0), min(rows.stop, len(time_s) - 1)):
            if np.isnan(plate.force_n[row] @ up):
                forces[side][row] = np.nan
    for side, stance in owned:
        if stance.fault:
            forces[side][stance.rows] = cops[side][stance.rows] = np.nan
        for span in stance.spans_of(OTHER_SIDE[side]):
            forces[OTHER_SIDE[side]][slice(*np.searchsorted(time_s, span))] = np.nan

    signals = []
    for side in forces:
        signals += _signals("grf", side, "N", time_s, forces[side], "force plates")
        signals += _signals("cop", side, "m", time_s, cops[side], "force plates")
    return signals


def _zero_off_plates(force: Floats, time_s: Floats, angles: Sequence[Signal]) -> Floats:
    """The model leaves a blank both off the plates and in a marker gap. Only the first is 0."""
    limits = vocabulary().limits
    gap = np.zeros(len(time_s), dtype=bool)
    for angle in angles:
        gap |= np.isnan(angle.values)
    near_gap = gap.copy()
    for shift in range(1, limits.model_edge_frames + 1):
        near_gap[shift:] |= gap[:-shift]
        near_gap[:-shift] |= gap[shift:]
    filled = force.copy()
    for run in runs(np.isnan(force.sum(axis=1))):
        if time_s[run][-1] - time_s[run][0] >= limits.least_swing_s:
            filled[run] = np.where(near_gap[run, None], np.nan, 0)
    return filled


def model_signals(
    person: Person,
    body: Body | None,
    up: Floats,
    forces: Mapping[Side, Floats],
    outputs: Sequence[Signal],
    *,
    backward: bool,
) -> list[Signal]:
    words, time_s = vocabulary(), person.capture.time_s
    contacts = [
        (side, run) for side, force in forces.items() for run in runs(np.nan_to_num(force @ up) > 0)
    ]
    spans = [(side, time_s[run][0], time_s[run][-1]) for side, run in contacts]
    forwards = _forwards(person, body, spans, backward)
    turned = {}
    for side, force in forces.items():
        angles = [s for s in outputs if s.side == side and s.quantity.endswith("flexion_angle")]
        turned[side] = _zero_off_plates(force, time_s, angles) * 0
    for (side, run), forward in zip(contacts, forwards, strict=True):
        turned[side][run] = forces[side][run] @ _axes(side, forward, up)
    return [
        signal
        for side, values in turned.items()
        for signal in _signals(
            "grf", side, "N_kg", time_s, values, words.label(side, words.ground_force)
        )
    ]
