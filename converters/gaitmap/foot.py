"""What a foot sensor's own readings show: whether it is aligned, and where the foot turns."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import polars as pl

from locostd.frames.axes import foot_mirror
from locostd.numeric.arrays import Floats
from locostd.numeric.rotation import rotate_axes
from locostd.recording import Side, Span
from locostd.standard.frames import frame

from .clock import Clock
from .vocabulary import vocabulary

_LEFT, _UP = 1, 2  # y and z of the foot sensor frame


def vectors(rows: pl.DataFrame, channel: str, side: Side) -> Floats | None:
    """A channel along x, y and z, from sensor or body-frame columns; None if it is not there."""
    sensor, body = frame("foot_sensor"), frame("foot_body")
    if all(name in rows for name in sensor.columns(channel)):
        return rows[sensor.columns(channel)].to_numpy()
    if not all(name in rows for name in body.columns(channel)):
        return None
    mirrored = [rows[name].to_numpy() for name in body.columns(channel)]
    return np.column_stack(rotate_axes(mirrored, foot_mirror(side, channel).T))


def _complete(values: Floats | None) -> Floats:
    # Beyond this a value is no reading, and its square would overflow.
    return np.empty((0, 3)) if values is None else values[(np.abs(values) < 1e30).all(axis=1)]


def _up(acc: Floats | None) -> Floats | None:
    """The median is the foot flat on the ground, where it spends most of its time."""
    if not len(acc := _complete(acc)) or not (median := np.median(acc, axis=0)).any():
        return None
    return np.asarray(median / np.linalg.norm(median))


def misalignment(
    acc: Floats | None, gyr: Floats | None, cycles: Floats, swings_forward: bool
) -> str | None:
    """Why these readings are not in the foot sensor frame, as a clause; None if they fit it."""
    limits = vocabulary().alignment
    if acc is not None:
        if (up := _up(acc)) is None:
            return "its acceleration shows no gravity"
        if (tilt := np.degrees(np.arccos(up[_UP]))) > limits.tilt_deg:
            return f"gravity is {tilt:.0f}° from its z axis"
    fast = _complete(gyr)
    fast = fast[np.linalg.norm(fast, axis=1) > limits.swinging_deg_s]
    if gyr is None or len(fast) < 3:
        return None
    axis = np.linalg.eigh(fast.T @ fast)[1][:, -1]
    if (off := np.degrees(np.arccos(min(1, abs(axis[_LEFT]))))) > limits.swing_axis_deg:
        return f"the foot swings about an axis {off:.0f}° from its y axis"
    late = cycles[:, :1] + np.diff(cycles) * np.linspace(*limits.late_swing, 9)
    rows = late[((late >= 0) & (late < len(gyr))).all(axis=1)].astype(int)
    # About y, which points left, a positive turn lowers the toes.
    if swings_forward and len(rows) and (gyr[rows, _LEFT].sum(axis=1) > 0).mean() > 0.5:
        return "its x axis points backward, going by the swing before each contact"
    return None


def _heading_change_deg(gyr_deg_s: Floats, time_s: Floats, up: Floats) -> float:
    """How far the foot has turned about the vertical when it lands again as it landed before."""
    from scipy.spatial.transform import Rotation

    steps_deg = (gyr_deg_s[1:] + gyr_deg_s[:-1]) / 2 * np.diff(time_s)[:, None]
    if not len(steps_deg) or len(_complete(steps_deg)) < len(steps_deg):
        return np.nan
    turns = Rotation.from_rotvec(steps_deg, degrees=True)
    while len(turns) > 1:
        if len(turns) % 2:
            turns = Rotation.concatenate([turns, Rotation.identity()])
        turns = turns[::2] * turns[1::2]
    whole = turns.as_rotvec(degrees=True)[0]
    # At a contact the toes are raised, so only what is about the foot's own y is left out.
    side = np.eye(3)[_LEFT] - up * up[_LEFT]
    side /= np.linalg.norm(side) or 1
    return float(np.linalg.norm(whole - side * (whole @ side)))


def spans(
    cycles: Floats,
    side: Side,
    clock: Clock,
    acc: Floats | None,
    gyr: Floats | None,
    max_turn_deg: float | None,
) -> Iterator[Span]:
    """Each cycle in seconds. One that is no cycle of straight gait carries the reason."""
    limits, rows = vocabulary().cycles, len(clock.time_s)
    up = _up(acc)
    usual = float(np.median(np.diff(cycles))) if len(cycles) else 0
    for first, last in cycles:
        reason = None
        if not 0 <= first < last <= rows - 1:
            reason = (
                "it is not within the sensor data"
                if first < last
                else "its contacts are out of order"
            )
            yield Span(side, first / clock.rate_hz, last / clock.rate_hz, reason)
            continue
        part = slice(int(first), int(np.ceil(last)) + 1)
        time_s = clock.time_s[part]
        if gyr is not None:
            turn = _heading_change_deg(gyr[part], time_s, np.eye(3)[_UP] if up is None else up)
            if turn > (max_turn_deg or limits.turn_deg):
                reason = f"it spans a turn of about {round(turn / 5) * 5}°"
        if reason is None and last - first > limits.longest_ratio * usual:
            reason = (
                f"it lasts {(last - first) / usual:.1f} times as long as the foot's usual cycle"
            )
        start_s, end_s = np.interp([first, last], np.arange(part.start, part.stop), time_s)
        yield Span(side, float(start_s), float(end_s), reason)
