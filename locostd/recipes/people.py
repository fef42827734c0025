"""The participants of a recipe: those listed in it, and those in the lab's own sheet."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

from pydantic import ValidationError

from locostd.conversion.job import Person, participant_key
from locostd.conversion.numbering import check_population, is_subject_id
from locostd.errors import MissingOptionError, UsageError
from locostd.recipes.loading import RecipeFile
from locostd.recipes.model import SheetColumn, SubjectSheet
from locostd.standard.metadata import Value, format_metadata, known_keys, parse_subject_metadata
from locostd.standard.spelling import did_you_mean, nearest
from locostd.standard.subjects import parse_subject_id
from locostd.standard.units import unit_factor

_SEXES = {
    "m": "M",
    "male": "M",
    "man": "M",
    "f": "F",
    "female": "F",
    "woman": "F",
    "other": "Other",
}
# Rows that labs put below their participants.
_SUMMARIES = (
    "mean",
    "average",
    "avg",
    "median",
    "sd",
    "std",
    "stdev",
    "min",
    "max",
    "total",
    "sum",
)
_OWN_UNITS = {"height_m": "m", "weight_kg": "kg"}
_ALIASES = {"mass_kg": "weight_kg", "mass": "weight_kg", "gender": "sex", "age_years": "age"}


def _checked(key: str, value: Value) -> Value:
    """One fact about a person, in the standard's form. Raises ValueError."""
    if key == "id":
        parse_subject_id(str(value))
        return str(value)
    if key == "population":
        return check_population(str(value))
    known = known_keys("subject_metadata")
    meant = _ALIASES.get(key) or nearest(key, [*known, "population"], cutoff=0.8)
    if key not in known and meant:
        raise ValueError(f"`{key}` would not be used as {meant}. Did you mean {meant}?")
    if key == "sex":
        value = _SEXES.get(str(value).lower(), value)
    return parse_subject_metadata(format_metadata({key: value}))[key]


def _cell(key: str, cell: Any, column: SheetColumn) -> Value | None:
    if cell is None or cell != cell or cell == "":
        return None
    words = {word.casefold(): meaning for word, meaning in column.values.items()}
    value = words.get(str(cell).casefold(), cell)
    known = known_keys("subject_metadata").get(key)
    if isinstance(value, str) and known and known.type == "text":
        value = " ".join(value.replace(",", ";").split())  # a comma would end the pair
    if column.unit:
        value = round(float(value) * unit_factor(column.unit, _OWN_UNITS.get(key, key)), 6)
    return _checked(key, value)


def _sheet_rows(file: RecipeFile, sheet: SubjectSheet) -> Iterator[tuple[str, dict[str, Value]]]:
    from locostd.reading.opening import open_table
    from locostd.reading.options import TableOptions

    path = file.path.parent / sheet.file.replace("\\", "/")
    if not path.is_file():
        raise file.mistake(("subject_sheet", "file"), f"{path} does not exist.")
    try:
        table = open_table(path, TableOptions.model_validate(sheet.options))
    except ValidationError as error:
        first = error.errors()[0]
        keys = ("subject_sheet", "options", *first["loc"])
        raise file.mistake(keys, f"`{first['loc'][0]}`: {first['msg']}.") from None

    def real_name(wanted: str, *keys: str) -> str:
        for name in table.columns:
            if name.strip().casefold() == wanted.strip().casefold():
                return name
        hint = did_you_mean(wanted, table.columns) or f" It has {', '.join(table.columns[:20])}."
        raise file.mistake(("subject_sheet", *keys), f"{path.name} has no column {wanted}.{hint}")

    codes = real_name(sheet.subject, "subject")
    names = {key: real_name(one.column, "columns", key) for key, one in sheet.columns.items()}
    known = known_keys("subject_metadata")
    numbers = [
        names[key]
        for key, one in sheet.columns.items()
        if not one.values and (one.unit or (key in known and known[key].type == "float"))
    ]
    batch = table.read(numbers)
    seen: dict[str, tuple[int, dict[str, Value]]] = {}
    for line, row in zip(batch.lines, batch.frame.iter_rows(named=True), strict=True):
        code = (row[codes] or "").strip()
        if not code or code.casefold().strip(".:") in _SUMMARIES:
            continue
        facts: dict[str, Value] = {}
        for key, column in sheet.columns.items():
            try:
                value = _cell(key, row[names[key]], column)
            except ValueError as error:
                advice = f"Correct it, or give the column a `unit` or `values` in {file.path.name}."
                raise UsageError(
                    f"{path}, {table.place(line, names[key])}: {error} {advice}"
                ) from None
            facts |= {} if value is None else {key: value}
        first_line, first_facts = seen.setdefault(participant_key(code), (line, facts))
        if facts != first_facts:
            where = f"{path}, {table.place(line)}"
            raise UsageError(f"{where}: {code} has other values in {table.place(first_line)}.")
        yield code, facts


def _person(code: str, facts: Mapping[str, Value]) -> Person:
    metadata = dict(facts)
    subject = str(metadata.pop("id", code if is_subject_id(code) else "")) or None
    population = str(metadata.pop("population", "")) or None
    if subject and population and parse_subject_id(subject).population != population:
        raise ValueError(f"{subject} is not of the population {population}.")
    return Person(code, subject, population, metadata)


def read_people(file: RecipeFile) -> dict[str, Person]:
    """Everyone listed, by `participant_key`. What the recipe says overrides the sheet."""
    sheet = file.recipe.subject_sheet
    try:
        listed = {participant_key(row[0]): row for row in _sheet_rows(file, sheet)} if sheet else {}
    except MissingOptionError as error:  # --set does not reach the sheet
        error.fix = f"Add `options: {{{error.option}: {error.example}}}` under `subject_sheet:`."
        raise
    for code, subject in file.recipe.subjects.items():
        facts = dict(listed.get(participant_key(code), (code, {}))[1])
        for key, value in subject.model_dump(exclude_none=True).items():
            try:
                facts[key] = _checked(key, value)
            except ValueError as error:
                raise file.mistake(("subjects", code, key), str(error)) from None
        listed[participant_key(code)] = code, facts

    people: dict[str, Person] = {}
    owners: dict[str, str] = {}
    for key, (code, facts) in listed.items():
        keys = ("subjects", code) if code in file.recipe.subjects else ("subject_sheet",)
        try:
            people[key] = person = _person(code, facts)
        except ValueError as error:
            raise file.mistake(keys, str(error)) from None
        if person.subject and owners.setdefault(person.subject, code) != code:
            both = f"{owners[person.subject]} and {code}"
            raise file.mistake(keys, f"{both} have the same ID, {person.subject}.")
    return people
