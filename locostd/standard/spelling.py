"""Suggest the known word that a mistyped one was meant to be."""

from __future__ import annotations

import re
from collections.abc import Iterable

SNAKE_CASE = re.compile(r"[a-z0-9]+(?:_[a-z0-9]+)*")


def nearest(word: str, known: Iterable[str], *, cutoff: float = 0.6) -> str | None:
    """The known word most like `word`, ignoring case, or None if none is close."""
    import difflib

    by_lower_case = {name.lower(): name for name in known}
    # Matching is quadratic in the word's length, and no known word is near this long.
    matches = difflib.get_close_matches(word[:200].lower(), by_lower_case, n=1, cutoff=cutoff)
    return by_lower_case[matches[0]] if matches else None


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """A sentence to append to a message, with its leading space; empty if nothing is close."""
    match = nearest(word, known)
    return f" Did you mean {match}?" if match else ""


def to_snake_case(text: str) -> str:
    """`Fast Walk-2` as `fast_walk_2`. Accents are dropped."""
    import unicodedata

    letters = "".join(
        c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c)
    )
    return "_".join(re.findall(r"[a-z0-9]+", letters.lower()))
