"""Find the titled sections of an export."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass

EVENTS, DEVICES, OUTPUTS, TRAJECTORIES = "events", "devices", "model outputs", "trajectories"
_READ = (EVENTS, DEVICES, OUTPUTS, TRAJECTORIES)
_OTHERS = ("gait cycle parameters", "joints", "segments", "trajectory count")

_PADDING = ' \t,;|"\xa0'
_TITLE = re.compile(r"[A-Za-z][A-Za-z ]*")
_COLUMN_NAMES = re.compile(r"^\W*(frame\W+sub\W*frame|subject\W+context)\b", re.IGNORECASE)


@dataclass(frozen=True)
class Section:
    """`lines` follow the title, and the first of them is line `first_line` of the file."""

    title: str
    first_line: int
    lines: Sequence[str]
    ends_file: bool

    @property
    def names_row(self) -> int | None:
        """Which of `lines` starts with Frame and Sub Frame, or with Subject and Context."""
        return next((i for i, line in enumerate(self.lines[:8]) if _COLUMN_NAMES.match(line)), None)


def is_blank(line: str) -> bool:
    return not line.strip(_PADDING)


def find_sections(lines: Sequence[str]) -> list[Section]:
    starts = []
    for index, line in enumerate(lines):
        text = line.strip(_PADDING)
        if _TITLE.fullmatch(text):
            title = " ".join(text.lower().split())
            # A stray word among the numbers is a fault to report, and not a section's end.
            headed = any(map(_COLUMN_NAMES.match, lines[index + 2 : index + 4]))
            if title in _READ + _OTHERS or (headed and is_blank(lines[index - 1])):
                starts.append((index, title))
    ends = [index for index, _ in starts[1:]] + [len(lines)]
    return [
        Section(title, index + 2, lines[index + 1 : end], end == len(lines))
        for (index, title), end in zip(starts, ends, strict=False)
    ]


def looks_like_export(text: str) -> bool:
    return any(section.names_row is not None for section in find_sections(text.split("\n")[:20]))
