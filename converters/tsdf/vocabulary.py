"""The words of TSDF files, and the limits by which their clocks are judged."""

from __future__ import annotations

import re
from functools import cache
from pathlib import Path

from locostd.standard.loading import Model, load_schema


class TimeScale(Model):
    per_second: int
    words: tuple[str, ...]


class ClockLimits(Model):
    slack_s: float
    slack_share: float
    mismatch_ratio: float
    fit_ratio: float
    backward_share: float
    rises_per_fall: float
    most_sharing: int
    rate_hz: tuple[float, float]
    latest_s: float
    lost_step: float
    most_upsampling: float


class NoGravity(Model):
    over_s: float
    mean_share: float


class Vocabulary(Model):
    legacy_keys: dict[str, str]
    rate_keys: tuple[str, ...]
    time_channels: tuple[str, ...]
    time_units: dict[str, TimeScale]
    time_steps: tuple[str, ...]
    time_points: tuple[str, ...]
    inertial: dict[str, tuple[str, ...]]
    gravity_word: str
    optical: dict[str, str]
    unitless: tuple[str, ...]
    paradigma_gravity_m_s2: float
    paradigma_acc_word: str
    no_gravity: NoGravity
    paradigma_channels: str
    clock: ClockLimits


@cache
def vocabulary() -> Vocabulary:
    return load_schema(Path(__file__).with_name("vocabulary.yaml"), Vocabulary)


def plain(name: str) -> str:
    """A name in lower case with `_` between its words: `HR estimates` gives `hr_estimates`."""
    return re.sub(r"[\W_]+", "_", name.lower()).strip("_")
