"""Mobilise-D's own words, from the YAML file beside this one."""

from __future__ import annotations

from functools import cache
from pathlib import Path

from locostd.standard.loading import Model, load_schema


class Activity(Model):
    task: str
    task_id: str


class Channel(Model):
    quantity: str
    unit: str | None = None


class ParticipantField(Model):
    key: str
    unit: str | None = None  # of a length, which is written in metres


class Vocabulary(Model):
    bout_columns: dict[str, str]
    turn_columns: dict[str, str]
    stride_columns: dict[str, str]
    levels: dict[str, str]
    main_position: str
    channels: dict[str, Channel]
    participant: dict[str, ParticipantField]
    cohorts: dict[str, str]
    session_folders: tuple[str, ...]
    tests: dict[str, Activity]
    other_test_task: str
    free_living_task: str
    plausible_rate_hz: tuple[float, float]
    timestamp_gap_steps: float
    timestamp_rate_tolerance: float


@cache
def vocabulary() -> Vocabulary:
    return load_schema(Path(__file__).with_suffix(".yaml"), Vocabulary)
