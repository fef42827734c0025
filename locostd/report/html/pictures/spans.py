"""Strides, bouts or turns near a finding, each as a bar from its start to its end."""

from __future__ import annotations

import numpy as np

from locostd.findings import Finding
from locostd.report.html.pictures import canvas
from locostd.report.html.pictures.tables import OpenTable, Window
from locostd.rules.ranges import Profile

_EVENTS = {"pre_ic": "<", "min_vel": "s", "tc": "^", "ic": "v"}
_BEFORE, _AFTER = 3, 5


class SpanPicture:
    def __init__(self, finding: Finding, opened: OpenTable) -> None:
        self.finding, self.opened = finding, opened
        row = finding.examples[0].row
        self.events = opened.numeric(_EVENTS)
        self.window = Window(row - _BEFORE, row + _AFTER, ["start", "end", *self.events])
        self.windows = [self.window]

    def draw(self, profile: Profile | None) -> canvas.Picture:
        rows = self.window.rows
        start, end = (canvas.drawable(self.window.values(name)) for name in ("start", "end"))
        flagged = np.isin(rows, [example.row for example in self.finding.examples])
        figure, (axes,) = canvas.panels(1, 1, 2.0)
        for row, left, right, is_flagged in zip(rows, start, end, flagged, strict=True):
            if np.isfinite(left + right):
                colour = (canvas.FAULT if is_flagged else canvas.OTHERS)["color"]
                arrow = {"arrowstyle": "-|>", "shrinkA": 0, "shrinkB": 0, "color": colour}
                arrow["linewidth"] = 2.8 if is_flagged else 1.2
                axes.annotate("", (right, row), (left, row), arrowprops=arrow, zorder=2)
        axes.plot(start, rows, "|", color=canvas.INK, markersize=11, label="start")
        axes.plot(end, rows, ">", color=canvas.OTHERS["color"], markersize=4, label="end", zorder=1)
        for name in self.events:
            at = canvas.drawable(self.window.values(name))
            axes.plot(at, rows, _EVENTS[name], color=canvas.INK, mfc="white", ms=6, label=name)
        if samples := self.finding.details.get("samples"):
            axes.axvline(samples, label="End of the recording", **canvas.GUIDE)
        names = (f"{'► ' * int(is_it)}{row}" for row, is_it in zip(rows, flagged, strict=True))
        axes.set_yticks(rows, list(names))
        axes.set_ylim(rows[-1] + 0.6, rows[0] - 0.6)
        axes.margins(x=0.03)
        axes.ticklabel_format(axis="x", style="plain")
        axes.set(xlabel="Sample", ylabel="Row", title="Each span, from its start to its end")
        canvas.add_legend(figure, [axes], most_across=7)
        caption = (
            f"Rows {rows[0]:,} to {rows[-1]:,}. The finding's examples are bold, and marked ►."
        )
        return canvas.to_picture(figure, caption)
