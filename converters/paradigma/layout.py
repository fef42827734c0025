"""Where each file stands in a `run_paradigma` output folder."""

from __future__ import annotations

import os
import re
from dataclasses import dataclass
from pathlib import Path

from .vocabulary import Role, vocabulary

_DEEPEST = 4  # individual_files/<name>/<step>/<file>


@dataclass(frozen=True)
class RunFile:
    """`name` is the input file that it is about, or None if it covers the whole run."""

    path: Path
    role: Role
    root: Path
    name: str | None


def locate(path: Path) -> RunFile | None:
    if path.suffix.lower() not in (".parquet", ".json"):
        return None
    full = Path(os.path.normpath(path.absolute()))
    ending = "/".join(full.parts[-_DEEPEST:])
    for known in vocabulary().run_files:
        if match := re.search(rf"(?:^|/)({known.pattern})$", ending):
            root = full.parents[match[1].count("/")]
            return RunFile(path, known.role, root, match.groupdict().get("name"))
    return None
