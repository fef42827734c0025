"""Windows shells leave `*.c3d` to the program."""

from __future__ import annotations

import glob
from collections.abc import Sequence


def expand_wildcards(arguments: Sequence[str]) -> list[str]:
    """Expand `*` and `?`, which no Windows file name holds. Brackets stay as they are."""
    expanded = []
    for argument in arguments:
        wild = "*" in argument or "?" in argument
        matches = glob.glob(argument.replace("[", "[[]"), recursive=True) if wild else []  # noqa: PTH207
        expanded += sorted(matches) or [argument]
    return expanded
