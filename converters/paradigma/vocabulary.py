"""The names in ParaDigMa's files."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Literal

from locostd.standard.loading import Model, load_schema

from ..tsdf.vocabulary import plain

Role = Literal["prepared", "preprocessed", "windows", "quantification", "aggregation"]


class RunFile(Model):
    role: Role
    pattern: str


class WindowKind(Model):
    columns: str
    length_s: float
    step_s: float


class UnitRule(Model):
    pattern: str
    unit: str


class Vocabulary(Model):
    run_files: tuple[RunFile, ...]
    signal_columns: tuple[str, ...]
    signal_units: dict[str, str]
    file_key: str
    segment_columns: tuple[str, ...]
    windows: dict[str, WindowKind]
    step_tolerance: float
    predictions: str
    renamed: dict[str, str]
    domains: dict[str, str]
    outcomes: str
    features: str
    wrappers: tuple[str, ...]
    units: tuple[UnitRule, ...]


@cache
def vocabulary() -> Vocabulary:
    return load_schema(Path(__file__).with_name("vocabulary.yaml"), Vocabulary)


def column_name(name: str) -> str:
    return vocabulary().renamed.get(plain(name), plain(name))


def any_fits(pattern: str, names: Iterable[str]) -> bool:
    return any(re.fullmatch(pattern, name) for name in names)


def known_unit(name: str) -> str:
    return next((rule.unit for rule in vocabulary().units if re.fullmatch(rule.pattern, name)), "")


def domain_of(*names: str) -> str:
    """The domain of the first of these names that has one."""
    domains = vocabulary().domains.items()
    fitting = (key for name in names for key, pattern in domains if re.fullmatch(pattern, name))
    return next(fitting, "other")


def window_kind(names: Iterable[str]) -> str | None:
    columns = list(names)
    kinds = vocabulary().windows.items()
    return next((key for key, kind in kinds if any_fits(kind.columns, columns)), None)


def content_name(names: Iterable[str]) -> str | None:
    """What a table with these columns is, such as `gait_features` or `tremor_quantification`."""
    known, columns = vocabulary(), list(names)
    if is_quantification(columns):
        outcomes = (name for name in columns if re.fullmatch(known.outcomes, name))
        return f"{domain_of(*outcomes)}_quantification"
    kind = window_kind(columns)
    stage = "predictions" if any_fits(known.predictions, columns) else "features"
    return kind and f"{kind}_{stage}"


def is_quantification(names: Iterable[str]) -> bool:
    known, columns = vocabulary(), list(names)
    return any_fits(known.outcomes, columns) and not any_fits(known.features, columns)
