"""Names from a source become file names here, so they cannot steer where we write."""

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
