"""What `locostd fix` changed and what it left, as text for a terminal."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from locostd.findings.phrases import counted, listed, shortened
from locostd.report.terminal import printable

if TYPE_CHECKING:
    from locostd.mending.outcome import Mend, Mending

_WIDTH = 100
_LINES_SHOWN = 4  # of one code in one table
_KINDS_SHOWN = 12


def render_mends(mending: Mending, *, verbose: bool = False) -> str:
    kinds: dict[tuple[str, str], list[Mend]] = {}
    for mend in mending.mends:
        kinds.setdefault((mend.code, mend.path), []).append(mend)
    lines = []
    for (code, path), mends in list(kinds.items())[: None if verbose else _KINDS_SHOWN]:
        lines.append(f"MENDED {code} in {printable(path)}")
        said = list(_sentences(mends, verbose))
        if not verbose and len(said) > _LINES_SHOWN + 1:
            said[_LINES_SHOWN:] = [f"and {len(said) - _LINES_SHOWN:,} more; --verbose shows them"]
        lines += map(_wrapped, said)
    if not verbose and len(kinds) > _KINDS_SHOWN:
        lines.append(f"And {len(kinds) - _KINDS_SHOWN:,} more; --verbose shows them.")
    if not kinds:
        lines.append("Nothing was mended.")
    if mending.notes:
        lines += ["", "Note:", *map(_wrapped, mending.notes)]
    return "\n".join([*lines, "", f"Copy: {printable(str(mending.out))}"])


def _sentences(mends: Sequence[Mend], verbose: bool) -> Iterator[str]:
    """Columns that had the same change for the same subjects are told together."""
    alike: dict[tuple[str, tuple[str, ...]], list[Mend]] = {}
    for mend in mends:
        alike.setdefault((mend.detail, mend.subjects), []).append(mend)
    for (detail, subjects), some in alike.items():
        columns = [shortened(mend.column) for mend in some if mend.column]
        rows = max(mend.count or 0 for mend in some)
        where = (
            listed(columns, most=len(columns) if verbose else 2),
            counted(rows, "row") if rows else "",
        )
        names = listed(map(shortened, subjects), most=len(subjects) if verbose else 3)
        yield f"{', in '.join(filter(None, where))}{f' of {names}' if names else ''}: {detail}"


def _wrapped(text: str) -> str:
    return textwrap.fill(
        printable(text),
        _WIDTH,
        initial_indent="  ",
        subsequent_indent="    ",
        break_long_words=False,
        break_on_hyphens=False,
    )
