"""`locostd explain`."""

from __future__ import annotations

import shutil
import textwrap
from collections.abc import Iterator
from typing import Annotated

import typer

_WIDTHS = (60, 100)


def explain(
    code: Annotated[
        str | None,
        typer.Argument(metavar="CODE", help="A finding's code, such as angle-in-degrees."),
    ] = None,
) -> None:
    """Say what a finding means and how to mend it, or list the codes."""
    print("\n".join(_listing() if code is None else _page(code)))


def _listing() -> Iterator[str]:
    from locostd.mending.catalogue import methods
    from locostd.mending.explanation import explanations

    areas = explanations()
    width = max(len(one.code) for some in areas.values() for one in some)
    for area, some in areas.items():
        yield area
        for one in some:
            mark = "*" if one.code in methods() else " "
            yield f"{mark} {one.code:{width}}  {one.severity:7}  {one.title}"
        yield ""
    yield "* `locostd fix` can mend it. To learn more, run: locostd explain CODE"


def _page(code: str) -> Iterator[str]:
    from locostd.mending.explanation import explanation

    one = explanation(code.strip().lower().replace("_", "-"))
    yield f"{one.code} ({one.severity}): {one.title}"
    for section in one.sections:
        yield f"\n{section.heading}"
        for paragraph in section.paragraphs:
            # A closing command stays on one line, so that it can be pasted.
            text, found, command = paragraph.partition(": `locostd ")
            if found and command.index("`") == len(command) - 1:
                yield from (_wrapped(f"{text}:"), f"    locostd {command[:-1]}")
            else:
                yield _wrapped(paragraph)
        yield from (_wrapped(item, "- ") for item in section.items)


def _wrapped(text: str, bullet: str = "") -> str:
    columns = shutil.get_terminal_size((_WIDTHS[1], 0)).columns
    return textwrap.fill(
        text,
        min(max(columns, _WIDTHS[0]), _WIDTHS[1]),
        initial_indent=f"  {bullet}",
        subsequent_indent=" " * (2 + len(bullet)),
        break_on_hyphens=False,
    )
