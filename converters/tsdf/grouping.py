"""Find the metadata files that describe one device's sensors over the same time."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations
from pathlib import Path

from locostd.errors import SourceError
from locostd.recording import Trial

from .channels import SIGNALS, classify
from .metadata import Binary, read_metadata, unix_s


@dataclass(frozen=True, eq=False)
class _Described:
    path: Path
    binaries: list[Binary]
    sensors: frozenset[str]
    start_s: float
    end_s: float


def short_name(path: Path) -> str:
    return re.sub(r"[_-]?(meta|metadata|values|samples)$", "", path.stem, flags=re.I) or "tsdf"


def described(path: Path) -> list[Binary]:
    """The binaries of a metadata file, or none if `read` will have to say what is wrong."""
    try:
        return read_metadata(path)
    except SourceError:
        return []


def metadata_files(trial: Trial) -> list[Path]:
    """A recipe may name any files as a trial, so its binaries are told apart by their ending."""
    return [path for path in trial.files if path.suffix.lower() == ".json"] or [trial.files[0]]


def participant(binaries: Sequence[Binary]) -> str | None:
    subjects = {binary.identity[0].strip() for binary in binaries}
    return (subjects.pop() or None) if len(subjects) == 1 else None


def trial_of(name: str, paths: Sequence[Path], binaries: Sequence[Binary]) -> Trial:
    files = dict.fromkeys([*paths, *(binary.path for binary in binaries)])
    return Trial(name, tuple(files), participant(binaries))


def group_trials(paths: Sequence[Path]) -> list[Trial]:
    """Join files of one subject and device that overlap in time and hold different sensors.

    They must share a folder, or lie in sibling folders such as `imu/` and `ppg/`. Siblings that
    hold the same sensor may be two people under one placeholder ID, and stay apart.
    """
    files = [_describe(path) for path in paths]
    in_folder: dict[Path, set[str]] = defaultdict(set)
    near: dict[object, list[_Described]] = defaultdict(list)
    for file in files:
        folder = file.path.absolute().parent
        in_folder[folder] |= file.sensors
        if file.sensors:
            near[folder.parent, frozenset(one.identity for one in file.binaries)].append(file)

    groups = {file: [file] for file in files}
    for candidates in near.values():
        for one, other in combinations(candidates, 2):
            overlap = one.start_s < other.end_s and other.start_s < one.end_s
            if not (overlap or one.start_s == other.start_s) or one.sensors & other.sensors:
                continue
            here, there = one.path.absolute().parent, other.path.absolute().parent
            if groups[one] is not groups[other] and (
                here == there or not in_folder[here] & in_folder[there]
            ):
                joined = groups[one] + groups[other]
                groups.update(dict.fromkeys(joined, joined))

    trials = []
    for group in {id(group): group for group in groups.values()}.values():
        name = "_".join(dict.fromkeys(short_name(file.path) for file in group[:2]))
        binaries = [binary for file in group for binary in file.binaries]
        trials.append(trial_of(name, [file.path for file in group], binaries))
    return trials


def _describe(path: Path) -> _Described:
    binaries = described(path)
    kinds = {classify(channel)[0] for binary in binaries for channel in binary.channels}
    return _Described(
        path,
        binaries,
        frozenset(kinds.intersection(SIGNALS)),
        min((unix_s(binary.start) for binary in binaries), default=0),
        max((unix_s(binary.end) for binary in binaries), default=0),
    )
