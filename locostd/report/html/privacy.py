"""The page is mailed, so it must not tell where things lie on the sender's machine."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable
from pathlib import Path

# The folders of any path that is left, where it begins a word.
_FOLDERS = re.compile(
    r"""(?<![^\s'"(\[=])(?:[A-Za-z]:|\\\\|\\\\\\\\)?(?:[\\/]{1,2}[^\s\\/'"<>]+)+[\\/]+(?=[^\s\\/])"""
)
_SHALLOWEST = 3  # /home/name has three parts; a shorter common folder would leave the name showing


class PathHider:
    """Cuts paths down to where the data begins. `folders` are those that hold the data."""

    def __init__(self, folders: Iterable[Path]) -> None:
        outside = {f for f in folders if f.is_absolute() or f.parts[:1] == ("..",)}
        by_start: dict[str, list[Path]] = {}
        for folder in outside:
            by_start.setdefault(folder.parts[0], []).append(folder)
        hidden = {Path.cwd(), Path(os.path.expanduser("~"))}  # noqa: PTH111 (it never raises)
        for some in by_start.values():
            common = Path(os.path.commonpath(some))
            names = [part for part in common.parts if part != ".."]
            is_deep = len(names) >= _SHALLOWEST or (len(some) == 1 and bool(names))
            hidden.update([common] if is_deep else some)
        # An error may name the folder above the data, and a name may hold spaces.
        hidden |= {above for folder in hidden for above in folder.parents}
        spellings = {
            spelling
            for folder in hidden
            if folder.name
            for text in (str(folder), folder.as_posix())
            for spelling in (text, text.replace("'", "'\"'\"'"))  # as quoted in a command
        }
        longest_first = "|".join(map(re.escape, sorted(spellings, key=len, reverse=True)))
        self._known = re.compile(rf"""(?<![^\s'"(\[=])(?:{longest_first or "(?!)"})[\\/]""")

    def __call__(self, text: str) -> str:
        if "/" not in text and "\\" not in text:
            return text
        return _FOLDERS.sub("", self._known.sub("", text))
