"""Sample the banks at a table's times, and name the columns as ipsi and contra."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cache, lru_cache

import numpy as np
from numpy.typing import NDArray

from locostd.cycles.banks import Bank, Channel
from locostd.cycles.kinetics import Support
from locostd.numeric.arrays import Floats
from locostd.recording import Side
from locostd.recording.sides import OTHER_SIDE, SIDES
from locostd.standard.variables import Variable, variables

Samples = dict[Channel, Floats]


def sample(
    banks: Sequence[Bank],
    time_s: Floats,
    support: Mapping[Side, Support],
    inside_s: Floats | None = None,
) -> Samples:
    """Every channel at `time_s`, without the kinetics that were not measured.

    A strike ends one cycle and starts the next, and only one of them may be on a plate.
    `inside_s` is `time_s` with such times moved a little into the cycle that they are asked for.
    """
    inside_s = time_s if inside_s is None else inside_s
    samples: Samples = {}
    for bank in banks:
        values = bank.at(time_s)
        if bank.kind != "motion":
            values = values.copy() if values is bank.values else values
            for side, known in support.items():
                rows = np.array(bank.rows(side), dtype=np.intp)[:, None]
                if known.loaded is not None and bank.kind != "kinetics":
                    # The force rises from the last unloaded sample, not from the first loaded.
                    ramp_s = bank.step_s * (1 - 1e-6) if bank.time_s.size > 1 else 0.0
                    unloaded = np.flatnonzero(~known.loaded.contain(time_s, ramp_s))
                    values[rows, unloaded] = 0.0 if bank.kind == "force" else np.nan
                measured = known.moments if bank.kind == "kinetics" else known.forces
                if measured is not None:
                    values[rows, np.flatnonzero(~measured.contain(inside_s))] = np.nan
        samples.update(zip(bank.channels, values, strict=True))
    return samples


@cache
def _places() -> dict[str, int]:
    return {name: place for place, name in enumerate(variables())}


@lru_cache(maxsize=256)
def _layout(channels: tuple[Channel, ...], ipsi: Side) -> dict[str, tuple[Channel, bool]]:
    """Each column's channel when `ipsi` is the reference leg, and whether it is mirrored."""
    layout = {}
    # Of a midline signal's copies, the last written wins: the ipsi leg's own, if there is one.
    for side in (OTHER_SIDE[ipsi], None, ipsi):
        for channel in (channel for channel in channels if channel.side == side):
            quantity = channel.quantity
            if quantity.sided:
                name = Variable(quantity.name, "ipsi" if side == ipsi else "contra", channel.unit)
                layout[str(name)] = (channel, False)
            else:
                mirrored = quantity.mirrored and (side or "right") != ipsi
                layout[str(Variable(quantity.name, None, channel.unit))] = (channel, mirrored)
    return layout


def in_standard_order(columns: Mapping[str, Floats]) -> dict[str, Floats]:
    places = _places()
    names = sorted(columns, key=lambda name: (places.get(name, len(places)), name))
    return {name: columns[name] for name in names}


def columns_for(samples: Samples, ipsi: Side) -> dict[str, Floats]:
    return {
        name: -samples[channel] if mirrored else samples[channel]
        for name, (channel, mirrored) in _layout(tuple(samples), ipsi).items()
    }


def columns_by_row(samples: Samples, is_left: NDArray[np.bool_]) -> dict[str, Floats]:
    """The columns where each row has its own reference leg."""
    if is_left.all() or not is_left.any():
        return columns_for(samples, "left" if is_left[0] else "right")
    right, left = (columns_for(samples, side) for side in SIDES)
    return {
        name: values
        if values is right.get(name) is left.get(name)
        else np.where(is_left, left.get(name, np.nan), right.get(name, np.nan))
        for name, values in (right | left).items()
    }
