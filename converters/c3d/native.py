"""The file as ezc3d reads it. Parameters are fetched on demand, in any letter case."""

from __future__ import annotations

import contextlib
import shutil
import tempfile
import threading
from itertools import count
from pathlib import Path
from typing import Any

import numpy as np
from ezc3d import ezc3d

from locostd.numeric.arrays import Floats

from .layout import damaged

# All threads share one working folder, and a cluster's worker reads several trials at once.
_WORKING_FOLDER = threading.Lock()


def _open(path: Path, head: bytes | None) -> Any:
    if str(path).isascii() and head is None:
        return ezc3d.c3d(str(path))
    # On Windows ezc3d cannot open a path with accents, and the temporary folder may have some.
    with tempfile.TemporaryDirectory() as folder:
        copy = shutil.copyfile(path, Path(folder, "trial.c3d"))
        with copy.open("r+b") as file:
            file.write(head or b"")
        if str(copy).isascii():
            return ezc3d.c3d(str(copy))
        with _WORKING_FOLDER, contextlib.chdir(folder):
            return ezc3d.c3d(copy.name)


class NativeFile:
    """`points` is (points, frames, 3), with NaN where invalid; `analogs` is (channels, samples)."""

    def __init__(self, path: Path, head: bytes | None) -> None:
        self.path = path
        try:
            self._file = _open(path.absolute(), head)
            self.points: Floats = self._file.get_points()[:3].transpose(1, 2, 0)
            self.analogs: Floats = self._file.get_analogs()[0]
        except (OSError, RuntimeError, ValueError, IndexError, MemoryError):
            # ezc3d's own message may quote the file's text, and so a name.
            raise damaged(
                path, "The file's parameters are damaged, or of a form that cannot be read."
            ) from None
        self.header = self._file.header()
        parameters = self._file.parameters()
        groups = (parameters.group(index) for index in range(parameters.nbGroups()))
        self._groups = {group.name().upper(): group for group in groups}
        self._found: dict[str, dict[str, Any]] = {}

    def _parameter(self, name: str) -> Any:
        group_name, _, key = name.upper().rpartition(":")
        if (group := self._groups.get(group_name)) is None:
            return None
        if group_name not in self._found:
            members = (group.parameter(index) for index in range(group.nbParameters()))
            self._found[group_name] = {member.name().upper(): member for member in members}
        return self._found[group_name].get(key)

    def _parts(self, name: str) -> list[Any]:
        """A parameter holds at most 255 entries, and goes on in NAME2, NAME3 and so on."""
        parts = []
        for number in count(1):
            if (part := self._parameter(f"{name}{number if number > 1 else ''}")) is None:
                break
            parts.append(part)
        return parts

    def texts(self, name: str) -> list[str]:
        parts = [part for part in self._parts(name) if part.type() == ezc3d.CHAR]
        return [text.strip(" \0") for part in parts for text in part.valuesAsString()]

    def text(self, name: str) -> str:
        return next(iter(self.texts(name)), "")

    def numbers(self, name: str) -> Floats:
        """Flat and in the file's order, where the first dimension changes fastest."""
        readers = {
            ezc3d.BYTE: "valuesAsByte",
            ezc3d.INT: "valuesAsInt",
            ezc3d.FLOAT: "valuesAsDouble",
        }
        parts = [part for part in self._parts(name) if part.type() in readers]
        values = [value for part in parts for value in getattr(part, readers[part.type()])()]
        return np.array(values, dtype=np.float64)

    def number(self, name: str) -> float | None:
        values = self.numbers(name)
        return float(values[0]) if len(values) and np.isfinite(values[0]) else None

    def shape(self, name: str) -> tuple[int, ...]:
        parameter = self._parameter(name)
        return () if parameter is None else tuple(parameter.dimension())
