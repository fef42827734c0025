"""Put a report or a baseline in its file, whole or not at all."""

from __future__ import annotations

import contextlib
import os
from pathlib import Path

from locostd.errors import SourceError


def save_text(path: Path, text: str) -> None:
    """In UTF-8, and with the same line ends on every system."""
    draft = path.with_name(f".{os.urandom(8).hex()}.locostd-draft")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        draft.write_bytes(text.encode("utf-8", errors="replace"))
        draft.replace(path)
    except OSError as error:
        raise SourceError(path, f"The file cannot be written: {error.strerror}.") from None
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()
