"""The force plates among the Devices."""

from __future__ import annotations

import numpy as np

from locostd.recording import Change
from locostd.standard.units import unit_factor

from ..vicon.capture import Plate
from ..vicon.ground import load_direction, without_offset
from ..vicon.units import known_unit
from .series import Group, Series


def _device(group: Group) -> str:
    """`AMTI #1 - Force` and `AMTI #1 - CoP` are one device."""
    return group.name.rpartition("-")[0].strip().lower()


def read_plates(series: Series, length_unit: str) -> tuple[list[Plate], list[Change]]:
    """Nexus exports the foot's push on each plate, and the centre of pressure, in lab axes."""
    plates, changes = [], []
    number = 0
    for index, group in enumerate(series.groups):
        push = group.vectors("F")
        # Nexus can add the sum of all plates as a further device.
        if push is None or "combined" in group.name.lower():
            continue
        number += 1
        if {known_unit(group.units[f"F{axis}"]) for axis in "XYZ"} != {"N"}:
            detail = f"Force plate {number} was left out, because its forces are not in N."
            changes.append(Change(kind="note", detail=detail))
            continue
        if not np.nan_to_num(push).any():
            continue
        load = load_direction([push**3])
        force = without_offset(-push, push @ load)
        if load.sum() > 0:
            # The plate's own axes, in which z is down, or a sign that someone changed.
            force = -force * np.abs(load)
            detail = (
                f"Force plate {number} is not exported as Nexus does in lab axes, where the load"
                " is negative. Only its vertical force is used."
            )
            changes.append(Change(kind="note", detail=detail))
            plates.append(Plate(number, force, None))
            continue

        cop = None
        for other in series.groups[index : index + 3]:
            unit = known_unit(other.units.get("CX", ""))
            if _device(other) == _device(group) and unit in ("mm", "m"):
                found = other.vectors("C")
                cop = None if found is None else found * unit_factor(unit, length_unit)
                break
        plates.append(Plate(number, force, cop))
    return plates, changes
