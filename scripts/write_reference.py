"""Write the manual's reference pages from the schemas, the commands and the converters.

python -m scripts.write_reference
"""

from __future__ import annotations

import inspect
import math
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from enum import EnumType
from pathlib import Path
from typing import Any, get_args, get_type_hints

from typer.main import get_command

from locostd.cli import COMMANDS, build_app
from locostd.conversion.registry import option_help, registry
from locostd.mending.explanation import explanations
from locostd.reading.limits import limits
from locostd.recording import Options
from locostd.rules.ranges.hard_limits import hard_limit
from locostd.standard.metadata import KnownKey, known_keys
from locostd.standard.subjects import subject_rules
from locostd.standard.tables import Column, TableSchema, datatype_names, table_schema
from locostd.standard.tasks import tasks
from locostd.standard.variables import quantities, vocabulary

FOLDER = Path(__file__).parents[1] / "docs" / "reference"
NOTICE = "<!-- Written by `python -m scripts.write_reference`. Change its sources, not this. -->"

Blocks = Iterator[str]


def text(words: str) -> str:
    """Words for a terminal, as Markdown that shows the same. Code spans stay as they are."""
    parts = re.split(r"(`[^`]*`)", " ".join(words.split()))
    parts[::2] = [re.sub(r"([\\*])", r"\\\1", part).replace("<", "&lt;") for part in parts[::2]]
    return "".join(parts)


def names(items: Iterable[str]) -> str:
    return ", ".join(f"`{item}`" for item in items)


def table(heads: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    def line(cells: Sequence[str]) -> str:
        return f"| {' | '.join(text(cell).replace('|', '&#124;') for cell in cells)} |"

    return "\n".join([line(heads), "|---" * len(heads) + "|", *map(line, rows)])


def variables_page() -> Blocks:
    yield "# Variables"
    yield (
        "The signal columns of the time and phase tables. [The standard](../standard.md#variables) "
        "says how a name is built, and draws the signs. Where a variable has two units, its name "
        "ends in either."
    )
    groups: dict[str | None, list[Sequence[str]]] = {}
    for family in vocabulary().families.values():
        stem = "<motion>" if family.motions else f"{family.prefix}_<name>"
        parts = (stem, family.measurement, "<side>" if family.sided else None, "<unit>")
        meaning = family.description
        meaning += f". Positive: {family.positive}" if family.positive else ""
        meaning += f". Mirrored: {names(family.mirrored)}" if family.mirrored else ""
        row = (f"`{'_'.join(filter(None, parts))}`", names(family.units), meaning)
        groups.setdefault(family.motions, []).append(row)
    for group, rows in sorted(groups.items(), key=lambda item: item[0] is None):
        yield f"## {(group or 'open names').replace('_', ' ').capitalize()}"
        yield table(("Name", "Unit", "Meaning"), rows)
        if group:
            motions = vocabulary().motions[group].items()
            yield table(("Motion", "Positive"), ((f"`{name}`", way) for name, way in motions))


def tasks_page() -> Blocks:
    yield "# Tasks, populations and metadata"
    yield "The words that [the standard's labels](../standard.md#who-did-what) may use."
    yield "## Tasks"
    yield table(
        ("Task", "Kind", "Meaning", "Also read as"),
        (
            (f"`{name}`", task.kind, task.description, names(task.also))
            for name, task in tasks().tasks.items()
        ),
    )
    yield f"A task may end in a cohort: {names(f'_{cohort}' for cohort in tasks().cohorts)}."
    yield "## Populations"
    populations = subject_rules().populations.items()
    yield table(("Code", "Meaning"), ((f"`{code}`", p.description) for code, p in populations))
    for column in ("task_info", "subject_metadata"):
        yield f"## Keys of `{column}`"
        yield table(
            ("Key", "Type", "Accepted", "Meaning"),
            (
                (f"`{name}`", key.type, _accepted(key), key.description)
                for name, key in known_keys(column).items()
            ),
        )


def _accepted(key: KnownKey) -> str:
    if key.min is not None:
        return f"from {key.min:g}" if key.max is None else f"{key.min:g} to {key.max:g}"
    return names(key.values) if key.max is None else f"up to {key.max:g}"


def tables_page() -> Blocks:
    yield "# Tables"
    yield (
        "The columns of each datatype, as `locostd schema DATATYPE` prints them. An `id` is whole "
        "numbers or text. An optional column is part of a key only where it is present."
    )
    for schema in sorted(map(table_schema, datatype_names()), key=lambda s: not s.variables):
        yield f"## {schema.name}"
        yield " ".join(_about(schema))
        yield table(("Column", "Type", "Unit", "Required", "Meaning"), _column_rows(schema))
        if schema.stride_types:
            yield table(
                ("Stride type", "Runs", "Order of events", "Required"),
                (
                    (f"`{name}`", kind.description, names(kind.order), names(kind.required))
                    for name, kind in schema.stride_types.items()
                ),
            )


def _about(schema: TableSchema) -> Iterator[str]:
    yield text(schema.description)
    if schema.key:
        yield f"Key: {names(schema.key)}."
    if schema.one_of:
        yield f"It needs at least one of {names(schema.one_of)}."
    if schema.channels:
        yield "The [frame](../frames.md#the-frames) names the three axes."
    if schema.variables:
        yield "Its other columns are [variables](variables.md)."
    if schema.open_columns:
        yield "Further columns are allowed."


def _column_rows(schema: TableSchema) -> Iterator[Sequence[str]]:
    shown: dict[str, Column] = {}
    for name, column in sorted(schema.columns.items(), key=lambda item: not item[1].required):
        channel = name.partition("_")[0]
        shown[f"{channel}_<axis>" if channel in schema.channels else name] = column
    for name, column in shown.items():
        once = f". Older name: {names(column.old_names)}" if column.old_names else ""
        kind, required = names(column.values) or column.type, "yes" if column.required else ""
        yield f"`{name}`", kind, column.unit or "", required, column.description + once


def codes_page() -> Blocks:
    yield "# Finding codes"
    yield (
        "`locostd explain CODE` prints the same text for one code. The severity is the usual one: "
        "a finding may be graver or milder."
    )
    for area, codes in explanations().items():
        yield f"## {area}"
        yield table(
            ("Code", "Severity", "Finding"),
            ((f"[`{one.code}`](#{one.code})", one.severity, one.title) for one in codes),
        )
        for one in codes:
            yield f"### {one.code}"
            for section in one.sections:
                yield " ".join([f"**{section.heading}.**", *map(text, section.paragraphs)])
                if section.items:
                    yield "\n".join(f"- {text(item)}" for item in section.items)


def commands_page() -> Blocks:
    root: Any = get_command(build_app())
    yield "# Commands"
    yield (
        "Each command's arguments, as `locostd COMMAND --help` prints them. "
        "[The command line](../command-line.md) has what they share."
    )
    for words in COMMANDS:
        command = root
        for word in words.split():
            command = command.commands[word]
        yield f"## {words}"
        yield from map(text, inspect.cleandoc(command.help).split("\n\n"))
        hints = get_type_hints(inspect.unwrap(command.callback))
        rows = (_parameter_row(one, hints[one.name]) for one in command.params if not one.hidden)
        yield table(("Argument", "Meaning"), rows)


def _parameter_row(parameter: Any, hint: Any) -> Sequence[str]:
    meaning = [parameter.help or ""]
    for kind in (hint, *get_args(hint)):
        if isinstance(kind, EnumType):
            meaning.append(f"One of {names(kind)}.")
    if parameter.param_type_name == "argument":
        name = (parameter.metavar or parameter.name.upper()) + "..." * (parameter.nargs == -1)
        return f"`{name if parameter.required else f'[{name}]'}`", " ".join(meaning)
    if not parameter.is_flag and parameter.default is not None and not parameter.required:
        meaning.append(f"Default: `{parameter.default}`.")
    if parameter.required:
        meaning.append("Required.")
    if parameter.multiple and "repeated" not in meaning[0]:
        meaning.append("Can be repeated.")
    value = "" if parameter.is_flag else parameter.metavar or "VALUE"
    flags = (f"{flag} {value}".strip() for flag in sorted(parameter.opts, key=len))
    return names(flags), " ".join(meaning)


def options_page() -> Blocks:
    def option_table(options: dict[str, str]) -> str:
        return table(("Option", "Meaning"), ((f"`{key}`", words) for key, words in options.items()))

    shared = option_help(Options)
    yield "# Options of the formats"
    yield (
        "Give them with `--set KEY=VALUE`, under `options:` in a recipe, or as keywords of "
        "`locostd.convert`. `locostd formats FORMAT` prints the same."
    )
    yield "## Every format"
    yield option_table(shared)
    for name, converter in registry().converters.items():
        if type(converter).__module__.startswith("locostd_converters."):
            yield f"## {name}"
            yield f"[{text(converter.description)}](../formats/{name}.md)."
            own = option_help(converter.options).items()
            yield option_table({key: words for key, words in own if key not in shared})


def limits_page() -> Blocks:
    yield "# Limits on files and values"
    yield "## Files"
    yield "A file past one of these is refused, before it can fill the memory."
    yield table(
        ("At most", "Of", "For scale"),
        ((f"{limit.most:,}", limit.what, limit.why) for _, limit in limits()),
    )
    yield "## Values"
    yield (
        "A value past one of these is [`value-impossible`](codes.md#value-impossible), for any "
        "person and task. Every angle must also lie within ±π."
    )
    bounded: dict[tuple[str, str, str], list[str]] = {}
    for quantity in quantities().values():
        limit = hard_limit(quantity)
        if math.isfinite(limit.min) or math.isfinite(limit.max):
            bounds = (f"{limit.min:g}", f"{limit.max:g}", f"`{quantity.units[0]}`")
            bounded.setdefault(bounds, []).append(quantity.name)
    yield table(
        ("From", "To", "Unit", "Quantities"),
        ((*bounds, names(those)) for bounds, those in bounded.items()),
    )


PAGES: dict[str, Callable[[], Blocks]] = {
    "codes.md": codes_page,
    "commands.md": commands_page,
    "limits.md": limits_page,
    "options.md": options_page,
    "tables.md": tables_page,
    "tasks.md": tasks_page,
    "variables.md": variables_page,
}


def page_text(name: str) -> str:
    title, *blocks = PAGES[name]()
    return "\n\n".join([title, NOTICE, *blocks]) + "\n"


if __name__ == "__main__":
    for page in PAGES:
        (FOLDER / page).write_text(page_text(page), encoding="utf-8", newline="\n")
