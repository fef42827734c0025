"""The tables of a dataset, and the datasets of a repository, can be pooled."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from locostd.findings.phrases import listed
from locostd.rules import Checked, Fault, Part
from locostd.rules.columns import columns_by_unit
from locostd.standard.variables import Variable, find_quantity


def one_unit_in_dataset(tables: Sequence[Checked]) -> Iterator[Fault]:
    return _other_units(tables, "tables", lambda checked: checked.table.path)


def one_unit_in_repository(tables: Sequence[Checked]) -> Iterator[Fault]:
    return _other_units(tables, "datasets", lambda checked: checked.dataset)


def _other_units(
    tables: Sequence[Checked], variant: str, owner: Callable[[Checked], str]
) -> Iterator[Fault]:
    """One fault for each table that departs from the unit which most of the owners use."""
    units: dict[str, dict[str, dict[str, str]]] = {}  # quantity, owner, unit: a table that has it
    for checked in tables:
        for quantity, by_unit in columns_by_unit(checked.table).items():
            for unit in by_unit:
                used = units.setdefault(quantity, {}).setdefault(owner(checked), {})
                used.setdefault(unit, checked.table.path)
    # An owner that mixes units itself has been told so already, and has no vote.
    votes = {
        quantity: {
            name: next(iter(used.items())) for name, used in by_owner.items() if len(used) == 1
        }
        for quantity, by_owner in units.items()
    }
    for checked in tables:
        odd = {}
        for name, variable in checked.table.variables.items():
            cast = votes[variable.quantity]
            if owner(checked) in cast:
                # On a tie, the unit that the standard lists first.
                usual = max(_units_of(variable), key=[unit for unit, _ in cast.values()].count)
                if variable.unit != usual:
                    odd[name] = next(vote for vote in cast.values() if vote[0] == usual)
        if odd:
            column, (unit, other) = next(iter(odd.items()))
            yield Fault(
                "unit-mixed",
                variant=variant,
                column=column,
                details={"columns": list(odd), "other_path": other},
                words={"odd": listed(odd, most=1), "unit": unit},
                path=checked.table.path,
            )


def _units_of(variable: Variable) -> tuple[str, ...]:
    quantity = find_quantity(variable.quantity)
    assert quantity is not None
    return quantity.units


def own_subjects(tables: Sequence[Checked]) -> Iterator[Fault]:
    """A subject ID belongs to one dataset. The later of two is told, once."""
    first_seen: dict[str, Checked] = {}
    told: set[tuple[str, str]] = set()
    for checked in tables:
        shared: dict[str, list[str]] = {}
        subjects = checked.facts.get("subjects", {})
        for subject in subjects:
            first = first_seen.setdefault(subject, checked)
            if first.dataset != checked.dataset and (checked.dataset, subject) not in told:
                told.add((checked.dataset, subject))
                shared.setdefault(first.table.path, []).append(subject)
        for other, names in shared.items():
            yield Fault(
                "subject-id-reused",
                column="subject",
                parts=tuple(subjects[name] for name in names),
                details={"other_path": other},
                path=checked.table.path,
            )


def one_sex_and_height(tables: Sequence[Checked]) -> Iterator[Fault]:
    """What cannot change for a subject is the same in all tables of a dataset."""
    first_seen: dict[tuple[str, str], tuple[Any, str]] = {}
    for checked in tables:
        torn: dict[str, list[tuple[str, Any, Any, str, Part]]] = {}
        for (subject, key), values in checked.facts.get("traits", {}).items():
            if len(values) == 1:
                ((value, part),) = values.items()
                first, path = first_seen.setdefault((subject, key), (value, checked.table.path))
                if first != value:
                    torn.setdefault(key, []).append((subject, value, first, path, part))
        for key, cases in torn.items():
            subject, value, first, path, _ = cases[0]
            yield Fault(
                "metadata-conflict",
                variant="two_tables",
                column="subject_metadata",
                parts=tuple(case[-1] for case in cases),
                details={"key": key, "other_path": path},
                words={"subject": subject, "here": value, "there": first},
                path=checked.table.path,
            )
