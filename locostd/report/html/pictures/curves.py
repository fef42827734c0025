"""A finding's cycles, drawn over the other subjects and the expected band."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from locostd.findings import FileSummary, Finding
from locostd.findings.phrases import counted, listed
from locostd.report.html.pictures import canvas
from locostd.report.html.pictures.cycles import Block, Doubts, percent
from locostd.report.html.pictures.remedy import remedied
from locostd.report.html.pictures.sampling import Offenders, Sample
from locostd.report.html.pictures.vocabulary import (
    Scale,
    picture_words,
    scale_of,
    stored_scale,
)
from locostd.rules import Table
from locostd.rules.batch import Floats
from locostd.rules.ranges import Envelope, Profile, expected_band
from locostd.rules.sides import opposite

_PANELS = 3


def draw_band(axes: Axes, x: Floats, band: Envelope | None, scale: Scale) -> None:
    """A profile may bound only one side, or only some points of the cycle."""
    if band is None:
        return
    low, high = (canvas.drawable(bound, scale.factor) for bound in (band.low, band.high))
    name = "Expected range"
    both = ~np.isnan(low + high)
    if (both[1:] & both[:-1]).any():
        axes.fill_between(x, low, high, label=name, zorder=1, **canvas.BAND)
        return
    edge: canvas.Style = {"color": "#3f6f3b", "linestyle": "none", "markersize": 5, "zorder": 5}
    axes.plot(x, low, marker="^", label=f"{name}: from", **edge)
    axes.plot(x, high, marker="v", label="to", **edge)


class CurvePicture:
    """Gathers its cycles while the lab tables stream past. The finding's own table is one."""

    def __init__(
        self, finding: Finding, file: FileSummary, table: Table, concerned: Sequence[str]
    ) -> None:
        self.finding, self.lead = finding, concerned[0]
        ipsi = [name for name in concerned[1:] if table.variables[name].side != "contra"]
        self.shown = [self.lead, *ipsi][:_PANELS]
        partner, compares = opposite(self.lead), finding.code in picture_words().codes.both_legs
        if compares and partner in table.variables and partner != self.lead:
            self.shown = [self.lead, partner]
        self.stored_name = table.stored_names[self.lead]
        self.offenders = Offenders(finding, file, self.shown)
        self.task = self.offenders.task
        self._groups = {(share.subject, share.task) for share in finding.shares}
        self._own = Sample()
        self._others: dict[str, Sample] = defaultdict(Sample)

    def add(self, block: Block, doubts: Doubts, path: str, table_number: int) -> None:
        in_task = block.among(task == self.task for _, task in block.groups)
        named = block.among(group in self._groups for group in block.groups)
        if path == self.finding.path and named.any():
            rest = in_task & named & ~self.offenders.add(block)
            self._own.offer(block, self.lead, rest, table_number)
        for name in self.shown:
            if name in block.values and (peers := in_task & ~named).any():
                self._others[name].offer(block, name, peers & ~doubts.of(block, name), table_number)

    def draw(self, profile: Profile | None) -> canvas.Picture:
        offenders = self.offenders.kept
        subjects = list(dict.fromkeys(canvas.label(one.subject, 20) for one in offenders))
        flagged = f"Flagged: {counted(len(subjects), 'subject') if subjects[1:] else subjects[0]}"
        remedies = (remedied(self.finding, self.lead, one.values, one.factor) for one in offenders)
        mended = [remedy for remedy in remedies if remedy]
        names = [self.lead] * 2 if mended else self.shown
        figure, panels = canvas.panels(1, len(names), 2.35)
        for axes, name in zip(panels, names, strict=True):
            scale, title = stored_scale(self.finding, name), None
            if mended and axes is panels[1]:
                scale, ways = scale_of(name), {words for words, _ in mended}
                title = f"With the fix: {ways.pop() if len(ways) == 1 else 'each by its factor'}"
                curves = [curve for _, curve in mended]
                _draw_cycles(axes, curves, scale, "With the fix", canvas.MENDED, zorder=4)
            else:
                curves = [one.values[name] for one in offenders]
                _draw_cycles(axes, curves, scale, flagged, canvas.FAULT, zorder=4)
                title = f"{scale.title}, as stored" if mended else None
            others, legend = self._others[name].cycles, "Other subjects"
            if not others and name == self.lead:
                others, legend = self._own.cycles, "Their other cycles"
            _draw_cycles(axes, others, scale, legend, canvas.OTHERS, zorder=2)
            draw_band(axes, percent(), expected_band(self.task or "", name, profile), scale)
            axes.autoscale_view()
            canvas.name_axes(axes, scale, title)
            canvas.cycle_axis(axes)
        self._mark(panels[0])
        canvas.add_legend(figure, panels)
        return canvas.to_picture(figure, self._caption(subjects, profile))

    def _mark(self, axes: Axes) -> None:
        if strike := self.finding.details.get("strike_percent"):
            axes.axvline(strike, label="Foot strike, as found", zorder=5, **canvas.GUIDE)
        if self.finding.code not in picture_words().codes.local or not self.finding.examples:
            return
        example = self.finding.examples[0]
        name = f"Row {example.row}" if example.line is None else f"Line {example.line}"
        factor = stored_scale(self.finding, self.lead).factor
        for one in self.offenders.kept:
            if 0 <= (point := example.row - one.first_row) < len(percent()):
                x, y = percent()[point], canvas.drawable(one.values[self.lead], factor)[point]
                if np.isnan(y):
                    axes.axvline(x, label=name, zorder=5, **canvas.GUIDE)
                else:
                    axes.plot(x, y, label=name, zorder=5, clip_on=False, **canvas.MARK)

    def _caption(self, subjects: list[str], profile: Profile | None) -> str:
        drawn, seen = len(self.offenders.kept), self.offenders.seen
        some = counted(drawn, "flagged cycle")
        if not self.offenders.sees_all:
            some = f"as an example, {some}"
        elif drawn < seen:
            some = f"{drawn} of the {seen:,} flagged cycles,"
        caption = f"{self.stored_name} in {canvas.label(self.task)}: {some} of {listed(subjects)}"
        others = self._others[self.lead]
        if others.offered:
            part = f"{len(others.cycles)} of " if others.offered > len(others.cycles) else ""
            caption += f", over {part}the other subjects' "
            caption += f"{counted(others.offered, 'unflagged cycle')}."
        else:
            caption += ". No other subject has unflagged cycles of it in this task."
        if rest := {task for _, task in self._groups} - {self.task}:
            caption += f" Not drawn: {listed(sorted(map(canvas.label, rest)))}."
        if expected_band(self.task or "", self.lead, profile) is None:
            caption += " No expected range is known for it in this task."
        return caption + stored_scale(self.finding, self.lead).remark


def _draw_cycles(
    axes: Axes, curves: list[Floats], scale: Scale, name: str, style: canvas.Style, zorder: int
) -> None:
    if curves:
        lines = [np.c_[percent(), canvas.drawable(curve, scale.factor)] for curve in curves]
        axes.add_collection(LineCollection(lines, label=name, zorder=zorder, **style))
