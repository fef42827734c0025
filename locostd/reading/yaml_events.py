"""Build plain data from YAML's parser events, counting as it goes and noting each key's line."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import yaml

from locostd.reading.documents import Keys
from locostd.reading.faults import FileFault, invalid
from locostd.reading.limits import limits

_WORDS = {"": None, "~": None, "null": None, "true": True, "false": False}
_WORDS_AS_FLOATS = {".nan": "nan", ".inf": "inf", "+.inf": "inf", "-.inf": "-inf"}
_INTEGER = re.compile(r"[-+]?(?:0|[1-9][0-9]{0,30})")
_FLOAT = re.compile(
    r"[-+]?(?:(?:[0-9]+\.[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|[0-9]+[eE][-+]?[0-9]+)"
)
_STANDARD_TAG = re.compile(r"!|tag:yaml\.org,2002:(?:str|int|float|bool|null|map|seq)")


def parse_yaml(path: Path, text: str) -> tuple[Any, dict[Keys, int]]:
    """The data, and the line of each key and list item."""
    try:
        builder = _Builder(path, yaml.parse(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader)))
        return builder.document(), builder.lines
    except yaml.MarkedYAMLError as error:
        # An unclosed quote or bracket is noticed far below the line that opened it.
        opened = (
            error.context_mark if re.search("quoted|flow|simple key", error.context or "") else None
        )
        mark = opened or error.problem_mark
        line = mark.line + 1 if mark else 1
        source = "".join(text.split("\n")[line - 1 : line])
        raise invalid(
            path, "YAML", error.problem or "it cannot be parsed", line, _advice(source)
        ) from None
    except yaml.YAMLError:
        raise invalid(path, "YAML", "it holds a control character", None, "Remove it.") from None


class _Builder:
    def __init__(self, path: Path, events: Iterator[Any]) -> None:
        self.lines: dict[Keys, int] = {}
        self._path = path
        self._events = events
        self._anchors: dict[str, tuple[Any, int, int]] = {}
        self._values = 0
        self._deepest = 0
        self._limits = limits()

    def document(self) -> Any:
        data = None
        for event in self._events:
            if isinstance(event, yaml.DocumentStartEvent):
                value = self._value(next(self._events), ())
                if data is not None and value is not None:
                    raise self._fault(event, "it holds a second document", "Remove the --- line.")
                data = value if data is None else data
        return data

    def _value(self, event: Any, keys: Keys) -> Any:
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self._anchors:
                reason = f"*{event.anchor} refers to nothing above it"
                raise self._fault(event, reason, "Put quotes around text that starts with *.")
            value, size, depth = self._anchors[event.anchor]
            self._count(event, size, len(keys) + depth)
            return value
        if event.tag and not _STANDARD_TAG.fullmatch(event.tag):
            raise self._fault(event, f"the tag {event.tag} is not read", "Write a plain value.")
        before, deepest, self._deepest = self._values, self._deepest, 0
        self._count(event, 1, len(keys))
        if isinstance(event, yaml.ScalarEvent):
            quoted = event.style or (event.tag or "").endswith("str")
            value = event.value if quoted else _scalar(event.value)
        elif isinstance(event, yaml.SequenceStartEvent):
            value = self._list(keys)
        else:
            value = self._mapping(keys)
        if event.anchor:
            self._anchors[event.anchor] = value, self._values - before, self._deepest - len(keys)
        self._deepest = max(deepest, self._deepest)
        return value

    def _list(self, keys: Keys) -> list[Any]:
        items: list[Any] = []
        while not isinstance(event := next(self._events), yaml.SequenceEndEvent):
            self.lines[*keys, len(items)] = _line(event)
            items.append(self._value(event, (*keys, len(items))))
        return items

    def _mapping(self, keys: Keys) -> dict[str, Any]:
        own: dict[str, Any] = {}
        merged: dict[str, Any] = {}
        while not isinstance(event := next(self._events), yaml.MappingEndEvent):
            if not isinstance(event, yaml.ScalarEvent):
                advice = "Put quotes around text that starts with {, [ or *."
                raise self._fault(event, "a key is not plain text", advice)
            key = event.value
            if key in own:
                reason = f"the key '{key}' already stands on line {self.lines[*keys, key]}"
                raise self._fault(event, reason, "Remove or rename one of the two.")
            self.lines[*keys, key] = _line(event)
            value = self._value(next(self._events), (*keys, key))
            if key != "<<" or event.style:
                own[key] = value
                continue
            for part in value if isinstance(value, list) else [value]:
                if not isinstance(part, dict):
                    raise self._fault(event, "<< needs keys and values", "Refer to a mapping.")
                merged = part | merged
        return merged | own

    def _count(self, event: Any, values: int, depth: int) -> None:
        self._values += values
        self._deepest = max(self._deepest, depth)
        line = _line(event)
        self._limits.document_values.check(self._values, self._path, line=line)
        self._limits.document_depth.check(depth, self._path, line=line)

    def _fault(self, event: Any, reason: str, fix: str) -> FileFault:
        return invalid(self._path, "YAML", reason, _line(event), fix)


def _line(event: Any) -> int:
    return int(event.start_mark.line) + 1


def _scalar(text: str) -> Any:
    word = text.lower()
    if word in _WORDS:
        return _WORDS[word]
    if _INTEGER.fullmatch(text):
        return int(text)
    if word in _WORDS_AS_FLOATS or _FLOAT.fullmatch(text):
        return float(_WORDS_AS_FLOATS.get(word, text))
    return text


def _advice(line: str) -> str:
    if "\t" in line:
        return "Indent with spaces, not tabs."
    if "\\" in line and '"' in line:
        return "Write a path with / or in single quotes, as \\ is special in double quotes."
    if re.search(r"[:-]\s+[*{%@`]", line):
        return "Put quotes around a value that starts with *, { or %."
    return "Check the indentation, the space after each colon, and that quotes and brackets close."
