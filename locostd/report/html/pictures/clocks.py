"""Phase, time or a counter against the row number."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes

from locostd.findings import Finding
from locostd.report.html.pictures import canvas
from locostd.report.html.pictures.cycles import percent
from locostd.report.html.pictures.excerpt import around
from locostd.report.html.pictures.tables import OpenTable
from locostd.rules.batch import Floats
from locostd.rules.ranges import Profile

_DOTS: canvas.Style = {"marker": ".", "markersize": 3.5, "linestyle": "none", "clip_on": False}
_ROUNDED_PERCENT = 0.2  # phases that are only rounded must not fill the panel


class ClockPicture:
    """One lost or repeated row is invisible in the column itself, so a second panel magnifies."""

    def __init__(self, finding: Finding, opened: OpenTable, name: str) -> None:
        self.finding, self.opened, self.name = finding, opened, name
        self.row = finding.examples[0].row if finding.examples else 0
        points = len(percent())
        self.window = around(self.row, [name], before=points, after=2 * points + 1)
        self.windows = [self.window]

    def draw(self, profile: Profile | None) -> canvas.Picture:
        rows, values = self.window.rows, canvas.drawable(self.window.values(self.name))
        stored = canvas.label(self.opened.table.stored_names[self.name])
        figure, (whole, close) = canvas.panels(1, 2, 1.9)
        self._dots(whole, values, stored)
        if self.finding.code == "cycle-key-duplicate" and self.opened.numeric(["step"]):
            self._dots(close, self.window.values("step"), "step, which each cycle should change")
        elif self.name == "phase_ipsi" and self.finding.code != "rows-shuffled":
            cycle = self.row + np.arange(len(percent()))
            whole.plot(cycle, percent(), label="One cycle of the standard", **canvas.GUIDE)
            off = values - np.interp(rows, cycle, percent(), left=np.nan, right=np.nan)
            restarts = (np.diff(values, prepend=np.nan) < -50) & (rows > self.row)
            off[np.cumsum(restarts) > 0] = np.nan  # the next cycle would dwarf the rest
            self._dots(close, off, "Its distance from the standard, in %")
            close.plot(cycle[[0, -1]], [0, 0], **canvas.GUIDE)
            low, high = close.get_ylim()
            close.set_ylim(min(low, -_ROUNDED_PERCENT), max(high, _ROUNDED_PERCENT))
        else:
            self._dots(close, np.diff(values, prepend=np.nan), "Its change from the row before")
            close.axhline(0, color=canvas.OTHERS["color"], linewidth=0.6)
            if self.name == "time_s" and (rate_hz := self.opened.rate_hz):
                close.axhline(1 / rate_hz, label="At the declared rate", **canvas.GUIDE)
            close.autoscale_view()
        canvas.add_legend(figure, [whole, close])
        return canvas.to_picture(figure, f"{stored} in rows {rows[0]:,} to {rows[-1]:,}.")

    def _dots(self, axes: Axes, values: Floats, title: str) -> None:
        rows = self.window.rows
        axes.plot(rows, values, label="As stored, a dot for each row", **_DOTS, **canvas.FAULT)
        if self.finding.examples:
            here, name = rows == self.row, f"Row {self.row}"
            axes.plot(rows[here], values[here], label=name, clip_on=False, **canvas.MARK)
        axes.set(title=title, xlabel="Row")
        axes.locator_params(axis="x", nbins=5, integer=True)
        axes.ticklabel_format(axis="x", style="plain")
