"""A recording's signals, as one matrix for each clock and kind."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from locostd.cycles.settings import settings
from locostd.numeric import interpolate
from locostd.numeric.arrays import Floats
from locostd.recording import Side
from locostd.standard.units import unit_factor, units
from locostd.standard.variables import Quantity, find_quantity

# What decides how a signal is filtered, interpolated and blanked.
Kind = Literal["motion", "kinetics", "force", "pressure"]
_KINDS: dict[str, Kind] = {"force": "force", "moment": "kinetics", "power": "kinetics"}

cached_factor = lru_cache(maxsize=1024)(unit_factor)


@dataclass(frozen=True, eq=False)
class Channel:
    quantity: Quantity
    side: Side | None
    unit: str
    kind: Kind

    @property
    def key(self) -> tuple[str, Side | None]:
        return self.quantity.name, self.side


@dataclass(eq=False)
class Bank:
    """Channels of one kind on one clock. `values` is (channels, samples), and our own copy."""

    kind: Kind
    channels: list[Channel]
    time_s: Floats
    values: Floats
    step_s: float
    gap_s: float

    def rows(self, side: Side | None) -> list[int]:
        return [row for row, channel in enumerate(self.channels) if channel.side == side]

    def at(self, time_s: Floats, values: Floats | None = None) -> Floats:
        """The channels, or `values` on the same clock, at other times."""
        values = self.values if values is None else values
        if time_s is self.time_s:
            return values
        # A spline would swing below zero around the sharp onset of a force.
        straight = self.kind in ("force", "pressure")
        return interpolate(
            self.time_s,
            values.T,
            time_s,
            max_step_s=self.gap_s,
            kind="linear" if straight else "cubic",
        ).T


@dataclass(frozen=True, eq=False)
class Track:
    """One row of a bank."""

    bank: Bank
    channel: Channel
    values: Floats

    @property
    def time_s(self) -> Floats:
        return self.bank.time_s

    def factor_to(self, unit: str, mass_kg: float | None) -> float:
        """For comparing with a threshold only, because a nominal mass stands in for none."""
        return cached_factor(self.channel.unit, unit, mass_kg or settings().nominal_mass_kg)


def find_track(banks: Sequence[Bank], quantity: str, side: Side | None) -> Track | None:
    for bank in banks:
        for row, channel in enumerate(bank.channels):
            if channel.side == side and channel.quantity.name == quantity:
                return Track(bank, channel, bank.values[row])
    return None


@lru_cache(maxsize=4096)
def channel_of(name: str, side: Side | None, unit: str) -> Channel:
    quantity = find_quantity(name)
    assert quantity is not None  # `Signal` has checked it
    kind = _KINDS.get(units().units[unit].dimension, "motion")
    return Channel(quantity, side, unit, "pressure" if name.startswith("cop_") else kind)
