"""YAML, JSON, TOML and XML, within limits. Nothing in them is evaluated."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from locostd.errors import SourceError
from locostd.reading.faults import FileFault, cut_off, excerpt, invalid
from locostd.reading.files import check_file
from locostd.reading.limits import limits
from locostd.reading.options import TextOptions
from locostd.reading.text import read_text

if TYPE_CHECKING:
    from xml.etree.ElementTree import Element

Keys = tuple[str | int, ...]


@dataclass(frozen=True)
class Document:
    """A YAML file's content. `lines` has the line of each key and list item, by its path."""

    data: Any
    lines: Mapping[Keys, int]

    def line(self, keys: Iterable[str | int]) -> int:
        """The line of the deepest part of this path that is in the file.

        Parts that are not, such as the union members in a pydantic error's `loc`, are passed over.
        """
        found: Keys = ()
        for key in keys:
            if (*found, key) in self.lines:
                found = (*found, key)
        return self.lines.get(found, 1)


def read_yaml(path: Path) -> Document:
    """Keys are text. So are `007`, `no`, `1:30` and dates, unlike in YAML 1.1."""
    from locostd.reading.yaml_events import parse_yaml

    return Document(*parse_yaml(path, _text(path)))


def read_json(path: Path) -> Any:
    text = _text(path)

    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        found: dict[str, Any] = {}
        for key, value in pairs:
            if found.setdefault(key, value) != value and found[key] is not value:
                raise SourceError(
                    path, f"The key '{excerpt(key)}' has two values.", fix="Remove one of them."
                )
        return found

    try:
        data = json.loads(text, object_pairs_hook=unique)
    except RecursionError:
        raise limits().document_depth.fault(path) from None
    except json.JSONDecodeError as error:
        if error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated string"):
            raise cut_off(path, "it ends before its last bracket", line=error.lineno) from None
        raise invalid(path, "JSON", error.msg, error.lineno) from None
    except ValueError:
        raise invalid(path, "JSON", "a number has thousands of digits") from None
    _check_depth(path, data)
    return data


def read_toml(path: Path) -> dict[str, Any]:
    import tomllib

    try:
        data = tomllib.loads(_text(path))
    except RecursionError:
        raise limits().document_depth.fault(path) from None
    except ValueError as error:
        raise invalid(path, "TOML", str(error)) from None
    _check_depth(path, data)
    return data


def read_xml(path: Path) -> Element:
    """The root element. Entities are refused, so nothing expands and nothing is fetched."""
    import io

    from defusedxml import DefusedXmlException, ElementTree

    text = _text(path, _declared_encoding(path)).lstrip()
    # Older OpenSim files have tags such as <HuntCrossleyForce::ContactParameters>.
    text = re.sub(r"(</?\w+)::(?=\w)", r"\1__", text)
    depth = 0
    try:
        events = ElementTree.iterparse(io.StringIO(text), events=("start", "end"))
        for count, (event, element) in enumerate(events):
            depth += 1 if event == "start" else -1
            limits().document_depth.check(depth, path)
            limits().document_values.check(count // 2, path)
            root: Element = element
    except DefusedXmlException:
        cause = "The file declares XML entities, which locostd does not expand."
        raise FileFault(path, "over-limit", cause, fix="Remove its DOCTYPE part.") from None
    except ElementTree.ParseError as error:
        reason, line = str(error).partition(":")[0], error.position[0]
        if depth and reason.startswith(("no element found", "unclosed")):
            raise cut_off(path, "it ends before its last closing tag", line=line) from None
        raise invalid(path, "XML", reason, line) from None
    return root


def _text(path: Path, options: TextOptions | None = None) -> str:
    return read_text(path, options, limit=limits().document_bytes)


def _declared_encoding(path: Path) -> TextOptions | None:
    """A declared code page. A claim of Unicode is often stale, and the bytes show the truth."""
    match = re.match(rb"\s*<\?xml[^>]*encoding=[\"']([\w-]+)", check_file(path))
    if match is None or match[1].lower().startswith(b"utf"):
        return None
    try:
        return TextOptions(encoding=match[1].decode())
    except ValueError:
        return None


def _check_depth(path: Path, data: Any) -> None:
    level, depth = [data], 0
    while level := [item for item in level if isinstance(item, dict | list)]:
        depth += 1
        limits().document_depth.check(depth, path)
        level = [v for item in level for v in (item.values() if isinstance(item, dict) else item)]
