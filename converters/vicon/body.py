"""Where the pelvis and the feet are, which way is up, and which way the person faces."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from locostd.errors import MissingOptionError
from locostd.numeric import usual_step_s
from locostd.numeric.arrays import Floats
from locostd.recording import Side
from locostd.recording.sides import SIDES
from locostd.standard.units import unit_factor

from .person import Person
from .units import known_unit
from .vocabulary import vocabulary

LENGTH_UNITS = ("mm", "cm", "m")


@dataclass(frozen=True, eq=False)
class Body:
    """Positions are (frames, 3) in metres and lab axes. `metres` is the file's unit of length."""

    time_s: Floats
    up: Floats
    pelvis: Floats
    leftward: Floats | None
    heels: Mapping[Side, Floats]
    toes: Mapping[Side, Floats]
    metres: float

    def level(self, vectors: Floats) -> Floats:
        """Without the vertical component."""
        return np.asarray(vectors * (1 - np.abs(self.up)))

    @cached_property
    def facing(self) -> Floats | None:
        """The level direction in which the pelvis faces, without its swing in each stride."""
        if self.leftward is None:
            return None
        ahead = np.nan_to_num(np.cross(self.leftward, self.up))
        half = round(vocabulary().limits.facing_window_s / usual_step_s(self.time_s) / 2)
        half = min(half, len(ahead))
        sums = np.vstack([np.zeros(3), np.cumsum(ahead, axis=0)])
        frames = np.arange(len(ahead))
        ends, starts = np.minimum(frames + half + 1, len(ahead)), np.maximum(frames - half, 0)
        return unit_vectors(sums[ends] - sums[starts])

    def foot_forward(self) -> dict[Side, tuple[Floats, Floats]]:
        if self.facing is None:
            return {}
        return {
            side: (self.time_s, ((heel - self.pelvis) * self.facing).sum(axis=1))
            for side, heel in self.heels.items()
        }


def unit_vectors(vectors: Floats) -> Floats:
    """NaN for a vector of no length."""
    length = np.linalg.norm(vectors, axis=-1, keepdims=True)
    return np.asarray(vectors / np.where(length > 0, length, np.nan))


def nearest_axis(vector: Floats) -> Floats:
    axis = int(np.argmax(np.abs(vector)))
    return np.asarray(np.eye(3)[axis] * np.sign(vector[axis]))


def _seen(positions: Floats) -> Floats:
    return np.asarray(positions[np.isfinite(positions).all(axis=1)])


def _most_complete(candidates: Iterable[Floats | None]) -> Floats | None:
    """The first that was seen throughout, or else the one seen most."""
    best, most = None, 0
    for positions in candidates:
        if positions is not None and (count := len(_seen(positions))) > most:
            best, most = positions, count
            if count == len(positions):
                break
    return best


def _hips(person: Person, left: str, right: str) -> Floats | None:
    a, b = person.position(left), person.position(right)
    return None if a is None or b is None else np.hstack([a, b])


def _length_unit(person: Person, height: float, stated: str | None) -> str | None:
    """The file's unit, if a pelvis can be `height` of them above the feet."""
    if stated:
        return stated
    low, high = vocabulary().limits.pelvis_above_feet_m
    fits = next((u for u in LENGTH_UNITS if low <= height * unit_factor(u, "m") <= high), None)
    declared = known_unit(person.capture.units.get("length", ""))
    if fits and declared in LENGTH_UNITS and declared != fits:
        raise MissingOptionError(
            person.capture.path,
            f"The pelvis is {height:.3g} above the feet, which cannot be {declared}"
            " as the file says.",
            option="length_unit",
            example=fits,
        )
    if fits and declared != fits:
        person.note(f"The file gives no unit of length. Only {fits} fits the legs.", "unit")
    return fits


def find_body(person: Person, length_unit: str | None) -> Body | None:
    """None where the file does not place the pelvis and at least one foot."""
    words = vocabulary()
    marks = words.landmarks
    hips = _most_complete(_hips(person, *pair) for pair in marks.hips)
    if hips is None:
        pelvis, leftward = _most_complete(map(person.position, marks.centre)), None
    else:
        pelvis, leftward = (hips[:, :3] + hips[:, 3:]) / 2, hips[:, :3] - hips[:, 3:]
    heels, toes = {}, {}
    for side in SIDES:
        heel = _most_complete(person.position(words.label(side, name)) for name in marks.heel)
        toe = _most_complete(person.position(words.label(side, name)) for name in marks.toe)
        if heel is not None:
            heels[side] = heel
            if toe is not None:
                toes[side] = toe
    if pelvis is None or not heels or len(pelvis) < 2:
        return None
    legs = _seen(np.vstack([pelvis - heel for heel in heels.values()]))
    if not len(legs):
        return None

    leg = np.median(legs, axis=0)
    unit = _length_unit(person, float(np.abs(leg).max()), length_unit)
    if unit is None:
        return None
    metres = unit_factor(unit, "m")
    return Body(
        time_s=person.capture.time_s,
        up=nearest_axis(leg),
        pelvis=pelvis * metres,
        leftward=leftward,
        heels={side: heel * metres for side, heel in heels.items()},
        toes={side: toe * metres for side, toe in toes.items()},
        metres=metres,
    )
