"""Path patterns. They ignore letter case, take either slash, and read brackets as they are."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from pathlib import Path

from locostd.conversion.numbering import subject_id_pattern
from locostd.standard.spelling import did_you_mean

FIELDS = ("subject", "task", "trial", "population")

_TOKEN = re.compile(r"(\*\*/|\*+|\?|\{[A-Za-z_]+\})")
_WILDCARDS = {"**/": "(?:[^/]+/)*", "?": "[^/]"}
_MOST_WILDCARDS = 8  # each one multiplies the ways in which a match can fail


@dataclass(frozen=True)
class Pattern:
    base: Path  # the folder or file before the first wildcard
    rest: re.Pattern[str] | None
    names_files: bool  # it ends in a file's name or extension, so each match is meant as a source
    reaches_out: bool = False  # it also matches files that do not lie below `base`

    def fields(self, path: Path) -> dict[str, str] | None:
        """What the placeholders stand for; None if neither the path nor a folder of it matches."""
        if not (self.reaches_out or path.is_relative_to(self.base)):
            return None
        if self.rest is None:
            return {}
        match = self.rest.fullmatch(path_from(self.base, path).lstrip("/"))
        return match.groupdict() if match else None

    def search(self, files_in: Callable[[Path], list[Path]]) -> dict[Path, dict[str, str]]:
        candidates = [self.base] if self.base.is_file() else files_in(self.base)
        return {path: found for path in candidates if (found := self.fields(path)) is not None}


def path_from(root: Path, path: Path) -> str:
    if path.is_relative_to(root):
        return path.relative_to(root).as_posix()
    try:
        return Path(os.path.relpath(path, root)).as_posix()
    except ValueError:  # another drive
        return path.as_posix()


def _field(name: str, known: Collection[str]) -> str:
    # Known words come first, so that a name with an underscore in it is not cut there.
    words = [re.escape(word) for word in sorted(known, key=len, reverse=True)]
    words += [f"(?-i:{subject_id_pattern()})"] * (name == "subject")
    return f"(?P<{name}>{'|'.join([*words, '[^/]+?'])})"


def _regex(text: str, known: Mapping[str, Collection[str]]) -> re.Pattern[str]:
    if re.search(r"\}(\*|\{[a-z]+\})|\*\{[a-z]+\}", text):
        raise ValueError(
            "A placeholder next to * or another placeholder could end anywhere. Put what "
            "separates them between, or one ? for each character."
        )
    pieces = _TOKEN.split(text)
    if sum(token != "?" for token in pieces[1::2]) > _MOST_WILDCARDS:
        raise ValueError(f"A pattern may have at most {_MOST_WILDCARDS} wildcards.")
    parts, seen = [], set()
    for index, piece in enumerate(pieces):
        name = piece.strip("{}")
        if index % 2 == 0:
            parts.append(re.escape(piece))
        elif not piece.startswith("{"):
            parts.append(_WILDCARDS.get(piece, "[^/]*"))
        elif name not in FIELDS:
            hint = did_you_mean(name, FIELDS) or f" There are {', '.join(FIELDS)}."
            raise ValueError(f"{piece} is not a placeholder.{hint}")
        else:
            parts.append(f"(?P={name})" if name in seen else _field(name, known.get(name, ())))
            seen.add(name)
    return re.compile("".join(parts) + "(?:/.*)?", re.IGNORECASE | re.DOTALL)


def compile_pattern(text: str, root: Path, known: Mapping[str, Collection[str]]) -> Pattern:
    """Raises ValueError for a pattern that cannot be meant."""
    parts = text.replace("\\", "/").rstrip("/").split("/")
    fixed = next((i for i, part in enumerate(parts) if _TOKEN.search(part)), len(parts))

    def start(count: int) -> Path:
        return Path(os.path.normpath(root / "/".join([*parts[:count], "."])))

    while fixed and not start(fixed).exists() and start(fixed - 1).is_relative_to(root):
        fixed -= 1  # perhaps it exists in another letter case
    base = start(fixed)
    rest = _regex("/".join(parts[fixed:]), known) if fixed < len(parts) else None
    has_extension = bool(re.search(r"\.[A-Za-z][A-Za-z0-9]{1,6}$", parts[-1]))
    return Pattern(base, rest, base.is_file() or (rest is not None and has_extension))
