"""Whose trial it seems to be, by the names of its folders and file."""

from __future__ import annotations

import re
from collections.abc import Sequence
from pathlib import PurePosixPath

from locostd.conversion.numbering import subject_id_pattern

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
