"""The model's angles, moments and powers as Signals."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from locostd.numeric.arrays import Floats
from locostd.recording import Side, Signal
from locostd.recording.sides import SIDES
from locostd.standard.units import unit_factor

from .capture import Point
from .options import ModelOptions, Output, parse_output
from .person import Person, without_zero_fill
from .units import checked_unit, peak
from .vocabulary import vocabulary


@dataclass(frozen=True, eq=False)
class Curve:
    """An output that the file holds, before its unit is settled."""

    output: Output
    side: Side
    label: str
    point: Point
    values: Floats


def _labels(output: Output, options: ModelOptions) -> list[tuple[Side, str]]:
    return [(s, vocabulary().label(s, output.name) + options.label_suffix) for s in SIDES]


def _wanted(options: ModelOptions) -> list[tuple[Output, Side, str]]:
    """Every output to look for, with its side and label. The user's come last, and so win."""
    pairs = [*vocabulary().outputs.items(), *options.outputs.items()]
    outputs = [parse_output(source, target) for source, target in pairs]
    return [(output, *sided) for output in outputs for sided in _labels(output, options)]


def output_labels(options: ModelOptions) -> set[str]:
    return {label for _, _, label in _wanted(options)}


def _joint_power(person: Person, values: Floats) -> Floats:
    """Power is one number, in Z, unless Nexus was told to split it into three components."""
    x, y, z = values.T
    if not np.nan_to_num(values[:, :2]).any() or np.array_equal(x, z, equal_nan=True):
        return np.array(z)
    person.note("Joint powers have three components in the file, and were summed.")
    return np.array(x + y + z)


def find_curves(person: Person, options: ModelOptions) -> list[Curve]:
    wanted = _wanted(options)
    points = {label: person.find(label) for label in dict.fromkeys(w[2] for w in wanted)}
    chosen = [parse_output(source, target) for source, target in options.outputs.items()]
    for output in chosen:
        labels = [label for _, label in _labels(output, options)]
        if not any(points[label] for label in labels) and any(points.values()):
            person.note(f"The option outputs names {' and '.join(labels)}: neither has data.")

    curves: dict[tuple[str, Side], Curve] = {}
    for output, side, label in wanted:
        if (point := points[label]) is None:
            continue
        if output.kind == "angle":
            values = without_zero_fill(point.values)[:, output.component]
        elif output.kind == "power" and output not in chosen:
            values = _joint_power(person, point.values)
        else:
            values = point.values[:, output.component]
        # A component that is zero throughout is one that the model does not compute.
        if np.nan_to_num(values).any():
            source = f"{label}.{'XYZ'[output.component]}"
            curves[output.quantity.name, side] = Curve(output, side, source, point, values)
    return list(curves.values())


def _ankle_leads(curves: Sequence[Curve]) -> bool:
    """A sign of load that needs no unit: without one, the ankle does far less than the hip."""
    ankle, hip = (
        peak([curve.values for curve in curves if curve.output.quantity.motion == motion])
        for motion in ("ankle_dorsiflexion", "hip_flexion")
    )
    return 0 < hip * vocabulary().limits.loaded_ankle_share < ankle


def to_signals(
    person: Person, curves: Sequence[Curve], options: ModelOptions, *, loaded: bool
) -> list[Signal]:
    units = {}
    for kind in dict.fromkeys(curve.output.kind for curve in curves):
        alike = [curve for curve in curves if curve.output.kind == kind]
        # Angles against the lab grow without limit as a person turns.
        joints = [c for c in alike if c.output.quantity.family.startswith("joint")] or alike
        units[kind] = options.stated_unit(kind) or checked_unit(
            person.capture,
            kind,
            [curve.point for curve in alike],
            [curve.values for curve in joints],
            loaded=loaded or _ankle_leads(alike),
        )
    time_s = person.capture.time_s
    signals = [
        Signal(
            c.output.quantity.name,
            c.side,
            units[c.output.kind],
            time_s,
            np.ascontiguousarray(c.values),
            c.label,
            c.output.sign,
        )
        for c in curves
    ]
    return _without_turns(person, signals, [curve.output for curve in curves])


def _without_turns(person: Person, signals: list[Signal], outputs: list[Output]) -> list[Signal]:
    """Blank the angles that are taken against the lab where the person faces another way.

    The model fixes one direction of progression for a whole trial. After a quarter turn its
    pelvic tilt is the obliquity, and after a half turn it has the opposite sign.
    """
    limit_deg = vocabulary().limits.turned_deg
    time_s = person.capture.time_s
    turned = np.zeros(len(time_s), dtype=bool)
    for signal in signals:
        if signal.quantity == "pelvis_transverse_angle":
            turned |= np.abs(signal.values) * unit_factor(signal.unit, "deg") > limit_deg
    if not turned.any():
        return signals
    person.note(
        f"Pelvis, trunk and foot angles are NaN in {turned.sum()} frames between"
        f" {time_s[turned][0]:.2f} s and {time_s[turned][-1]:.2f} s, where the person has turned"
        f" more than {limit_deg:g}° from the direction that the model measures them against."
    )
    return [
        signal
        if output.quantity.family.startswith("joint") or output.kind != "angle"
        else replace(signal, values=np.where(turned, np.nan, signal.values))
        for signal, output in zip(signals, outputs, strict=True)
    ]
