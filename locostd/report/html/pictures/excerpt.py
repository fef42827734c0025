"""Some seconds of one recording, on the best clock that the table has."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from locostd.report.html.pictures import canvas
from locostd.report.html.pictures.tables import OpenTable, Window
from locostd.rules.batch import Floats, changes
from locostd.rules.tally import Group

GAP_STEPS = 3  # a step this many times the usual one is drawn as a gap; jitter stays below
_UNTIMED_RATE_HZ = 100  # only for how many rows to show of a table with no clock
_MOST_GAPS = 50


def around(row: int, columns: Iterable[str], before: int = 4000, after: int = 4000) -> Window:
    return Window(row - before, row + after, [*columns, "time_s", "phase_ipsi"])


class Excerpt:
    """The rows of a window that lie near `row`, and in its recording."""

    def __init__(self, opened: OpenTable, window: Window, row: int, length_s: float) -> None:
        self.opened, self.window, self.row = opened, window, row
        table, frame = opened.table, window.frame
        place = row - window.start
        # A lab table's clock may start again at each step, and that is judged below.
        key = tuple(name for name in table.key if name != "step" and name in frame)
        key = key if table.variables else tuple(n for n in key if n != "sample")
        recording = np.cumsum(changes(frame, key))
        same = np.flatnonzero(recording == recording[place])
        time_s = window.values("time_s") if opened.numeric(["time_s"]) else np.full(1, np.nan)
        steps_s = np.diff(time_s[same]) if len(time_s) > 1 else time_s
        step_s = float(np.nanmedian(steps_s)) if len(steps_s) else np.nan
        rate_hz = opened.rate_hz or (1 / step_s if 0 < step_s < 1 else _UNTIMED_RATE_HZ)
        count = max(50, round(length_s * rate_hz))
        first = int(np.clip(place - count // 2, same[0], max(same[0], same[-1] + 1 - count)))
        self._kept = slice(first, min(first + count, same[-1] + 1))
        self.rows = window.rows[self._kept]
        self.x, self.x_label = self.rows.astype(float), "Row"
        if len(time_s) > 1 and (np.diff(time_s[self._kept]) > 0).all():
            self.x, self.x_label = canvas.drawable(time_s[self._kept]), "Time (s)"
        elif opened.rate_hz and not key:
            self.x, self.x_label = self.rows / opened.rate_hz, "Time (s)"
        steps = np.diff(self.x)
        self._gaps = np.flatnonzero(steps > GAP_STEPS * np.median(steps))
        subject, task = (frame[n][place] if n in frame else None for n in ("subject", "task"))
        self.group: Group = subject, task
        self.keys = frame[self._kept].select(name for name in table.key if name in frame)

    def values(self, column: str) -> Floats:
        return self.window.values(column)[self._kept]

    def phase(self) -> Floats:
        """Percent of the cycle at each row; NaN outside cycles."""
        if self.opened.numeric(["phase_ipsi"]):
            return self.values("phase_ipsi")
        phase = np.full(self.window.frame.height, np.nan)
        if self.opened.numeric(["step"]):
            step = self.window.values("step")
            starts = np.flatnonzero(np.diff(step, prepend=step[0] if self.window.start else -2))
            for start, end in pairwise(starts):
                if step[start] >= 0:
                    phase[start:end] = np.linspace(0, 100, end - start, endpoint=False)
        return phase[self._kept]

    def x_of(self, rows: Floats) -> Floats:
        """Where rows are drawn; NaN for those outside."""
        return np.asarray(np.interp(rows, self.rows, self.x, left=np.nan, right=np.nan))

    def plot(self, axes: Axes, values: Floats, **style: Any) -> None:
        """A line that is broken at gaps."""
        x, y = (np.insert(v, self._gaps + 1, np.nan) for v in (self.x, canvas.drawable(values)))
        style.setdefault("linewidth", 1.1)
        axes.plot(x, y, **style)

    def mark(self, axes: Axes, values: Floats) -> None:
        place = self.row - self.rows[0]
        height, name = canvas.drawable(values)[place], f"Row {self.row}"
        if np.isnan(height):
            axes.axvline(self.x[place], label=name, **canvas.GUIDE)
        else:
            axes.plot(self.x[place], height, label=name, zorder=6, clip_on=False, **canvas.MARK)

    def finish(self, axes: Axes) -> None:
        for gap in self._gaps[:_MOST_GAPS]:
            axes.axvspan(self.x[gap], self.x[gap + 1], label="Gap", zorder=2.5, **canvas.GAP)
        axes.set_xlim(self.x[0], self.x[-1])
        axes.set_xlabel(self.x_label)

    def caption(self, what: str) -> str:
        whose = " in ".join(canvas.label(name) for name in self.group if name)
        rows = f"rows {self.rows[0]:,} to {self.rows[-1]:,}"
        return f"An excerpt of {what}{f' for {whose}' * bool(whose)}: {rows}."
