"""Strides, bouts or turns near a finding, each as a bar from its start to its end."""

from __future__ import annotations

from pathlib import PurePath

import numpy as np

from locostd.findings import Finding
from locostd.report.html.pictures import canvas
from locostd.report.html.pictures.recording import read_spans
from locostd.report.html.pictures.tables import Shelf, Window
from locostd.rules.ranges import Profile

_EVENTS = {"pre_ic": "<", "min_vel": "s", "tc": "^", "ic": "v"}
_BEFORE, _AFTER = 3, 5
_FAR_LENGTHS = 12  # a neighbour further off than this would shrink the others to dots


class SpanPicture:
    def __init__(self, finding: Finding, shelf: Shelf) -> None:
        self.finding, opened = finding, shelf.open(finding.path)
        self.bouts = None
        beside = PurePath(finding.path).parent / finding.details.get("other", "")
        if (other := shelf.files.get(beside.as_posix())) and other.datatype == "walking_bouts":
            self.bouts = read_spans(shelf.open(other.path), opened.rate_hz)
        row = finding.examples[0].row
        self.events = opened.numeric(_EVENTS)
        self.window = Window(row - _BEFORE, row + _AFTER, ["start", "end", *self.events])
        self.windows = [self.window]

    def draw(self, profile: Profile | None) -> canvas.Picture:
        rows = self.window.rows
        start, end = (canvas.drawable(self.window.values(name)) for name in ("start", "end"))
        flagged = np.isin(rows, [example.row for example in self.finding.examples])
        lengths = np.abs(end - start)
        away = np.abs(start[:, None] - start[flagged]).min(axis=1)
        kept = flagged | ~(away > _FAR_LENGTHS * np.nanmedian(lengths))
        kept = kept if np.count_nonzero(kept) > 2 else np.ones_like(kept)
        rows, start, end, flagged = rows[kept], start[kept], end[kept], flagged[kept]
        figure, (axes,) = canvas.panels(1, 1, 2.0)
        for row, left, right, is_flagged in zip(rows, start, end, flagged, strict=True):
            if np.isfinite(left + right):
                colour = (canvas.FAULT if is_flagged else canvas.OTHERS)["color"]
                arrow = {"arrowstyle": "-|>", "shrinkA": 0, "shrinkB": 0, "color": colour}
                arrow["linewidth"] = 2.8 if is_flagged else 1.2
                axes.annotate("", (right, row), (left, row), arrowprops=arrow, zorder=2)
        axes.plot(start, rows, "|", color=canvas.INK, markersize=11, label="start")
        axes.plot(end, rows, linestyle="none")  # arrows do not widen the axes
        for name in self.events:
            at = canvas.drawable(self.window.values(name))[kept]
            axes.plot(at, rows, _EVENTS[name], color=canvas.INK, mfc="white", ms=6, label=name)
        if samples := self.finding.details.get("samples"):
            axes.axvline(samples, label="End of the recording", **canvas.GUIDE)
        names = (f"{'► ' * int(is_it)}{row}" for row, is_it in zip(rows, flagged, strict=True))
        axes.set_yticks(rows, list(names))
        axes.set_ylim(rows[-1] + 0.6, rows[0] - 0.6)
        axes.margins(x=0.03)
        if self.bouts:
            low, high = axes.set_xlim(axes.get_xlim())
            near = (self.bouts.end > low) & (self.bouts.start < high)
            for left, right in zip(self.bouts.start[near], self.bouts.end[near], strict=True):
                axes.axvspan(left, right, label="Walking bout", zorder=0, **canvas.BAND)
        axes.ticklabel_format(axis="x", style="plain")
        axes.set(xlabel="Sample", ylabel="Row", title="Each span, from its start to its end")
        canvas.add_legend(figure, [axes], most_across=7)
        caption = (
            f"Rows {rows[0]:,} to {rows[-1]:,}. The finding's examples are bold, and marked ►."
        )
        return canvas.to_picture(figure, caption)
