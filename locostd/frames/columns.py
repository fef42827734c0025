"""The inertial columns of a pandas or polars table, read as arrays and written back."""

from __future__ import annotations

import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import numpy as np
import polars as pl

from locostd.errors import UsageError
from locostd.numeric.arrays import Floats
from locostd.numeric.rotation import rotate_axes
from locostd.standard.frames import frame, frames, frames_of_columns, inertial_columns

TableT = TypeVar("TableT")  # a pandas or polars DataFrame; pandas is not imported to say so


def is_table(data: object) -> bool:
    pandas = sys.modules.get("pandas")
    return isinstance(data, pl.DataFrame) or bool(pandas and isinstance(data, pandas.DataFrame))


def column_values(table: Any, name: str) -> Floats:
    """A numeric column as floats, with NaN for null and without a copy where possible."""
    column = table[name]
    if isinstance(column, pl.Series):
        if column.dtype.is_numeric():
            return column.cast(pl.Float64).to_numpy()
    elif column.dtype.kind in "fiu":
        return np.asarray(column.to_numpy(dtype=np.float64, na_value=np.nan))
    elif column.empty:
        return np.empty(0)
    raise UsageError(f"The column {name} holds {column.dtype}, but must hold numbers.")


def _described(names: Sequence[str]) -> str:
    return " or ".join(
        f"the {name} frame ({', '.join(frame(name).columns('acc'))})" for name in names
    )


@dataclass(frozen=True)
class InertialTable(Generic[TableT]):
    """A table whose inertial columns are whole triples in one frame."""

    table: TableT
    frame: str
    quantities: tuple[str, ...]

    def axes(self, quantity: str) -> list[Floats]:
        return [column_values(self.table, name) for name in frame(self.frame).columns(quantity)]

    def vectors(self, quantity: str) -> Floats:
        return np.array(self.axes(quantity)).T

    def rotated(self, new_frame: str, matrix_of: Callable[[str], Floats]) -> TableT:
        """The table with each quantity multiplied by its matrix."""
        return self.replaced(
            new_frame, {q: rotate_axes(self.axes(q), matrix_of(q)) for q in self.quantities}
        )

    def replaced(self, new_frame: str, axes: Mapping[str, Sequence[Floats]]) -> TableT:
        """The table with `axes` where its inertial columns began, and all else kept."""
        table: Any = self.table
        new = {
            name: values
            for quantity, own in axes.items()
            for name, values in zip(frame(new_frame).columns(quantity), own, strict=True)
        }
        old = inertial_columns(table.columns)
        position = list(table.columns).index(old[0])
        if isinstance(table, pl.DataFrame):
            kept = table.drop(old).get_columns()
            series = [pl.Series(name, values) for name, values in new.items()]
            result: Any = pl.DataFrame([*kept[:position], *series, *kept[position:]])
        else:
            result = table.drop(columns=old)
            for offset, (name, values) in enumerate(new.items()):
                result.insert(position + offset, name, values.copy())
        return result  # type: ignore[no-any-return]


def read_inertial(
    data: TableT, caller: str, accepted: Sequence[str], needs: Sequence[str] = ()
) -> InertialTable[TableT]:
    """Read the frame from the columns. Raises UsageError unless it is one of `accepted`."""
    table: Any = data
    if not is_table(data) or getattr(table.columns, "nlevels", 1) > 1:
        raise UsageError(
            f"{caller} takes one sensor's samples as a pandas or polars DataFrame."
            " Pass several sensors one at a time, and collect a LazyFrame first."
        )
    found = inertial_columns(table.columns)
    wanted = f"{caller} takes {_described(accepted)}."
    if not found:
        raise UsageError(f"The data has no accelerometer or gyroscope columns. {wanted}")
    if len(set(found)) < len(found):
        raise UsageError(f"The data repeats a column: {', '.join(found)}.")
    fitting = frames_of_columns(found)
    if not fitting:
        raise UsageError(f"The columns {', '.join(found)} mix frames. {wanted}")
    name = next((name for name in accepted if name in fitting), None)
    if name is None:
        actual = "a sensor frame" if "device" in fitting else f"the {' or '.join(fitting)} frame"
        raise UsageError(f"The data is in {actual} ({', '.join(found[:3])}), but {wanted}")

    columns = {quantity: frame(name).columns(quantity) for quantity in frames().quantities}
    present = tuple(q for q, names in columns.items() if q in needs or set(names) & set(found))
    if missing := [c for quantity in present for c in columns[quantity] if c not in found]:
        raise UsageError(f"{caller} needs {', '.join(missing)}, which the data lacks.")
    return InertialTable(data, name, present)
