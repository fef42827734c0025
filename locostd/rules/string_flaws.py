"""What can be wrong with the subject, task and metadata strings of one row."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from locostd.findings.phrases import quoted, shortened
from locostd.rules import Policy
from locostd.standard.metadata import MetadataColumn, Pairs, format_metadata, read_pairs
from locostd.standard.spelling import SNAKE_CASE, nearest, to_snake_case
from locostd.standard.subjects import (
    parse_subject_id,
    subject_id_fault,
    subject_rules,
    suggest_subject_id,
)
from locostd.standard.tasks import find_task, tasks

# `incline_10deg`, `decline_5_deg`, `incline_7_5deg` and `incline_7p5deg`.
_SLOPE_IN_ID = re.compile(r"(?:^|_)(?:in|de)cline_(\d{1,2})(?:[_p.](\d{1,2}))?_?deg(?:_|$)")
_CACHED = 4096


class Labels(NamedTuple):
    subject: str | None = None
    task: str | None = None
    task_id: str | None = None
    task_info: str | None = None
    subject_metadata: str | None = None


class Flaw(NamedTuple):
    code: str
    variant: str
    column: str
    text: str
    why: str = ""
    mended: str | None = None  # only where it is certain
    hint: str | None = None


@lru_cache(maxsize=_CACHED)
def flaws_of(
    labels: Labels, policy: Policy, level_within_deg: float, task_id_within_deg: float
) -> tuple[Flaw, ...]:
    """An empty label has no flaw here: the rule on missing values reports it."""
    flaws = (
        _subject_flaw(labels.subject, policy) if labels.subject else None,
        _task_flaw(labels.task, policy) if labels.task else None,
        _task_id_flaw(labels.task_id) if labels.task_id else None,
        _pairs_flaw(labels.task_info or "", "task_info"),
        _pairs_flaw(labels.subject_metadata or "", "subject_metadata"),
        next(_slope_conflicts(labels, level_within_deg, task_id_within_deg), None),
        _age_conflict(labels),
    )
    return tuple(flaw for flaw in flaws if flaw is not None)


def is_error_in(column: str, text: str) -> bool:
    """Whether a subject ID, task_info or subject_metadata breaks the standard by itself."""
    if column == "subject":
        return subject_id_fault(text) is not None
    return bool(_pairs(text, column).faults)


@lru_cache(maxsize=_CACHED)
def _pairs(text: str, column: MetadataColumn) -> Pairs:
    return read_pairs(text, column)


@lru_cache(maxsize=_CACHED)
def _subject_flaw(subject: str, policy: Policy) -> Flaw | None:
    extra = policy.extra_populations
    if why := subject_id_fault(subject, extra):
        valid = suggest_subject_id(subject, extra) if len(subject) < 80 else None
        variant = "near_miss" if valid else "default"
        return Flaw("subject-id-invalid", variant, "subject", subject, why, valid, valid)
    if len(parse_subject_id(subject, extra).dataset) > (most := subject_rules().dataset_length.max):
        return Flaw("subject-id-invalid", "long_dataset", "subject", subject, f"{most} characters")
    return None


@lru_cache(maxsize=_CACHED)
def _task_flaw(task: str, policy: Policy) -> Flaw | None:
    extra = {f"{name}_{cohort}" for name in policy.extra_tasks for cohort in tasks().cohorts}
    extra.update(policy.extra_tasks)
    if find_task(task) or task in extra:
        return None
    plain = to_snake_case(task)
    if find_task(plain) or plain in extra:
        return Flaw("task-unknown", "default", "task", task, mended=plain, hint=plain)
    near = nearest(plain, [*tasks().tasks, *policy.extra_tasks], cutoff=0.5)
    return Flaw("task-unknown", "default", "task", task, hint=near)


def _task_id_flaw(task_id: str) -> Flaw | None:
    # Published IDs hold decimals and signs, as in walk_1.2_m_s and incline_-5deg.
    if SNAKE_CASE.fullmatch(re.sub(r"(?<=\d)\.(?=\d)|(?<=_)-(?=\d)", "", task_id)):
        return None
    return Flaw("task-id-invalid", "default", "task_id", task_id, hint=to_snake_case(task_id))


def _pairs_flaw(text: str, column: MetadataColumn) -> Flaw | None:
    code = "task-info-invalid" if column == "task_info" else "subject-metadata-invalid"
    pairs = _pairs(text, column)
    if pairs.faults:
        return Flaw(code, "default", column, text, "; ".join(map(shortened, pairs.faults[:3])))
    if not pairs.blemishes:
        return None
    try:
        mended = format_metadata(pairs.values)
    except ValueError:  # JSON can hold a comma that pairs cannot
        mended = None
    return Flaw(code, "style", column, text, "; ".join(pairs.blemishes), mended)


def _slope_conflicts(
    labels: Labels, level_within_deg: float, task_id_within_deg: float
) -> Iterator[Flaw]:
    slope = _pairs(labels.task_info or "", "task_info").values.get("incline_deg")
    if not isinstance(slope, int | float):
        return
    task = find_task(labels.task or "")
    wanted = task.definition.slope if task else None
    text = labels.task_info or ""
    if (
        (wanted == "up" and slope <= 0)
        or (wanted == "down" and slope >= 0)
        or (wanted == "level" and abs(slope) > level_within_deg)
    ):
        needs = {"up": "above zero", "down": "below zero", "level": "of zero"}[wanted or ""]
        why = f"{labels.task} needs a slope {needs}, but task_info has incline_deg:{slope:g}"
        yield Flaw("metadata-conflict", "slope", "task_info", text, why)
    if named := _SLOPE_IN_ID.search(labels.task_id or ""):
        size = float(f"{named[1]}.{named[2] or 0}")
        # `incline` also serves as the word for any slope, but `decline` is always downhill.
        uphill = slope > 0 and "decline" in named[0]
        if abs(abs(slope) - size) > task_id_within_deg or uphill:
            task_id = quoted(labels.task_id or "")
            why = f"task_id is {task_id}, but task_info has incline_deg:{slope:g}"
            yield Flaw("metadata-conflict", "slope", "task_info", text, why)


def _age_conflict(labels: Labels) -> Flaw | None:
    text = labels.subject_metadata or ""
    age = _pairs(text, "subject_metadata").values.get("age")
    if not isinstance(age, int | float) or subject_id_fault(labels.subject or ""):
        return None
    code = parse_subject_id(labels.subject or "").population
    population = subject_rules().populations[code]
    # Ages are mostly given in whole years, and someone whose age is given as 65 is past it.
    if population.age_over is not None and age < population.age_over:
        means = f"older than {population.age_over:g}"
    elif population.age_under is not None and age >= population.age_under:
        means = f"younger than {population.age_under:g}"
    else:
        return None
    why = f"{code} in {labels.subject} means {means}, but the age is {age:g}"
    return Flaw("metadata-conflict", "age", "subject_metadata", text, why)
