"""The finding codes: what each means, how it is judged, and the words of its messages."""

from __future__ import annotations

from functools import cache
from string import Formatter
from typing import Literal

from pydantic import field_validator

from locostd.errors import SchemaError, UsageError
from locostd.standard.loading import Model, load_schema, schema_files
from locostd.standard.spelling import did_you_mean

Severity = Literal["error", "warning", "info"]


class Wording(Model):
    """One form of a code's finding. Both texts are `str.format` templates."""

    message: str
    fix: str
    severity: Severity | None = None  # where this form is graver or milder than its code

    @field_validator("message", "fix")
    @classmethod
    def _is_a_template(cls, text: str) -> str:
        list(Formatter().parse(text))
        return text


class Code(Model):
    severity: Severity
    title: str
    meaning: str
    causes: tuple[str, ...]
    judged: str
    mend: str
    wordings: dict[str, Wording]
    # Codes that follow from this one, and are not reported for the same columns and subjects.
    explains: tuple[str, ...] = ()


class CodeArea(Model):
    area: str
    codes: dict[str, Code]


@cache
def code_areas() -> tuple[CodeArea, ...]:
    """One for each file under `codes/`. Several files may name the same area."""
    return tuple(load_schema(path, CodeArea) for path in schema_files("codes"))


@cache
def codes() -> dict[str, Code]:
    found: dict[str, Code] = {}
    for area in code_areas():
        if repeated := found.keys() & area.codes.keys():
            raise SchemaError(f"The codes {sorted(repeated)} are defined twice.")
        found |= area.codes
    return found


def find_code(name: str) -> Code:
    if name not in codes():
        raise UsageError(f"{name!r} is not a finding code.{did_you_mean(name, codes())}")
    return codes()[name]
