"""gaitmap's words and this converter's limits, from the YAML file beside this one."""

from __future__ import annotations

import re
from functools import cache
from pathlib import Path

from locostd.recording import Side
from locostd.standard.loading import Model, load_schema


class Clock(Model):
    plausible_hz: tuple[float, float]
    rate_tolerance: float
    gap_steps: float


class Alignment(Model):
    tilt_deg: float
    swinging_deg_s: float
    swing_axis_deg: float
    late_swing: tuple[float, float]
    other_swings: tuple[str, ...]


class Cycles(Model):
    turn_deg: float
    longest_ratio: float


class Vocabulary(Model):
    sides: dict[Side, tuple[str, ...]]
    first_columns: tuple[str, ...]
    foot_words: tuple[str, ...]
    table_words: tuple[str, ...]
    clock: Clock
    alignment: Alignment
    cycles: Cycles


@cache
def vocabulary() -> Vocabulary:
    return load_schema(Path(__file__).with_suffix(".yaml"), Vocabulary)


def words(name: str) -> list[str]:
    """`LeftFoot_2` gives left, foot and 2."""
    return re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).lower())


def side_of(name: str) -> Side | None:
    sides = [side for side, own in vocabulary().sides.items() if set(own) & set(words(name))]
    return sides[0] if len(sides) == 1 else None


def other_words(name: str, known: tuple[str, ...]) -> list[str]:
    """The words of a name that are neither `known` nor a side."""
    sides = [word for own in vocabulary().sides.values() for word in own]
    return [word for word in words(name) if word not in known and word not in sides]
