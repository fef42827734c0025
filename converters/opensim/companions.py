"""Find the files that describe a trial: its model, its ExternalLoads and OpenCap's metadata."""

from __future__ import annotations

import contextlib
import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path, PureWindowsPath

from locostd.reading.files import is_litter
from locostd.reading.text import head

from .naming import Label, home_of, is_filing_folder, words_of
from .vocabulary import vocabulary

SESSION_METADATA = "sessionmetadata.yaml"
_DATAFILE = re.compile(r"<datafile>([^<]*)</datafile>")
_LEVELS_UP = 3


def is_model(path: Path) -> bool:
    return path.suffix.lower() == ".osim"


def is_session_metadata(path: Path) -> bool:
    return path.name.lower() == SESSION_METADATA


def is_companion(path: Path) -> bool:
    return is_model(path) or is_session_metadata(path) or path.suffix.lower() == ".xml"


def is_external_loads(path: Path) -> bool:
    return path.suffix.lower() == ".xml" and "<ExternalLoads" in head(path)


def _entries(folder: Path) -> list[Path]:
    with contextlib.suppress(OSError):
        return sorted(path for path in folder.iterdir() if not is_litter(Path(path.name)))
    return []


def _force_file_of(loads: Path) -> str | None:
    """The name of the force file that an ExternalLoads file describes, if it is one and says."""
    if not is_external_loads(loads):
        return None
    match = _DATAFILE.search(head(loads, 1 << 16))
    named = PureWindowsPath(match[1].strip()).name.lower() if match else ""
    return named if "." in named else ""


class _Shelf:
    """Some files' companions, with each ExternalLoads under the names that it may describe."""

    def __init__(self, paths: Iterable[Path]) -> None:
        paths = [path for path in paths if is_companion(path) and path.is_file()]
        self.models = [(path, Label.of(path.stem)) for path in paths if is_model(path)]
        self.sessions = [path for path in paths if is_session_metadata(path)]
        described = {path: name for path in paths if (name := _force_file_of(path)) is not None}
        self.unnamed_loads = [path for path, name in described.items() if not name]
        self.loads = {path.stem.lower(): path for path in described}
        self.loads |= {name: path for path, name in described.items() if name}


def _subfolder_entries(folder: Path) -> Iterator[Path]:
    """What lies in a folder's subfolders for models or results."""
    model_words = vocabulary().naming.model_folders
    for path in _entries(folder):
        if model_words.intersection(words_of(path.name)) or is_filing_folder(path.name):
            yield from _entries(path)


class Companions:
    """Looks near each trial's files, and lists each folder once. `given` come in last."""

    def __init__(self, given: Sequence[Path]) -> None:
        self._given = _Shelf(given)
        self._shelves: dict[Path, tuple[_Shelf, _Shelf]] = {}

    def _near(self, path: Path) -> Iterator[_Shelf]:
        """Nearest first. Only a folder such as `IK` is left for its parent."""
        folder = path.parent
        for _ in range(_LEVELS_UP + 1):
            if folder not in self._shelves:
                self._shelves[folder] = _Shelf(_entries(folder)), _Shelf(_subfolder_entries(folder))
            yield from self._shelves[folder]
            if not is_filing_folder(folder.name):
                return
            folder = folder.parent

    def of(self, files: Sequence[Path]) -> list[Path]:
        main = files[0]
        shelves = [*self._near(main), self._given]
        label = Label.of(f"{home_of(main)[-1]}/{main.stem}")
        models = ([p for p, own in shelf.models if not own.renumbers(label)] for shelf in shelves)
        sessions = (shelf.sessions for shelf in shelves)
        names = [text.lower() for path in reversed(files) for text in (path.name, path.stem)]
        loads = [
            shelf.loads[name]
            for shelf in (*self._near(files[-1]), *shelves)
            for name in names
            if name in shelf.loads
        ]
        return [
            *next(filter(None, models), []),
            *next(filter(None, sessions), []),
            *(loads or self._given.unnamed_loads)[:1],
        ]
