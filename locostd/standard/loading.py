"""Strict models, and the loading of the standard's YAML files into them."""

from __future__ import annotations

from pathlib import Path
from typing import Any, TypeVar

import yaml
from pydantic import BaseModel, ConfigDict, ValidationError

import locostd_schemas
from locostd.errors import SchemaError, UsageError

SCHEMA_FOLDER = Path(locostd_schemas.__file__).parent


class Model(BaseModel):
    """A frozen model that refuses unknown keys. It is built on first use, to start fast."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)


M = TypeVar("M", bound=BaseModel)

_SafeLoader: Any = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


class _UniqueKeyLoader(_SafeLoader):  # type: ignore[misc]
    """PyYAML keeps the last of two equal keys, which would hide a mistyped schema."""

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> Any:
        if len({key.value for key, _ in node.value}) < len(node.value):
            raise yaml.MarkedYAMLError(problem="a key is repeated", problem_mark=node.start_mark)
        return super().construct_mapping(node, deep)

    def construct_object(self, node: yaml.Node, deep: bool = False) -> Any:
        """A short cut for text and plain decimals, which halves the time of loading."""
        if node.tag == "tag:yaml.org,2002:str":
            return node.value
        if node.tag == "tag:yaml.org,2002:float" and node.value.strip("-.0123456789") == "":
            return float(node.value)
        return super().construct_object(node, deep)


def load_schema(name: str | Path, model: type[M]) -> M:
    """Read `name`, a path inside the schema folder, into `model`."""
    try:
        text = (SCHEMA_FOLDER / name).read_text(encoding="utf-8")
        return model.model_validate(yaml.load(text, Loader=_UniqueKeyLoader))
    except (yaml.YAMLError, ValidationError) as error:
        raise SchemaError(f"The schema file {name} is mistyped: {error}") from error


def refuse_newer(data: object, known: int, name: str) -> None:
    """Call this before a model reads a user's file, or a newer one's keys pass for mistakes."""
    version = data.get("format_version") if isinstance(data, dict) else None
    if isinstance(version, int) and version > known:
        raise UsageError(
            f"{name} has format version {version}, and this locostd reads up to {known}. "
            "Upgrade locostd."
        )


def schema_files(folder: str) -> list[Path]:
    """The YAML files in one subfolder of the schemas, in a fixed order."""
    return sorted((SCHEMA_FOLDER / folder).glob("*.yaml"))
