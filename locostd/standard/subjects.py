"""Subject IDs: <DATASET>_<POPULATION><NUMBER>."""

from __future__ import annotations

import re
from collections.abc import Collection
from dataclasses import dataclass
from functools import cache

from locostd.standard.loading import Model, load_schema

_PARTS = re.compile(r"([A-Z0-9]+)_([A-Z]+)([0-9]+)")


class Length(Model):
    min: int
    max: int


class Population(Model):
    description: str
    age_over: float | None = None
    age_under: float | None = None


class SubjectRules(Model):
    dataset_length: Length
    dataset_length_tolerated: int
    number_length: Length
    populations: dict[str, Population]


@dataclass(frozen=True)
class SubjectId:
    """The parts of a subject ID. `AB01` and `AB001` have the same parts."""

    dataset: str
    population: str
    number: int

    def __str__(self) -> str:
        digits = subject_rules().number_length.min
        return f"{self.dataset}_{self.population}{self.number:0{digits}d}"


@cache
def subject_rules() -> SubjectRules:
    return load_schema("subjects.yaml", SubjectRules)


def subject_id_fault(text: str, extra_populations: Collection[str] = ()) -> str | None:
    """Why `text` is no subject ID, as a clause; None if it is one."""
    rules = subject_rules()
    match = _PARTS.fullmatch(text)
    if match is None:
        return "it must have the form DATASET_POPULATIONnumber in capitals, such as UM21_AB01"
    dataset, population, number = match.groups()
    if not rules.dataset_length.min <= len(dataset) <= rules.dataset_length_tolerated:
        low, high = rules.dataset_length.min, rules.dataset_length.max
        return f"the dataset code must have {low} to {high} letters or digits"
    if population not in rules.populations and population not in extra_populations:
        return f"the population must be one of {', '.join(rules.populations)}"
    low, high = rules.number_length.min, rules.number_length.max
    if not low <= len(number) <= high or int(number) == 0:
        return f"the number must have {low} or {high} digits and not be zero"
    return None


def suggest_subject_id(text: str, extra_populations: Collection[str] = ()) -> str | None:
    """The valid ID for a near miss in case, separators or digits, if there is exactly one."""
    cleaned = text.strip().upper()
    readings = set()
    for population in (*subject_rules().populations, *extra_populations):
        pattern = rf"([A-Z0-9]+)[-_ .]*{re.escape(population)}[-_ .]*([0-9]{{1,9}})"
        if match := re.fullmatch(pattern, cleaned):
            readings.add(str(SubjectId(match[1], population, int(match[2]))))
    valid = [reading for reading in readings if not subject_id_fault(reading, extra_populations)]
    return valid[0] if len(valid) == 1 else None


def parse_subject_id(text: str, extra_populations: Collection[str] = ()) -> SubjectId:
    """Split an ID. Raises ValueError, with the valid spelling where there is one."""
    if fault := subject_id_fault(text, extra_populations):
        suggestion = suggest_subject_id(text, extra_populations)
        hint = f" Did you mean {suggestion}?" if suggestion else ""
        raise ValueError(f"{text!r} is not a subject ID: {fault}.{hint}")
    dataset, population, number = _PARTS.findall(text)[0]
    return SubjectId(dataset, population, int(number))


def format_subject_id(dataset: str, population: str, number: int) -> str:
    """The ID for these parts. Raises ValueError if they make none."""
    return str(parse_subject_id(str(SubjectId(dataset, population, number))))
