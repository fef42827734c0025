"""Which files are Mobilise-D's, whose they are, and where the recordings lie inside them."""

from __future__ import annotations

import os
import re
import zlib
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from locostd.recording import Trial

from .vocabulary import vocabulary

_DATA_FILE = "data.mat"
_INFO_FILE = "infoforalgo.mat"
_HEAD_BYTES = 2**18
_V5_FIRST_ELEMENT = 128 + 8  # after the header and the element's tag
_RECORDING_FIELDS = {"SU", "Standards", "StartDateTime"}


def is_info_file(path: Path) -> bool:
    return path.name.lower() == _INFO_FILE


def _info_beside(path: Path) -> list[Path]:
    with suppress(OSError):
        return sorted(filter(is_info_file, path.parent.iterdir()))[:1]
    return []


def _names_time_measure(path: Path) -> bool:
    """Whether the file's first bytes name the field. No MATLAB reader is trusted this early."""
    with path.open("rb") as file:
        head = file.read(_HEAD_BYTES)
    with suppress(zlib.error):
        head += zlib.decompressobj().decompress(head[_V5_FIRST_ELEMENT:], 4096)
    return b"TimeMeasure" in head and b"infoForAlgo" not in head


def _owner(path: Path) -> tuple[str | None, str | None]:
    """The cohort and participant of <cohort>/<participant>/[Laboratory or Free-living/]data.mat."""
    folder = Path(os.path.normpath(path.absolute())).parent
    if re.sub("[^a-z]", "", folder.name.lower()) in vocabulary().session_folders:
        folder = folder.parent
    cohort = folder.parent.name.upper()
    if cohort in vocabulary().cohorts:
        return cohort, folder.name
    # Outside a cohort, only a numbered folder is taken for a participant's.
    return None, folder.name if re.fullmatch("[0-9]+", folder.name) else None


def is_data_file(path: Path) -> bool:
    if path.suffix.lower() != ".mat" or is_info_file(path):
        return False
    with suppress(OSError):
        if path.is_file() and _names_time_measure(path):
            return True
    # A damaged file in its usual place is claimed too, so that reading it says what is wrong.
    return path.name.lower() == _DATA_FILE and bool(_info_beside(path) or _owner(path)[0])


def trial_of(path: Path) -> Trial:
    cohort, number = _owner(path)
    # With the cohort, because PFF/001 and COPD/001 are two people of one population.
    participant = f"{cohort}/{number}" if cohort else number
    # A folder's infoForAlgo.mat describes its data.mat, not whoever else's file lies there.
    info = _info_beside(path) if path.name.lower() == _DATA_FILE else []
    return Trial(
        name=path.stem,
        files=(path, *info),
        participant=participant,
        population=vocabulary().cohorts.get(cohort or ""),
    )


def recordings_in(node: Any, place: tuple[str, ...] = ()) -> Iterator[tuple[tuple[str, ...], Any]]:
    """Each recording with the names that lead to it: three in the lab, two in free living."""
    is_group = isinstance(node, Mapping) and node and not _RECORDING_FIELDS & set(node)
    if is_group and len(place) < 3:
        for name, inner in node.items():
            yield from recordings_in(inner, (*place, name))
    else:
        yield place, node


def activity(place: tuple[str, ...]) -> tuple[str, str]:
    """The task and task_id of the recording at `place`."""
    words = vocabulary()
    name = place[1] if len(place) > 1 else place[0]
    if name in words.tests:
        return words.tests[name].task, words.tests[name].task_id
    task = words.other_test_task if name.startswith("Test") else words.free_living_task
    return task, snake_case(name)


def snake_case(name: str) -> str:
    return "_".join(re.findall("[A-Z]+(?![a-z])[0-9]*|[A-Z]?[a-z]+[0-9]*|[0-9]+", name)).lower()
