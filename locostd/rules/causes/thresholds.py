"""The thresholds of the lab causes. Each one's reason stands beside it in `causes.yaml`."""

from __future__ import annotations

from functools import cache
from typing import Literal

from locostd.standard.loading import Model, load_schema

Span = tuple[float, float]


class _Pieces(Model):
    points: int
    stretch_s: float
    margin: float
    longest_step_s: float
    gap_steps: float
    shortest: int
    shortest_cycle_s: float
    closes: float
    stride_s: float
    swinging: float
    covered: float
    partly_covered: float
    nominal_mass_kg: float


class _Degrees(Model):
    outside: float
    beyond_doubt: float
    range_ratio: float
    beside_degrees: float
    speed: float
    speed_beside_degrees: float
    twice_converted: float
    moving: float


class _Wraps(Model):
    step_tolerance: float
    rough_step: float
    rough_share: float
    centres: dict[str, float]
    furthest: float


class _Mistake(Model):
    times: float = 1
    mass: bool = False
    gravity: bool = False
    rare: float = 0
    large: str
    small: str
    mislabelled: str = ""


class _Scale(Model):
    size_quantile: float
    too_large: dict[str, float]
    crest: float
    spike: float
    along: dict[str, float]
    power_varies: float
    flight_gain: float
    too_small_moment: float
    feeble_ankle: float
    too_small_force: float
    unknown_mass: float
    supported: float
    overweight: float
    quiet: float
    quiet_share: float
    one_sided: float
    same_factor: float
    bears_alone: float
    masses_kg: Span
    named_within: dict[str, float]
    mistakes: dict[str, tuple[_Mistake, ...]]


class _Velocity(Model):
    moving: float
    closely: float
    follows: float
    unrelated: float
    gain: float
    loose_fit: float
    grid_tolerance: float
    grid_follows: float
    nominal_cycle_s: float
    unknown_duration: float


class _Chain(Model):
    residual: float
    without_pelvis: float
    closes: float
    least: float


class ShapeTest(Model):
    fit: float
    margin: float
    range: float
    swap: float
    not_in: tuple[str, ...] = ()


class _Yielding(Model):
    furthest: float
    during: Span
    returns_to: float
    bends_to: float


class _Spring(Model):
    fit: float
    loaded: float
    range: float
    longest_s: float


class _Signs(Model):
    backward_knee: float
    backward_hip: float
    dominance: float
    yielding: dict[str, _Yielding]
    pull: float
    dorsiflexor: float
    hip_adductor: float
    extended_hip: float
    outward_force: Span
    turning: float
    bent_knee: float
    locked_knee: float
    holding_moment: float
    loading_moment: float
    braking_moment: float
    agreement: float
    spring: _Spring
    loading: Span
    single_stance: Span
    late_swing: Span
    shapes: dict[str, ShapeTest]
    closer: float
    passable: float
    lean: float
    on_both_feet: tuple[str, ...]
    lasting: float
    power_fit: Span
    outer_leg: float


class _Timing(Model):
    fit: float
    excuse: float
    knee_range: float
    flexed_hip: float
    coverage: float
    push_off: float
    light_ankle: float
    load_centre: float
    load: float
    contact: float
    witness: float
    late: dict[str, float]
    asymmetry: float
    together: float
    half: float
    wobble: float
    forms: dict[str, tuple[str, ...]]


class _Artefacts(Model):
    jump: dict[str, float]
    jump_ratio: float
    acceleration: float
    frozen_samples: int
    catch_up: dict[str, float]
    catch_up_ratio: float
    cliff: dict[str, float]
    cliff_step_s: float
    unloaded: float
    loaded_ankle: float
    may_be_constant: tuple[str, ...]
    one_legged: tuple[str, ...]
    copy_rounding: float


class _People(Model):
    unimpaired: tuple[str, ...]
    amputees: tuple[str, ...]


class _Masses(Model):
    subjects: int
    share: float


class _Weighing(Model):
    quorum: Literal["piece", "trial", "task"] | None = None  # None: every mark stands
    silences: tuple[str, ...]
    reach: Literal["column", "derived", "all"]


class _Verdicts(Model):
    majority: float
    trial_pieces: int
    minority: float
    minority_pieces: int
    gross: float
    dissent: float
    unusual_share: float
    weak: tuple[str, ...]
    plain: tuple[str, ...]
    codes: dict[str, _Weighing]


class Thresholds(Model):
    pieces: _Pieces
    degrees: _Degrees
    wraps: _Wraps
    scale: _Scale
    velocity: _Velocity
    chain: _Chain
    signs: _Signs
    timing: _Timing
    artefacts: _Artefacts
    people: _People
    masses: _Masses
    verdicts: _Verdicts


@cache
def thresholds() -> Thresholds:
    return load_schema("causes.yaml", Thresholds)
