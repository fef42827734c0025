"""Faults of a whole file, each named for what it is."""

from __future__ import annotations

from collections.abc import Sequence
from os import PathLike
from typing import Literal

from locostd.errors import MissingOptionError, SourceError

FaultKind = Literal[
    "unreadable", "empty", "lfs-pointer", "cut-off", "ragged-rows", "repeated-names", "over-limit"
]


class FileFault(SourceError):
    """One cause that makes a file unfit to read, so that nothing else need be said of it.

    `count` is the number of rows or names affected, and `lines` the first few places.
    """

    def __init__(
        self,
        path: str | PathLike[str] | None,
        kind: FaultKind,
        cause: str,
        *,
        fix: str | None = None,
        place: str | None = None,
        column: str | None = None,
        count: int = 1,
        lines: Sequence[int] = (),
    ) -> None:
        super().__init__(
            path, cause, place=place or (f"line {lines[0]}" if lines else None), fix=fix
        )
        self.kind = kind
        self.column = column
        self.count = count
        self.lines = tuple(lines)


class WhichSheetError(MissingOptionError):
    """A workbook has several `sheets` that could be meant."""

    sheets: tuple[str, ...] = ()


def cut_off(path: str | PathLike[str], sign: str, *, line: int | None = None) -> FileFault:
    """The fault of a file that ends too soon. `sign` says how that shows."""
    return FileFault(
        path,
        "cut-off",
        f"The file is cut off: {sign}.",
        fix="Copy, download or export it again.",
        lines=() if line is None else (line,),
    )


def damaged(path: str | PathLike[str], form: str, error: BaseException) -> FileFault:
    """The fault of a file that a library could not read as `form`."""
    reason = str(error).strip().partition("\n")[0].rstrip(".") or type(error).__name__
    return FileFault(
        path,
        "unreadable",
        f"The file cannot be read as {form} ({excerpt(reason, 160)}).",
        fix="It may be damaged: copy or export it again.",
    )


def invalid(
    path: str | PathLike[str],
    form: str,
    reason: str,
    line: int | None = None,
    fix: str = "Correct it there, or export the file again.",
) -> FileFault:
    """The fault of a document that breaks the syntax of `form`."""
    cause = f"This is not valid {form}: {excerpt(reason, 160)}."
    return FileFault(path, "unreadable", cause, fix=fix, lines=() if line is None else (line,))


def excerpt(text: str, length: int = 40) -> str:
    """A file's own text made fit for a message: short, and with no control characters."""
    shown = "".join(c if c.isprintable() else "?" for c in text[:length])
    return shown + "..." * (len(text) > length)
