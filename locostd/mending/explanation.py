"""What `locostd explain` prints, and the reference page holds, for each finding code."""

from __future__ import annotations

from dataclasses import dataclass

from locostd.mending.catalogue import methods
from locostd.standard.codes import Severity, code_areas, find_code

_COMMANDS = {
    "always": "It needs no `--apply`: `locostd fix PATH -o OUT`",
    "certain": "Where the values leave doubt, it has to be asked for: "
    "`locostd fix PATH -o OUT --apply {code}`",
    "asked": "Where the finding shows how, this writes a mended copy: "
    "`locostd fix PATH -o OUT --apply {code}`",
}


@dataclass(frozen=True)
class Section:
    """Its texts are Markdown with no markup but `code`."""

    heading: str
    paragraphs: tuple[str, ...] = ()
    items: tuple[str, ...] = ()


@dataclass(frozen=True)
class Explanation:
    code: str
    title: str
    severity: Severity  # the usual one; a finding may be graver or milder
    sections: tuple[Section, ...]


def explanation(name: str) -> Explanation:
    """Raises `UsageError`, with the nearest code, for a name that is none."""
    code, method = find_code(name), methods().get(name)
    command = (_COMMANDS[method.when].format(code=name),) if method else ()
    sections = (
        Section("What it means", (code.meaning,)),
        Section("Usual causes", items=code.causes),
        Section("How it is judged", (code.judged,)),
        Section("How to mend it", (code.mend, *command)),
    )
    return Explanation(name, code.title, code.severity, sections)


def explanations() -> dict[str, list[Explanation]]:
    """Every code, by area."""
    areas: dict[str, list[Explanation]] = {}
    for area in code_areas():
        areas.setdefault(area.area, []).extend(map(explanation, area.codes))
    return areas
