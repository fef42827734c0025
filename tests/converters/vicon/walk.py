"""A simulated walk over force plates, with Plug-in Gait's labels, units and signs."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.interpolate import CubicSpline

MASS_KG, HEIGHT_MM = 70.0, 1750.0
WEIGHT_N = MASS_KG * 9.80665
RATE_HZ, SUB_FRAMES = 100, 10
STRIDE_S, STANCE, SPEED_MM_S = 1.1, 0.62, 1200.0
FIRST_STRIKE_S = {"R": 0.3, "L": 0.85}
LEFTWARD = {"L": 1, "R": -1}
FOOT_MM = 190

# Values at each tenth of the cycle: degrees, N.mm/kg and W/kg.
CURVES = {
    "HipAngles": [
        [35, 31, 21, 10, 0, -6, -1, 17, 32, 36],
        [0, 5, 5, 3, 3, 1, -5, -6, -3, -1],
        [-3, 0, 2, 3, 4, 3, 0, 1, 1, -2],
    ],
    "KneeAngles": [
        [5, 18, 17, 10, 6, 12, 37, 60, 50, 16],
        [1, 2, 2, 1, 1, 1, 3, 6, 5, 2],
        [-9, -5, -4, -4, -3, -2, -1, -3, -6, -9],
    ],
    "AnkleAngles": [
        [0, -3, 5, 9, 12, 10, -12, -9, 0, 1],
        [1, 0, 0, 0, 1, 2, 3, 2, 1, 1],
        [-4, -8, -9, -8, -6, -2, 3, 0, -4, -3],
    ],
    "HipMoment": [
        [300, 600, 150, -150, -500, -800, -350, -100, 20, 250],
        [0, 600, 750, 550, 600, 600, 50, -30, 20, 30],
        [0, -80, -100, -20, 60, 80, 10, 0, 0, 0],
    ],
    "KneeMoment": [
        [-200, 450, 400, 0, -200, 50, 120, 40, -30, -220],
        [0, 350, 400, 280, 320, 300, 10, 0, 0, 0],
        [0, 10, 30, 60, 110, 120, 10, 0, 0, 0],
    ],
    "AnkleMoment": [
        [0, 0, 400, 700, 1150, 1400, 150, -15, -10, 0],
        [0, 10, 20, 30, 50, 60, 10, 0, 0, 0],
        [0, 0, 20, 50, 90, 110, 10, 0, 0, 0],
    ],
}
POWERS = {
    "HipPower": [0.2, 0.6, 0.3, -0.2, -0.5, 0.1, 1.0, 0.4, 0, 0],
    "KneePower": [0.3, -0.7, 0.5, 0, 0.1, -0.3, -1.0, -0.1, -0.2, -0.9],
    "AnklePower": [0, -0.1, -0.4, -0.4, -0.6, 2.2, 1.2, 0, 0, 0],
}


@dataclass(frozen=True)
class Plate:
    """The force on the body in N and its point in mm, in lab axes."""

    corners: np.ndarray
    force: np.ndarray
    cop: np.ndarray


@dataclass(frozen=True)
class Walk:
    """Events are (context, label, seconds from the first frame)."""

    markers: dict
    outputs: dict
    plates: list
    events: list

    @property
    def points(self):
        return [*self.markers.items(), *self.outputs.items()]

    def turned(self, rotation):
        """The same walk in a lab whose axes are rotated by this matrix."""
        return replace(
            self,
            markers={label: xyz @ rotation.T for label, xyz in self.markers.items()},
            outputs={
                label: xyz @ rotation.T if "Force" in label else xyz
                for label, xyz in self.outputs.items()
            },
            plates=[
                Plate(p.corners @ rotation.T, p.force @ rotation.T, p.cop @ rotation.T)
                for p in self.plates
            ],
        )


def periodic(tenths, strides):
    spline = CubicSpline(np.linspace(0, 1, 11), [*tenths, tenths[0]], bc_type="periodic")
    return spline(strides % 1)


def strides_at(side, time_s):
    return (time_s - FIRST_STRIKE_S[side]) / STRIDE_S


def heel_mm(side, time_s):
    strides = strides_at(side, time_s)
    swing = np.clip((strides % 1 - STANCE) / (1 - STANCE), 0, 1)
    landed_s = FIRST_STRIKE_S[side] + STRIDE_S * (np.floor(strides) + swing**2 * (2 - swing**2))
    across = np.full_like(time_s, 80 * LEFTWARD[side])
    return np.column_stack([SPEED_MM_S * landed_s + 280, across, 40 + 90 * np.sin(np.pi * swing)])


def stance_force(side, number, time_s):
    """Braking and then pushing, and toward the other foot throughout."""
    done = np.clip((strides_at(side, time_s) - number) / STANCE, 0, 1)
    arch = np.sin(np.pi * done) * (done < 1)
    up = 1.17 * arch + 0.38 * np.sin(3 * np.pi * done) * (done < 1)
    ahead = -0.2 * np.sin(2 * np.pi * done) * (done < 1)
    force = WEIGHT_N * np.column_stack([ahead, -0.05 * LEFTWARD[side] * arch, up])
    heel = heel_mm(side, np.array([FIRST_STRIKE_S[side] + (number + 0.1) * STRIDE_S]))[0]
    return force, heel * [1, 1, 0] + np.outer(20 + done * FOOT_MM, [1, 0, 0])


def plate_under(stances, time_s, *, length_mm=600, shift_mm=0, share=1.0):
    """One plate that takes `share` of each (side, number) stance."""
    forces, cops = zip(*(stance_force(*stance, time_s) for stance in stances), strict=True)
    force = sum(forces)
    middle = np.mean([cop.mean(axis=0) for cop in (c[[0, -1]] for c in cops)], axis=0)
    middle = middle * [1, 0, 0] + [shift_mm, 0, 0]
    cop = sum(f[:, 2:] * c for f, c in zip(forces, cops, strict=True))
    cop = np.where(force[:, 2:] > 0, cop / np.maximum(force[:, 2:], 1e-12), middle)
    # The plate's own z points down, so its y is the lab's -y.
    around = np.array([[1, -1, 0], [-1, -1, 0], [-1, 1, 0], [1, 1, 0]]) * [length_mm / 2, 200, 0]
    return Plate(middle + around, force * share, cop)


def plate_time_s(duration_s=3.2):
    return np.arange(round(duration_s * RATE_HZ) * SUB_FRAMES) / (RATE_HZ * SUB_FRAMES)


def simulate_walk(duration_s=3.2, on_plates=(("R", 0), ("L", 0), ("R", 1)), seed=0):
    """Along +x with z up. `seed` varies the joint curves."""
    time_s = plate_time_s(duration_s)[::SUB_FRAMES]
    pelvis = np.outer(time_s, [SPEED_MM_S, 0, 0]) + np.array([0, 0, 950])
    random = np.random.default_rng(seed)
    markers, outputs, events = {}, {}, []
    for side, context in (("L", "Left"), ("R", "Right")):
        strides = strides_at(side, time_s)
        markers[f"{side}ASI"] = pelvis + np.array([0, 120 * LEFTWARD[side], 0])
        markers[f"{side}HEE"] = heel_mm(side, time_s)
        markers[f"{side}TOE"] = markers[f"{side}HEE"] + [FOOT_MM, 0, 0]

        numbers = [number for foot, number in on_plates if foot == side]
        measured = np.where(np.isin(np.floor(strides), numbers), 1, 0.005)[:, None]
        size, drift = random.uniform(0.94, 1.06), random.uniform(0, 6)
        scale = (size + 0.02 * np.sin(2 * time_s + drift))[:, None]
        for name, components in CURVES.items():
            curves = np.column_stack([periodic(tenths, strides) for tenths in components]) * scale
            outputs[side + name] = curves * measured if "Moment" in name else curves
        for name, tenths in POWERS.items():
            outputs[side + name] = np.outer(periodic(tenths, strides), [0, 0, 1]) * measured * scale
        turn = 2 * np.pi * strides
        outputs[f"{side}PelvisAngles"] = np.column_stack(
            [11 + np.cos(2 * turn), 4 * np.sin(turn + 0.5), 5 * np.cos(turn)]
        )
        outputs[f"{side}ThoraxAngles"] = np.column_stack(
            [3 + np.sin(2 * turn), -1.5 * np.sin(turn), -3 * np.cos(turn)]
        )
        if numbers:
            force = sum(stance_force(side, number, time_s)[0] for number in numbers) / MASS_KG
            outputs[f"{side}GroundReactionForce"] = np.where(force[:, 2:] > 0.2, force, np.nan)
        for strike_s in np.arange(FIRST_STRIKE_S[side], duration_s, STRIDE_S):
            events.append((context, "Foot Strike", round(strike_s, 2)))
            if (off_s := round(strike_s + STANCE * STRIDE_S, 2)) < duration_s:
                events.append((context, "Foot Off", off_s))
    plates = [plate_under([stance], plate_time_s(duration_s)) for stance in on_plates]
    return Walk(markers, outputs, plates, events)
