"""The reference as mobgap gives it: four pandas tables."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from locostd.errors import UsageError

from .vocabulary import vocabulary

if TYPE_CHECKING:
    import pandas as pd
    import polars as pl


class ReferenceData(NamedTuple):
    """One recording's reference. Positions are samples of the sensor, and `end` is exclusive."""

    wb_list: pd.DataFrame
    ic_list: pd.DataFrame
    turn_parameters: pd.DataFrame
    stride_parameters: pd.DataFrame


def _from_bout_start(table: pl.DataFrame, bouts: pl.DataFrame) -> pl.DataFrame:
    import polars as pl

    offset = pl.col("wb_id").replace_strict(bouts["wb_id"], bouts["start"], return_dtype=pl.Int64)
    return table.with_columns(pl.col(c) - offset for c in ("start", "end", "ic") if c in table)


def _to_pandas(table: pl.DataFrame, *index: str) -> pd.DataFrame:
    import pandas as pd

    side = pd.CategoricalDtype(["left", "right"])
    types = {"lr_label": side, "direction": side, "termination_reason": "string"}
    types |= {c.name: "Int64" for c in table if c.dtype.is_integer() and c.has_nulls()}
    frame = pd.DataFrame({column.name: column.to_numpy(writable=True) for column in table})
    return frame.astype({c: t for c, t in types.items() if c in table}).set_index(list(index))


def parse_reference_parameters(
    ref_data: Sequence[Mapping[str, Any]],
    *,
    ref_sampling_rate_hz: float,
    data_sampling_rate_hz: float,
    relative_to_wb: bool = False,
    debug_info: str = "",
) -> ReferenceData:
    """Turn the raw bouts of one level of a Mobilise-D reference into four tables.

    Times become samples at `data_sampling_rate_hz`, from the recording's start or, with
    `relative_to_wb`, from each bout's (the bouts themselves stay as they are). Contacts and
    strides that have no time or are repeated are dropped. As in mobgap, a stride's `end` is one
    past its second contact. Raises ValueError for a reference that contradicts itself, and
    begins its message with `debug_info`, such as the recording's name.
    """
    # Imported here, because detecting a format imports this package.
    from locostd.frames.orientation import checked_rate

    from .reference import parse_reference

    if isinstance(ref_data, Mapping) and set(ref_data) & set(vocabulary().levels):
        raise UsageError("ref_data must be the bouts of one level, such as reference['wb'].")
    ref_rate_hz = checked_rate(ref_sampling_rate_hz, "ref_sampling_rate_hz")
    data_rate_hz = checked_rate(data_sampling_rate_hz, "data_sampling_rate_hz")
    try:
        reference = parse_reference(ref_data, ref_rate_hz, data_rate_hz)
    except UsageError as error:
        raise UsageError(f"{debug_info}: {error}" if debug_info else str(error)) from None
    tables = [reference.contacts, reference.turns, reference.strides]
    if relative_to_wb:
        tables = [_from_bout_start(table, reference.bouts) for table in tables]
    contacts, turns, strides = tables
    return ReferenceData(
        _to_pandas(reference.bouts, "wb_id"),
        _to_pandas(contacts, "wb_id", "step_id"),
        _to_pandas(turns, "wb_id", "turn_id"),
        _to_pandas(strides, "wb_id", "s_id"),
    )
