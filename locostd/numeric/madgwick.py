"""Madgwick's orientation filter for an accelerometer and a gyroscope.

Madgwick, Harrison and Vaidyanathan (2011), Estimation of IMU and MARG orientation using a
gradient descent algorithm, doi:10.1109/ICORR.2011.5975346.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import cache

import numpy as np

from locostd.numeric.arrays import Floats

_Axes = tuple[Floats, ...]


def _filter(acc: _Axes, gyr: _Axes, step_s: float, beta: float, out: Floats) -> None:
    (acc_x, acc_y, acc_z), (gyr_x, gyr_y, gyr_z) = acc, gyr
    x, y, z, w = out[0, 0], out[1, 0], out[2, 0], out[3, 0]
    half_turn = 0.5 * step_s * math.pi / 180
    for i in range(len(acc_x)):
        # The gyroscope turns q by half of the product q * (0, omega), times the step.
        gx, gy, gz = gyr_x[i] * half_turn, gyr_y[i] * half_turn, gyr_z[i] * half_turn
        dx = w * gx + y * gz - z * gy
        dy = w * gy + z * gx - x * gz
        dz = w * gz + x * gy - y * gx
        dw = -(x * gx + y * gy + z * gz)

        size = math.sqrt(acc_x[i] ** 2 + acc_y[i] ** 2 + acc_z[i] ** 2)
        if size > 0:
            # Where q puts gravity in the sensor frame, less where it was measured.
            fx = 2 * (x * z - w * y) - acc_x[i] / size
            fy = 2 * (w * x + y * z) - acc_y[i] / size
            fz = 1 - 2 * (x * x + y * y) - acc_z[i] / size
            # That error's gradient, of which only the direction counts.
            sx = z * fx + w * fy - 2 * x * fz
            sy = z * fy - w * fx - 2 * y * fz
            sz = x * fx + y * fy
            sw = x * fy - y * fx
            slope = math.sqrt(sx * sx + sy * sy + sz * sz + sw * sw)
            if slope > 0:
                gain = beta * step_s / slope
                dx, dy, dz, dw = dx - gain * sx, dy - gain * sy, dz - gain * sz, dw - gain * sw

        x, y, z, w = x + dx, y + dy, z + dz, w + dw
        scale = 1 / math.sqrt(x * x + y * y + z * z + w * w)
        x, y, z, w = x * scale, y * scale, z * scale, w * scale
        out[0, i + 1], out[1, i + 1], out[2, i + 1], out[3, i + 1] = x, y, z, w


@cache
def _compiled() -> Callable[[_Axes, _Axes, float, float, Floats], None]:
    import numba

    compiled: Callable[[_Axes, _Axes, float, float, Floats], None]
    try:
        compiled = numba.njit(cache=True, nogil=True, error_model="numpy")(_filter)
    except RuntimeError:  # no writable folder for the cache
        compiled = numba.njit(nogil=True, error_model="numpy")(_filter)
    return compiled


def _read_only(axes: Sequence[Floats]) -> _Axes:
    """One array type for every caller, so that the filter is compiled once."""
    views = tuple(np.ascontiguousarray(axis, dtype=np.float64).view() for axis in axes)
    for view in views:
        view.flags.writeable = False
    return views


def madgwick(
    acc: Sequence[Floats], gyr_deg_s: Sequence[Floats], rate_hz: float, beta: float, initial: Floats
) -> Floats:
    """The n + 1 sensor-to-global quaternions of n samples, given as three arrays per sensor.

    A sample without acceleration gets no correction. After one without angular velocity the
    orientation is unknown, and NaN.
    """
    if len(acc) != 3 or len(gyr_deg_s) != 3 or len({len(a) for a in (*acc, *gyr_deg_s)}) != 1:
        raise ValueError("Each sensor needs three axes, all of one length.")
    out = np.empty((4, len(acc[0]) + 1))
    out[:, 0] = initial
    _compiled()(_read_only(acc), _read_only(gyr_deg_s), 1 / float(rate_hz), float(beta), out)
    return out.T
