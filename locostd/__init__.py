"""Hold human locomotion data to one standard: convert it, validate it and mend it."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

from locostd._version import __version__
from locostd.errors import LocostdError, MissingOptionError, SourceError, UsageError

if TYPE_CHECKING:
    from locostd.conversion.convert import convert
    from locostd.conversion.outcome import Conversion, TrialOutcome
    from locostd.dataset.study import Study, open
    from locostd.engine.export import schema
    from locostd.findings import Finding, InvalidDataError, Report
    from locostd.gate import validate
    from locostd.mending.fixing import fix
    from locostd.mending.outcome import Mend, Mending
    from locostd.report.html.overview import overview

__all__ = [
    "Conversion",
    "Finding",
    "InvalidDataError",
    "LocostdError",
    "Mend",
    "Mending",
    "MissingOptionError",
    "Report",
    "SourceError",
    "Study",
    "TrialOutcome",
    "UsageError",
    "__version__",
    "convert",
    "fix",
    "open",
    "overview",
    "schema",
    "validate",
]

# Each name is imported on first use, so that a command pays only for what it needs.
_HOMES = {
    "Conversion": "conversion.outcome",
    "Finding": "findings",
    "InvalidDataError": "findings",
    "Mend": "mending.outcome",
    "Mending": "mending.outcome",
    "Report": "findings",
    "Study": "dataset.study",
    "TrialOutcome": "conversion.outcome",
    "convert": "conversion.convert",
    "fix": "mending.fixing",
    "open": "dataset.study",
    "overview": "report.html.overview",
    "schema": "engine.export",
    "validate": "gate",
}
_PUBLIC_MODULES = ("datatypes", "frames", "preprocessing", "recording", "standard")


def __getattr__(name: str) -> Any:
    if name in _PUBLIC_MODULES:
        return import_module(f"locostd.{name}")
    if name in _HOMES:
        return getattr(import_module(f"locostd.{_HOMES[name]}"), name)
    raise AttributeError(f"module 'locostd' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, *_PUBLIC_MODULES]
