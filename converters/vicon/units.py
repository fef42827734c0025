"""Settle the unit of a kind of model output, and hold it against what the numbers can be."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from locostd.errors import MissingOptionError
from locostd.numeric.arrays import Floats
from locostd.standard.units import unit_factor, unit_name

from .capture import Capture, Point
from .vocabulary import vocabulary


def known_unit(text: str) -> str | None:
    try:
        return unit_name(text.replace(",", ".").replace("mm.N", "Nmm"))
    except ValueError:
        return None


def declared_unit(capture: Capture, kind: str, points: Sequence[Point]) -> str | None:
    """What the file's own unit means in the model's outputs. None if it is unknown or mixed."""
    rule = vocabulary().units[kind]
    texts = {point.unit or capture.units.get(kind, "") for point in points}
    meant = {rule.means.get(known_unit(text) or "") if text else rule.usual for text in texts}
    return meant.pop() if len(meant) == 1 else None


def peak(curves: Sequence[Floats]) -> float:
    """The size of the largest values in any of the curves."""
    sizes = [np.abs(curve[np.isfinite(curve)]) for curve in curves]
    fraction = vocabulary().limits.peak_percentile / 100
    return max((float(np.sort(s)[int(fraction * len(s))]) for s in sizes if len(s)), default=0.0)


def checked_unit(
    capture: Capture, kind: str, points: Sequence[Point], curves: Sequence[Floats], *, loaded: bool
) -> str:
    """The file's unit, unless the curves cannot be in it. `loaded`: a leg bore weight in them."""
    rule = vocabulary().units[kind]
    low, high = rule.peak
    if loaded:
        low = max(low, rule.least_when_loaded)
    # One stance on a plate may be a tiny part of a long trial, so the lower limit takes the most.
    size, most = peak(curves), max(float(np.nanmax(np.abs(curve))) for curve in curves)

    def fits(unit: str) -> bool:
        factor = unit_factor(unit, rule.peak_unit)
        return low <= most * factor and size * factor <= high

    unit = declared_unit(capture, kind, points)
    if unit and fits(unit):
        return unit
    cause = (
        f"The {kind}s reach {size:.3g}, which cannot be {unit.replace('_', '/')}"
        " as Plug-in Gait and CGM write them. Look up the unit in the software that made the file."
        if unit
        else f"The file gives its {kind}s in a unit that Plug-in Gait and CGM do not write."
    )
    example = next(filter(fits, rule.means.values()), rule.usual.removesuffix("_kg"))
    raise MissingOptionError(capture.path, cause, option=f"{kind}_unit", example=example)
