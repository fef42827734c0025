"""Recognise a lab's table of participants among its files."""

from __future__ import annotations

import re
from dataclasses import dataclass
from pathlib import Path

from locostd.errors import SourceError
from locostd.recipes.model import TODO
from locostd.standard.spelling import to_snake_case

_CODE = re.compile(r"(subject|participant|patient|subj)(_(id|code|no|number))?|id|code")
_FACTS = {
    "weight_kg": (re.compile(r"(body_?)?(mass|weight)(?:_(?P<unit>kg|lb)s?)?"), "kg"),
    "height_m": (re.compile(r"(body_?)?(height|stature)(?:_(?P<unit>m|cm|mm))?"), "m"),
    "age": (re.compile(r"age(_(y|yr|yrs|years))?"), None),
    "sex": (re.compile(r"sex|gender"), None),
}
_LARGEST_BYTES = 2_000_000  # a table of signals can have the same columns, but is far longer


@dataclass(frozen=True)
class SheetDraft:
    file: str
    subject: str
    columns: dict[str, str | dict[str, str]]
    codes: tuple[str, ...]


def _column(name: str) -> tuple[str, str | dict[str, str]] | None:
    for key, (pattern, own_unit) in _FACTS.items():
        if match := pattern.fullmatch(to_snake_case(name)):
            unit = match.groupdict().get("unit")
            return key, name if unit == own_unit else {"column": name, "unit": unit or TODO}
    return None


def draft_sheet(path: Path) -> SheetDraft | None:
    """A table is one if it has one row for each code, and a column such as mass or age."""
    from locostd.reading.opening import open_table

    if not path.is_file() or path.stat().st_size > _LARGEST_BYTES or path.suffix.lower() == ".mat":
        return None
    try:
        table = open_table(path)
        code = next((name for name in table.columns if _CODE.fullmatch(to_snake_case(name))), None)
        columns = dict(filter(None, map(_column, table.columns)))
        if code is None or not columns:
            return None
        codes = table.read().frame[code].drop_nulls()
    except SourceError:
        return None
    return SheetDraft(path.name, code, columns, tuple(codes)) if codes.is_unique().all() else None
