"""Counts, lists and the user's own text, as they read in a message."""

from __future__ import annotations

import re
import shlex
import sys
from collections.abc import Iterable

from locostd.findings.paths import file_of
from locostd.reading.opening import TEXT_SUFFIXES

_LONGEST_TEXT = 80
_LONGEST_LIST = 3


def counted(count: int, noun: str) -> str:
    """`1 row`, `1,500 rows`."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def shortened(text: str) -> str:
    return text if len(text) <= _LONGEST_TEXT else f"{text[: _LONGEST_TEXT - 3]}..."


def quoted(text: str) -> str:
    """The user's text, marked off from ours."""
    return repr(shortened(text))


def listed(items: Iterable[str], *, most: int = _LONGEST_LIST) -> str:
    """`a`, `a and b`, or `a, b, c and 4 more`."""
    names = list(items)
    if len(names) > most + 1:
        names = [*names[:most], f"{len(names) - most:,} more"]
    return " and ".join(filter(None, (", ".join(names[:-1]), *names[-1:])))


def fix_command(label: str) -> str:
    """The command that writes a mended copy of the table with this label, ready to paste."""
    file = file_of(label)
    if file is None:
        return "locostd fix FILE -o fixed.parquet"
    again = re.fullmatch(r"fixed(?:-(\d{1,9}))?", file.stem, re.IGNORECASE)
    stem = f"fixed-{int(again[1] or 1) + 1}" if again else "fixed"
    suffix = file.suffix.lower() if file.suffix.lower() in TEXT_SUFFIXES else ".parquet"
    return f"locostd fix {shell_word(file.as_posix())} -o {stem}{suffix}"


def shell_word(path: str) -> str:
    """A path that can be pasted into a command on this system."""
    if path.startswith("-"):
        path = f"./{path}"
    if sys.platform != "win32":
        return shlex.quote(path)
    if re.fullmatch(r"[\w./\\:-]+", path):
        return path
    # cmd and PowerShell each expand some of these, even inside quotes.
    return "FILE" if re.search(r'["$%`!]', path) else f'"{path}"'
