"""Mend the values of signals, as the `details` of their findings say."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import polars as pl

from locostd.findings import Finding
from locostd.mending.blanking import empty_rows
from locostd.mending.opened import Cells, Edit, OpenTable, Reason
from locostd.mending.outcome import Mend
from locostd.mending.places import Atlas, Place
from locostd.rules.causes.trials import TRIAL
from locostd.rules.causes.wraps import unwrapped
from locostd.rules.sides import opposite

_BLANKS = {
    "blank-zeros": "Set to NaN in the strides that held only zeros.",
    "blank-copies": "Set to NaN in the strides where it was a copy of the ipsi column.",
}


@dataclass(frozen=True)
class Remedy:
    """One thing to do to one column, in one place."""

    code: str
    mend: str
    column: str
    place: Place
    factor: float | None = None
    turn: float = 0
    centre: float = 0
    remark: str = ""

    @property
    def reason(self) -> Reason:
        if self.mend == "multiply":
            detail = f"Multiplied by {self.factor:.6g}."
        elif self.mend == "unwrap":
            detail = f"Moved by {math.degrees(self.turn):.0f} degrees where it was wrapped."
        else:
            detail = _BLANKS.get(self.mend, "Exchanged with the other leg's column.")
        return Reason(self.code, f"{detail} {self.remark}".strip(), self.factor)


def remedies(finding: Finding) -> list[Remedy]:
    """None if the finding does not show what would mend it."""
    details, code = finding.details, finding.code
    if "mend" not in details and details.get("factor"):
        return [Remedy(code, "multiply", c, Place(), details["factor"]) for c in details["columns"]]
    if not (mend := details.get("mend")):
        return []
    found = [
        Remedy(
            code,
            mend,
            column,
            Place.of(target),
            target["factor"] if mend == "multiply" else None,
            details.get("turn", 0),
            details.get("centres", {}).get(column, 0),
        )
        for target in details["targets"]
        for column in target["columns"]
    ]
    if mend == "swap-sides":
        found += [Remedy(code, mend, opposite(r.column), r.place) for r in found]
    return list(dict.fromkeys(found))


class Earlier:
    """The mends that a table has had, in this run or in any before it."""

    def __init__(self, opened: OpenTable) -> None:
        self._opened = opened
        self._mends: Atlas[Mend] = Atlas(
            (Place.of(place), mend) for mend in opened.file.log for place in mend.places or ({},)
        )

    def repeated_by(self, remedy: Remedy) -> bool:
        """Whether this would apply a factor or a swap a second time, or take one back."""
        if remedy.mend not in ("multiply", "swap-sides"):
            return False  # the others touch only values that are still wrong
        column, here = self._opened.file_names[remedy.column], remedy.place | self._opened.sensor
        return any(
            mend.column == column
            and place.overlaps(here)
            and (mend.code == remedy.code or _akin(mend.factor, remedy.factor))
            for place, mend in self._mends.near(here.group)
        )


def _akin(one: float | None, other: float | None) -> bool:
    return bool(one and other and (math.isclose(one, other) or math.isclose(one * other, 1)))


def applying(opened: OpenTable, some: Sequence[Remedy]) -> Edit:
    """A cell that several remedies reach is changed by the first of them."""
    table = opened.table
    some = [r for r in some if r.mend != "swap-sides" or table.has(opposite(r.column))]
    atlas = Atlas((remedy.place, remedy) for remedy in some)
    empty = {
        mend: empty_rows(opened, columns, copies=mend == "blank-copies")
        for mend in _BLANKS
        if (columns := {remedy.column for remedy in some if remedy.mend == mend})
    }
    in_samples = {name for name, column in table.schema.columns.items() if column.unit == "samples"}

    def cells(frame: pl.DataFrame, first: int) -> Iterator[Cells]:
        stored = {name: frame[name].to_numpy() for name in names}
        taken = {name: np.zeros(frame.height, bool) for name in names}
        for rows, remedy in atlas.within(frame, first):
            name = remedy.column
            rows = rows[~taken[name][rows]]
            values: pl.Series | str = opposite(name)
            if remedy.mend != "swap-sides":
                old = stored[name][rows].astype(float)
                if remedy.mend in empty:
                    new = np.where(empty[remedy.mend](name, rows + first), np.nan, old)
                else:
                    new = _mended(remedy, old)
                changed = np.isfinite(old) & (new != old)
                rows, values = rows[changed], pl.Series(new[changed])
                if name in in_samples:
                    values = values.round().cast(pl.Int64, strict=False)
            taken[name][rows] = True
            yield Cells(name, rows, values, remedy.reason, remedy.place)

    names = list(dict.fromkeys(remedy.column for remedy in some))
    return Edit([*TRIAL, *names], cells)


def _mended(remedy: Remedy, values: np.ndarray) -> np.ndarray:
    if remedy.factor is not None:
        return np.asarray(values * remedy.factor)
    return unwrapped(values, remedy.centre, remedy.turn)
