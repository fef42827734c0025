"""Draw the manual's figure of the signs and frames.

python -m scripts.draw_signs
"""

from __future__ import annotations

from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import ArrayLike, NDArray

from locostd.standard.frames import frames

TARGET = Path(__file__).parents[1] / "docs" / "images" / "signs.png"
BODY, GUIDE, SIGN, AXIS = "#b4bcc6", "#4a5560", "#b8400a", "#0b5cad"

Point = NDArray[np.float64]


def toward(degrees: float, length: float = 1) -> Point:
    return length * np.array([np.cos(np.radians(degrees)), np.sin(np.radians(degrees))])


def limb(axes: Axes, *points: ArrayLike, alpha: float = 1) -> None:
    axes.plot(*np.transpose(points), color=BODY, lw=7, solid_capstyle="round", alpha=alpha)


def label(axes: Axes, at: ArrayLike, words: str, align: str = "left", colour: str = SIGN) -> None:
    x, y = np.asarray(at)
    axes.text(x, y, words, ha=align, va="center", color=colour, fontsize=10.5)


def arrow(axes: Axes, start: Point, end: Point, colour: str = SIGN) -> None:
    style = {"arrowstyle": "-|>", "color": colour, "lw": 1.8, "shrinkA": 0, "shrinkB": 0}
    axes.annotate("", tuple(end), tuple(start), arrowprops=style)


def angle(axes: Axes, centre: Point, zero: float, now: float, radius: float) -> None:
    """An arc from the dashed line at which the angle is zero."""
    axes.plot(*np.transpose([centre, centre + toward(zero, radius + 0.05)]), "--", c=GUIDE, lw=1)
    arc = np.array([centre + toward(step, radius) for step in np.linspace(zero, now, 30)])
    axes.plot(*arc[:-3].T, color=SIGN, lw=1.8)
    arrow(axes, arc[-6], arc[-1])


def triad(axes: Axes, at: Point, directions: dict[str, str]) -> None:
    """Named axes seen from the person's right, so that `right` points at the reader."""
    on_page = {"forward": 0, "up": 90, "down": -90}
    for name, direction in directions.items():
        if direction in on_page:
            arrow(axes, at, at + toward(on_page[direction], 0.19), AXIS)
            label(axes, at + toward(on_page[direction], 0.25), name, "center", AXIS)
        else:
            axes.plot(*at, "o", ms=13, mfc="white", mec=AXIS, mew=1.5, zorder=4)
            axes.plot(*at, "." if direction == "right" else "x", ms=7, color=AXIS, zorder=5)
            label(axes, at - (0.06, 0), name, "right", AXIS)


def side_view(axes: Axes, trunk: float, thigh: float, shank: float, foot: float) -> list[Point]:
    """A person facing right, by the directions of the segments. Gives hip, knee and ankle."""
    hip = np.array([0, 0.95])
    knee = hip + toward(thigh, 0.44)
    ankle = knee + toward(shank, 0.44)
    limb(axes, hip + toward(trunk, 0.52), hip, knee, ankle, ankle + toward(foot, 0.24))
    head = hip + toward(trunk, 0.66)
    axes.plot(*head, "o", ms=27, color=BODY)
    axes.plot(*(head + toward(trunk - 95, 0.085)), ">", ms=7, color=BODY)
    return [hip, knee, ankle]


def joints(axes: Axes) -> None:
    hip, knee, ankle = side_view(axes, 90, -52, -100, 25)
    limb(axes, hip, (-0.1, 0.5), (-0.24, 0.06), (-0.03, 0.02), alpha=0.3)
    angle(axes, hip, -90, -52, 0.3)
    label(axes, hip + np.array([0.2, -0.1]), "hip_flexion")
    angle(axes, knee, -52, -100, 0.24)
    label(axes, knee + np.array([0.18, -0.1]), "knee_flexion")
    angle(axes, ankle, -10, 25, 0.21)
    label(axes, ankle + np.array([0.27, 0.04]), "ankle_\ndorsiflexion")
    triad(axes, np.array([0.5, 1.3]), {"x": "forward", "y": "up", "z": "right"})


def segments(axes: Axes) -> None:
    hip, knee, ankle = side_view(axes, 108, -56, -66, 32)
    angle(axes, hip, 90, 108, 0.45)
    label(axes, hip + np.array([0.06, 0.45]), "trunk_sagittal")
    limb(axes, hip - toward(24, 0.12), hip + toward(24, 0.27))
    angle(axes, hip, 0, 24, 0.26)
    label(axes, hip + np.array([0.33, 0.07]), "pelvis_sagittal")
    angle(axes, hip, -90, -56, 0.3)
    label(axes, hip + np.array([0.24, -0.22]), "thigh_sagittal")
    angle(axes, knee, -90, -66, 0.3)
    label(axes, knee + np.array([0.15, -0.16]), "shank_sagittal")
    angle(axes, ankle, 0, 32, 0.21)
    label(axes, ankle + np.array([0.05, -0.09]), "foot_sagittal")


def from_behind(axes: Axes) -> None:
    middle = np.array([0, 0.92])
    ipsi, contra = middle + toward(20, 0.17), middle - toward(20, 0.17)
    foot = ipsi + toward(-97, 0.94)
    limb(axes, contra, contra + toward(-100, 0.7), alpha=0.3)
    limb(axes, contra, ipsi, foot)
    limb(axes, middle, middle + toward(90, 0.53))
    limb(axes, (-0.2, 1.42), (0.2, 1.42))
    axes.plot(0, 1.61, "o", ms=27, color=BODY)
    angle(axes, middle, 0, 20, 0.33)
    axes.plot(*np.transpose([ipsi, middle + toward(20, 0.38)]), color=GUIDE, lw=1)
    label(axes, (0.4, 1.0), "pelvis_frontal")
    angle(axes, ipsi, -70, -97, 0.4)
    label(axes, (0.36, 0.66), "hip_adduction")
    for direction, name, at in (
        (90, "grf_vertical", (0.13, 0.3)),
        (0, "grf_lateral", (0.36, 0.04)),
    ):
        arrow(axes, foot, foot + toward(direction, 0.28))
        label(axes, at, name)


def sensors(axes: Axes) -> None:
    places = {"lower_back_sensor": (0, 1.3), "trunk_body": (0.72, 1.3), "foot_sensor": (0, 0.72)}
    for name, at in (places | {"global": (0, 0.1)}).items():
        frame = frames().frames[name]
        corner = np.array(at) - (0.15, 0)
        triad(axes, corner, dict(zip(frame.suffixes, frame.directions, strict=True)))
        label(axes, corner + np.array([-0.13, 0.35]), name, colour=GUIDE)
    triad(axes, np.array([0.57, 0.9]), {"pa": "forward", "ml": "right", "si": "down"})
    label(axes, (0.44, 1.07), "foot_body\n(right foot, acc)", colour=GUIDE)
    for height, direction, words in ((0.3, "right", "to the right"), (0.15, "left", "to the left")):
        triad(axes, np.array([0.5, height]), {"": direction})
        label(axes, (0.57, height), words, colour=GUIDE)


def draw() -> Figure:
    panels = {
        "Joint angles, seen from the right": joints,
        "Segment angles, seen from the right": segments,
        "Seen from behind, with the right leg ipsi": from_behind,
        "Sensor frames, seen from the right": sensors,
    }
    figure = Figure(figsize=(8, 8.6), layout="constrained")
    for axes, (title, panel) in zip(figure.subplots(2, 2).flat, panels.items(), strict=True):
        axes.set(xlim=(-0.45, 1.05), ylim=(-0.03, 1.76), aspect="equal")
        axes.set_title(title, fontsize=11, fontweight="bold")
        axes.axis("off")
        panel(axes)
    return figure


if __name__ == "__main__":
    draw().savefig(TARGET, dpi=110, metadata={"Software": None})
