"""Who did what: the trials of a batch, and what their labels say about them.

A trial is the rows of one subject, task and recording, with one leg as ipsi. A fault often stops
at such a border, so it is the least that a verdict covers.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np
import polars as pl

from locostd.rules.batch import Batch
from locostd.rules.causes.arrays import Array
from locostd.rules.causes.thresholds import thresholds
from locostd.standard.metadata import read_pairs
from locostd.standard.subjects import parse_subject_id
from locostd.standard.tasks import find_task, tasks

GROUP = ("subject", "task")
TRIAL = (*GROUP, "task_id", "task_info", "source_recording_id", "reference_side")
_LABELS = (*TRIAL, "subject_metadata")
_PROSTHESIS = ("prosthesis_type", "prosthesis_side")


@dataclass(frozen=True)
class Setting:
    """Each field has one value for each trial, or for each piece."""

    label: Array  # the task as it is spelled
    task: Array  # its place in `task_names()`
    gait: Array
    cyclic: Array  # from rest to rest
    flight: Array
    mass_kg: Array  # NaN if not given
    carries: Array
    assisted: Array
    amputee: Array
    impaired: Array  # the subject or the task names a condition

    def of(self, trials: Array) -> Setting:
        return Setting(**{name: values[trials] for name, values in vars(self).items()})

    def among(self, names: tuple[str, ...]) -> Array:
        return np.asarray(_named(names)[self.task])


@cache
def task_names() -> tuple[str, ...]:
    """The first stands for any unknown task."""
    return ("", *tasks().tasks)


@cache
def _named(names: tuple[str, ...]) -> Array:
    return np.array([name in names for name in task_names()])


def population(subject: str | None) -> str | None:
    try:
        return parse_subject_id(subject or "").population
    except ValueError:
        return None


@lru_cache(maxsize=1024)
def _person(subject: str | None, metadata: str | None) -> tuple[float, bool, bool]:
    stated, people = read_pairs(metadata or "", "subject_metadata").values, thresholds().people
    code = population(subject)
    amputee = code in people.amputees or any(_given(stated, key) for key in _PROSTHESIS)
    impaired = amputee or code not in (*people.unimpaired, None) or _given(stated, "impairment")
    return float(stated.get("weight_kg", math.nan)), amputee, impaired


def _given(stated: Mapping[str, object], key: str) -> bool:
    return str(stated.get(key, "none")).lower() not in ("none", "no", "false", "")


@lru_cache(maxsize=1024)
def _activity(label: str | None, info: str | None) -> tuple[int, str, bool, bool, bool, str]:
    task, stated = find_task(label or ""), read_pairs(info or "", "task_info").values
    carries = bool(stated.get("load_kg"))
    assisted = _given(stated, "assistance")
    if task is None:
        return 0, "", False, carries, assisted, ""
    carries |= task.name == "weighted_walk"
    number = task_names().index(task.name)
    return (
        number,
        task.definition.kind,
        task.definition.flight,
        carries,
        assisted,
        task.cohort or "",
    )


def label_names(batch: Batch) -> list[str]:
    return [name for name in _LABELS if name in batch.frame]


def find_trials(keys: pl.DataFrame, count: int) -> tuple[pl.DataFrame, Array, Setting]:
    """The distinct trials of `count` pieces, the place among them of each, and their settings."""
    names, blank = _LABELS, [None] * count
    labels = zip(*(keys[n].to_list() if n in keys else blank for n in names), strict=True)
    numbers: dict[tuple[str | None, ...], int] = {}
    places = np.array([numbers.setdefault(label, len(numbers)) for label in labels])
    columns = dict(zip(names, zip(*numbers, strict=True), strict=True))
    people = map(_person, columns["subject"], columns["subject_metadata"])
    mass_kg, amputee, impaired = map(np.array, zip(*people, strict=True))
    activities = map(_activity, columns["task"], columns["task_info"])
    task, kind, flight, carries, assisted, cohort = map(np.array, zip(*activities, strict=True))
    amputees = ("amputee", *map(str.lower, thresholds().people.amputees))
    setting = Setting(
        label=np.array([label or "" for label in columns["task"]], dtype=object),
        task=task,
        gait=kind == "gait",
        cyclic=kind == "cycle",
        flight=flight,
        mass_kg=mass_kg,
        carries=carries,
        assisted=assisted,
        amputee=amputee | np.array([name in amputees for name in cohort]),
        impaired=impaired | (cohort != ""),
    )
    named = [pl.Series(name, columns[name], pl.String) for name in TRIAL]
    return pl.DataFrame([*named, pl.Series("mass_kg", mass_kg, nan_to_null=True)]), places, setting
