"""The key:value strings `task_info` and `subject_metadata`."""

from __future__ import annotations

import json
import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any, Literal

from locostd.standard.loading import Model, load_schema
from locostd.standard.spelling import SNAKE_CASE

Value = bool | int | float | str
MetadataColumn = Literal["task_info", "subject_metadata"]

_INTEGER = re.compile(r"[-+]?(0|[1-9][0-9]{0,17})")
_DECIMAL = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?")
_TYPE_WORDS = {"float": "a number", "int": "a whole number", "bool": "true or false"}


class KnownKey(Model):
    type: Literal["float", "int", "bool", "text"]
    description: str
    min: float | None = None
    max: float | None = None
    values: tuple[str, ...] = ()
    constant: bool = False  # one value for a subject, in all of their rows


class KnownKeys(Model):
    task_info: dict[str, KnownKey]
    subject_metadata: dict[str, KnownKey]


@dataclass(frozen=True)
class Pairs:
    """A string as read. A fault breaks the standard; a blemish is read as it was meant.

    Both are clauses. A value with a fault is left out of `values`.
    """

    values: dict[str, Value]
    faults: tuple[str, ...]
    blemishes: tuple[str, ...]


@cache
def _known_keys() -> KnownKeys:
    return load_schema("metadata.yaml", KnownKeys)


def known_keys(column: MetadataColumn) -> dict[str, KnownKey]:
    return _known_keys().task_info if column == "task_info" else _known_keys().subject_metadata


def _typed(text: str, known: KnownKey | None) -> Value:
    if known and known.type == "text":
        return text
    if text.lower() in ("true", "false"):
        return text.lower() == "true"
    if _INTEGER.fullmatch(text):
        return int(text)
    # Under an unknown key, 007 is a label whose zeros matter.
    if _DECIMAL.fullmatch(text) and (known or not text.isdigit()):
        return float(text)
    return text


def value_fault(key: str, value: Value, known: KnownKey | None) -> str | None:
    """Why `value` cannot stand under `key`, as a clause; None if it can."""
    if known is None:
        return None
    if known.type == "text":
        if known.values and value not in known.values:
            return f"{key} is {value!r}, but must be one of {', '.join(known.values)}"
        return None
    wrong_type = f"{key} is {value!r}, but must be {_TYPE_WORDS[known.type]}"
    if isinstance(value, str) or isinstance(value, bool) != (known.type == "bool"):
        return wrong_type
    if not math.isfinite(value) or (known.type == "int" and value != int(value)):
        return wrong_type
    if known.min is not None and value < known.min:
        return f"{key} is {value}, below the plausible {known.min:g}"
    if known.max is not None and value > known.max:
        in_cm = key.endswith("_m") and value / 100 <= known.max
        hint = " (are these centimetres?)" if in_cm else ""
        return f"{key} is {value}, above the plausible {known.max:g}{hint}"
    return None


def _json_items(text: str) -> list[tuple[str, str]]:
    items: list[tuple[str, Any]] = json.loads(text, object_pairs_hook=list)
    return [
        (key, value if isinstance(value, str) else json.dumps(value))
        for key, value in items
        if value is not None and value == value  # null and NaN both mean "not known"
    ]


def read_pairs(text: str, column: MetadataColumn) -> Pairs:
    """Read pairs or a JSON object, and say all that is wrong with it."""
    faults: list[str] = []
    blemishes: list[str] = []
    items: list[tuple[str, str]] = []
    if text.lstrip().startswith("{"):
        try:
            items = _json_items(text)
        except (ValueError, RecursionError):
            faults.append("it starts like a JSON object but is not one")
    elif text.strip():
        for pair in text.split(","):
            key, colon, raw = pair.partition(":")
            if not (colon and key.strip() and raw.strip()):
                faults.append(f"{pair.strip()!r} is not a key:value pair")
                continue
            if key != key.strip() or raw != raw.strip():
                blemishes.append("it has spaces around its separators")
            items.append((key.strip(), raw.strip()))

    values: dict[str, Value] = {}
    seen: set[str] = set()
    for key, raw in items:
        known = known_keys(column).get(key)
        value = _typed(raw, known)
        if not SNAKE_CASE.fullmatch(key):
            faults.append(f"the key {key!r} is not in snake_case")
        elif key in seen:
            faults.append(f"the key {key} is repeated")
        elif fault := value_fault(key, value, known):
            faults.append(fault)
        else:
            values[key] = value
            if isinstance(value, bool) and raw != raw.lower():
                blemishes.append(f"{raw} should be written {raw.lower()}")
        seen.add(key)
    return Pairs(values, tuple(faults), tuple(dict.fromkeys(blemishes)))


def _parse(text: str, column: MetadataColumn) -> dict[str, Value]:
    pairs = read_pairs(text, column)
    if pairs.faults:
        raise ValueError(f"{text!r} is not valid {column}: {'; '.join(pairs.faults)}.")
    return pairs.values


def parse_task_info(text: str) -> dict[str, Value]:
    """The typed values of a `task_info` string. Raises ValueError if it breaks the standard."""
    return _parse(text, "task_info")


def parse_subject_metadata(text: str) -> dict[str, Value]:
    """The typed values of a `subject_metadata` string. Raises ValueError as above."""
    return _parse(text, "subject_metadata")


def format_metadata(values: Mapping[str, Value]) -> str:
    """Write key:value pairs. Raises ValueError for what could not be read back."""
    pairs = []
    for key, value in values.items():
        text = str(value).lower() if isinstance(value, bool) else str(value).strip()
        if not SNAKE_CASE.fullmatch(key):
            raise ValueError(f"The key {key!r} is not in snake_case.")
        if not text or "," in text:
            raise ValueError(f"The value of {key}, {text!r}, must not be empty or hold a comma.")
        pairs.append(f"{key}:{text}")
    return ",".join(pairs)
