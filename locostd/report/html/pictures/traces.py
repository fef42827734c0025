"""A few seconds of a table around a finding: a lab signal, a sensor's axes, or the clock."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from matplotlib.axes import Axes

from locostd.findings import Finding
from locostd.findings.phrases import listed
from locostd.report.html.pictures import canvas
from locostd.report.html.pictures.curves import draw_band
from locostd.report.html.pictures.cycles import percent
from locostd.report.html.pictures.excerpt import Excerpt, around
from locostd.report.html.pictures.remedy import factors, remedied
from locostd.report.html.pictures.sensors import channels, draw_channel
from locostd.report.html.pictures.tables import OpenTable
from locostd.report.html.pictures.vocabulary import picture_words, scale_of, stored_scale
from locostd.rules.batch import Floats
from locostd.rules.ranges import Envelope, Profile, expected_band

_LAB_S = 4.0
_SENSOR_S = 8.0


class TracePicture:
    """Signals against time."""

    def __init__(self, finding: Finding, opened: OpenTable, row: int) -> None:
        self.finding, self.opened, self.row = finding, opened, row
        table = opened.table
        concerned = [n for n in opened.numeric(opened.columns_of(finding)) if n != "time_s"]
        by_channel = channels(table)
        hit = [name for name, axes in by_channel.items() if set(axes) & set(concerned)]
        self.channel = next(iter(hit or (() if concerned else by_channel)), None)
        # A gap concerns no signal, but shows best as a hole in one.
        anything = [n for n, kind in table.columns.items() if kind == "float" and n != "time_s"]
        knee = [name for name in table.variables if name.startswith("knee_flexion_angle")]
        self.names = concerned[:4] or [*knee, *table.variables, *anything][:1]
        if self.channel:
            self.names = by_channel[self.channel]
        self.window = around(row, [*self.names, *(concerned if table.variables else ())])
        self.windows = [self.window]

    def draw(self, profile: Profile | None) -> canvas.Picture:
        is_lab = self.names[0] in self.opened.table.variables
        excerpt = Excerpt(self.opened, self.window, self.row, _LAB_S if is_lab else _SENSOR_S)
        if is_lab:
            return self._draw_lab_signal(excerpt, profile)
        figure, (axes,) = canvas.panels(1, 1, 2.1)
        caption = excerpt.caption(listed(self.names))
        if self.channel:
            draw_channel(axes, excerpt, self.channel, with_gravity=True)
            caption += self._expectation(axes, excerpt)
        else:
            for name, style in zip(self.names, canvas.SERIES, strict=False):
                excerpt.plot(axes, excerpt.values(name), label=f" {canvas.label(name)}", **style)
            axes.set_title(canvas.label(listed(self.names), 90))
            if self.finding.code == "quaternion-norm":
                size = np.linalg.norm([excerpt.values(name) for name in self.names], axis=0)
                excerpt.plot(axes, size, label="Norm, which should be 1", **canvas.FAULT)
        for limit in self.finding.details.get("limits", ()):
            axes.axhline(limit, label="Cut off here", **(canvas.GUIDE | canvas.FAULT))
        self._finish(axes, excerpt, self.opened.numeric(self.opened.columns_of(self.finding)))
        canvas.add_legend(figure, [axes], most_across=7)
        return canvas.to_picture(figure, caption)

    def _expectation(self, axes: Axes, excerpt: Excerpt) -> str:
        if self.finding.code == "sensor-misoriented" and self.finding.variant != "turned":
            return " The axis that points up should swing about the dashed line."
        if self.finding.code in ("acc-in-g", "acc-scale", "high-pass-mismatch"):
            size = np.linalg.norm([excerpt.values(name) for name in self.names], axis=0)
            excerpt.plot(axes, size, label="Magnitude", **canvas.FAULT)
            return " With gravity in it, the magnitude should swing about the dashed line."
        if self.channel == "gyr" and (factor := self.finding.details.get("factor")):
            peak = np.nanmax(np.abs([excerpt.values(name) for name in self.names]))
            return f" It peaks at {peak:.3g} as stored, and at {peak * factor:.3g} with the fix."
        return ""

    def _draw_lab_signal(self, excerpt: Excerpt, profile: Profile | None) -> canvas.Picture:
        name, scale = self.names[0], stored_scale(self.finding, self.names[0])
        held = self.opened.numeric(self.window.columns)
        values = {column: excerpt.values(column) for column in held}
        factor = factors(self.finding, name, excerpt.keys, excerpt.rows)
        remedy = remedied(self.finding, name, values, factor)
        figure, panels = canvas.panels(1, 2 if remedy else 1, 2.35)
        who = f"Flagged: {canvas.label(excerpt.group[0], 20)}"
        drawn = [(values[name], canvas.FAULT, who, scale.title + ", as stored" * bool(remedy))]
        if remedy:
            drawn.append((remedy[1], canvas.MENDED, "With the fix", f"With the fix: {remedy[0]}"))
        band = expected_band(excerpt.group[1] or "", name, profile)
        for axes, (curve, style, legend, title) in zip(panels, drawn, strict=True):
            drawn_in = scale if axes is panels[0] else scale_of(name)
            excerpt.plot(axes, curve * drawn_in.factor, label=legend, zorder=3, **style)
            draw_band(axes, excerpt.x, band and _along(band, excerpt), drawn_in)
            canvas.name_axes(axes, drawn_in, title)
            self._finish(axes, excerpt, [name])
        canvas.add_legend(figure, panels)
        caption = excerpt.caption(self.opened.table.stored_names[name])
        return canvas.to_picture(figure, caption + scale.remark)

    def _finish(self, axes: Axes, excerpt: Excerpt, names: Sequence[str]) -> None:
        excerpt.finish(axes)
        if self.finding.code in picture_words().codes.local and self.finding.examples:
            lead = next((name for name in names if name in self.names), self.names[0])
            excerpt.mark(axes, excerpt.values(lead) * scale_of(lead).factor)


def _along(band: Envelope, excerpt: Excerpt) -> Envelope:
    """The band at each sample's phase; where that is unknown, the widest that it ever is."""
    phase = excerpt.phase()

    def bound(values: Floats, widest: float) -> Floats:
        return np.where(np.isnan(phase), widest, np.interp(phase, percent(), values))

    low, high = bound(band.low, np.nanmin(band.low)), bound(band.high, np.nanmax(band.high))
    return replace(band, low=low, high=high)
