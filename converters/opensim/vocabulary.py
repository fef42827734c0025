"""What the columns of an OpenSim file are called, from `vocabulary.yaml`."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Literal

from locostd.recording import Side
from locostd.standard.loading import Model, load_schema

Role = Literal["kinematics", "dynamics", "forces"]
_SIDE_LETTERS: dict[str, Side] = {"r": "right", "l": "left"}

_FORCE = re.compile(r"(?P<source>.+?)_?(?P<part>[vfp])_?(?P<axis>[xyz])")
_FROM_C3D = re.compile(r"(?P<part>[fp])(?P<source>\d+)_(?P<axis>[xyz123])")


class ForceNames(Model):
    source: re.Pattern[str]
    not_a_foot: re.Pattern[str]
    foot_bodies: re.Pattern[str]


class Naming(Model):
    roles: dict[Role, frozenset[str]]
    other: frozenset[str]
    rivals: tuple[tuple[frozenset[str], ...], ...]
    model_folders: frozenset[str]
    generic_model: re.Pattern[str]


class Limits(Model):
    backward_knee_deg: float
    decisive_share: float
    outnumbered: float
    largest_rad: float
    smallest_deg: float
    locked_deg: float
    same_walk_deg: float
    closed_share: float
    most_cycle_points: int
    sound_share: float
    same_mass: float
    generic_mass_kg: float
    same_force: float
    travel_m: float
    askew_deg: float
    along_axis_deg: float
    turn_deg: float
    lying_deg: float
    longest_step_s: float
    pressure_reach_m: float
    steady_pressure: float
    heading_window_s: float
    single_support: tuple[float, float]
    foot_flat: tuple[float, float]
    brief_contact: float
    running_contact: float
    stance_lead_m: float
    knee_veto_deg: float
    feet_apart_m: float
    belt_travel_m: float
    longest_pressure_path_m: float


class Vocabulary(Model):
    joints: dict[str, tuple[str, ...]]
    unsettled: frozenset[str]
    pelvis: tuple[tuple[str, ...], ...]
    lumbar: tuple[tuple[str, ...], ...]
    travel: tuple[tuple[str, ...], ...]
    models: dict[str, Literal[1, -1]]
    other_titles: re.Pattern[str]
    other_files: re.Pattern[str]
    forces: ForceNames
    naming: Naming
    generic_masses_kg: tuple[float, ...]
    limits: Limits


@cache
def vocabulary() -> Vocabulary:
    return load_schema(Path(__file__).with_name("vocabulary.yaml"), Vocabulary)


@dataclass(frozen=True)
class JointColumn:
    motion: str
    side: Side
    name: str
    sign: Literal[1, -1]


def plain_name(name: str) -> str:
    """`/jointset/knee_r/knee_angle_r/value` is `knee_angle_r`."""
    parts = name.strip().lower().split("/")
    return parts[-2] if len(parts) > 1 and parts[-1] == "value" else "/".join(parts)


def joint_columns(names: Sequence[str], suffix: str = "") -> list[JointColumn]:
    """The legs' coordinates among plain names, or with the suffix `_moment` their moments."""
    present, columns = set(names), []
    for letter, side in _SIDE_LETTERS.items():
        for motion, spellings in vocabulary().joints.items():
            for spelling in spellings:
                if (name := f"{spelling.lstrip('-')}_{letter}{suffix}") in present:
                    columns.append(JointColumn(motion, side, name, -1 if spelling[0] == "-" else 1))
                    break
    return columns


def force_columns(names: Sequence[str]) -> dict[str, dict[str, str]]:
    """For each force, such as `1_ground_force`, the columns of its parts `vx` to `pz`."""
    words = vocabulary().forces
    sources: dict[str, dict[str, str]] = {}
    for name in names:
        if match := _FROM_C3D.fullmatch(name):
            source = f"f{match['source']}"
        elif (match := _FORCE.fullmatch(name)) and words.source.search(match["source"]):
            source = match["source"]
        else:
            continue
        if not words.not_a_foot.search(source):
            axis = match["axis"].translate(str.maketrans("123", "xyz"))
            sources.setdefault(source, {})[match["part"].replace("f", "v") + axis] = name
    return {source: parts for source, parts in sources.items() if "vy" in parts}


def side_in_name(name: str) -> Side | None:
    """The side of `R_ground_force`, `ground_force_left` or `calcn_r`."""
    words = re.findall("[a-z]+", name.lower())
    sides = {side for letter, side in _SIDE_LETTERS.items() if letter in words or side in words}
    return sides.pop() if len(sides) == 1 else None
