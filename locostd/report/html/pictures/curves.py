"""A finding's cycles, drawn over the other subjects and the expected band."""

from __future__ import annotations

from collections.abc import Sequence
from heapq import nsmallest

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from locostd.findings import FileSummary, Finding
from locostd.findings.phrases import counted, listed
from locostd.report.html.pictures import canvas
from locostd.report.html.pictures.cycles import Block, Doubts, percent
from locostd.report.html.pictures.remedy import remedied
from locostd.report.html.pictures.vocabulary import Scale, other_leg, picture_words, scale_of
from locostd.rules import Table
from locostd.rules.batch import Floats, Mask
from locostd.rules.ranges import Envelope, Profile, expected_band
from locostd.rules.tally import Group

_OFFENDERS = 24
_OTHERS = 60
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


class _Sample:
    """An even draw from all cycles on offer, the same however the batches are cut."""

    def __init__(self) -> None:
        self.offered = 0
        self.kept: list[tuple[int, Floats]] = []

    def offer(self, block: Block, column: str, chosen: Mask, salt: int) -> None:
        values = block.values[column]
        places = np.flatnonzero(chosen)
        places = places[~np.isnan(values[places]).all(axis=1)]
        self.offered += len(places)
        lots = _scrambled(block.first_rows[places].astype(np.uint64) + np.uint64(salt << 40))
        best = np.argsort(lots)[:_OTHERS]
        drawn = [(int(lots[i]), values[places[i]].copy()) for i in best]
        self.kept = nsmallest(_OTHERS, self.kept + drawn, key=lambda pair: pair[0])


def _scrambled(numbers: np.ndarray) -> np.ndarray:
    for _ in range(2):
        numbers = (numbers ^ (numbers >> np.uint64(31))) * np.uint64(0x9E3779B97F4A7C15)
    return numbers


class CurvePicture:
    """Gathers its cycles while the phase tables stream past. The finding's own table is one."""

    def __init__(
        self, finding: Finding, file: FileSummary, table: Table, concerned: Sequence[str]
    ) -> None:
        self.finding = finding
        self.shown = list(concerned[:_PANELS])
        partner = other_leg(concerned[0])
        if partner in table.variables and finding.code in picture_words().codes.both_legs:
            self.shown = [concerned[0], str(partner)]
        self.stored_name = table.stored_names[concerned[0]]
        self._groups = {(share.subject, share.task) for share in finding.shares}
        self._rows = np.array([*finding.cycle_rows, *(e.row for e in finding.examples)])
        # A finding names only a few cycles, but its counts show where it means them all.
        sizes = {(h.subject, h.task): (h.rows, h.cycles) for h in file.holdings}
        in_cycles = finding.code in picture_words().codes.counted_in_cycles
        counts = {(share.subject, share.task): share.count for share in finding.shares}
        self._whole = {g for g, n in counts.items() if g in sizes and n == sizes[g][in_cycles]}
        self._least_cycles = sum(counts.values()) / (1 if in_cycles else len(percent()))
        self._room = dict.fromkeys(list(counts)[:_OFFENDERS], -(-_OFFENDERS // max(1, len(counts))))
        self._own = _Sample()
        self._offenders: list[tuple[int, Group, dict[str, Floats]]] = []
        self._others: dict[tuple[str | None, str], _Sample] = {}
        self._tasks = list(dict.fromkeys(share.task for share in finding.shares))

    def add(self, block: Block, doubts: Doubts, path: str, table_number: int) -> None:
        if path == self.finding.path and not block.resampled:
            offsets = self._rows[:, None] - block.first_rows
            holds_row = ((offsets >= 0) & (offsets < len(percent()))).any(axis=0)
            whole = block.among(group in self._whole for group in block.groups)
            for place in np.flatnonzero(holds_row | whole):
                group = block.groups[block.group_ids[place]]
                if holds_row[place] or self._room.get(group, 0) > 0:
                    self._room[group] = self._room.get(group, 0) - 1
                    values = {name: block.values[name][place].copy() for name in self.shown}
                    self._offenders.append((int(block.first_rows[place]), group, values))
            if self._offenders:
                own = block.among(group == self._offenders[0][1] for group in block.groups)
                self._own.offer(block, self.shown[0], own & ~holds_row & ~whole, table_number)
        # The first offending cycle settles the task; until it has come, any may be needed.
        for task in [self._offenders[0][1][1]] if self._offenders else self._tasks:
            peers = block.among(g[1] == task and g not in self._groups for g in block.groups)
            for name in self.shown:
                if name in block.values and peers.any():
                    sample = self._others.setdefault((task, name), _Sample())
                    sample.offer(block, name, peers & ~doubts.of(block, name), table_number)

    @property
    def has_cycles(self) -> bool:
        return bool(self._offenders)

    def draw(self, profile: Profile | None) -> canvas.Picture:
        lead, task = self.shown[0], self._offenders[0][1][1]
        in_task = [offender for offender in self._offenders if offender[1][1] == task]
        spread = np.linspace(0, len(in_task) - 1, min(len(in_task), _OFFENDERS)).round()
        offenders = [in_task[int(place)] for place in spread]
        subjects = list(dict.fromkeys(canvas.label(group[0], 20) for _, group, _ in offenders))
        who = subjects[0] if len(subjects) == 1 else counted(len(subjects), "subject")
        remedies = [remedied(self.finding, lead, group, values) for _, group, values in offenders]
        mended = [remedy for remedy in remedies if remedy]
        names = [lead, lead] if mended else self.shown
        figure, panels = canvas.panels(1, max(2, len(names)), 2.35)
        for place, (axes, name) in enumerate(zip(panels, names, strict=False)):
            scale = scale_of(name)
            if mended and place:
                curves, style, legend = (
                    [curve for _, curve in mended],
                    canvas.MENDED,
                    "With the fix",
                )
                same = len({words for words, _ in mended}) == 1
                title = f"With the fix: {mended[0][0] if same else 'a factor for each subject'}"
            else:
                curves, style = [values[name] for _, _, values in offenders], canvas.FAULT
                legend = f"Flagged: {who}"
                title = f"{scale.title}, as stored" if mended else scale.title
            _draw_cycles(axes, curves, scale, legend, style, zorder=4)
            others, legend = self._others.get((task, name), _Sample()), "Other subjects"
            if not others.kept and name == lead:
                others, legend = self._own, "The subject's other cycles"
            _draw_cycles(axes, [c for _, c in others.kept], scale, legend, canvas.OTHERS, zorder=2)
            draw_band(axes, percent(), expected_band(task or "", name, profile), scale)
            axes.autoscale_view()
            canvas.name_axes(axes, scale, title)
            canvas.cycle_axis(axes)
        if len(names) == 1:
            left, right = (axes.get_position() for axes in panels)
            panels.pop().remove()
            panels[0].set_position((left.x0, left.y0, right.x1 - left.x0, left.height))
        self._mark(panels[0], offenders)
        canvas.add_legend(figure, panels)
        return canvas.to_picture(figure, self._caption(task, subjects, len(offenders), profile))

    def _mark(self, axes: Axes, offenders: Sequence[tuple[int, Group, dict[str, Floats]]]) -> None:
        if strike := self.finding.details.get("strike_percent"):
            axes.axvline(strike, label="Foot strike, as found", zorder=5, **canvas.GUIDE)
        if self.finding.code not in picture_words().codes.local or not self.finding.examples:
            return
        row, lead = self.finding.examples[0].row, self.shown[0]
        for first, _, values in offenders:
            if 0 <= (point := row - first) < len(percent()):
                height = canvas.drawable(values[lead], scale_of(lead).factor)[point]
                if np.isnan(height):
                    axes.axvline(percent()[point], label=f"Row {row}", zorder=5, **canvas.GUIDE)
                else:
                    where = percent()[point], height
                    axes.plot(*where, label=f"Row {row}", zorder=5, clip_on=False, **canvas.MARK)

    def _caption(
        self, task: str | None, subjects: list[str], cycles: int, profile: Profile | None
    ) -> str:
        lead = self.shown[0]
        whole = cycles >= self._least_cycles and len(self._tasks) == 1
        whole &= cycles == len(self._offenders) and len(subjects) == len(self.finding.subjects)
        some = counted(cycles, "flagged cycle") + ("" if whole else " (a sample)")
        caption = f"{self.stored_name} in {canvas.label(task)}: {some} of {listed(subjects)}"
        others = self._others.get((task, lead), _Sample())
        if others.offered > len(others.kept):
            caption += f", over a sample of {len(others.kept)} of the other subjects' "
            caption += f"{others.offered:,} unflagged cycles."
        elif others.kept:
            caption += f", over the other subjects' {counted(others.offered, 'unflagged cycle')}."
        else:
            caption += ". No other subject has unflagged cycles of it in this task."
        if expected_band(task or "", lead, profile) is None:
            caption += " No expected range is known for it in this task."
        if scale_of(lead).factor != 1:
            caption += " Stored values are read as radians, and drawn in degrees."
        return caption


def _draw_cycles(
    axes: Axes, curves: list[Floats], scale: Scale, name: str, style: canvas.Style, zorder: int
) -> None:
    if curves:
        lines = [np.c_[percent(), canvas.drawable(curve, scale.factor)] for curve in curves]
        axes.add_collection(LineCollection(lines, label=name, zorder=zorder, **style))
