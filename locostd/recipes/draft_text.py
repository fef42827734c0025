"""Write a drafted recipe as YAML, with comments that say what to fill in."""

from __future__ import annotations

import json
import re
import textwrap
from collections.abc import Iterator
from typing import Any

from locostd.conversion.numbering import is_subject_id
from locostd.findings.phrases import counted, listed
from locostd.reading.files import natural_order
from locostd.recipes.drafting import Draft, Entry, Seen
from locostd.recipes.model import RECIPE_VERSION, TODO
from locostd.standard.spelling import to_snake_case
from locostd.standard.subjects import subject_rules
from locostd.standard.tasks import find_task, tasks

_MOST_NAMED = 6


def _flow(value: Any) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_flow(k)}: {_flow(v)}" for k, v in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(_flow, value)) + "]"
    if isinstance(value, str):  # YAML cannot hold a name's undecodable bytes, and ? matches them
        value = value.encode(errors="replace").decode()
    plain = isinstance(value, str) and re.fullmatch(r"[A-Za-z][A-Za-z0-9_/-]*", value)
    if plain and value.lower() not in ("true", "false", "null"):
        return str(value)
    return json.dumps(value, ensure_ascii=isinstance(value, str) and not value.isprintable())


def _comment(text: str, indent: int = 0) -> list[str]:
    lead = " " * indent + "# "
    shown = "".join(letter if letter.isprintable() else "?" for letter in text)
    return textwrap.wrap(shown, 100, initial_indent=lead, subsequent_indent=lead)


def _block(values: dict[str, Any], indent: int, hints: dict[str, str]) -> Iterator[str]:
    for key, value in values.items():
        yield from _comment(hints.get(key, ""), indent)
        lead = f"{' ' * indent}{_flow(key)}:"
        nested = isinstance(value, dict) and any(isinstance(v, dict | list) for v in value.values())
        if isinstance(value, dict) and (nested or len(_flow(value)) > 90):
            yield lead
            yield from _block(value, indent + 2, {})
        elif isinstance(value, list) and len(_flow(value)) > 90:
            yield lead
            yield from (f"{' ' * indent}  - {_flow(item)}" for item in value)
        else:
            yield f"{lead} {_flow(value)}"


def _task_in(name: str) -> str:
    """A standard task that a folder's or file's name spells out."""
    words = f"_{to_snake_case(name)}_"
    named = [task for task in tasks().tasks if f"_{task}_" in words and find_task(task)]
    # In many labs "run 2" is a repetition.
    return named[0] if len(named) == 1 and not re.search(r"_run_[0-9]", words) else TODO


def _label(seen: Seen) -> str:
    name = seen.trial.participant or seen.trial.name
    return f"{seen.subject} {name}" if seen.subject and seen.subject not in name else name


def _entry(entry: Entry, explained: set[str]) -> Iterator[str]:
    """`explained` gathers the hints given so far, so that each stands once."""
    first = entry.trials[0]
    probes = [seen.probe for seen in entry.trials]
    count = counted(len(probes), "trial")
    yield from _comment(
        f"{count}: {listed([_label(seen) for seen in entry.trials], most=_MOST_NAMED)}", 2
    )
    if troubled := next((seen for seen in entry.trials if seen.probe.trouble), None):
        yield from _comment(f"{_label(troubled)}: {troubled.probe.trouble}", 2)
    files = entry.files[0] if len(entry.files) == 1 else list(entry.files)
    values: dict[str, Any] = {"files": files, "format": first.converter.name}
    options = dict(first.probe.options)
    if all(one.nothing_to_convert for one in probes):
        values["skip"] = True
    else:
        own_people = first.trial.participant or first.probe.names_participants
        if "{subject}" not in entry.files[0] and not own_people:
            values["subject"] = first.subject or TODO
        if any(one.needs_task and not one.nothing_to_convert for one in probes):
            values["task"] = _task_in(entry.files[0])
        if values.get("subject") == TODO and first.probe.needs_mass:
            options["weight_kg"] = TODO
    lines = list(_block(values, 4, {}))
    yield from ["  - " + lines[0].lstrip(), *lines[1:]]
    if options:
        yield "    options:"
        hints = {key: hint for key, hint in first.probe.hints.items() if hint not in explained}
        explained.update(hints.values())
        yield from _block(options, 6, hints)


def _subjects(draft: Draft, trials: list[Seen]) -> Iterator[str]:
    sheet = draft.sheet
    codes = {code for seen in trials if (code := seen.subject or seen.trial.participant)}
    weightless = {seen.subject for seen in trials if seen.probe.needs_mass}
    in_sheet = set(sheet.codes) if sheet else set()
    weighed = in_sheet if sheet and "weight_kg" in sheet.columns else set()
    people = {
        code: {"weight_kg": TODO} if code in weightless - weighed else {}
        for code in sorted(codes, key=natural_order)
    }
    if sheet:
        values = {"file": sheet.file, "subject": sheet.subject}
        yield from ["subject_sheet:", *_block(values, 2, {}), "  columns:"]
        yield from [*_block(sheet.columns, 4, {}), ""]
    yield from _comment(
        "The people, by the code that you use for them; check these, as they come from names of "
        "files and folders. Each may have id, population, weight_kg, height_m, age and sex:"
    )
    yield "#   P01: {weight_kg: 72.5, sex: F}"
    yield "subjects:"
    yield from _block(
        {c: facts for c, facts in people.items() if facts or c not in in_sheet}, 2, {}
    )


def draft_text(draft: Draft) -> str:
    trials = [seen for e in draft.entries for seen in e.trials if not seen.probe.nothing_to_convert]
    length = subject_rules().dataset_length
    lines = [
        *_comment(f"A locostd study recipe. Fill in each value marked {TODO}, and check the rest."),
        f"format_version: {RECIPE_VERSION}",
        "",
        *_comment(
            f"{length.min} to {length.max} capitals or digits that start every subject ID, such as"
            " UM21."
        ),
        f"dataset: {TODO}",
    ]
    if not all(seen.trial.population or is_subject_id(seen.subject or "") for seen in trials):
        populations = subject_rules().populations.items()
        choices = "; ".join(f"{code}: {one.description}" for code, one in populations)
        lines += ["", *_comment(f"For subjects without their own. {choices}.")]
        lines += [f"population: {TODO}"]
    lines += ["", *_subjects(draft, trials), ""]
    lines += _comment(f"A task is one of: {', '.join(tasks().tasks)}.")
    lines += _comment("To tell the conditions of one task apart, add lines like these below it:")
    lines += [
        "#     task_id: fast",
        "#     task_info: {speed_m_s: 1.6, treadmill: true}",
        "trials:",
    ]
    explained: set[str] = set()
    for entry in draft.entries:
        lines += [*_entry(entry, explained), ""]
    if draft.not_read:
        lines += _comment(f"Not read: {listed(draft.not_read, most=_MOST_NAMED)}")
    return "\n".join(lines).rstrip() + "\n"
