"""Put staged files in place of a dataset's, so that a kill at any moment loses nothing.

Where the system can exchange two folders in one step, that is done. Elsewhere, and where the
folder also holds the user's own files, they are moved one by one under a journal, from which the
next run puts the old dataset back.
"""

from __future__ import annotations

import contextlib
import ctypes
import json
import os
import shutil
import sys
import uuid
from collections.abc import Sequence
from pathlib import Path

from locostd.dataset.manifest import JOURNAL, WORK_FOLDER
from locostd.errors import SourceError
from locostd.reading.documents import read_json
from locostd.reading.files import inside

STAGED = f"{WORK_FOLDER}/staged"
_BACKUP = f"{WORK_FOLDER}/backup"


def _exchange(one: Path, other: Path) -> bool:
    names = os.fsencode(one), os.fsencode(other)
    here, exchange = -100, 2  # AT_FDCWD; RENAME_EXCHANGE on Linux and RENAME_SWAP on macOS
    with contextlib.suppress(AttributeError, OSError):
        if sys.platform == "linux":
            return not ctypes.CDLL(None).renameat2(here, names[0], here, names[1], exchange)
        if sys.platform == "darwin":
            return not ctypes.CDLL(None).renamex_np(*names, exchange)
    return False


def _holds_only(folder: Path, names: Sequence[str]) -> bool:
    ours = {folder / name for name in names}
    ours |= {parent for path in ours for parent in path.parents}
    for place, folders, files in os.walk(folder):
        if place == str(folder):
            folders.remove(WORK_FOLDER)
        if any(Path(place, name) not in ours for name in (*folders, *files)):
            return False
    return True


def _twin_prefix(folder: Path) -> str:
    return f".{folder.name}{WORK_FOLDER}-"


def exchange_folder(folder: Path, old: Sequence[str]) -> Path | None:
    """Try the one-step way. Gives where the old folder now is, for the caller to remove."""
    if sys.platform == "win32" or Path.cwd().is_relative_to(folder) or not _holds_only(folder, old):
        return None
    twin = folder.with_name(_twin_prefix(folder) + uuid.uuid4().hex)
    try:
        shutil.copymode(folder, folder / STAGED)
        (folder / STAGED).rename(twin)
    except OSError:  # the folder is a mount point, or its parent is read-only
        return None
    if _exchange(twin, folder):
        return twin
    twin.rename(folder / STAGED)
    return None


def _move(name: str, source: Path, target: Path) -> None:
    (target / name).parent.mkdir(parents=True, exist_ok=True)
    (source / name).replace(target / name)
    with contextlib.suppress(OSError):
        for parent in Path(name).parents[:-1]:
            (source / parent).rmdir()  # only what the move left empty


def move_files(folder: Path, old: Sequence[str], new: Sequence[str]) -> None:
    """The way that works everywhere. Both lists end with the manifest."""
    draft = (folder / JOURNAL).with_suffix(".draft")
    with draft.open("w", encoding="utf-8") as file:
        json.dump({"old": old, "new": new}, file)
        file.flush()
        os.fsync(file.fileno())
    draft.replace(folder / JOURNAL)
    for name in reversed(old):
        if (folder / name).exists():
            _move(name, folder, folder / _BACKUP)
    for name in new:
        _move(name, folder / STAGED, folder)
    (folder / JOURNAL).unlink()


def recover(folder: Path) -> None:
    """Undo a `move_files` that did not finish. This may itself be cut short and run again."""
    journal = folder / JOURNAL
    if journal.exists():
        try:
            old, new = ([str(n) for n in read_json(journal)[key]] for key in ("old", "new"))
        except (KeyError, TypeError):
            raise SourceError(journal, "This is not a journal that locostd wrote.") from None
        for name in (*old, *new):
            for base in (folder, folder / STAGED, folder / _BACKUP):
                inside(folder, (base / name).relative_to(folder).as_posix(), source=journal)
        for name in reversed(new):
            if not (folder / STAGED / name).exists() and (folder / name).is_file():
                _move(name, folder, folder / STAGED)
        for name in old:
            if (folder / _BACKUP / name).exists():
                _move(name, folder / _BACKUP, folder)
        journal.unlink()
    with contextlib.suppress(OSError):
        for neighbour in folder.parent.iterdir():
            if neighbour.name.startswith(_twin_prefix(folder)):
                shutil.rmtree(neighbour, ignore_errors=True)
