"""Find the files that describe a trial: its model, its ExternalLoads and OpenCap's metadata."""

from __future__ import annotations

import contextlib
import re
from collections.abc import Iterator, Sequence
from functools import cache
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


class Companions:
    """Looks near each trial's files, and lists each folder once."""

    def __init__(self) -> None:
        self._force_file_of = cache(_force_file_of)
        self._entries = cache(_entries)
        self._in_folder = cache(self._list)

    def _list(self, folder: Path) -> list[Path]:
        """The companions in a folder, and in its subfolders for models or results."""
        model_words = vocabulary().naming.model_folders
        subfolders = [
            path
            for path in self._entries(folder)
            if (model_words.intersection(words_of(path.name)) or is_filing_folder(path.name))
            and path.is_dir()
        ]
        found = (path for place in (folder, *subfolders) for path in self._entries(place))
        return [path for path in found if is_companion(path) and path.is_file()]

    def _near(self, path: Path) -> Iterator[list[Path]]:
        """Nearest first. Only a folder such as `IK` is left for its parent."""
        folder = path.parent
        for _ in range(_LEVELS_UP + 1):
            yield [found for found in self._in_folder(folder) if found.parent == folder]
            yield self._in_folder(folder)
            if not is_filing_folder(folder.name):
                return
            folder = folder.parent

    def of(self, files: Sequence[Path], given: Sequence[Path]) -> list[Path]:
        """The companions of a trial's motion files. Those `given` come in where none is near."""
        main = files[0]
        levels = [*self._near(main), list(given)]
        label = Label.of(f"{home_of(main)[-1]}/{main.stem}")

        def is_own_model(path: Path) -> bool:
            return is_model(path) and not Label.of(path.stem).renumbers(label)

        chosen = []
        for wanted in (is_own_model, is_session_metadata):
            chosen += next((found for level in levels if (found := [*filter(wanted, level)])), [])
        names = {path.name.lower() for path in files}
        stems = {path.stem.lower() for path in files}
        for level in (*self._near(files[-1]), *levels):
            for path in level:
                described = self._force_file_of(path)
                if described in names or (described is not None and path.stem.lower() in stems):
                    return [*chosen, path]
        return chosen + [path for path in given if self._force_file_of(path) == ""][:1]
