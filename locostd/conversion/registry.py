"""The installed converters, and which of them reads a file."""

from __future__ import annotations

import json
from dataclasses import dataclass
from functools import cache
from importlib.metadata import entry_points
from pathlib import Path
from typing import Any

from locostd.errors import UsageError
from locostd.recording import Converter, Options
from locostd.standard.spelling import did_you_mean

ENTRY_POINT_GROUP = "locostd.converters"

AnyConverter = Converter[Any]


@dataclass(frozen=True)
class Registry:
    converters: dict[str, AnyConverter]
    broken: dict[str, str]  # why each of the others could not be loaded

    def named(self, name: str) -> AnyConverter:
        if name in self.broken:
            raise UsageError(f"The converter {name} cannot be loaded: {self.broken[name]}")
        if name not in self.converters:
            raise UsageError(
                f"{name!r} is not a format.{did_you_mean(name, self.converters)}"
                f" The formats are {', '.join(self.converters)}."
            )
        return self.converters[name]

    def claims(self, path: Path) -> list[AnyConverter]:
        """The converters that take the file for theirs. A fallback yields to any other."""
        for fallback in (False, True):
            rivals = (c for c in self.converters.values() if c.fallback == fallback)
            if found := [converter for converter in rivals if converter.detect(path)]:
                return found
        return []


@cache
def registry() -> Registry:
    converters: dict[str, AnyConverter] = {}
    broken: dict[str, str] = {}
    for point in sorted(entry_points(group=ENTRY_POINT_GROUP), key=lambda point: point.name):
        try:
            converter = point.load()()
            if not isinstance(converter, Converter) or converter.name != point.name:
                raise TypeError(f"{point.value} is not a Converter whose name is {point.name}")
            if type(converters.setdefault(point.name, converter)) is not type(converter):
                raise TypeError("two installed packages offer a format of this name")
        except Exception as error:  # one broken plug-in must not take the others down
            converters.pop(point.name, None)
            broken[point.name] = f"{type(error).__name__}: {error}"
    return Registry(converters, broken)


def option_help(options: type[Options]) -> dict[str, str]:
    """Each option's description, with its choices and its default."""
    described = {}
    for name, field in options.model_json_schema()["properties"].items():
        choices = [c for part in field.get("anyOf", [field]) for c in part.get("enum", ())]
        text = field.get("description", "").rstrip(".")
        if choices and not all(str(choice) in text for choice in choices):
            text += f": {', '.join(map(str, choices))}"
        if (default := field.get("default")) not in (None, [], {}):
            text += f" (default {json.dumps(default).strip(chr(34))})"
        described[name] = text
    return described
