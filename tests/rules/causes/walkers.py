"""Simulated people who move unusually, and whose data is sound."""

from dataclasses import dataclass

import numpy as np
import polars as pl
from scipy.interpolate import PchipInterpolator

PHASE = np.linspace(0, 100, 150)
HIP, KNEE, ANKLE = "hip_flexion", "knee_flexion", "ankle_dorsiflexion"

# Each curve is `percent: value`, in degrees or Nm/kg.
TYPICAL = {
    f"{HIP}_angle": {0: 30, 30: 6, 53: -12, 75: 21, 88: 32},
    f"{KNEE}_angle": {0: 5, 14: 19, 40: 5, 50: 11, 73: 64, 97: 2},
    f"{ANKLE}_angle": {0: 0, 7: -6, 46: 13, 64: -17, 86: 3},
    f"{HIP}_moment": {0: -0.3, 7: -0.7, 51: 0.75, 78: 0, 94: -0.35},
    f"{KNEE}_moment": {0: 0.18, 14: -0.58, 41: 0.28, 58: -0.14, 94: 0.26},
    f"{ANKLE}_moment": {0: 0, 5: 0.14, 32: -0.8, 47: -1.48, 63: 0.01, 80: 0.01},
}
_CROUCH = {
    f"{HIP}_angle": {0: 55, 50: 22, 85: 58},
    f"{KNEE}_angle": {0: 48, 14: 60, 45: 50, 78: 66, 94: 50},
    f"{ANKLE}_angle": {0: 12, 15: 26, 52: 32, 68: 8, 85: 16},
    f"{HIP}_moment": {0: -0.3, 12: -1.0, 45: -0.2, 58: 0.2, 92: -0.15},
    f"{KNEE}_moment": {0: 0, 15: -1.0, 32: -0.7, 50: -1.0, 66: 0, 94: 0.08},
    f"{ANKLE}_moment": {0: 0, 16: -0.8, 30: -0.7, 50: -0.9, 66: 0.01, 80: 0.01},
}
_HYPEREXTENSION = {
    f"{KNEE}_angle": {0: 2, 15: -16, 42: -24, 58: 5, 75: 30, 95: 4},
    f"{ANKLE}_angle": {0: -14, 15: -16, 48: -4, 66: -18, 85: -12},
    f"{KNEE}_moment": {0: 0.05, 16: 0.7, 44: 0.9, 62: -0.05, 94: 0.08},
}
_RIGID = {f"{ANKLE}_angle": {0: 0.2, 8: -0.3, 50: 0.9, 64: 0.1}}
_SQUAT = {
    f"{HIP}_angle": {0: 2, 50: 125},
    f"{KNEE}_angle": {0: 1, 50: 140},
    f"{ANKLE}_angle": {0: 1, 50: 38},
    f"{HIP}_moment": {0: 0.05, 50: -1.0},
    f"{KNEE}_moment": {0: 0.1, 50: -1.2},
    f"{ANKLE}_moment": {0: -0.2, 25: -0.03, 50: -0.3},
}
_RISING = {
    f"{HIP}_angle": {0: 80, 16: 105, 50: 4},
    f"{KNEE}_angle": {0: 92, 14: 90, 50: 2},
    f"{ANKLE}_angle": {0: 10, 20: 20, 50: 2},
    f"{HIP}_moment": {0: 0.1, 18: -0.9, 50: 0.05},
    f"{KNEE}_moment": {0: 0, 19: -0.9, 50: 0.15},
    f"{ANKLE}_moment": {0: 0, 16: 0.08, 50: -0.3},
}
_MOMENTS = [name for name in TYPICAL if name.endswith("moment")]

# name: (task, both legs' curves, further options of `walker`)
UNUSUAL = {
    "crouch": ("level_walking", _CROUCH, {"stance": 66}),
    "crouch with the knee's peak in stance": (
        "level_walking",
        _CROUCH | {f"{KNEE}_angle": {0: 40, 16: 62, 50: 48, 75: 52, 92: 40}},
        {},
    ),
    "jump gait": (
        "level_walking",
        _CROUCH
        | {
            f"{KNEE}_angle": {0: 42, 10: 50, 40: 12, 80: 55},
            f"{ANKLE}_angle": {0: -10, 10: 6, 35: -14, 50: -18, 64: -38, 88: -16},
        },
        {},
    ),
    "stiff knee": ("level_walking", {f"{KNEE}_angle": {0: 8, 15: 20, 42: 8, 68: 18, 92: 8}}, {}),
    "stiff knee that yields in stance": (
        "level_walking",
        {f"{KNEE}_angle": {0: 6, 18: 38, 48: 8, 70: 14, 92: 5}},
        {},
    ),
    "locked knee": (
        "level_walking",
        {
            f"{KNEE}_angle": {0: 0.3, 20: -1.0, 45: -1.5, 72: 1.0},
            f"{KNEE}_moment": {0: 0.05, 20: 0.4, 45: 0.5, 64: -0.2, 92: 0.15},
        },
        {},
    ),
    "hyperextension": ("level_walking", _HYPEREXTENSION, {}),
    "hyperextension with a stiff swing": (
        "level_walking",
        _HYPEREXTENSION | {f"{KNEE}_angle": {0: -2, 15: -22, 42: -31, 60: -4, 76: 12}},
        {},
    ),
    "toe walking": (
        "level_walking",
        {
            f"{ANKLE}_angle": {0: -28, 12: -10, 32: -17, 46: -14, 62: -42, 85: -22},
            f"{KNEE}_moment": {0: 0.15, 18: 0.2, 40: 0.5, 60: -0.1, 94: 0.22},
            f"{ANKLE}_moment": {0: 0, 13: -1.5, 30: -0.8, 47: -1.1, 62: 0.01, 80: 0.01},
        },
        {},
    ),
    "early heel rise": (
        "level_walking",
        {
            f"{ANKLE}_angle": {0: -8, 10: 5, 30: -12, 60: -25, 82: -12},
            f"{ANKLE}_moment": {0: 0, 12: -1.6, 32: -0.7, 48: -0.6, 62: 0.01, 80: 0.01},
        },
        {},
    ),
    "drop foot": (
        "level_walking",
        {
            f"{HIP}_angle": {0: 32, 52: -8, 84: 52},
            f"{KNEE}_angle": {0: 10, 14: 14, 42: 4, 76: 82},
            f"{ANKLE}_angle": {0: -26, 8: -6, 48: 14, 70: -30, 88: -33},
        },
        {},
    ),
    "weak calf": (
        "level_walking",
        {
            f"{ANKLE}_angle": {0: 5, 6: -2, 30: 14, 58: 30, 72: 12, 88: 9},
            f"{ANKLE}_moment": {0: 0, 8: 0.2, 30: -0.05, 54: -0.25, 66: 0.01, 80: 0.01},
        },
        {},
    ),
    "ankle that lifts only in swing": (
        "level_walking",
        {f"{ANKLE}_angle": {0: 4, 10: -8, 45: -3, 58: -4, 76: 14}},
        {},
    ),
    "heel walking": (
        "level_walking",
        {
            f"{ANKLE}_angle": {0: 14, 12: 6, 45: 12, 66: 22},
            f"{ANKLE}_moment": {0: 0, 14: 0.35, 45: 0.25, 64: 0.01, 80: 0.01},
        },
        {},
    ),
    "rigid brace": ("level_walking", _RIGID, {}),
    "above-knee prosthesis": (
        "level_walking",
        {},
        {
            "ipsi": _RIGID
            | {
                f"{KNEE}_angle": {0: 0.5, 20: 0.2, 52: 0.4, 72: 68, 91: 0.6},
                f"{KNEE}_moment": {0: 0.02, 15: 0.25, 42: 0.55, 58: -0.1, 80: 0, 90: 0.2},
            },
            "lag": 45,
        },
    ),
    "hemiparesis": ("level_walking", {}, {"ipsi": _HYPEREXTENSION, "lag": 36, "stance": 68}),
    "hemiparesis, the other leg's cycle": (
        "level_walking",
        {},
        {"contra": _HYPEREXTENSION, "lag": 64, "stance": 68},
    ),
    "trunk far forward": (
        "level_walking",
        {f"{HIP}_moment": {0: -0.2, 15: -1.1, 45: -0.8, 64: 0.15, 92: -0.2}},
        {},
    ),
    "leaning back on the hip's ligaments": (
        "level_walking",
        {
            f"{HIP}_angle": {0: 12, 50: -24, 86: 16},
            f"{HIP}_moment": {0: -0.05, 14: 0.35, 50: 0.7, 72: 0.1, 92: -0.1},
        },
        {},
    ),
    "very slow": ("level_walking", {}, {"stance": 80, "size": 0.45, "effort": 0.4}),
    "shuffling": ("level_walking", {}, {"stance": 74, "size": 0.2, "effort": 0.4}),
    "body-weight support": ("level_walking", {}, {"weight": 0.3, "effort": 0.25}),
    "handrails": ("level_walking", {}, {"weight": 0.8, "effort": 0.6, "stance": 70}),
    "an undeclared load": ("level_walking", {}, {"weight": 1.5, "effort": 1.6}),
    "a heavy load": ("weighted_walk", {}, {"weight": 2.0, "effort": 2.0}),
    "backward": ("walk_backward", {}, {"backward": True}),
    "uphill": (
        "incline_walking",
        {
            f"{HIP}_angle": {0: 62, 54: -8, 92: 66},
            f"{KNEE}_angle": {0: 45, 10: 48, 48: 4, 78: 62},
            f"{ANKLE}_angle": {0: 12, 14: 20, 42: 20, 65: -20, 88: 12},
            f"{HIP}_moment": {0: -0.5, 12: -1.5, 54: 0.4, 90: -0.2},
        },
        {},
    ),
    "downhill": (
        "decline_walking",
        {
            f"{HIP}_angle": {0: 20, 14: 24, 50: 2, 78: 28},
            f"{KNEE}_angle": {0: 2, 16: 34, 38: 34, 70: 76, 96: 1},
            f"{ANKLE}_angle": {0: -3, 8: -14, 50: 18, 66: -2, 82: 4},
            f"{KNEE}_moment": {0: 0.2, 15: -1.4, 34: -0.6, 52: -0.9, 68: -0.05, 94: 0.25},
        },
        {},
    ),
    "stairs, one step at a time": (
        "stair_ascent",
        {
            f"{HIP}_angle": {0: 58, 40: 14, 66: 10, 92: 62},
            f"{KNEE}_angle": {0: 62, 42: 10, 66: 8, 90: 85},
            f"{ANKLE}_angle": {0: 12, 14: 18, 45: 2, 70: -5, 90: 12},
            f"{HIP}_moment": {0: -0.2, 16: -0.7, 55: 0.05, 80: 0.15},
            f"{KNEE}_moment": {0: 0, 18: -1.0, 48: 0.1, 76: 0.02},
        },
        {
            "contra": {
                f"{HIP}_angle": {0: 24, 30: 8, 62: 4, 90: 30},
                f"{KNEE}_angle": {0: 20, 25: 6, 62: 8, 88: 48},
            },
            "lag": 34,
            "stance": 72,
        },
    ),
    "running under a walking label": (
        "level_walking",
        {
            f"{HIP}_angle": {0: 38, 12: 35, 40: -8, 82: 50},
            f"{KNEE}_angle": {0: 16, 16: 44, 38: 15, 68: 96, 98: 14},
            f"{ANKLE}_angle": {0: 3, 19: 23, 42: -22, 90: 4},
            f"{HIP}_moment": {0: -0.6, 8: -1.4, 46: 0.8, 88: -1},
            f"{KNEE}_moment": {0: 0.3, 15: -2.5, 33: 0.1, 50: -0.25, 90: 0.6},
            f"{ANKLE}_moment": {0: 0, 20: -2.6, 37: 0, 70: 0.01},
        },
        {"stance": 36, "warp": False},
    ),
    "hopping": (
        "hop",
        {
            f"{HIP}_angle": {0: 20, 28: 35, 58: 12},
            f"{KNEE}_angle": {0: 18, 28: 58, 58: 10, 80: 22},
            f"{ANKLE}_angle": {0: -20, 28: 25, 60: -32},
            f"{KNEE}_moment": {0: 0, 28: -2.5, 58: 0.1},
            f"{ANKLE}_moment": {0: 0, 28: -3, 60: 0.01, 80: 0.01},
        },
        {"lag": 0},
    ),
    "deep squat": (
        "squat",
        _SQUAT,
        {"lag": 0, "standing": True},
    ),
    "squat under a heavy bar": (
        "squat",
        _SQUAT | {f"{HIP}_moment": {0: -0.2, 50: -4.5}, f"{KNEE}_moment": {0: 0.1, 50: -3.5}},
        {"lag": 0, "standing": True, "weight": 3},
    ),
    "squat on the heels": (
        "squat",
        _SQUAT | {f"{ANKLE}_moment": {0: -0.1, 50: 0.3}, f"{ANKLE}_angle": {0: 1, 50: 8}},
        {"lag": 0, "standing": True},
    ),
    "rising from a chair": ("sit_to_stand", _RISING, {"lag": 0, "standing": True, "span": 0.5}),
    "rising by the armrests, on one leg": (
        "sit_to_stand",
        _RISING,
        {
            "lag": 0,
            "standing": True,
            "span": 0.5,
            "weight": 0.5,
            "ipsi": {name: {0: 0.01, 20: -0.03, 50: 0.02} for name in _MOMENTS},
        },
    ),
    "sitting down": (
        "stand_to_sit",
        _SQUAT | {f"{ANKLE}_angle": {0: 0, 30: 16, 50: 4}},
        {"lag": 0, "standing": True, "span": 0.5},
    ),
    "jumping": (
        "jump",
        {
            f"{HIP}_angle": {0: 3, 28: 90, 45: 8, 60: 20, 72: 70},
            f"{KNEE}_angle": {0: 3, 30: 95, 45: 2, 60: 15, 70: 85},
            f"{ANKLE}_angle": {0: 0, 32: 30, 45: -45, 60: -25, 68: 28},
            f"{HIP}_moment": {0: 0, 30: -2.4, 45: 0.4, 58: 0, 68: -2.8},
            f"{KNEE}_moment": {0: 0, 34: -1.9, 45: 0.3, 58: 0, 67: -2.6},
            f"{ANKLE}_moment": {0: -0.2, 39: -1.7, 46: 0, 58: 0, 65: -1.9},
        },
        {"lag": 0, "standing": True, "cycle_s": 2.2},
    ),
    "standing still": ("balance_pose", {}, {"size": 0.02, "effort": 0.1, "standing": True}),
    "sprinting": (
        "run",
        {
            f"{HIP}_angle": {0: 42, 28: -22, 75: 85},
            f"{KNEE}_angle": {0: 28, 9: 45, 22: 18, 58: 140, 94: 20},
            f"{ANKLE}_angle": {0: -10, 9: 22, 26: -32, 75: 2},
            f"{HIP}_moment": {0: -2.5, 5: -4.2, 30: 4.2, 58: 0.3, 86: -4.4},
            f"{KNEE}_moment": {0: 0.8, 10: -3.6, 22: 0.3, 40: -1.1, 88: 2.1},
            f"{ANKLE}_moment": {0: 0, 11: -4, 22: 0, 70: 0.01},
        },
        {"stance": 22, "warp": False, "cycle_s": 0.45},
    ),
    "toddler": (
        "level_walking",
        {
            f"{HIP}_angle": {0: 38, 55: 6, 84: 55},
            f"{KNEE}_angle": {0: 20, 20: 26, 48: 22, 78: 72},
            f"{ANKLE}_angle": {0: -6, 45: 14, 68: -8, 85: 0},
        },
        {"effort": 0.3, "stance": 70, "cycle_s": 0.65},
    ),
    "prosthesis with no ankle in the model": (
        "level_walking",
        {},
        {"ipsi": {f"{ANKLE}_angle": {0: 0}, f"{ANKLE}_moment": {0: 0}}, "population": "TTA"},
    ),
    "prosthesis with a feeble ankle moment": (
        "level_walking",
        {},
        {"ipsi": _RIGID | {f"{ANKLE}_moment": {0: 0, 45: -0.06, 64: 0}}, "population": "TFA"},
    ),
    "flail ankle": (
        "level_walking",
        {f"{ANKLE}_moment": {0: 0, 10: 0.03, 48: -0.07, 64: 0.01, 80: 0.01}},
        {"population": "SCI"},
    ),
    "a walking frame": (
        "level_walking",
        _CROUCH,
        {"weight": 0.5, "effort": 0.3, "stance": 86, "size": 0.7, "cycle_s": 4},
    ),
    "crutches, with both feet together": (
        "level_walking",
        _RIGID | {f"{KNEE}_angle": {0: 4, 30: 2, 72: 6}, f"{HIP}_angle": {0: 35, 45: -10}},
        {"lag": 0, "weight": 0.65},
    ),
    "step-to gait": ("level_walking", {}, {"lag": 30, "stance": 76, "size": 0.7}),
    "stairs down, one step at a time": (
        "stair_descent",
        {
            f"{HIP}_angle": {0: 18, 15: 12, 60: 10, 85: 32},
            f"{KNEE}_angle": {0: 6, 15: 14, 60: 6, 82: 34},
            f"{ANKLE}_angle": {0: -28, 14: 6, 62: 5, 80: -4},
            f"{KNEE}_moment": {0: 0.1, 15: -0.3, 40: 0.2, 70: 0},
            f"{ANKLE}_moment": {0: 0, 10: -1.2, 35: -0.4, 55: -0.5, 64: 0, 80: 0.01},
        },
        {
            "contra": {
                f"{HIP}_angle": {0: 18, 25: 8, 62: 25, 80: 42},
                f"{KNEE}_angle": {0: 14, 28: 8, 62: 80, 72: 88},
                f"{ANKLE}_angle": {0: -6, 25: 5, 58: 32, 85: 0},
            },
            "lag": 32,
            "stance": 75,
        },
    ),
}


def _curve(knots, percent):
    x = np.array(list(knots), float)
    through = PchipInterpolator(np.r_[x - 100, x, x + 100], list(knots.values()) * 3)
    return through(percent % 100)


@dataclass(frozen=True)
class _Style:
    stance: float = 62
    size: float = 1
    effort: float = 1
    weight: float = 1
    backward: bool = False
    standing: bool = False
    warp: bool = True  # the curves were drawn for a stance of 62%
    span: float = 1  # how much of the curves a cycle covers


def _leg(curves, strides, rng, style):
    def drift(size):
        return 1 + size * np.sin(2 * np.pi * (rng.uniform(0.15, 0.4) * strides + rng.random()))

    stance = style.stance
    percent = (stance - 100 * strides if style.backward else 100 * strides) % 100
    warp = style.warp and not style.standing
    warped = np.interp(percent, [0, stance, 100], [0, 62, 100]) if warp else percent
    leg = {}
    for name, knots in curves.items():
        values = _curve(knots, warped) * drift(0.05)
        if name.endswith("angle"):
            leg[f"{name}_SIDE_rad"] = np.radians(values * style.size)
        else:
            leg[f"{name}_SIDE_Nm_kg"] = values * style.effort
    s = np.pi * np.clip(percent / stance, 0, 1) * (percent < stance)
    humps = 0.3 * (stance > 50)
    vertical = (np.sin(s) + humps * np.sin(3 * s)) * np.pi / (2 + 2 * humps / 3) * 100 / stance
    if style.standing:
        vertical = 1 + 0.1 * np.sin(percent * np.pi / 25)
    leg["grf_vertical_SIDE_BW"] = vertical = vertical * style.weight * drift(0.02) / 2
    leg["grf_anterior_SIDE_BW"] = -0.18 * drift(0.05) * min(style.effort, 2) * np.sin(2 * s)
    leg["grf_lateral_SIDE_BW"] = -0.04 * drift(0.08) * vertical
    return leg


def walker(
    task="level_walking",
    curves=None,
    *,
    population="AB",
    number=1,
    cycles=3,
    cycle_s=1.1,
    rate_hz=None,
    lag=50,
    ipsi=None,
    contra=None,
    **style,
):
    """One person's phase table, or with `rate_hz` time table. The other leg strikes at `lag`."""
    style, rng = _Style(**style), np.random.default_rng(number)
    if rate_hz:
        step, part = np.divmod(np.arange(0, cycles, 1 / (cycle_s * rate_hz)), 1)
    else:
        step, part = np.arange(cycles).repeat(len(PHASE)), np.tile(PHASE / 100, cycles)
    strides = step + part * style.span
    columns = {"step": step.astype(int), "time_s": (step + part) * cycle_s}
    if not rate_hz:
        columns["phase_ipsi"] = part * 100
    for side, own, delay in (("ipsi", ipsi, 0), ("contra", contra, lag)):
        leg = _leg(TYPICAL | (curves or {}) | (own or {}), strides - delay / 100, rng, style)
        columns |= {name.replace("SIDE", side): values for name, values in leg.items()}
    labels = {
        "subject": f"SIM_{population}{number:02d}",
        "task": task,
        "task_id": "trial",
        "task_info": "",
    }
    return pl.DataFrame(columns).with_columns(**{k: pl.lit(text) for k, text in labels.items()})


def unusual_walkers(**options):
    """One table of them all, and the name of each subject."""
    tables = [
        walker(task, curves, number=number, **own | options)
        for number, (task, curves, own) in enumerate(UNUSUAL.values(), 1)
    ]
    return pl.concat(tables), {t["subject"][0]: n for t, n in zip(tables, UNUSUAL, strict=True)}
