"""The outcome of one validation: what was looked at, what was not, and what was found."""

from __future__ import annotations

from typing import Any

from pydantic import Field, computed_field

from locostd.errors import LocostdError
from locostd.findings.finding import Finding
from locostd.standard.codes import Severity
from locostd.standard.loading import Model

REPORT_VERSION = 1


class Holding(Model):
    """What a table holds of one subject and task."""

    subject: str | None
    task: str | None
    rows: int
    cycles: int


class FileSummary(Model):
    """One table that was looked at."""

    path: str
    datatype: str | None = Field(description="Null if the file could not be read")
    rows: int
    checked: tuple[str, ...] = Field((), description="What was checked, in words")
    signals: tuple[str, ...] = Field((), description="Its standard variables, in today's spelling")
    holdings: tuple[Holding, ...] = ()
    missing: dict[str, int] = Field({}, description="Missing values, for each column that has any")


class NotChecked(Model):
    """A file or a check that was left out."""

    path: str
    what: str
    why: str


class PassRate(Model):
    """How many cycles of a task lie wholly inside a range profile."""

    path: str = ""
    task: str
    cycles: int
    passed: int


class Report(Model):
    """The outcome of `locostd validate`."""

    format_version: int = REPORT_VERSION
    files: tuple[FileSummary, ...] = ()
    findings: tuple[Finding, ...] = Field((), description="The gravest first")
    not_checked: tuple[NotChecked, ...] = ()
    pass_rates: tuple[PassRate, ...] = ()
    ignored: tuple[Finding, ...] = Field((), description="Set aside by the configuration")
    accepted: tuple[Finding, ...] = Field((), description="Set aside by the baseline")
    mended: int = Field(0, description="How many entries of the baseline are no longer needed")
    fail_on: Severity = Field("error", description="The mildest finding that makes `ok` false")
    config: str | None = Field(None, description="The configuration file that was followed")

    @computed_field  # type: ignore[prop-decorator]
    @property
    def ok(self) -> bool:
        """True if no finding reaches `fail_on`. Ignored and accepted ones do not count."""
        return not self.fails_on(self.fail_on)

    def fails_on(self, severity: Severity) -> bool:
        """Whether any finding is at least as grave as `severity`."""
        return any(finding.reaches(severity) for finding in self.findings)

    def raise_on_error(self) -> None:
        """Raise `InvalidDataError` unless the report is `ok`."""
        if not self.ok:
            raise InvalidDataError(self)

    def to_json(self) -> str:
        """The report as JSON, in ASCII so that any console or pipe can carry it."""
        import json

        fields = self.model_dump(mode="json")
        return json.dumps({"format_version": self.format_version, "ok": self.ok} | fields, indent=2)

    @classmethod
    def json_schema(cls) -> dict[str, Any]:
        """The JSON Schema of `to_json()`. Later versions may add fields."""
        schema = cls.model_json_schema(mode="serialization")
        for model in (schema, *schema["$defs"].values()):
            model.pop("additionalProperties", None)
        return {"$schema": "https://json-schema.org/draft/2020-12/schema"} | schema


class InvalidDataError(LocostdError, ValueError):
    """The data breaks the standard. `report` holds every finding."""

    def __init__(self, report: Report) -> None:
        super().__init__(report)
        self.report = report

    def __str__(self) -> str:
        errors = (f for f in self.report.findings if f.reaches(self.report.fail_on))
        return "\n".join(f"{e.path}: {e.code}: {e.message} {e.fix}" for e in errors)
