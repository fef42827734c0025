"""Cut two sensors' tables to the time that both recorded."""

from __future__ import annotations

from datetime import datetime
from typing import TypeVar

from locostd.numeric import check_clock
from locostd.numeric.arrays import Floats
from locostd.preprocessing.columns import Frame, read_columns, take_rows

OtherFrame = TypeVar("OtherFrame")

# A Unix time in a float cannot tell closer instants apart.
SAME_INSTANT_S = 1e-7


def extract_overlapping_segments(
    df_ppg: Frame,
    df_acc: OtherFrame,
    time_colname_ppg: str,
    time_colname_imu: str,
    start_time_ppg: str,
    start_time_acc: str,
) -> tuple[Frame, OtherFrame]:
    """The rows of each table that fall within the other's span, which may be none.

    The times are seconds from each table's ISO 8601 start time, and stay so.
    """
    (ppg_s,) = read_columns(df_ppg, [time_colname_ppg])
    (acc_s,) = read_columns(df_acc, [time_colname_imu])
    ppg_later_s = _seconds_between(start_time_acc, start_time_ppg)
    check_clock(ppg_s)
    check_clock(acc_s)
    return (
        take_rows(df_ppg, _within(ppg_s, acc_s, -ppg_later_s)),
        take_rows(df_acc, _within(acc_s, ppg_s, ppg_later_s)),
    )


def _within(time_s: Floats, other_s: Floats, shift_s: float) -> slice:
    if other_s.size == 0:
        return slice(0, 0)
    start = time_s.searchsorted(other_s[0] + shift_s - SAME_INSTANT_S)
    stop = time_s.searchsorted(other_s[-1] + shift_s + SAME_INSTANT_S, side="right")
    return slice(int(start), int(stop))


def _seconds_between(earlier: str, later: str) -> float:
    first, second = datetime.fromisoformat(earlier), datetime.fromisoformat(later)
    if (first.tzinfo is None) != (second.tzinfo is None):
        raise ValueError(
            f"Only one of the start times {earlier} and {later} has a time zone. Give both one."
        )
    return (second - first).total_seconds()
