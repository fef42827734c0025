"""CI systems want each path from the root of its repository."""

from __future__ import annotations

import os
from collections.abc import Iterator
from pathlib import Path

from locostd.findings.paths import file_of, within


def repository_path(label: str) -> Path | None:
    """The file behind a finding's path; absolute if it lies elsewhere, and None if in memory."""
    file = file_of(label)
    if file is None:
        return None
    file = Path(os.path.abspath(file))  # noqa: PTH100
    inside = (within(file, root) for root in _roots(file))
    return next((path for path in inside if path is not None), file)


def _roots(file: Path) -> Iterator[Path]:
    here = Path.cwd()
    # The working directory's repository first: the file's own could be a submodule of it.
    for folders in ((here, *here.parents), file.parents):
        if root := next((f for f in folders if os.path.lexists(f / ".git")), None):
            yield root
    if workspace := os.environ.get("GITHUB_WORKSPACE"):  # a checkout may be made without git
        yield Path(workspace)
    yield here
