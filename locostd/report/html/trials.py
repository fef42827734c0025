"""What became of each trial of a conversion."""

from __future__ import annotations

from collections.abc import Sequence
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
