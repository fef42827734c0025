"""The path patterns of a configuration: `*` and `?` within a name, and `**` for any folders."""

from __future__ import annotations

import unicodedata
from fnmatch import fnmatchcase
from pathlib import PureWindowsPath


def _names(path: str) -> list[str]:
    plain = unicodedata.normalize("NFC", path).replace("\\", "/")
    return [name for name in plain.split("/") if name not in ("", ".")]


def checked_pattern(pattern: str) -> str:
    if not pattern.strip() or PureWindowsPath(pattern).anchor:
        raise ValueError(f"{pattern!r} must be a path from the folder of this file.")
    return pattern


def covers(pattern: str, path: str) -> bool:
    """Whether `pattern` names `path` or a folder above it. Brackets stand for themselves."""
    names, wanted = _names(path), _names(pattern)
    if names.count("..") != wanted.count(".."):  # no wildcard leads out of the repository
        return False
    reached = {0}  # how many of the names the pattern so far can stand for
    for part in wanted:
        if part == "**":
            reached = set(range(min(reached), len(names) + 1))
        else:
            glob = part.replace("[", "[[]")
            reached = {n + 1 for n in reached if n < len(names) and fnmatchcase(names[n], glob)}
        if not reached:
            return False
    return True
