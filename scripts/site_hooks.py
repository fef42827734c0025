"""MkDocs hooks for the manual."""

from __future__ import annotations

import re

_TITLED_FENCE = re.compile(r'^(```\w+) title="(.+)"$', re.MULTILINE)


def on_page_markdown(markdown: str, **_: object) -> str:
    """Put a code block's file name above it: Python-Markdown takes no title on a fence."""
    return _TITLED_FENCE.sub(r"**`\2`**\n\n\1", markdown)
