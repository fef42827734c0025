"""A wearable's whole recording with its strides, bouts and gaps, and a close-up of its axes."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from locostd.findings.phrases import counted, listed
from locostd.report.html.pictures import canvas
from locostd.report.html.pictures.excerpt import GAP_STEPS, Excerpt, around
from locostd.report.html.pictures.outline import Outline
from locostd.report.html.pictures.sensors import channel_words, channels, draw_channel
from locostd.report.html.pictures.tables import OpenTable, Window
from locostd.rules.batch import Floats

LANES = {
    "walking_bouts": "bout",
    "regions_of_interest": "region",
    "stride_list": "stride",
    "turns": "turn",
}
_MOST_SPANS = 1_000_000
_CLOSE_UP_S = 8.0
_LANE_CELLS = 1300
_TIME_UNITS = (("days", 86400), ("h", 3600), ("min", 60))


@dataclass(frozen=True)
class Spans:
    noun: str
    start: Floats  # in rows of the signal
    end: Floats
    side: np.ndarray  # "left", "right", or empty


def read_spans(opened: OpenTable, signal_rate_hz: float | None) -> Spans | None:
    if len(opened.numeric(["start", "end"])) < 2:
        return None
    window = Window(0, _MOST_SPANS, ["start", "end", "lr_label"])
    opened.fill([window])
    ratio = signal_rate_hz / opened.rate_hz if signal_rate_hz and opened.rate_hz else 1
    start, end = (window.values(name) * ratio for name in ("start", "end"))
    side = np.full(len(start), "")
    if opened.table.columns.get("lr_label") == "text":
        labels = window.frame["lr_label"].cast(str).to_numpy()
        side = np.select([labels == "left", labels == "right"], ["left", "right"], "")
    sound = start < end
    return Spans(LANES[opened.table.datatype], start[sound], end[sound], side[sound])


def signal_columns(opened: OpenTable) -> list[str]:
    """The first channel of an inertial sensor, or else the first signal."""
    table = opened.table
    plain = [n for n in opened.numeric(table.columns) if n not in ("time_s", "sample", "quality")]
    return next(iter(channels(table).values()), plain[:1])


class RecordingPicture:
    def __init__(self, opened: OpenTable, rows: int, lists: Sequence[Spans]) -> None:
        self.opened, self.lists = opened, lists
        self.columns = signal_columns(opened)
        self.outline = Outline(opened, self.columns, rows)
        self.strides = next((spans for spans in lists if spans.noun == "stride"), None)
        self.row = self._walking_row()

    def _walking_row(self) -> int:
        """Amid the closest run of strides, if there are any."""
        starts = np.unique(self.strides.start) if self.strides else np.zeros(0)
        starts = starts[(starts >= 0) & (starts < self.outline.rows)]
        if len(starts) < 2:
            # A pulse shows only where the arm is still.
            is_pulse = self.opened.table.datatype == "ppg_data"
            return self.outline.calm_row() if is_pulse else self.outline.busiest_row()
        run = min(8, len(starts) - 1)
        lengths = starts[run:] - starts[:-run]
        first = int(np.argmin(lengths))
        return int(starts[first] + lengths[first] / 2)

    def draw(self, total_rows: int) -> canvas.Picture:
        by_channel = channels(self.opened.table)
        window = around(self.row, [*self.columns, *(n for c in by_channel.values() for n in c)])
        self.opened.fill([window])
        excerpt = Excerpt(self.opened, window, self.row, _CLOSE_UP_S)
        lanes_in = 0.2 * (len(self.lists) + 1) + 0.05
        figure = canvas.new_figure(height_in := 4.75 + lanes_in)

        def place(left: float, bottom_in: float, width: float, tall_in: float) -> Axes:
            return figure.add_axes((left, bottom_in / height_in, width, tall_in / height_in))

        whole, lanes = place(0.095, 3.15 + lanes_in, 0.89, 1.3), place(0.095, 3.1, 0.89, lanes_in)
        self._draw_whole(whole, lanes, excerpt)
        width = 0.405 if len(by_channel) > 1 else 0.89
        close = [place(left, 0.45, width, 1.65) for left in (0.095, 0.58)[: len(by_channel) or 1]]
        for axes, channel in zip(close, by_channel or [None], strict=True):
            if channel:
                draw_channel(axes, excerpt, channel)
            else:
                excerpt.plot(axes, excerpt.values(self.columns[0]), **canvas.SERIES[0])
            axes.set_title(f"Close-up: {(axes.get_title('left') or self._name()).lower()}")
            axes.yaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
            self._mark_strides(axes, excerpt)
            excerpt.finish(axes)
        named = dict(zip(*close[0].get_legend_handles_labels()[::-1], strict=True))
        if named:
            where = (0.088, 2.68 / height_in)
            figure.legend(named.values(), named, loc="upper left", bbox_to_anchor=where, ncols=7)
        return canvas.to_picture(figure, self._caption(total_rows))

    def _name(self) -> str:
        return canvas.label(self.opened.table.stored_names[self.columns[0]])

    def _draw_whole(self, axes: Axes, lanes: Axes, excerpt: Excerpt) -> None:
        outline = self.outline
        x = outline.x_of(np.r_[outline.first_rows, outline.rows])
        fitting = (unit for unit in _TIME_UNITS if x[-1] - x[0] > 3 * unit[1])
        unit, per_unit = next(fitting, ("s", 1)) if outline.in_seconds else ("", 1)
        x = canvas.drawable(x, 1 / per_unit)
        low, high = (canvas.drawable(np.r_[v, v[-1]]) for v in (outline.low, outline.high))
        axes.fill_between(x, low, high, color=canvas.SERIES[0]["color"], linewidth=0.6)
        title = self._name()
        if channel := next(iter(channels(self.opened.table)), None):
            title, y_unit = channel_words(channel)
            title += ", magnitude"
            axes.set_ylabel(y_unit)
        axes.set_title(title)
        axes.yaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10]))
        height = axes.get_xaxis_transform()
        gaps = np.array(outline.gaps).reshape(-1, 2) / per_unit
        wide = gaps[np.diff(gaps).ravel() > (x[-1] - x[0]) / 300]
        bars = [(start, end - start) for start, end in wide]
        axes.broken_barh(bars, (0, 1), transform=height, zorder=3, **canvas.GAP)
        near = outline.x_of(excerpt.rows[[0, -1]].astype(float)) / per_unit
        axes.axvspan(*near, facecolor="none", edgecolor=canvas.INK, linestyle="--", zorder=4)

        holes = np.flatnonzero(outline.missing)
        rows = {
            f"{spans.noun.capitalize()}s": [
                outline.x_of(edge[spans.start < outline.rows]) / per_unit
                for edge in (spans.start, spans.end)
            ]
            for spans in self.lists
        }
        rows["Gaps"] = [np.r_[gaps[:, 0], x[holes]], np.r_[gaps[:, 1], x[holes + 1]]]
        for lane, (name, (start, end)) in enumerate(rows.items()):
            colour = canvas.FAULT["color"] if name == "Gaps" else "#4b5563"
            lanes.axhline(lane, color="#d5d9df", linewidth=0.6, zorder=0)
            lanes.broken_barh(_covered(start, end, x[0], x[-1]), (lane - 0.3, 0.6), color=colour)
            if name == "Strides" and len(start) < _LANE_CELLS / 8:
                lanes.vlines(start, lane - 0.3, lane + 0.3, color="white", linewidth=0.6)
        lanes.set_yticks(range(len(rows)), list(rows))
        lanes.set_ylim(len(rows) - 0.4, -0.6)
        lanes.tick_params(axis="y", length=0)
        lanes.set_xlabel(f"Time ({unit})" if unit else "Row", labelpad=1)
        for panel in (axes, lanes):
            panel.set_xlim(x[0], x[-1])
        axes.set_xticks([])

    def _mark_strides(self, axes: Axes, excerpt: Excerpt) -> None:
        if self.strides is None:
            return
        starts = excerpt.x_of(self.strides.start)
        for side, style in (("", "-."), ("right", "-"), ("left", "--")):
            if len(at := starts[(self.strides.side == side) & ~np.isnan(starts)]):
                name = f"{side} stride starts".strip().capitalize()
                look: canvas.Style = {"color": "#4b5563", "linewidth": 0.7, "linestyle": style}
                axes.vlines(at, 0, 1, transform=axes.get_xaxis_transform(), label=name, **look)

    def _caption(self, total_rows: int) -> str:
        outline = self.outline
        part = "All" if outline.rows == total_rows else f"Only the first {outline.rows:,} of"
        caption = f"{part} {counted(total_rows, 'sample')}"
        if self.lists:
            caption += f", with {listed(counted(len(s.start), s.noun) for s in self.lists)}"
        holes = [
            f"{counted(outline.gap_count, 'gap')} of over {GAP_STEPS} times the usual step"
            * bool(outline.gap_count),
            f"{counted(int(outline.missing.sum()), 'missing sample')}"
            * bool(outline.missing.any()),
        ]
        none = "No gaps" if outline.timed else "No clock, by which a gap would show"
        found = listed(filter(None, holes)) or none
        return f"{caption}. {found}. The dashed box is the close-up."


def _covered(start: Floats, end: Floats, low: float, high: float) -> list[tuple[float, float]]:
    """Any number of spans as a few bars, each at least a pixel wide."""
    cell = (high - low) / _LANE_CELLS or 1
    first, last = (np.clip((v - low) // cell, 0, _LANE_CELLS - 1).astype(int) for v in (start, end))
    depth = np.bincount(first, minlength=_LANE_CELLS + 1)
    depth -= np.bincount(last + 1, minlength=_LANE_CELLS + 1)
    edges = np.flatnonzero(np.diff(np.cumsum(depth) > 0, prepend=False)).reshape(-1, 2)
    return [(low + on * cell, (off - on) * cell) for on, off in edges]
