"""Which kind of picture suits a finding."""

from __future__ import annotations

from typing import Protocol

from locostd.findings import Finding
from locostd.report.html.pictures.canvas import Picture
from locostd.report.html.pictures.clocks import ClockPicture
from locostd.report.html.pictures.copies import CopyPicture
from locostd.report.html.pictures.curves import CurvePicture
from locostd.report.html.pictures.spans import SpanPicture
from locostd.report.html.pictures.tables import Shelf
from locostd.report.html.pictures.traces import TracePicture
from locostd.report.html.pictures.vocabulary import picture_words
from locostd.rules.ranges import Profile

_SIGNAL_TABLES = ("sensor_data", "ppg_data")
_SERIES_TABLES = ("orientation_list", "position_list", "velocity_list", "windows")


class Drawing(Protocol):
    def draw(self, profile: Profile | None) -> Picture: ...


def curve_picture(finding: Finding, shelf: Shelf) -> CurvePicture | None:
    """For a finding about the values of a lab table's signals."""
    file, codes = shelf.files[finding.path], picture_words().codes
    # A time table's cycles are resampled, which would blur a fault in a few samples.
    is_throughout = finding.details.get("mend") in ("multiply", "swap-sides")
    if not (file.datatype == "phase" or (file.datatype == "time" and is_throughout)):
        return None
    if finding.code in codes.not_drawn | codes.by_row or not finding.shares:
        return None
    opened = shelf.open(finding.path)
    signals = [name for name in opened.columns_of(finding) if name in opened.table.variables]
    return CurvePicture(finding, file, opened.table, signals) if signals else None


def window_picture(
    finding: Finding, shelf: Shelf, lively_row: int
) -> ClockPicture | CopyPicture | SpanPicture | TracePicture | None:
    """A picture of the rows near the first example, or else near `lively_row`."""
    opened = shelf.open(finding.path)
    table, codes = opened.table, picture_words().codes
    concerned = opened.numeric(opened.columns_of(finding))
    # An excerpt might miss a fault that is in part of a recording and names no row.
    if finding.code in codes.not_drawn or (finding.variant == "partly" and not finding.examples):
        return None
    if len(opened.numeric(["start", "end"])) == 2 and not table.schema.variables:
        is_of_borders = not concerned or {*concerned} & {"start", "end", "ic", "tc", "min_vel"}
        return SpanPicture(finding, shelf) if finding.examples and is_of_borders else None
    if finding.code in codes.by_row:
        by_phase = table.datatype == "phase" and finding.code != "time-not-increasing"
        clocks = ["phase_ipsi"] if by_phase else [*concerned, "time_s"]
        return next((ClockPicture(finding, opened, name) for name in opened.numeric(clocks)), None)
    if table.datatype == "phase" and finding.details.get("original_rows"):
        drawable = finding.examples and table.variables and table.has("subject", "step")
        return CopyPicture(finding, opened) if drawable else None
    if table.datatype in (*_SIGNAL_TABLES, *_SERIES_TABLES):
        fits = bool(concerned and (finding.examples or table.datatype in _SIGNAL_TABLES))
    else:
        fits = bool(finding.examples and set(concerned) & set(table.variables))
    if not (fits or (finding.code == "time-gap" and finding.examples)):
        return None
    picture = TracePicture(
        finding, opened, finding.examples[0].row if finding.examples else lively_row
    )
    return picture if picture.names else None
