"""Joint angles and moments: their unit, the knee's sign, and coordinates that were locked."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Literal

import numpy as np

from locostd.errors import MissingOptionError, SourceError
from locostd.numeric.arrays import Floats
from locostd.recording import Change, Side, Signal
from locostd.standard.units import unit_factor

from .descriptions import BodyModel
from .options import OpenSimOptions
from .storage import Storage
from .vocabulary import joint_columns, vocabulary

AngleUnit = Literal["deg", "rad"]

_WORDS = {"deg": "degrees", "rad": "radians"}


def _finite(values: Floats) -> Floats:
    return values[np.isfinite(values)]


def angle_unit(motion: Storage, options: OpenSimOptions, log: list[Change]) -> AngleUnit:
    """The header's unit, checked against the size of the angles."""
    if options.angle_unit:
        return options.angle_unit
    limits = vocabulary().limits
    angles = [_finite(motion.columns[column.name]) for column in joint_columns(motion.header.names)]
    # Lost tracking can wind a joint far round for part of a trial, so its extremes tell nothing.
    size = max((np.quantile(np.abs(a), limits.sound_share) for a in angles if a.size), default=0.0)
    peak = max((np.abs(a).max() for a in angles if a.size), default=0.0)
    shown: AngleUnit | None = None
    if size > limits.smallest_deg:
        shown = "deg"
    elif 0 < peak < limits.largest_rad:
        shown = "rad"
    claimed: AngleUnit | None = None
    if motion.header.in_degrees is not None:
        claimed = "deg" if motion.header.in_degrees else "rad"
    if claimed and shown in (claimed, None):
        return claimed
    if shown and not claimed:
        detail = (
            f"{motion.path.name} does not state its unit. Its joint angles reach {peak:.3g}, which"
            f" can only be {_WORDS[shown]}."
        )
        log.append(Change(kind="note", detail=detail))
        return shown
    said = f"says that angles are in {_WORDS[claimed]}" if claimed else "gives no unit for angles"
    raise MissingOptionError(
        motion.path,
        f"The header {said}, and the joint angles reach {peak:.3g}. Say which unit they are in.",
        option="angle_unit",
        example=shown or "deg",
    )


def _bends_toward(knee_rad: Floats) -> int | None:
    """The one direction in which the knee passes what it could do backward."""
    limits, knee_rad = vocabulary().limits, _finite(knee_rad)
    far = {s: np.sum(s * knee_rad > math.radians(limits.backward_knee_deg)) for s in (1, -1)}
    for sign in far:
        if far[sign] > max(limits.decisive_share * knee_rad.size, limits.outnumbered * far[-sign]):
            return sign
    return None


def knee_signs(
    motion: Storage,
    unit: AngleUnit,
    models: Sequence[BodyModel],
    options: OpenSimOptions,
    log: list[Change],
) -> dict[Side, int]:
    """The sign of each knee's flexion: from the option, else the model, else anatomy."""
    shown = {
        column.side: _bends_toward(motion.columns[column.name] * unit_factor(unit, "rad"))
        for column in joint_columns(motion.header.names)
        if column.motion == "knee_flexion"
    }
    families = {sign: name for name, sign in vocabulary().models.items()}
    limit_deg = vocabulary().limits.backward_knee_deg
    names = [model.path.name for model in models]
    signs, details = {}, {}
    for side, anatomy in shown.items():
        modelled = {m.knee_signs[side]: m.path.name for m in models if side in m.knee_signs}
        if options.model:
            sign, source = int(vocabulary().models[options.model]), f"model={options.model}"
        elif len(modelled) == 1:
            sign, source = modelled.popitem()
        elif decided := anatomy or next(filter(None, shown.values()), None):
            sign, source = decided, f"anatomy: no knee bends {limit_deg:g}° backward"
        else:
            raise MissingOptionError(
                motion.path,
                "The file does not say whether knee flexion is negative (model=gait2392) or"
                " positive (model=rajagopal, also OpenCap), and the knee's motion does not settle"
                " it. Put the .osim beside the files, or name the model.",
                option="model",
                example="rajagopal",
            )
        if anatomy == -sign:
            raise MissingOptionError(
                motion.path,
                f"By {source}, the {side} knee would bend more than {limit_deg:g}° backward, so the"
                " motion comes from another model.",
                option="model",
                example=families[-1 if sign > 0 else 1],
            )
        signs[side] = sign
        detail = f"Knee flexion is {'positive' if sign > 0 else 'negative'} here, by {source}."
        details[detail] = "sign" if options.model or source in names else "note"
    log += [
        Change(kind=k, detail=text, variable="knee_flexion_angle") for text, k in details.items()
    ]
    return signs


def is_locked(angle_rad: Floats) -> bool:
    known = _finite(angle_rad)
    return known.size == 0 or math.degrees(np.ptp(known)) < vocabulary().limits.locked_deg


def joint_signals(
    file: Storage,
    measurement: Literal["angle", "moment"],
    unit: str,
    knees: Mapping[Side, int],
    log: list[Change],
) -> list[Signal]:
    signals, left_out = [], []
    for column in joint_columns(file.header.names, "_moment" if measurement == "moment" else ""):
        values, sign = file.columns[column.name], column.sign
        if column.motion == "knee_flexion":
            if column.side not in knees:
                raise SourceError(
                    file.path,
                    f"The kinematics have no {column.side} knee, so its moment's sign is unknown.",
                    fix="Give the kinematics from which these moments were computed.",
                )
            sign = 1 if knees[column.side] > 0 else -1
        if is_locked(values * unit_factor("deg" if unit == "deg" else "rad", "rad")):
            left_out.append(column.name)
            continue
        quantity = f"{column.motion}_{measurement}"
        signals.append(Signal(quantity, column.side, unit, file.time_s, values, column.name, sign))
    if left_out:
        detail = f"Left out because they never change, as when locked: {', '.join(left_out)}."
        log.append(Change(kind="omit", detail=detail, count=len(left_out)))
    unsettled = vocabulary().unsettled
    if names := [s.source_name for s in signals if s.quantity.removesuffix("_angle") in unsettled]:
        detail = (
            f"Models differ in the sign of {', '.join(names)}. They were taken as positive toward"
            " adduction and internal rotation on both legs: check that against your model."
        )
        log.append(Change(kind="note", detail=detail))
    return signals
