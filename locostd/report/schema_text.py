"""A datatype's schema as text for a terminal."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable, Iterator

from locostd.standard.frames import frames
from locostd.standard.tables import Column, TableSchema, datatype_names, table_schema
from locostd.standard.tasks import tasks
from locostd.standard.variables import RELATIVE_SIDES, vocabulary

_WIDTH = 100


def list_datatypes() -> str:
    rows = [(name, table_schema(name).description) for name in datatype_names()]
    return "\n".join(
        ("Datatypes:", *_aligned(rows), "", "For the columns: locostd schema DATATYPE")
    )


def describe_datatype(datatype: str) -> str:
    schema = table_schema(datatype)
    required = [(n, _describe(c)) for n, c in schema.columns.items() if c.required]
    lines = [f"{datatype}: {schema.description}"]
    if schema.key:
        lines += _wrapped(f"Key, of those that are present: {', '.join(schema.key)}", "")
    if schema.one_of:
        lines.append(f"It needs at least one of: {', '.join(schema.one_of)}")
    sections = {"Required columns": required, "Optional columns": list(_optional(schema))}
    if schema.channels:
        sections["Axes, by frame"] = [
            (name, f"{' '.join(frame.suffixes)}. {frame.description}")
            for name, frame in frames().frames.items()
        ]
    if schema.stride_types:
        sections["Stride types"] = [
            (name, f"{kind.description}. Order: {', '.join(kind.order)}")
            for name, kind in schema.stride_types.items()
        ]
    if schema.variables:
        kinds: dict[str, list[str]] = {}
        for name, task in tasks().tasks.items():
            kinds.setdefault(task.kind, []).append(name)
        sections["Tasks"] = [(kind, ", ".join(names)) for kind, names in kinds.items()]
    for title, rows in sections.items():
        lines += ["", f"{title}:", *_aligned(rows)] if rows else []
    if schema.variables:
        lines += ["", f"Variables (<side> is {' or '.join(RELATIVE_SIDES)}):", *_variables()]
    if schema.open_columns:
        lines += ["", "Further columns are allowed."]
    return "\n".join(lines)


def _optional(schema: TableSchema) -> Iterator[tuple[str, str]]:
    of_channels = {name for name in schema.columns if name.partition("_")[0] in schema.channels}
    for name, column in schema.columns.items():
        if not column.required and name not in of_channels:
            yield name, _describe(column)
    for channel in schema.channels:
        name = next(name for name in schema.columns if name.startswith(f"{channel}_"))
        yield f"{channel}_<axis>", _describe(schema.columns[name])


def _describe(column: Column) -> str:
    kind = " or ".join(column.values) or column.type
    return f"{kind}{f', {column.unit}' if column.unit else ''}. {column.description}"


def _variables() -> Iterator[str]:
    for family in vocabulary().families.values():
        stem = f"<{family.motions}>" if family.motions else f"{family.prefix}_<name>"
        units = family.units[0] if len(family.units) == 1 else f"{{{','.join(family.units)}}}"
        parts = (stem, family.measurement, "<side>" if family.sided else None, units)
        yield f"  {'_'.join(filter(None, parts))}"
        yield from _wrapped(family.description, "      ")
    yield from ("", "Motions, with what is positive:")
    yield from _aligned(
        (f"<{group}>", ", ".join(f"{name} ({positive})" for name, positive in motions.items()))
        for group, motions in vocabulary().motions.items()
    )


def _aligned(rows: Iterable[tuple[str, str]]) -> Iterator[str]:
    rows = list(rows)
    width = max(len(name) for name, _ in rows) + 2
    for name, text in rows:
        yield from _wrapped(text, f"  {name:<{width}}")


def _wrapped(text: str, start: str) -> list[str]:
    return textwrap.wrap(text, _WIDTH, initial_indent=start, subsequent_indent=" " * len(start))
