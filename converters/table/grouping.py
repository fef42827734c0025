"""Which files make one trial: `walk1_angles.csv`, `walk1_forces.csv` and `walk1_events.csv`."""

from __future__ import annotations

import re
from collections.abc import Sequence
from fnmatch import fnmatchcase
from pathlib import Path

from locostd.recording import Trial

from .vocabulary import vocabulary


def group_files(files: Sequence[Path]) -> list[Trial]:
    """Files of one folder whose names differ only in a word for their content are one trial."""
    groups: dict[tuple[Path, str], list[Path]] = {}
    for path in files:
        groups.setdefault((path.parent, _name_and_kind(path)[0].casefold()), []).append(path)
    trials = []
    for paths in groups.values():
        # Two files of one kind, such as a CSV and its Excel twin, are not parts of a whole.
        if len(paths) == 1 or len({_name_and_kind(path)[1] for path in paths}) < len(paths):
            trials += [Trial(path.stem, (path,)) for path in paths]
        else:
            name = _name_and_kind(paths[0])[0] or paths[0].absolute().parent.name
            trials.append(Trial(name, tuple(sorted(paths, key=holds_events))))
    return trials


def holds_events(path: Path) -> bool:
    return bool(_name_and_kind(path)[1] & vocabulary().event_files)


def event_file(trial: Trial, pattern: str) -> Path:
    """The trial's file that fits `pattern`, or else the path that it gives from their folder."""
    for path in reversed(trial.files):
        if fnmatchcase(path.name.lower(), pattern.replace("{trial}", "*").lower()):
            return path
    return trial.files[0].parent / pattern.replace("{trial}", trial.name).replace("\\", "/")


def _name_and_kind(path: Path) -> tuple[str, frozenset[str]]:
    words = re.split(r"[\s_.-]+", path.stem)
    kind = frozenset(word.lower() for word in words) & vocabulary().file_kinds
    return "_".join(word for word in words if word.lower() not in kind), kind
