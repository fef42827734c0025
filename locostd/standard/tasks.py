"""The task vocabulary."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from typing import Literal

from locostd.standard.loading import Model, load_schema


class TaskDefinition(Model):
    kind: Literal["gait", "cycle", "episode"]
    description: str
    also: tuple[str, ...] = ()
    flight: bool = False
    slope: Literal["up", "down", "level"] | None = None


class Tasks(Model):
    tasks: dict[str, TaskDefinition]
    cohorts: tuple[str, ...]


@dataclass(frozen=True)
class Task:
    """A known task: `squats_pd` has the name `squat` and the cohort `pd`."""

    name: str
    cohort: str | None
    definition: TaskDefinition


@cache
def tasks() -> Tasks:
    return load_schema("tasks.yaml", Tasks)


@cache
def _by_spelling() -> dict[str, Task]:
    return {
        f"{spelling}_{cohort}" if cohort else spelling: Task(name, cohort, definition)
        for name, definition in tasks().tasks.items()
        for spelling in (name, *definition.also)
        for cohort in (None, *tasks().cohorts)
    }


def find_task(text: str) -> Task | None:
    return _by_spelling().get(text)
