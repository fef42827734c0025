"""The words that labs use in the names of tables and their columns."""

from __future__ import annotations

import re
from functools import cache
from pathlib import Path

from locostd.recording import Side
from locostd.standard.loading import Model, load_schema

Words = frozenset[str]


class BodyPart(Model):
    words: Words
    planes: tuple[str, ...]


class Limits(Model):
    usual_points: tuple[int, ...]
    fewest_points: int
    most_points: int
    fewest_samples: int
    same_rate: float
    same_time_unit: float


class Vocabulary(Model):
    file_kinds: Words
    event_files: Words
    sides: dict[Side, Words]
    parts: dict[str, BodyPart]
    planes: tuple[Words, ...]
    measurements: dict[str, Words]
    other: Words
    negated: Words
    force: Words
    force_directions: dict[str, Words]
    axes: Words
    sensors: dict[str, Words]
    time: Words
    frames: Words
    percent: Words
    participant: Words
    trial: Words
    cycle: Words
    side: Words
    events: dict[str, Words]
    limits: Limits

    def side_of(self, word: str) -> Side | None:
        return next((side for side, words in self.sides.items() if word.lower() in words), None)


@cache
def vocabulary() -> Vocabulary:
    return load_schema(Path(__file__).with_name("vocabulary.yaml"), Vocabulary)


def words_of(name: str) -> list[str]:
    """`RKneeAngle_X` as r, knee, angle, x."""
    return [word.lower() for word in re.findall(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+|%", name)]
