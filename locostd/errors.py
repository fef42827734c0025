"""The errors that reach a user. The command line prints them without a traceback."""

from __future__ import annotations

from os import PathLike
from typing import Any


class LocostdError(Exception):
    """Base of every error that locostd raises on purpose."""


class UsageError(LocostdError, ValueError):
    """A wrong option, a missing path, or nothing to work on (exit status 2)."""


class SchemaError(LocostdError):
    """A YAML file of the standard itself is mistyped."""


class SourceError(LocostdError):
    """A file cannot be read, converted or written (exit status 1).

    `cause` and `fix` are whole sentences; `place` is a line, column, field or label.
    """

    def __init__(
        self,
        path: str | PathLike[str] | None,
        cause: str,
        *,
        place: str | None = None,
        fix: str | None = None,
    ) -> None:
        super().__init__(cause)
        self.path = None if path is None else str(path)
        self.cause = cause
        self.place = place
        self.fix = fix

    def __str__(self) -> str:
        where = ", ".join(part for part in (self.path, self.place) if part)
        what = " ".join(part for part in (self.cause, self.fix) if part)
        return f"{where}: {what}" if where else what

    def __reduce__(self) -> tuple[Any, ...]:
        # Errors travel back from worker processes, and subclasses take other arguments.
        return BaseException.__new__, (type(self), *self.args), self.__dict__


class MissingOptionError(SourceError):
    """Something that must not be guessed is unknown; `option` is the key that settles it."""

    def __init__(
        self,
        path: str | PathLike[str] | None,
        cause: str,
        *,
        option: str,
        example: str,
        place: str | None = None,
    ) -> None:
        super().__init__(path, cause, place=place, fix=f"Add --set {option}={example}")
        self.option = option
        self.example = example


class NothingToConvertError(SourceError):
    """A sound file with nothing for the standard, such as a static trial. A batch skips it."""
