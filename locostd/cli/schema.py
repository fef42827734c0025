"""`locostd schema`."""

from __future__ import annotations

import json
from enum import StrEnum
from typing import Annotated, Any

import typer

from locostd.errors import UsageError
from locostd.standard.spelling import did_you_mean
from locostd.standard.tables import datatype_names

_DOCUMENTS = ("manifest", "recipe", "report")


class Format(StrEnum):
    text = "text"
    json = "json"


def schema(
    name: Annotated[
        str | None,
        typer.Argument(
            metavar="DATATYPE",
            help=f"A datatype; or, for its JSON Schema, one of {', '.join(_DOCUMENTS)}.",
        ),
    ] = None,
    output_format: Annotated[
        Format, typer.Option("--format", help="How to print a datatype.")
    ] = Format.text,
) -> None:
    """Show a datatype's columns, or list the datatypes."""
    from locostd.report.schema_text import describe_datatype, list_datatypes

    known = (*datatype_names(), *_DOCUMENTS)
    if name is not None and name not in known:
        hint = did_you_mean(name, known) or f" There are {', '.join(known)}."
        raise UsageError(f"{name!r} has no schema.{hint}")
    if name in _DOCUMENTS:
        print(json.dumps(_json_schema(name), indent=2))
    elif output_format is Format.text:
        print(describe_datatype(name) if name else list_datatypes())
    else:
        from locostd.engine import export

        print(json.dumps(export.schema(name).to_dict() if name else datatype_names(), indent=2))


def _json_schema(document: str) -> dict[str, Any]:
    if document == "manifest":
        from locostd.dataset.manifest import manifest_json_schema

        return manifest_json_schema()
    if document == "recipe":
        from locostd.recipes.model import recipe_json_schema

        return recipe_json_schema()
    from locostd.findings import Report

    return Report.json_schema()
