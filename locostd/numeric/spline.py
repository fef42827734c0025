"""The cubic spline with not-a-knot ends, for many channels at once."""

from __future__ import annotations

import numpy as np

from locostd.numeric.arrays import Floats

# A sample's pull on the spline at least halves with each knot between them, and falls to 0.27
# where the knots are even. This far from a cut, the spline cannot tell that it was cut.
MARGIN_SAMPLES = 64
FEWEST_KNOTS = 4


def _slopes(widths: Floats, secants: Floats) -> Floats:
    """The spline's slope at each knot: one tridiagonal solve for all channels.

    Each equation is scaled so that the matrix is symmetric and positive definite, which spares
    LAPACK the pivoting.
    """
    from scipy.linalg.lapack import dptsv

    inverse = 1 / widths
    diagonal = np.empty(widths.size + 1)
    diagonal[1:-1] = 2 * (inverse[:-1] + inverse[1:])
    right = np.empty((len(secants), diagonal.size))
    weighted = secants * (3 * inverse)
    np.add(weighted[:, :-1], weighted[:, 1:], out=right[:, 1:-1])
    for end, inner in ((0, 1), (-1, -2)):
        near, far = float(widths[end]), float(widths[inner])
        both = near + far
        diagonal[end] = far / (near * both)
        right[:, end] = secants[:, end] * ((near + 2 * both) * far / (near * both * both))
        right[:, end] += secants[:, inner] * (near / (both * both))
    *_, solved, failed = dptsv(diagonal, inverse, right.T, True, True, True)
    if failed:
        raise ValueError("The timestamps are too uneven for a spline.")
    slopes: Floats = solved.T
    return slopes


def evaluate(knots_s: Floats, values: Floats, time_s: Floats, *, cubic: bool) -> Floats:
    """`values`, as (channels, knots), at times within the knots. Linear with too few knots."""
    if knots_s.size == 1:
        return np.repeat(values, time_s.size, axis=1)
    # For sorted times, `interp` finds the intervals several times faster than `searchsorted`.
    left = np.interp(time_s, knots_s, np.arange(knots_s.size, dtype=np.float64)).astype(np.intp)
    np.minimum(left, knots_s.size - 2, out=left)
    widths = knots_s[1:] - knots_s[:-1]
    width = widths[left]
    ahead = (time_s - knots_s[left]) / width
    behind = 1 - ahead

    def term(source: Floats, at: np.typing.NDArray[np.intp], weight: Floats) -> Floats:
        taken = source.take(at, axis=1, mode="clip")
        taken *= weight
        return taken

    right = left + 1
    rises = values[:, 1:] - values[:, :-1]
    # Weighting the rise, not both ends, keeps a constant signal exactly constant.
    result = values.take(left, axis=1, mode="clip")
    if not cubic or knots_s.size < FEWEST_KNOTS:
        result += term(rises, left, ahead)
        return result
    result += term(rises, left, ahead * ahead * (1 + 2 * behind))
    rises *= 1 / widths
    slopes = _slopes(widths, rises)
    bend = width * ahead * behind
    result += term(slopes, left, bend * behind)
    result -= term(slopes, right, bend * ahead)
    return result
