"""What the label of a time channel says."""

from __future__ import annotations

from dataclasses import dataclass

from .vocabulary import plain, vocabulary


@dataclass(frozen=True)
class TimeUnit:
    """`steps` tells intervals from points in time, and is None where the label does not say."""

    scale: str
    steps: bool | None

    @property
    def per_second(self) -> int:
        return vocabulary().time_units[self.scale].per_second

    def label(self, beside: TimeUnit) -> str:
        """The shortest label that gives this unit to a channel that is labelled `beside`."""
        if bool(self.steps) == bool(beside.steps):
            return self.scale
        return f"{'delta' if self.steps else 'relative'}_{self.scale}"


def parse_time_unit(label: str, encoding: str = "") -> TimeUnit | None:
    """Read a label such as `time_delta_ms`, or `ms` with the encoding `difference`."""
    known = vocabulary()
    words = set(plain(label).split("_"))
    scales = [name for name, scale in known.time_units.items() if words & set(scale.words)]
    if len(scales) != 1:
        return None
    for said in (words, set(plain(encoding).split("_"))):
        if said & {*known.time_steps, *known.time_points}:
            return TimeUnit(scales[0], bool(said & set(known.time_steps)))
    return TimeUnit(scales[0], None)
