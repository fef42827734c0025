"""A signal of any length reduced to its least and greatest value in each of a few bins."""

from __future__ import annotations

import numpy as np

from locostd.report.html.pictures.excerpt import GAP_STEPS
from locostd.report.html.pictures.tables import OpenTable
from locostd.rules import Batch
from locostd.rules.batch import Floats

_BINS = 1400  # about one for each pixel


class Outline:
    """The magnitude of `columns` (or the one column itself) over the first `rows` rows."""

    def __init__(self, opened: OpenTable, columns: list[str], rows: int) -> None:
        self.rows = rows
        self.bin_rows = -(-rows // _BINS)
        bins = -(-rows // self.bin_rows)
        self.low, self.high, self._time_s = np.full((3, bins), np.nan)
        self.missing = np.zeros(bins, dtype=np.int64)
        self.gap_count = 0
        self._longest_gaps: dict[int, tuple[float, float]] = {}  # by bin
        self.timed = bool(opened.numeric(["time_s"]))
        self._last_s = np.nan
        self._rate_hz = opened.rate_hz
        for batch in opened.batches([*columns, "time_s"]):
            self._add(batch, columns)
            if batch.first_row + len(batch) >= rows:
                break

    def _add(self, batch: Batch, columns: list[str]) -> None:
        rows = batch.rows[: self.rows - batch.first_row]
        parts = [batch.values(name)[: len(rows)] for name in columns]
        values = parts[0] if len(parts) == 1 else np.sqrt(sum(part * part for part in parts))
        bins = np.arange(rows[0] // self.bin_rows, rows[-1] // self.bin_rows + 1)
        starts = np.maximum(bins * self.bin_rows - rows[0], 0)
        self.low[bins] = np.fmin(self.low[bins], np.fmin.reduceat(values, starts))
        self.high[bins] = np.fmax(self.high[bins], np.fmax.reduceat(values, starts))
        self.missing[bins] += np.add.reduceat(np.isnan(values), starts, dtype=np.int64)
        if self.timed:
            time_s = batch.values("time_s")[: len(rows)]
            self._time_s[bins] = np.fmin(self._time_s[bins], time_s[starts])
            self._add_gaps(np.r_[self._last_s, time_s], rows)
            self._last_s = time_s[-1]

    def _add_gaps(self, time_s: Floats, rows: np.ndarray) -> None:
        steps_s = np.diff(time_s)
        usual_s = np.nanmedian(steps_s[:: len(steps_s) // 999 + 1])
        gaps = np.flatnonzero(steps_s > GAP_STEPS * usual_s) if usual_s > 0 else rows[:0]
        self.gap_count += len(gaps)
        gaps = gaps[np.argsort(-steps_s[gaps])]
        bins, longest = np.unique(rows[gaps] // self.bin_rows, return_index=True)
        for place, gap in zip(bins.tolist(), gaps[longest], strict=True):
            start_s, end_s = self._longest_gaps.get(place, (0, 0))
            if steps_s[gap] > end_s - start_s:
                self._longest_gaps[place] = time_s[gap], time_s[gap + 1]

    @property
    def _clock_rises(self) -> bool:
        return self.timed and bool((np.diff(np.r_[self._time_s, self._last_s]) >= 0).all())

    @property
    def in_seconds(self) -> bool:
        return self._clock_rises or self._rate_hz is not None

    @property
    def gaps(self) -> list[tuple[float, float]]:
        """The longest of each bin, in seconds."""
        return list(self._longest_gaps.values()) if self._clock_rises else []

    @property
    def first_rows(self) -> Floats:
        return np.arange(len(self.low), dtype=float) * self.bin_rows

    def x_of(self, rows: Floats) -> Floats:
        """Seconds, or the rows themselves in a table with no clock."""
        if not self._clock_rises:
            return rows / (self._rate_hz or 1)
        return np.interp(rows, np.r_[self.first_rows, self.rows], np.r_[self._time_s, self._last_s])

    def busiest_row(self) -> int:
        """The middle of a stretch of lasting movement, where a lone knock would mislead."""
        spread = np.nan_to_num(self.high - self.low)
        spread = np.minimum(spread, np.percentile(spread, 95))
        width = min(len(spread), max(5, 600 // self.bin_rows))
        return int(np.argmax(np.convolve(spread, np.ones(width), "same"))) * self.bin_rows

    def calm_row(self) -> int:
        """The middle of a stretch that moves less than most, but is not dead."""
        width = min(len(self.low), max(5, 800 // self.bin_rows))
        spread = np.convolve(np.nan_to_num(self.high - self.low), np.ones(width), "same")
        alive = np.flatnonzero(spread > 0)
        calm_first = alive[np.argsort(spread[alive])]
        return int(calm_first[len(alive) // 5]) * self.bin_rows if len(alive) else self.rows // 2
