"""What the legs' motion shows during a contact: which foot stands, and how fast a belt moves."""

from __future__ import annotations

import math
from collections.abc import Sequence
from statistics import median

import numpy as np

from locostd.cycles import Contact
from locostd.cycles.swings import ankle_forward_m
from locostd.numeric.arrays import Floats
from locostd.recording import Side, Signal
from locostd.recording.sides import SIDES

from .segments import in_radians
from .vocabulary import vocabulary


class Legs:
    """While one foot stands, its ankle moves back under the hip and the other swings past it.

    `direction` is -1 for backward walking, and `pelvis_m` the pelvis's forward position.
    """

    def __init__(self, angles: Sequence[Signal], pelvis_m: Floats, direction: int) -> None:
        self.direction = direction
        self._time_s = angles[0].time_s
        self._pelvis_m = pelvis_m
        self._paths: dict[Side, tuple[Floats, Floats]] = {}
        tilt = in_radians(angles, "pelvis_sagittal_angle", None)
        for side in SIDES:
            hip, knee = (in_radians(angles, f"{j}_flexion_angle", side) for j in ("hip", "knee"))
            if hip is not None and knee is not None:
                thigh = hip if tilt is None else hip + tilt
                self._paths[side] = ankle_forward_m(thigh, thigh - knee), knee

    def _samples(self, contact: Contact, part: tuple[float, float]) -> tuple[int, int] | None:
        """The first and last sample of a part of the contact, if the kinematics hold most of it."""
        start_s, end_s = contact.start_s + (contact.end_s - contact.start_s) * np.array(part)
        first, stop = self._time_s.searchsorted([start_s, end_s]).tolist()
        seen_s = self._time_s[stop - 1] - self._time_s[first] if stop > first else 0.0
        return (first, stop - 1) if self._paths and seen_s > (end_s - start_s) / 2 else None

    def standing(self, contact: Contact) -> Side | None:
        limits = vocabulary().limits
        if (ends := self._samples(contact, limits.single_support)) is None:
            return None
        first, last = ends
        lead_m = bend_rad = 0.0  # of the left leg over the right
        for side, (forward, knee) in self._paths.items():
            sign = 1 if side == "left" else -1
            lead_m += sign * self.direction * (forward[last] - forward[first])
            bend_rad += sign * knee[first : last + 1].mean() * (len(self._paths) == 2)
        veto_rad = math.radians(limits.knee_veto_deg)
        if lead_m > limits.stance_lead_m and bend_rad > -veto_rad:
            return "right"
        if lead_m < -limits.stance_lead_m and bend_rad < veto_rad:
            return "left"
        return None

    def belt_speed_m_s(self, contacts: Sequence[Contact]) -> float | None:
        """How fast the standing ankle moves through the lab while its foot is flat."""
        speeds = []
        for contact in contacts:
            side, ends = (
                self.standing(contact),
                self._samples(contact, vocabulary().limits.foot_flat),
            )
            if side in self._paths and ends and contact.is_complete:
                rows = list(ends)
                travel_m = np.diff(self._pelvis_m[rows] + self._paths[side][0][rows])[0]
                speeds.append(-self.direction * travel_m / np.diff(self._time_s[rows])[0])
        speeds = [speed for speed in speeds if np.isfinite(speed)]
        return float(median(speeds)) if speeds else None
