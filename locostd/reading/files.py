"""Open a source file, name what is plainly wrong with it, and keep a path inside its folder."""

from __future__ import annotations

import re
import stat
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath, PureWindowsPath
from typing import BinaryIO

from locostd.errors import SourceError
from locostd.reading.faults import FileFault, excerpt

_LFS_POINTER = b"version https://git-lfs.github.com/spec/"
_LITTER = (".", "~$", "Thumbs.db", "desktop.ini")
_ANNEX_POINTER = b"/annex/objects/"


@contextmanager
def open_bytes(path: Path) -> Iterator[BinaryIO]:
    """Open a file of any format. An empty file, a pointer or a system error is a `FileFault`."""
    try:
        # Opening a pipe or a device could wait for ever.
        if not stat.S_ISREG(path.stat().st_mode):
            raise FileFault(path, "unreadable", "This is not a file.", fix="Give a file's path.")
        with path.open("rb") as file:
            _check_start(path, file.read(len(_LFS_POINTER) + 3))
            file.seek(0)
            yield file
    except OSError as error:
        fix = "Check the path."
        if isinstance(error, PermissionError):
            fix = "Close it in any other program, and check that you may read it."
        cause = f"The file cannot be read: {error.strerror or error}."
        raise FileFault(path, "unreadable", cause, fix=fix) from error


def check_file(path: Path) -> bytes:
    """Raise what `open_bytes` would, before a library opens the file. Returns its first bytes."""
    with open_bytes(path) as file:
        return file.read(1024)


def empty(path: Path) -> FileFault:
    return FileFault(path, "empty", "The file is empty.", fix="Export or copy it again.")


def _check_start(path: Path, start: bytes) -> None:
    if not start:
        raise empty(path)
    if _LFS_POINTER in start:
        raise FileFault(
            path,
            "lfs-pointer",
            "This is a Git LFS pointer, not the data that it stands for.",
            fix="Run `git lfs pull`; in GitHub Actions, give the checkout step `lfs: true`.",
        )
    if start.startswith(_ANNEX_POINTER):
        raise FileFault(
            path,
            "lfs-pointer",
            "This is a git-annex pointer, not the data that it stands for.",
            fix="Run `git annex get` or `datalad get` on it.",
        )


def is_litter(path: Path) -> bool:
    """Whether a system or Excel left this file beside the data, as `._a.csv` or `~$a.xlsx`."""
    return path.name.startswith(_LITTER) or "__MACOSX" in path.parts


def inside(folder: Path, name: str, *, source: Path, place: str | None = None) -> Path:
    """The file that `source` calls `name`, which must lie in `folder` on every system."""
    relative = PurePosixPath(name.replace("\\", "/"))
    path = folder.joinpath(*relative.parts)
    try:
        stays = (
            bool(relative.parts)
            and not PureWindowsPath(name).anchor
            and ".." not in relative.parts
            and path.resolve().is_relative_to(folder.resolve())
        )
    except (OSError, ValueError, RuntimeError):
        stays = False
    if not stays:
        raise SourceError(
            source,
            f"The path '{excerpt(name, 120)}' does not name a file inside its own folder.",
            place=place,
            fix="Put the file in that folder and name it from there.",
        )
    return path


def natural_order(text: str | Path) -> list[str | int]:
    """A sort key by which trial2 comes before trial10, the same on every system."""
    name = text.as_posix() if isinstance(text, Path) else text
    parts = re.split(r"([0-9]+)", name.casefold())
    return [*(int(part) if index % 2 else part for index, part in enumerate(parts)), 0, name]
