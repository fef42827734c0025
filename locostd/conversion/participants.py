"""Whose trial it seems to be, by the names of its folders and file."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from pathlib import PurePosixPath

from locostd.conversion.numbering import subject_id_pattern
from locostd.reading.files import natural_order

# P01, sub-07, Subject 3, HC002D, UM21_AB01; but not formats, years or other numbered things.
_SUBJECT = re.compile(
    r"(?!trial|walk|run|gait|day|session|ses|visit|week|test|cond|speed|level|static|take|rep|t\d)"
    r"(?!c3d|v3d|mp4|[a-z]*(?:19|20)[0-9]{2}\b)"
    f"(?:{subject_id_pattern()}|"
    r"[a-z]{1,11}[-_ ]?[0-9]{1,5}[a-z]?|[0-9]{2,5})",
    re.IGNORECASE,
)
REPETITION = re.compile(
    r"trial|walk|run|gait|dynamic|take|rep|stair|ramp|squat|jump", re.IGNORECASE
)
# In a file's name, a code such as dj1 is as often a task.
_SURELY_A_PERSON = re.compile(r"(s|p|sub[a-z]*|pa[rt][a-z]*)[-_ ]?[0-9]+", re.IGNORECASE)


def code_in_path(path: PurePosixPath, listed: Sequence[str] = ()) -> str | None:
    words = [*path.parts[:-1], path.stem, *re.split(r"[-_ .]", path.stem)]
    if known := next((word for word in words if word in listed), None):
        return known
    if folder := next((part for part in path.parts[:-1] if _SUBJECT.fullmatch(part)), None):
        return folder
    start = _SUBJECT.match(path.stem)
    if start and path.stem[start.end() : start.end() + 1] in ("_", "-", " "):
        return start[0]
    numbered = re.fullmatch(r"([A-Z]+[0-9]+[A-Z])[0-9]{2}", path.stem)  # Nexus counts its trials
    return numbered[1] if numbered else None


def people_in(paths: Iterable[PurePosixPath]) -> list[str]:
    """The codes in these paths that are unlikely to count one person's trials."""
    codes = {
        code.casefold(): code
        for path in paths
        if (code := code_in_path(path)) and not REPETITION.search(code)
        if code in path.parts[:-1] or _SURELY_A_PERSON.fullmatch(code)
    }
    return sorted(codes.values(), key=natural_order)
