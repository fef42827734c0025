"""One look for every figure. Weight and line style say all that colour says."""

from __future__ import annotations

import io
import warnings
from base64 import b64encode
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import matplotlib.style
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.ticker import FixedLocator, MaxNLocator
from PIL import Image

from locostd.report.html.pictures.vocabulary import Scale
from locostd.report.terminal import printable
from locostd.rules.batch import Floats

Style = dict[str, Any]

INK = "#1c2330"
FAULT: Style = {"color": "#b3200e", "linewidth": 1.6}
MENDED: Style = {"color": "#0b4f8a", "linewidth": 1.6}
OTHERS: Style = {"color": "#9aa1ab", "linewidth": 0.7}
GUIDE: Style = {"color": INK, "linewidth": 1.0, "linestyle": (0, (5, 3))}
BAND: Style = {"facecolor": "#edf5eb", "edgecolor": "#6f9a6b", "linewidth": 0.7, "linestyle": ":"}
GAP: Style = {"facecolor": "white", "edgecolor": "#b3200e", "hatch": "///", "linewidth": 0.8}
MARK: Style = {
    "marker": "o",
    "markersize": 10,
    "markerfacecolor": "none",
    "markeredgecolor": "black",
    "markeredgewidth": 1.4,
    "linestyle": "none",
}
SERIES: tuple[Style, ...] = (
    {"color": "#0b4f8a", "linestyle": "-"},
    {"color": "#c96a00", "linestyle": (0, (4, 1.5))},
    {"color": "#00795c", "linestyle": (0, (1, 1))},
    {"color": "#8a3f9e", "linestyle": (0, (6, 1.5, 1, 1.5))},
    {"color": "#222222", "linestyle": (0, (9, 3))},
    {"color": "#3a9bd0", "linestyle": (0, (3, 1.5, 1, 1.5, 1, 1.5))},
)

_WIDTH_IN = 9.6
_DPI = 150
_COLOURS = 96  # a palette makes a line drawing a third of the size
_FAR = 1e30  # further out, the span of an axis overflows
_LOOK = {
    "text.parse_math": False,  # labels come from the data, where $ is only a dollar
    "font.size": 9,
    "text.color": INK,
    "axes.edgecolor": "#6b7280",
    "axes.labelcolor": INK,
    "axes.labelsize": 8.5,
    "axes.titlesize": 9.5,
    "axes.titleweight": "bold",
    "axes.titlelocation": "left",
    "axes.titley": 1.0,  # finding a place for each title takes a third of the time
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.xmargin": 0,
    "axes.ymargin": 0.08,
    "axes.formatter.useoffset": False,
    "xtick.labelsize": 8,
    "ytick.labelsize": 8,
    "legend.frameon": False,
    "legend.fontsize": 8.5,
    "hatch.linewidth": 0.6,
}


class ShownFigure(Figure):
    """A notebook shows this even if pyplot was never imported."""

    def _repr_png_(self) -> bytes:
        file = io.BytesIO()
        self.savefig(file, format="png", dpi=100)
        return file.getvalue()


@dataclass(frozen=True)
class Picture:
    uri: str
    width: int
    height: int
    caption: str


@contextmanager
def house_style() -> Iterator[None]:
    """Ours for the moment, whatever the user has set. Absurd values and rare glyphs stay quiet."""
    with (
        matplotlib.style.context(["default", _LOOK]),
        warnings.catch_warnings(action="ignore"),
        np.errstate(all="ignore"),
    ):
        yield


def new_figure(height_in: float) -> Figure:
    figure = ShownFigure(figsize=(_WIDTH_IN, height_in), dpi=_DPI)
    FigureCanvasAgg(figure)
    return figure


def panels(rows: int, columns: int, height_in: float = 2.9) -> tuple[Figure, list[Axes]]:
    """Fixed margins, since a layout engine would draw everything twice."""
    top_in, bottom_in, between_in = 0.62, 0.48, 0.55
    total_in = height_in * rows + between_in * (rows - 1) + top_in + bottom_in
    figure = new_figure(total_in)
    grid = figure.add_gridspec(
        rows,
        columns,
        left=0.095,
        right=0.985,
        top=1 - top_in / total_in,
        bottom=bottom_in / total_in,
        wspace=0.135 * columns,
        hspace=between_in / height_in,
    )
    axes = [figure.add_subplot(grid[place]) for place in range(rows * columns)]
    for panel in axes:
        panel.yaxis.set_major_locator(MaxNLocator(7, steps=[1, 2, 5, 10]))
        panel.xaxis.set_label_coords(0.5, -0.27 / height_in)
    return figure, axes


def label(text: str | None, most: int = 44) -> str:
    """The user's text, on one short line."""
    text = printable(text or "(none)")
    return text if len(text) <= most else f"{text[: most - 1]}…"


def drawable(values: Floats, factor: float = 1.0) -> Floats:
    return np.clip(values * factor, -_FAR, _FAR)


def name_axes(axes: Axes, scale: Scale, title: str | None = None) -> None:
    axes.set_title(label(title or scale.title, 60))
    axes.set_ylabel(scale.label)
    low, high = axes.get_ylim()
    if low < 0 < high:
        axes.axhline(0, color="#c3c8cf", linewidth=0.6, zorder=1.5)


def cycle_axis(axes: Axes, *, named: bool = True) -> None:
    axes.set_xlim(0, 100)
    axes.xaxis.set_major_locator(FixedLocator(range(0, 101, 20)))
    if named:
        axes.set_xlabel("% of the cycle")
    else:
        axes.tick_params(labelbottom=False)  # text is the slowest thing to draw


def add_legend(figure: Figure, panels: Sequence[Axes], most_across: int = 5) -> None:
    """One line above the panels, naming each thing once."""
    handles: dict[str, Any] = {}
    for axes in reversed(panels):
        found = zip(*axes.get_legend_handles_labels(), strict=True)
        handles = {name: handle for handle, name in found} | handles
    if handles:
        figure.legend(
            handles.values(),
            list(handles),
            loc="upper left",
            bbox_to_anchor=(0.085, 1),
            ncols=min(len(handles), most_across),
            borderaxespad=0.1,
            handlelength=2.6,
            columnspacing=1.6,
        )


def to_picture(figure: Figure, caption: str) -> Picture:
    canvas: Any = figure.canvas
    canvas.draw()
    image = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
    palette = image.quantize(_COLOURS, Image.Quantize.FASTOCTREE)
    # The octree averages the paper with the faint edges of lines, which would print as grey.
    colours = palette.getpalette() or []
    paper = 3 * int(np.asarray(palette)[-1, 0])
    colours[paper : paper + 3] = (255, 255, 255)
    palette.putpalette(colours)
    file = io.BytesIO()
    palette.save(file, "PNG")
    uri = f"data:image/png;base64,{b64encode(file.getvalue()).decode()}"
    return Picture(uri, image.width, image.height, caption)
