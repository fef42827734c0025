"""Names from a source, made fit to name our files and to stand in them."""

from __future__ import annotations

import re
import unicodedata

_RESERVED_ON_WINDOWS = re.compile(r"con|prn|aux|nul|com[0-9]|lpt[0-9]", re.IGNORECASE)
_LONGEST = 80  # Windows allows 260 characters for a whole path


def safe_name(text: str, otherwise: str = "recording") -> str:
    """Letters, digits, `-` and `_` only: a name that every file system takes as one part."""
    plain = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    name = re.sub(r"[^A-Za-z0-9-]+", "_", plain)[-_LONGEST:].strip("_-") or otherwise
    return f"{name}_" if _RESERVED_ON_WINDOWS.fullmatch(name) else name


def storable(text: str) -> str:
    """Text that UTF-8 can hold. A zip file from Windows unpacks into names that it cannot."""
    return text if text.isascii() else text.encode(errors="backslashreplace").decode()
