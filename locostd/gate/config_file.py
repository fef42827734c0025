"""Find and read a configuration, and name each mistake in it."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pydantic import ValidationError

from locostd.errors import SourceError, UsageError
from locostd.findings.paths import seen_from
from locostd.findings.phrases import quoted
from locostd.gate.config import CONFIG_VERSION, Config, ConfigKeys, Override
from locostd.standard.loading import refuse_newer
from locostd.standard.spelling import did_you_mean

if TYPE_CHECKING:
    from pydantic_core import ErrorDetails

ConfigSource = str | os.PathLike[str] | Mapping[str, Any] | None

_OWN_FILE = "locostd.toml"
_SHARED_FILE = "pyproject.toml"
_MOST_LISTED = 20
# The ways in which TOML can open `tool.locostd`. Without its zero bytes, UTF-16 matches too.
_OUR_TABLE = re.compile(rb"""tool["' \t]*(\.["' \t]*locostd|[]=])""")


def load_config(source: ConfigSource = None) -> Config:
    """From a file or a dict. With neither, from the nearest file up from the working directory."""
    if isinstance(source, Mapping):
        return Config(_parsed(dict(source), "The configuration"), Path())
    if source is None:
        return _search() or Config(ConfigKeys.model_construct(), Path())
    path = Path(source)
    if not path.is_file():
        raise UsageError(f"The configuration {path} does not exist, or is no file.")
    keys = _keys_in(path)
    if keys is None:
        raise UsageError(f"{path} has no [tool.locostd] table.")
    return _config(path, keys)


def _search() -> Config | None:
    here = Path.cwd()
    for folder in (here, *here.parents):
        files = (folder / name for name in (_OWN_FILE, _SHARED_FILE))
        paths = [Path(seen_from(here, file)) for file in files if _may_be_ours(file)]
        found = [(path, keys) for path in paths if (keys := _keys_in(path)) is not None]
        if len(found) > 1:
            raise UsageError(f"Both {paths[0]} and {paths[1]} configure locostd. Keep one.")
        if found:
            return _config(*found[0])
    return None


def _may_be_ours(file: Path) -> bool:
    """A broken pyproject.toml of some other project must neither stop nor slow us."""
    if file.name == _OWN_FILE:
        return os.path.lexists(file)
    try:
        return file.is_file() and bool(_OUR_TABLE.search(file.read_bytes().replace(b"\0", b"")))
    except OSError:
        return False


def _keys_in(path: Path) -> Any:
    from locostd.reading.documents import read_toml

    try:
        data = read_toml(path)
    except SourceError as error:
        if getattr(error, "kind", None) != "empty":
            raise UsageError(str(error)) from None
        data = {}
    tools = data.get("tool")
    table = tools.get("locostd") if isinstance(tools, dict) else None
    if path.name == _SHARED_FILE or (table is not None and path.name != _OWN_FILE):
        return table
    return data


def _config(path: Path, keys: Any) -> Config:
    return Config(_parsed(keys, str(path)), path.parent, path)


def _parsed(keys: Any, where: str) -> ConfigKeys:
    refuse_newer(keys, CONFIG_VERSION, where)
    try:
        return ConfigKeys.model_validate(keys)
    except ValidationError as error:
        # A list whose only item is wrong is also said to be too short.
        errors = [e for e in error.errors() if e["type"] != "too_short" or not e["input"]]
        mistakes = list(dict.fromkeys(map(_explain, errors)))[:_MOST_LISTED]
    if len(mistakes) == 1:
        raise UsageError(f"{where}: {mistakes[0]}")
    raise UsageError("\n  ".join([f"{where} has mistakes:", *mistakes]))


def _explain(error: ErrorDetails) -> str:
    keys, kind = [key for key in error["loc"] if key != "[key]"], error["type"]
    section = ""
    if len(keys) > 1 and keys[0] == "overrides" and isinstance(keys[1], int):
        section, keys = f"In override {keys[1] + 1}: ", keys[2:]
    name = str(keys[0]) if keys else ""
    if kind == "extra_forbidden":
        return f"{section}{_unknown_key(name, in_override=bool(section))}"
    if name == "severity" and len(keys) > 1 and keys[1] in ConfigKeys.model_fields:
        return f"{section}`{keys[1]}` must stand above the line [severity]."
    if kind == "value_error":
        return f"{section}{name}{': ' * bool(name)}{error['msg'].removeprefix('Value error, ')}"
    name = ".".join(key for key in keys if isinstance(key, str)) or "locostd"
    return f"{section}`{name}` {_wanted(name, error)}."


def _unknown_key(name: str, *, in_override: bool) -> str:
    if in_override and name in ConfigKeys.model_fields:
        return f"`{name}` holds for all paths, and must stand above the first [[overrides]]."
    if name == "tool":
        return f"Only {_SHARED_FILE} has a [tool.locostd] table. Here, leave that line out."
    known = (Override if in_override else ConfigKeys).model_fields
    hint = did_you_mean(name, known) or f" The keys are {', '.join(known)}."
    return f"{quoted(name)} is not a key.{hint}"


def _wanted(name: str, error: ErrorDetails) -> str:
    kind = error["type"]
    if name == "min_pass_rate":
        return "must be a number from 0 to 1, such as 0.9"
    if name == "overrides":
        return "needs tables that start with [[overrides]], in two brackets"
    if kind == "literal_error":
        hint = "; to ignore a code, list it in `ignore`" * name.startswith("severity")
        return f"must be {error['ctx']['expected']}{hint}"
    return {
        "missing": "is missing",
        "too_short": "needs at least one path",
        "tuple_type": 'must be a list in brackets, such as ["one", "two"]',
        "string_type": "takes text in quotes",
        "path_type": "must be a path in quotes",
        "dict_type": "must be a table of keys and values",
        "model_type": "must be a table of keys and values",
    }.get(kind, f"is wrong: {error['msg']}")
