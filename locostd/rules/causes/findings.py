"""Turn charges into faults: one for each cause, with what `locostd fix` needs to mend it.

`details` of such a fault:

- `columns`: every column concerned, in today's spelling.
- `mend`: what undoes it, or null. `multiply` by each target's `factor`; `unwrap` to within half a
  `turn` of each column's entry in `centres`; `swap-sides` of the columns; `blank-zeros` in cycles
  that hold nothing else; `blank-copies` where contra equals ipsi.
- `certain`: whether the mend follows from the numbers alone, and not from a judgement.
- `targets`: where to mend. Each has `subject`, `task` and `columns`, and may narrow these by other
  key columns, or by `rows`, a span [start, end) of the file.
- `factor`: what mends it, where that is the same for all targets.
- `unjudged`: by subject, target columns too sparse to judge, which follow the other leg's.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from locostd.findings.phrases import fix_command, listed
from locostd.rules.causes.charges import SYMPTOMS, Charge, telling_order
from locostd.rules.causes.signals import Column
from locostd.rules.causes.trials import population
from locostd.rules.causes.wraps import TURNS, centre_of
from locostd.rules.kinds import Fault
from locostd.rules.table import Table
from locostd.rules.tally import Part
from locostd.standard.codes import Severity
from locostd.standard.tasks import find_task

_MENDS = {
    "angle-wrapped": "unwrap",
    "sides-swapped": "swap-sides",
    "sides-identical": "blank-copies",
    "zero-filled default": "blank-zeros",
}
COUNTED_IN_CYCLES = ("range-unusual", "contra-shifted")


def faults(
    charges: Iterable[Charge], table: Table, columns: Mapping[str, Column]
) -> Iterator[Fault]:
    """Subjects share a finding when the same column shows the same cause."""
    order = {name: rank for rank, name in enumerate(telling_order(columns))}
    by_subject: dict[tuple[Any, ...], list[Charge]] = {}
    for charge in charges:
        # A flipped sign is one cause, whichever evidence each task gave for it.
        variant = charge.variant if charge.code != "sign-flipped" else ""
        key = charge.code, variant, charge.topic, _severity(charge), _mend([charge]), charge.subject
        by_subject.setdefault(key, []).append(charge)
    pooled: dict[tuple[Any, ...], list[Charge]] = {}
    for key, some in by_subject.items():
        some.sort(key=lambda charge: order[charge.counts[0].column])
        pooled.setdefault((*key[:-1], some[0].counts[0].column), []).extend(some)
    for some in pooled.values():
        yield _fault(some, table, columns, order)


def _severity(charge: Charge) -> Severity | None:
    if charge.code == "range-unusual":
        task = find_task(charge.task or "")
        able_bodied = population(charge.subject) == "AB" and not (task and task.cohort)
        return "warning" if able_bodied else "info"
    if charge.code == "angle-wrapped" and any(count.measure > 0 for count in charge.counts):
        return "error"  # it is past pi
    # What silences an error is one itself, unless it is judged from a curve's shape.
    sized = charge.code in ("angle-wrapped", "moment-scale", "force-scale", "velocity-mismatch")
    if sized and any(count.impossible for count in charge.counts):
        return "error"
    return None


def _part(charge: Charge) -> Part:
    in_cycles = charge.code in COUNTED_IN_CYCLES
    totals: dict[str, int] = {}
    for count in charge.counts:
        totals[count.column] = totals.get(count.column, 0) + (
            count.pieces if in_cycles else count.rows
        )
    lead = [count for count in charge.counts if count.column == charge.counts[0].column]
    examples = sorted(
        (row, None if math.isnan(value) else value)
        for count in lead
        for row, value in zip(count.example_rows, count.example_values, strict=True)
    )
    first_rows = tuple(sorted(row for count in lead for row in count.first_rows))
    return Part(
        max(totals.values()),
        charge.subject,
        charge.task,
        tuple(examples),
        first_rows,
        tuple(totals.items()),
    )


def _targets(charge: Charge) -> Iterator[dict[str, Any]]:
    places: dict[tuple[Any, ...], dict[str, Any]] = {}
    for count in charge.counts:
        if (place := (count.scope, count.within)) not in places:
            places[place] = {"subject": charge.subject, "task": charge.task, **count.where}
            places[place]["columns"] = []
            if charge.factor and charge.factor.exact:
                places[place]["factor"] = 1 / charge.factor.times
        if count.column not in places[place]["columns"]:
            places[place]["columns"].append(count.column)
    yield from places.values()


def _unjudged(charges: list[Charge]) -> dict[str, list[str]]:
    columns: dict[str, set[str]] = {}
    for charge in charges:
        for count in charge.counts:
            if math.isnan(count.peak):
                columns.setdefault(charge.subject or "", set()).add(count.column)
    return {subject: sorted(names) for subject, names in columns.items()}


def _mend(charges: list[Charge]) -> str | None:
    first = charges[0]
    if mend := _MENDS.get(f"{first.code} {first.variant}", _MENDS.get(first.code)):
        if mend != "swap-sides":
            return mend  # these touch only the values that are wrong
    elif all(charge.factor and charge.factor.exact for charge in charges):
        mend = "multiply"
    return mend if all(count.scope for charge in charges for count in charge.counts) else None


def _fault(
    charges: list[Charge], table: Table, columns: Mapping[str, Column], order: Mapping[str, int]
) -> Fault:
    first, lead = charges[0], charges[0].counts[0]
    names = sorted({c.column for charge in charges for c in charge.counts}, key=order.__getitem__)
    details: dict[str, Any] = {"columns": names}
    mend = _mend(charges)
    certain = bool(mend) and (
        (first.code, first.variant) == ("angle-in-degrees", "default")
        and all(count.scope for charge in charges for count in charge.counts)
    )
    if first.code not in SYMPTOMS:
        details |= {"mend": mend, "certain": certain}
    if mend:
        details["targets"] = [target for charge in charges for target in _targets(charge)]
    if mend == "multiply" and len({target["factor"] for target in details["targets"]}) == 1:
        details["factor"] = details["targets"][0]["factor"]
    if mend == "multiply" and (unjudged := _unjudged(charges)):
        details["unjudged"] = unjudged
    if mend == "unwrap":
        details["turn"] = TURNS[first.variant]
        details["centres"] = {name: centre_of(columns[name].quantity.motion) for name in names}
    if first.code == "cycle-misaligned":
        details["strike_percent"] = round(lead.measure)
    parts = [_part(charge) for charge in charges]
    words = _words(charges, table, columns[lead.column], names)
    words["or_run"] = _command(table.path, first.code, certain) if mend else _caveat(charges)
    return Fault(
        first.code,
        variant=first.variant,
        column=lead.column,
        parts=tuple(parts),
        details=details,
        words=words,
        severity=_severity(first),
    )


def _command(path: str, code: str, certain: bool) -> str:
    return f", or run: {fix_command(path)}{'' if certain else f' --apply {code}'}"


def _caveat(charges: list[Charge]) -> str:
    """Why no command is offered, where the advice taken as it stands would do harm."""
    if not all(count.scope for charge in charges for count in charge.counts):
        return (
            ", but only in the cycles at fault. Sound ones lie between them, as when one leg is "
            "wrong and no reference_side tells the legs apart."
        )
    if any(c.factor and c.factor.mistake and not c.factor.exact for c in charges):
        return ". It is only an estimate until subject_metadata gives weight_kg."
    return "."


def _words(charges: list[Charge], table: Table, column: Column, names: list[str]) -> dict[str, Any]:
    first, lead = charges[0], charges[0].counts[0]
    stored = [table.stored_names.get(name, name) for name in names]
    counts = [count for charge in charges for count in charge.counts if count.column == lead.column]
    sides = {count.where.get("reference_side") for count in counts}
    only = ""
    if all(count.scope == "leg" for count in counts) and sides in ({"left"}, {"right"}):
        only = f", with the {sides.pop()} leg as ipsi"
    elif any(count.scope != "group" for count in counts) and first.code != "range-unusual":
        only = ", in part of the data"
    times = first.factor.times if first.factor else math.nan
    size = max(abs(times), 1 / abs(times)) if times else math.inf
    about = "" if first.factor and first.factor.exact else "about "
    whose = f" (for {first.subject})" if len({c.factor for c in charges}) > 1 else ""
    judged = sum(max(count.judged or 0 for count in charge.counts) for charge in charges)
    return {
        "names": listed(stored),
        "also": f" The same goes for {listed(stored[1:])}." if stored[1:] else "",
        "only": only,
        "unit": column.unit,
        "peak": max((c.peak for c in counts if not math.isnan(c.peak)), key=abs, default=math.nan),
        "measure": lead.measure,
        "measure_deg": math.degrees(lead.measure),
        "times": f"{about}{size:,.0f}" if size >= 100 else f"{about}{size:.3g}",
        "whose": whose,
        "mistake": f": {first.factor.mistake}" if first.factor and first.factor.mistake else "",
        "judged": judged,
        "allowed": f"from {column.limit.min:g} to {column.limit.max:g} {column.quantity.units[0]}",
        "profile": "the range profile" if table.policy.ranges else "the published envelope",
    }
