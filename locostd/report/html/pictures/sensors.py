"""The three axes of an inertial sensor's channel."""

from __future__ import annotations

from matplotlib.axes import Axes

from locostd.report.html.pictures import canvas
from locostd.report.html.pictures.excerpt import Excerpt
from locostd.report.html.pictures.vocabulary import unit_label
from locostd.rules import Table
from locostd.rules.wearables.channels import axes as axes_of
from locostd.rules.wearables.channels import frame_name
from locostd.standard.frames import frames
from locostd.standard.units import units

_TITLES = {"acc": "Acceleration", "gyr": "Angular velocity"}


def channels(table: Table) -> dict[str, list[str]]:
    """The columns of the accelerometer and of the gyroscope, where the table has all three."""
    if table.datatype != "sensor_data":
        return {}
    return {channel: names for channel in _TITLES if (names := axes_of(table, channel))}


def channel_words(channel: str) -> tuple[str, str]:
    return _TITLES[channel], unit_label(frames().quantities[channel].unit or "")


def draw_channel(axes: Axes, excerpt: Excerpt, channel: str, *, with_gravity: bool = False) -> None:
    """`with_gravity` adds the line on which an upright accelerometer rests."""
    table = excerpt.opened.table
    for name, style in zip(channels(table)[channel], canvas.SERIES, strict=False):
        excerpt.plot(axes, excerpt.values(name), label=name.partition("_")[2], **style)
    title, unit = channel_words(channel)
    axes.set_title(title)
    axes.set_ylabel(unit)
    if with_gravity and channel == "acc":
        up = frames().frames[str(frame_name(table))].up or ""
        declared = table.info is not None and table.info.frame == frame_name(table)
        up = up if declared or up[1:] not in "xyz" else ""
        level = units().gravity_m_s2 * (-1 if up.startswith("-") else 1)
        axes.axhline(level, label=f"Gravity, on {up[1:]}" if up else "Gravity", **canvas.GUIDE)
        if level < 0:
            axes.axhline(-level, **canvas.GUIDE)
