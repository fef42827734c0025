"""Find the rules for a datatype. A rule's module is imported only when a table needs it."""

from __future__ import annotations

import importlib
import inspect
from collections.abc import Iterable
from functools import cache
from typing import Any, Literal

from locostd.errors import SchemaError
from locostd.rules.kinds import Scan
from locostd.standard.loading import Model, load_schema, schema_files

Scope = Literal["table", "folder", "dataset", "repository"]


class Attachment(Model):
    rule: str  # <module in locostd.rules>.<function or class>
    checks: str  # what the report lists as checked
    datatypes: tuple[str, ...] | Literal["all"]
    # A wider scope gives the rule all tables of these datatypes in one folder (a recording), in
    # one dataset, or in the whole run.
    scope: Scope = "table"
    params: dict[str, Any] = {}

    def covers(self, datatype: str) -> bool:
        return self.datatypes == "all" or datatype in self.datatypes

    def apply(self, subject: Any) -> Iterable[Any]:
        """What the rule yields for a table, or for several."""
        module, _, name = self.rule.rpartition(".")
        try:
            rule = getattr(importlib.import_module(f"locostd.rules.{module}"), name)
            inspect.signature(rule).bind(subject, **self.params)
        except (ModuleNotFoundError, AttributeError, TypeError) as error:
            raise SchemaError(f"The rule {self.rule} is attached wrongly: {error}") from error
        outcome = rule(subject, **self.params)
        return [outcome] if isinstance(outcome, Scan) else outcome


class _Attachments(Model):
    rules: tuple[Attachment, ...]


@cache
def attachments() -> tuple[Attachment, ...]:
    files = (load_schema(path, _Attachments) for path in schema_files("rules"))
    return tuple(attachment for file in files for attachment in file.rules)


def table_rules(datatype: str) -> list[Attachment]:
    return [rule for rule in attachments() if rule.scope == "table" and rule.covers(datatype)]
