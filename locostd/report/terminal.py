"""Text from a user's files must not steer their terminal."""

from __future__ import annotations


def printable(text: str) -> str:
    """One line, with control characters, line ends and direction marks shown as escapes."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)
