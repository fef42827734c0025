"""Everything that a user's program may rely on, one line each.

`python -m tests.compatibility.surface` adds what is new to `surface.txt`. It removes nothing.
"""

import dataclasses
import inspect
import re
from importlib import import_module
from pathlib import Path

import pydantic
import yaml

from locostd.cli import COMMANDS
from locostd.conversion.registry import registry
from locostd.dataset.manifest import Manifest
from locostd.findings import Report
from locostd.gate.config import ConfigKeys
from locostd.recipes.model import Recipe
from locostd.standard.codes import codes
from locostd.standard.tables import datatype_names
from tests.command import command

LISTING = Path(__file__).with_name("surface.txt")
MODULES = (
    "locostd",
    "locostd.datatypes",
    "locostd.frames",
    "locostd.preprocessing",
    "locostd.recording",
    "locostd.standard",
    "locostd_converters.mobilised",
)


def signature(function):
    """Without annotations, which no caller depends on."""
    whole = inspect.signature(function)
    bare = [p.replace(annotation=p.empty) for p in whole.parameters.values()]
    return [p for p in bare if p.name not in ("self", "cls")]


def function_lines(name, function):
    yield f"{name}()"
    for place, parameter in enumerate(signature(function)):
        by_place = parameter.kind in (parameter.POSITIONAL_ONLY, parameter.POSITIONAL_OR_KEYWORD)
        yield f"{name}({f'{place}: ' if by_place else ''}{parameter})"


def class_lines(name, kind):
    yield name
    if issubclass(kind, pydantic.BaseModel):
        fields = list(kind.model_fields)
    elif dataclasses.is_dataclass(kind):
        fields = [field.name for field in dataclasses.fields(kind)]
    else:
        fields = []
    yield from (f"{name}.{field}" for field in fields if field[0] != "_")
    for base in kind.__mro__:
        if base.__module__.startswith("locostd"):
            for member in vars(base):
                if not member.startswith(("_", "model_")):
                    value = getattr(kind, member, None)
                    if inspect.isfunction(value) or inspect.ismethod(value):
                        yield from function_lines(f"{name}.{member}", value)
                    else:
                        yield f"{name}.{member}"


def python_lines():
    for module in map(import_module, MODULES):
        for name in module.__all__:
            value, full = getattr(module, name), f"{module.__name__}.{name}"
            if inspect.isclass(value):
                yield from class_lines(full, value)
            elif inspect.isfunction(value):
                yield from function_lines(full, value)
            else:
                yield full


def command_lines(words):
    """The flags that the help lists, and the values of those that offer a choice."""
    start = " ".join(["command locostd", *words])
    yield start
    options = command(*words, "--help").out.partition("Options:")[2]
    for heading in re.findall(r"^  (-\S+(?: \S+)*)", options, re.MULTILINE):
        choices = [word for some in re.findall(r"[\w|]+\|\w+", heading) for word in some.split("|")]
        for flag in re.findall(r"(?<!\S)-[\w-]+", heading):
            yield from (f"{start} {flag} {choice}".strip() for choice in ("", *choices))


def field_lines(schema, root, prefix):
    """The dotted path of every field in a JSON Schema."""
    if "$ref" in schema:
        schema = root["$defs"][schema["$ref"].rpartition("/")[2]]
    for name, inner in schema.get("properties", {}).items():
        yield f"{prefix}{name}"
        yield from field_lines(inner, root, f"{prefix}{name}.")
    for inner in (*schema.get("anyOf", ()), *map(schema.get, ("items", "additionalProperties"))):
        if isinstance(inner, dict):
            yield from field_lines(inner, root, prefix)


def present():
    lines = {f"python {line}" for line in python_lines()}
    lines |= {line for words in ("", *COMMANDS) for line in command_lines(words.split())}
    lines |= {f"code {code}" for code in codes()}
    lines |= {f"datatype {name}" for name in datatype_names()}
    for name, converter in registry().converters.items():
        lines |= {f"format {name} {option}" for option in converter.options.model_fields}
    documents = {"report": Report, "manifest": Manifest, "recipe": Recipe, "config": ConfigKeys}
    for name, model in documents.items():
        schema = model.model_json_schema(mode="serialization")
        lines |= set(field_lines(schema, schema, f"{name} "))
    action = yaml.safe_load((Path(__file__).parents[2] / "action.yml").read_text(encoding="utf-8"))
    return lines | {f"action {name}" for name in action["inputs"]}


def promised():
    return set(LISTING.read_text(encoding="utf-8").splitlines())


if __name__ == "__main__":
    LISTING.write_text("\n".join(sorted(promised() | present())) + "\n", encoding="utf-8")
