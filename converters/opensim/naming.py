"""What the names of files and folders say about the trial that they belong to."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from .vocabulary import Role, vocabulary

# IKResults2 is IK, Results and 2, and GRFs is one word.
_WORD = re.compile(r"[0-9]+|[A-Z]{2,}s?(?![a-z])|[A-Z]?[^\W\dA-Z_]+|[A-Z]")
_CUTOFF = re.compile(r"[0-9]+ ?hz", re.IGNORECASE)  # of a filter, so no trial's number


def words_of(text: str) -> list[str]:
    return [word.lower() for word in _WORD.findall(text)]


@cache
def _filing_words() -> frozenset[str]:
    naming = vocabulary().naming
    return naming.other.union(*naming.roles.values())


def is_filing_folder(name: str) -> bool:
    """Whether a folder sorts files by kind, as `IK`, `2_ID` and `ExpData` do."""
    words = words_of(name)
    words = words[1:] if words and words[0].isdigit() and len(words[0]) == 1 else words
    return bool(words) and _filing_words().issuperset(words)


def home_of(path: Path) -> tuple[str, ...]:
    """The file's folder without the levels that only sort files by kind."""
    return tuple(part for part in path.absolute().parent.parts if not is_filing_folder(part))


def role_in_name(path: Path) -> Role | None:
    """What a file that cannot be read was meant to hold."""
    for text in (path.stem, path.parent.name):
        for role, words in vocabulary().naming.roles.items():
            if words.intersection(words_of(text)):
                return role
    return None


def trial_name(path: Path) -> str:
    """The file's name without the words for its kind, or else its folder's."""
    pieces = re.split(r"[_\s]+", path.stem)
    kept = [piece for piece in pieces if not _filing_words().issuperset(words_of(piece))]
    return "_".join(kept) or home_of(path)[-1].strip("/\\:") or path.stem


@dataclass(frozen=True)
class Label:
    """A name's own words, each with the numbers after it: `Walk_01_ik` is ("walk", (1,))."""

    parts: frozenset[tuple[str, tuple[int, ...]]]

    @classmethod
    def of(cls, text: str) -> Label:
        parts: list[tuple[str, tuple[int, ...]]] = [("", ())]
        for word in words_of(_CUTOFF.sub("", text)):
            if word.isdigit():
                parts[-1] = (parts[-1][0], (*parts[-1][1], int(word)))
            elif word not in _filing_words():
                parts.append((word, ()))
        return cls(frozenset(parts) - {("", ())})

    def nests_with(self, other: Label) -> bool:
        return self.parts <= other.parts or other.parts <= self.parts

    def renumbers(self, other: Label) -> bool:
        """Whether one word has other numbers in each, as in `S01_scaled` and `S02_walk`."""
        mine, theirs = self.parts - other.parts, other.parts - self.parts
        return bool({w for w, numbers in mine if numbers} & {w for w, numbers in theirs if numbers})

    def rules_out(self, other: Label) -> bool:
        """Whether the two names plainly mean different trials."""
        own = [self.parts - other.parts, other.parts - self.parts]
        numbers = [sorted(number for _, numbers in parts for number in numbers) for parts in own]
        if all(numbers) and numbers[0] != numbers[1]:
            return True
        words = [{word for word, _ in label.parts} for label in (self, other)]
        for rivals in vocabulary().naming.rivals:
            mine, theirs = ({line for line in rivals if line & some} for some in words)
            if mine and theirs and mine != theirs:
                return True
        return False
