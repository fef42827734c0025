"""Read a recipe, and report each mistake with its line."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from locostd.conversion.registry import registry
from locostd.errors import SourceError, UsageError
from locostd.reading.documents import Document, Keys, read_yaml
from locostd.recipes import model
from locostd.recipes.model import RECIPE_VERSION, TODO, Recipe
from locostd.standard.loading import refuse_newer
from locostd.standard.spelling import did_you_mean

_MOST_LISTED = 20
_WANTED: dict[str | int, str] = {
    "dataset": "a code for the study, such as UM21",
    "population": "a code such as AB (able-bodied)",
    "subject": "your code for the person, such as P01",
    "task": "a task such as level_walking",
    "weight_kg": "the body mass, such as 72.5",
}
_SECTIONS: dict[str, type[model.Section]] = {
    "trials": model.Trials,
    "overrides": model.Override,
    "tasks": model.Settings,
    "subject_sheet": model.SubjectSheet,
}


@dataclass(frozen=True)
class RecipeFile:
    path: Path
    recipe: Recipe
    document: Document

    def mistake(self, keys: Keys, message: str) -> UsageError:
        return UsageError(f"{self.path}, line {self.document.line(keys)}: {message}")


def _unfilled(value: Any, keys: Keys = ()) -> Iterator[Keys]:
    if isinstance(value, dict | list):
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _unfilled(inner, (*keys, key))
    elif isinstance(value, str) and TODO in value.replace(",", " ").split():
        yield keys


def _listed(path: Path, heading: str, problems: list[tuple[int, str]]) -> UsageError:
    if len(problems) == 1:
        return UsageError(f"{path}, line {problems[0][0]}: {problems[0][1]}")
    lines = [f"  line {line}: {text}" for line, text in sorted(problems)[:_MOST_LISTED]]
    if len(problems) > _MOST_LISTED:
        lines.append(f"  and {len(problems) - _MOST_LISTED} more")
    return UsageError("\n".join([f"{path} {heading}:", *lines]))


def _explain(error: ErrorDetails) -> str:
    keys = error["loc"]
    name = next((str(key) for key in reversed(keys) if isinstance(key, str)), "the recipe")
    if error["type"] == "missing":
        return f"`{name}` is missing."
    if error["type"] == "extra_forbidden":
        section = _SECTIONS.get(str(keys[0]), Recipe) if len(keys) > 1 else Recipe
        section = model.SheetColumn if keys[:2] == ("subject_sheet", "columns") else section
        options = (one.options.model_fields for one in registry().converters.values())
        if any(name in fields for fields in options):
            home = "defaults" if section is Recipe else "options"
            return f"`{name}` is an option: put it under `{home}:`."
        known = section.model_fields
        hint = did_you_mean(name, known) or f" The keys here are {', '.join(known)}."
        return f"`{name}` is not a key here.{hint}"
    if error["type"] == "value_error":
        return error["msg"].removeprefix("Value error, ")
    if error["type"] in ("model_type", "dict_type"):
        return f"`{name}` needs lines of `key: value` under it."
    if error["type"] == "list_type":
        return f"`{name}` needs a list under it, each item starting with `- `."
    if error["type"] == "string_type" and isinstance(error["input"], dict):
        return "Put quotes around a pattern that starts with {."
    return f"`{name}`: {error['msg']}."


def read_recipe(path: Path) -> RecipeFile:
    try:
        document = read_yaml(path)
    except SourceError as error:
        raise UsageError(str(error)) from None
    data = document.data
    if not isinstance(data, dict) or not {"format_version", "trials", "dataset"} & set(data):
        raise UsageError(f"{path} is not a study recipe. `locostd init FOLDER` drafts one.")
    refuse_newer(data, RECIPE_VERSION, str(path))
    if unfilled := list(_unfilled(data)):
        names = (".".join(key for key in keys if isinstance(key, str)) for keys in unfilled)
        problems = [
            (
                document.line(keys),
                f"Replace {TODO} in {name} with {_WANTED.get(keys[-1], 'its value')}.",
            )
            for keys, name in zip(unfilled, names, strict=True)
        ]
        raise _listed(path, "still lacks what only you can know", problems)
    try:
        return RecipeFile(path, Recipe.model_validate(data), document)
    except ValidationError as error:
        # One message a line: a value that fits no member of a union fails once for each.
        by_line = {document.line(e["loc"]): _explain(e) for e in error.errors()}
        raise _listed(path, "has mistakes", list(by_line.items())) from None
