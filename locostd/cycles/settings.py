"""The thresholds of `schemas/cycles.yaml`, which gives the reason for each."""

from __future__ import annotations

from functools import cache
from typing import Literal

from locostd.standard.loading import Model, load_schema
from locostd.standard.tasks import find_task

StrikeRule = Literal["foremost", "rearmost", "knee_extension", "ankle_plantarflexion"]


class ClockSettings(Model):
    gap_steps: float
    uneven_share: float
    uneven_gap_s: float
    interleaved_ratio: float


class ContactSettings(Model):
    threshold_n: float
    noise_multiple: float
    flank_smoothing_s: float
    longest_flank_s: float
    largest_offset_n: float
    offset_share_of_peak: float
    least_unloaded_share: float
    negligible_offset_n: float
    least_peak_n: float
    least_peak_bw: float
    shortest_s: float
    dropout_s: float


class KineticsSettings(Model):
    least_impulse: float
    most_impulse: float
    least_peak_bw: float
    agreement: float
    agreeing_contacts: int
    loaded_ankle_nm_kg: float
    longest_swing_s: float
    least_swing_per_stance: float
    least_swing_share: float
    least_swing_of_usual: float
    single_support: tuple[float, float]
    pressure_origin_share: float
    least_pressure_share: float


class TrackingSettings(Model):
    fastest_deg_s: float
    least_jump_deg: float
    frozen_s: float
    margin_s: float
    calm_s: float
    largest_deg: dict[str, float]


class KinematicsSettings(Model):
    thigh_m: float
    shank_m: float
    smoothing_s: float
    least_step_m: float
    least_step_share: float
    spike_share: float
    slowest_step_s: float
    edge_flank_m: float
    edge_share: float
    landing_window: tuple[float, float]
    reversed_ratio: float
    default_rule: StrikeRule
    rules: dict[str, StrikeRule | None]


class StrikeSettings(Model):
    nominal_stride_s: float
    repeated_s: float
    same_strike: float
    agreement: float
    lags_for_consensus: int


class RhythmSettings(Model):
    shortest_s: float
    longest_s: float
    neighbours: int
    short: float
    short_if_alone: float
    long_if_doubted: float
    long_if_unseen: float
    pause: float
    most_missing: float
    telling_angles: tuple[str, ...]
    repeat_residual: float


class Settings(Model):
    nominal_mass_kg: float
    clock: ClockSettings
    contact: ContactSettings
    kinetics: KineticsSettings
    tracking: TrackingSettings
    kinematics: KinematicsSettings
    strikes: StrikeSettings
    rhythm: RhythmSettings
    lowpass_order: int


@cache
def settings() -> Settings:
    return load_schema("cycles.yaml", Settings)


def strike_rule(task: str | None) -> StrikeRule | None:
    """How the kinematics show a strike. None unless it is a gait in which the feet take turns."""
    known, limits = find_task(task or ""), settings().kinematics
    if known is None or known.definition.kind != "gait":
        return None
    return limits.rules.get(known.name, limits.default_rule)


def is_backward(task: str | None) -> bool:
    """Whether the person travels against the way that they face."""
    return strike_rule(task) == "rearmost"
