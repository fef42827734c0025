"""The words of a Visual3D ASCII export."""

from __future__ import annotations

from functools import cache
from pathlib import Path

from locostd.standard.loading import Model, load_schema


class Vocabulary(Model):
    first_cell: str
    analog_types: frozenset[str]
    derived_types: frozenset[str]
    event_type: str
    clock_type: str
    metric_types: frozenset[str]
    clocks: dict[str, str]
    events: dict[str, tuple[str, ...]]
    planes: tuple[str, ...]
    summaries: frozenset[str]


@cache
def vocabulary() -> Vocabulary:
    return load_schema(Path(__file__).with_name("vocabulary.yaml"), Vocabulary)
