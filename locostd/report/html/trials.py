"""What became of each trial of a conversion."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import PurePath
from typing import Protocol

from locostd.errors import SourceError


class Trial(Protocol):
    """The fields of a conversion's `TrialOutcome`, which this layer may not import."""

    @property
    def name(self) -> str: ...
    @property
    def format(self) -> str | None: ...
    @property
    def status(self) -> str: ...
    @property
    def subjects(self) -> Sequence[str]: ...
    @property
    def cycles(self) -> int: ...
    @property
    def notes(self) -> Sequence[str]: ...
    @property
    def errors(self) -> Sequence[SourceError]: ...


def trouble_first(trials: Sequence[Trial]) -> list[Trial]:
    """So that a list which is cut short still shows what failed."""
    return sorted(trials, key=lambda trial: (trial.status != "failed", trial.status != "skipped"))


def error_text(error: SourceError) -> str:
    """With the file's name alone, since the trial says where it lies."""
    where = ", ".join(filter(None, (PurePath(error.path or "").name, error.place)))
    return f"{where}: {error.cause}" if where else error.cause
