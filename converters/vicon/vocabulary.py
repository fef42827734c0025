"""The vocabulary file as models."""

from __future__ import annotations

from functools import cache
from pathlib import Path
from typing import Literal

from locostd.recording import Side
from locostd.standard.loading import Model, load_schema


class SideWords(Model):
    letter: str
    context: str


class UnitRule(Model):
    usual: str
    means: dict[str, str]
    peak_unit: str
    peak: tuple[float, float]
    least_when_loaded: float = 0


class Landmarks(Model):
    heel: tuple[str, ...]
    toe: tuple[str, ...]
    hips: tuple[tuple[str, str], ...]
    centre: tuple[str, ...]


class Limits(Model):
    peak_percentile: float
    still_range_deg: float
    marked_range_deg: float
    loaded_ankle_share: float
    turned_deg: float
    backward_knee_deg: float
    cross_talk: float
    pelvis_above_feet_m: tuple[float, float]
    facing_window_s: float
    least_travel_m: float
    sideways_deg: float
    straight_deg: float
    lab_axis_deg: float
    loaded_n_kg: float
    stray_load_n: float
    stray_load_s: float
    far_from_foot_m: float
    toes_past_marker: float
    beside_foot_m: float
    pressure_scatter_m: float
    other_foot_share: float
    between_feet: float
    foot_flat: tuple[float, float]
    heel_overhang_m: float
    heel_raised_m: float
    toe_overhang_m: float
    least_step_m: float
    slowest_belt_m_s: float
    strike_match_s: float
    same_event_s: float
    event_rounding_s: float
    model_edge_frames: int
    least_swing_s: float
    mass_mismatch: float


class Vocabulary(Model):
    sides: dict[Side, SideWords]
    outputs: dict[str, str]
    ground_force: str
    units: dict[str, UnitRule]
    landmarks: Landmarks
    events: dict[Literal["strike", "off"], tuple[str, ...]]
    still_tasks: tuple[str, ...]
    overhang_tasks: tuple[str, ...]
    limits: Limits

    def label(self, side: Side, name: str) -> str:
        return self.sides[side].letter + name


@cache
def vocabulary() -> Vocabulary:
    return load_schema(Path(__file__).with_suffix(".yaml"), Vocabulary)
