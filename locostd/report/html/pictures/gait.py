"""The gait overview: hip, knee and ankle by angle, moment and power, for each task."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from locostd.findings.phrases import counted
from locostd.report.html.pictures import canvas
from locostd.report.html.pictures.curves import draw_band
from locostd.report.html.pictures.cycles import Block, Doubts, percent
from locostd.report.html.pictures.vocabulary import picture_words, scale_of
from locostd.rules import Table
from locostd.rules.batch import Floats, Mask
from locostd.rules.ranges import Profile, expected_band
from locostd.standard.variables import Variable, quantities

_ACROSS = 3
_QUIET = "#555c68"
_OTHER_SIGNALS = 6  # drawn for a table with none of the usual ones, such as an IMU's
_MOST_TASKS = 200  # beyond this, the column holds something other than tasks


@dataclass
class _Sums:
    cycles: int = 0
    subjects: set[str | None] = field(default_factory=set)
    powers: Floats = field(default_factory=lambda: np.zeros((3, len(percent()))))

    def add(self, block: Block, column: str, chosen: Mask) -> None:
        values = block.values[column] if chosen.all() else block.values[column][chosen]
        self.subjects.update(block.groups[group][0] for group in np.unique(block.group_ids[chosen]))
        known = ~np.isnan(values)
        if not known.all():
            values = np.where(known, values, 0)
        self.cycles += len(values)
        self.powers += (known.sum(0), values.sum(0), np.einsum("ij,ij->j", values, values))

    def mean_and_sd(self) -> tuple[Floats, Floats]:
        count, total, squares = self.powers
        mean = total / count
        return mean, np.sqrt(np.maximum(squares - total * mean, 0) / (count - 1))


@cache
def _usual_columns() -> dict[str, list[list[str]]]:
    """For each row and panel of the overview, the columns that could fill it."""
    return {
        row: [[str(Variable(n, "ipsi", unit)) for unit in quantities()[n].units] for n in names]
        for row, names in picture_words().overview.items()
    }


def overview_columns(table: Table) -> list[str]:
    usual = [name for row in _usual_columns().values() for panel in row for name in panel]
    by_side = sorted(table.variables, key=lambda name: table.variables[name].side == "contra")
    return [name for name in usual if name in table.variables] or by_side[:_OTHER_SIGNALS]


def _products(table: Table) -> dict[str, tuple[str, str]]:
    """The powers that this table lacks but implies, each with its moment and velocity."""
    if any(n in table.variables for panel in _usual_columns()["powers"] for n in panel):
        return {}
    products = picture_words().products.items()
    return {name: pair for name, pair in products if set(pair) <= set(table.variables)}


def columns_to_read(table: Table) -> list[str]:
    return [*overview_columns(table), *(n for pair in _products(table).values() for n in pair)]


class GaitMeans:
    """Sums over every cycle, so that the means are exact in constant memory."""

    def __init__(self) -> None:
        self.cycles: Counter[str | None] = Counter()
        self.resampled = 0
        self._computed: set[str] = set()
        # By subject: how many cycles there are, and how many hold each row of the overview whole.
        self.complete: dict[str | None, Counter[str]] = defaultdict(Counter)
        self._sums: dict[tuple[str | None, str, bool], _Sums] = defaultdict(_Sums)

    @property
    def tasks(self) -> list[str | None]:
        """Those with something to draw, the one with most cycles first."""
        drawn = {task for (task, _, _), sums in self._sums.items() if sums.cycles}
        return [task for task, _ in self.cycles.most_common() if task in drawn]

    def add(self, block: Block, table: Table, doubts: Doubts) -> None:
        self.resampled += len(block.first_rows) * block.resampled
        self._count_complete(block)
        present = [block.groups[group] for group in np.unique(block.group_ids)]
        doubted = {name: doubts.of(block, name) for name in overview_columns(table)}
        for name, (moment, velocity) in _products(table).items():
            self._computed.add(name)
            block.values[name] = block.values[moment] * block.values[velocity]
            doubted[name] = doubts.of(block, moment) | doubts.of(block, velocity)
        for task in dict.fromkeys(task for _, task in present):
            if task not in self.cycles and len(self.cycles) >= _MOST_TASKS:
                continue
            in_task = block.among(group[1] == task for group in block.groups)
            self.cycles[task] += int(in_task.sum())
            for name in doubted:
                for in_doubt in (False, True):
                    chosen = in_task & block.holds(name) & (doubted[name] == in_doubt)
                    if chosen.any():
                        self._sums[task, name, in_doubt].add(block, name, chosen)

    def _count_complete(self, block: Block) -> None:
        whole = {"cycles": np.ones(len(block.group_ids), bool)}
        for row, panels in _usual_columns().items():
            if held := [block.values[n] for panel in panels for n in panel if n in block.values]:
                whole[row] = ~np.isnan(sum(values.sum(axis=1) for values in held))
        for row, is_whole in whole.items():
            counts = np.bincount(block.group_ids, is_whole, len(block.groups))
            for (subject, _), count in zip(block.groups, counts, strict=True):
                self.complete[subject][row] += int(count)

    def draw(self, tasks: Sequence[str | None], profile: Profile | None = None) -> Figure:
        """One task is drawn over its expected band; several are told apart by their lines."""
        rows = list(self._layout(tasks))
        figure, panels = canvas.panels(len(rows), _ACROSS, 2.0)
        names = [name for row in rows for name in (*row, *[None] * (_ACROSS - len(row)))]
        for place, (axes, name) in enumerate(zip(panels, names, strict=True)):
            if name is None:
                axes.set_axis_off()
                continue
            self._draw_panel(axes, name, tasks, profile)
            canvas.cycle_axis(axes, named=not any(names[place + _ACROSS :: _ACROSS]))
        canvas.add_legend(figure, panels, most_across=3)
        return figure

    def _held(self, tasks: Sequence[str | None], name: str) -> int:
        keys = ((task, name, in_doubt) for task in tasks for in_doubt in (False, True))
        return sum(self._sums[key].cycles for key in keys if key in self._sums)

    def _layout(self, tasks: Sequence[str | None]) -> Iterator[list[str]]:
        usual: set[str] = set()
        for panels in _usual_columns().values():
            usual.update(name for panel in panels for name in panel)
            row = [max(panel, key=lambda name: self._held(tasks, name)) for panel in panels]
            if any(self._held(tasks, name) for name in row):
                yield row
        names = dict.fromkeys(name for _, name, _ in self._sums if name not in usual)
        others = [name for name in names if self._held(tasks, name)][:_OTHER_SIGNALS]
        yield from (others[first : first + _ACROSS] for first in range(0, len(others), _ACROSS))

    def _draw_panel(
        self, axes: Axes, name: str, tasks: Sequence[str | None], profile: Profile | None
    ) -> None:
        scale = scale_of(name)
        drawn = left_out = all_doubted = 0
        subjects: set[str | None] = set()
        for task, style in zip(tasks, canvas.SERIES, strict=False):
            sound, doubted = (self._sums.get((task, name, d), _Sums()) for d in (False, True))
            sums = sound if sound.cycles else doubted
            if not sums.cycles:
                continue
            drawn += sums.cycles
            subjects |= sums.subjects
            left_out += doubted.cycles * (sums is sound)
            all_doubted += doubted.cycles * (sums is doubted)
            mean, sd = (canvas.drawable(curve, scale.factor) for curve in sums.mean_and_sd())
            legend = f"\N{HAIR SPACE}{canvas.label(task, 24)}"  # a leading _ would hide it
            legend += ", mean ± 1 SD" if tasks[1:] else ", mean"
            axes.plot(percent(), mean, linewidth=1.8, label=legend, zorder=3, **style)
            spread = "± 1 SD" if len(tasks) == 1 else None
            shade: canvas.Style = {"color": style["color"], "alpha": 0.2, "linewidth": 0}
            axes.fill_between(percent(), mean - sd, mean + sd, label=spread, zorder=2, **shade)
        # The curves set the scale. The expected range is so wide that it would flatten them.
        low, high = axes.get_ylim()
        axes.set_ylim(low - 0.12 * (high - low), high + 0.25 * (high - low))
        if drawn and len(tasks) == 1:
            draw_band(axes, percent(), expected_band(tasks[0] or "", name, profile), scale)
        canvas.name_axes(axes, scale)
        note = f"{counted(drawn, 'cycle')} of {counted(len(subjects), 'subject')}"
        note = note if drawn else "no data"
        if left_out:
            note += f"\nwithout {left_out:,} flagged"
        if all_doubted:
            note += f"\nWITH {all_doubted:,} FLAGGED"
        colour = canvas.FAULT["color"] if left_out or all_doubted else _QUIET
        axes.text(0.02, 0.985, note, transform=axes.transAxes, va="top", size=7.5, c=colour)
        if not drawn:
            axes.set_yticks([])
        elif name in self._computed:
            how = "computed: moment × velocity"
            axes.text(0.02, 0.02, how, transform=axes.transAxes, size=7.5, c=_QUIET)
