"""A report's paths are as the user wrote them. Stored and published ones start from a folder."""

from __future__ import annotations

import os
import unicodedata
from pathlib import Path

IN_MEMORY = "<frame>"


def file_of(label: str) -> Path | None:
    """The file or folder behind a finding's path. One sensor of a file is `file[sensor]`."""
    if label.startswith(IN_MEMORY):
        return None
    cuts = (place for place, letter in enumerate(label) if letter == "[" and label.endswith("]"))
    candidates = (label, *(label[:cut] for cut in cuts))
    return Path(next(filter(os.path.lexists, candidates), label))


def file_and_sensor(label: str) -> tuple[Path, str | None]:
    """The parts of the path of a table that is stored in a file."""
    path = file_of(label) or Path(label)
    return path, label.removeprefix(path.as_posix())[1:-1] or None


def within(path: Path, folder: Path) -> Path | None:
    """`path` from `folder`, or None if it lies elsewhere.

    Links are followed last, so that a dataset which is linked into a repository counts as in it.
    """
    plain, base = Path(os.path.abspath(path)), Path(os.path.abspath(folder))  # noqa: PTH100
    for inner, outer in ((plain, base), (plain.parent.resolve() / plain.name, base.resolve())):
        if inner.is_relative_to(outer):
            return inner.relative_to(outer)
    return None


def seen_from(folder: Path, label: str | os.PathLike[str]) -> str:
    """A path from `folder`, spelled alike on every system and from every working directory."""
    text = os.fspath(label)
    if text.startswith(IN_MEMORY):
        return text
    path = within(Path(text), folder)
    if path is None:
        try:
            path = Path(os.path.relpath(text, folder))
        except ValueError:  # on another drive
            path = Path(text).absolute()
    return unicodedata.normalize("NFC", path.as_posix())  # macOS may split a letter from its accent
