"""Choose what to draw, read it in as few passes as will do, and let no failure through."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import PurePath

from polars.exceptions import PanicException

from locostd.errors import LocostdError, SourceError
from locostd.findings import FileSummary, Finding, Report
from locostd.report.html.examples import ExampleRows, example_rows, example_windows
from locostd.report.html.pictures import canvas
from locostd.report.html.pictures.choice import Drawing, curve_picture, window_picture
from locostd.report.html.pictures.curves import CurvePicture
from locostd.report.html.pictures.cycles import Doubts, blocks
from locostd.report.html.pictures.gait import GaitMeans, columns_to_read
from locostd.report.html.pictures.recording import (
    LANES,
    RecordingPicture,
    read_spans,
    signal_columns,
)
from locostd.report.html.pictures.tables import Shelf, Window
from locostd.rules.ranges import Profile
from locostd.standard.tables import datatype_from_name

# Together these keep the page under 5 MB and its cost at seconds, whatever the data.
_FINDING_PICTURES = 16
_OVERVIEWS = 3
_RECORDINGS = 6
_RECORDING_ROWS = 64_000_000  # of all that are drawn: a week at 100 Hz
_PICTURE_BYTES = 3_400_000
_LEFT_OUT = "The picture is left out, to keep this file small enough to mail."


@dataclass
class Exhibit:
    """What is shown with one finding, or for one recording or group of tasks."""

    title: str = ""
    picture: canvas.Picture | None = None
    rows: ExampleRows | None = None
    note: str = ""  # why there is no picture


@dataclass
class Gallery:
    findings: list[Exhibit] = field(default_factory=list)
    overviews: list[Exhibit] = field(default_factory=list)
    recordings: list[Exhibit] = field(default_factory=list)
    means: GaitMeans = field(default_factory=GaitMeans)
    tasks_left_out: int = 0
    signal_tables: int = 0
    unread: list[Exhibit] = field(default_factory=list)  # lab tables missing from the overview


@contextmanager
def _spared(*exhibits: Exhibit) -> Iterator[None]:
    """A picture that cannot be drawn must not cost the report."""
    try:
        yield
    except (Exception, PanicException) as error:
        if os.environ.get("LOCOSTD_DEBUG") and not isinstance(error, LocostdError):
            raise
        why = error.cause if isinstance(error, SourceError) else f"{type(error).__name__}."
        for exhibit in exhibits:
            exhibit.note = f"The picture could not be drawn: {why}"


def illustrate(
    report: Report, findings: Sequence[Finding], shelf: Shelf, profile: Profile | None
) -> Gallery:
    """`findings` are those to show, in the order in which they have a claim to a picture."""
    with canvas.house_style():
        return _Illustrator(report, findings, shelf, profile).run()


class _Illustrator:
    def __init__(
        self, report: Report, findings: Sequence[Finding], shelf: Shelf, profile: Profile | None
    ) -> None:
        self.shelf, self.profile = shelf, profile
        self.gallery = Gallery(findings=[Exhibit() for _ in findings])
        pairs = zip(findings, self.gallery.findings, strict=True)
        self.shown = [
            (finding, exhibit) for finding, exhibit in pairs if finding.path in shelf.files
        ]
        self.by_path: dict[str, list[Finding]] = {}
        for finding in (*report.findings, *report.accepted, *report.ignored):
            self.by_path.setdefault(finding.path, []).append(finding)
        self.lively_rows: dict[str, int] = {}
        self.bytes_left = _PICTURE_BYTES

    def run(self) -> Gallery:
        curves: dict[int, CurvePicture] = {}
        for place, (finding, exhibit) in enumerate(self.shown):
            with _spared(exhibit):
                if len(curves) < _FINDING_PICTURES and (
                    curve := curve_picture(finding, self.shelf)
                ):
                    curves[place] = curve
        self._read_cycles(list(curves.values()))
        self._draw_overviews()
        self._draw_recordings()
        self._draw_findings({place: c for place, c in curves.items() if c.offenders.kept})
        return self.gallery

    def _hang(self, exhibit: Exhibit, picture: canvas.Picture) -> None:
        if len(picture.uri) > self.bytes_left:
            exhibit.note = _LEFT_OUT
        else:
            exhibit.picture = picture
            self.bytes_left -= len(picture.uri)

    def _read_cycles(self, curves: list[CurvePicture]) -> None:
        """All phase tables are pooled, since other subjects may be in other files."""
        for number, file in enumerate(self.shelf.of_type("phase") or self.shelf.of_type("time")):
            exhibit = Exhibit(file.path)
            with _spared(exhibit):
                opened = self.shelf.open(file.path)
                doubts = Doubts(opened, self.by_path.get(file.path, ()))
                usual = columns_to_read(opened.table)
                for block in blocks(opened, [*usual, *(n for c in curves for n in c.shown)]):
                    self.gallery.means.add(block, opened.table, doubts)
                    for curve in curves:
                        curve.add(block, doubts, file.path, number)
            if exhibit.note:
                self.gallery.unread.append(exhibit)

    def _draw_overviews(self) -> None:
        means, tasks = self.gallery.means, self.gallery.means.tasks
        size = min(3, max(1, -(-len(tasks) // _OVERVIEWS)))
        self.gallery.tasks_left_out = len(tasks[size * _OVERVIEWS :])
        for first in range(0, min(len(tasks), size * _OVERVIEWS), size):
            some = tasks[first : first + size]
            exhibit = Exhibit(", ".join(map(canvas.label, some)))
            self.gallery.overviews.append(exhibit)
            with _spared(exhibit):
                self._hang(exhibit, canvas.to_picture(means.draw(some, self.profile), ""))

    def _draw_recordings(self) -> None:
        signals = self.shelf.of_type("sensor_data", "ppg_data")
        self.gallery.signal_tables = len(signals)
        rows_left = _RECORDING_ROWS
        for file in self._choose_recordings(signals):
            if file.rows > rows_left and self.gallery.recordings:
                continue
            rows = min(file.rows, rows_left)
            rows_left -= rows
            exhibit = Exhibit(file.path)
            self.gallery.recordings.append(exhibit)
            with _spared(exhibit):
                opened = self.shelf.open(file.path)
                if rows < 2 or not signal_columns(opened):
                    exhibit.note = "It holds no signal to draw."
                    continue
                lists = (read_spans(self.shelf.open(p), opened.rate_hz) for p in self._lists(file))
                picture = RecordingPicture(opened, rows, [spans for spans in lists if spans])
                self.lively_rows[file.path] = picture.row
                self._hang(exhibit, picture.draw(file.rows))

    def _choose_recordings(self, signals: list[FileSummary]) -> list[FileSummary]:
        """Those with a finding in their folder come first, and the rest are spread evenly."""
        paths = dict.fromkeys(finding.path for finding, _ in self.shown)
        folders = {PurePath(path).parent for path in paths}
        chosen = {path: None for path in paths if self.shelf.files[path] in signals}
        chosen |= {file.path: None for file in signals if PurePath(file.path).parent in folders}
        chosen |= {file.path: None for file in signals[:: max(1, len(signals) // _RECORDINGS)]}
        return [self.shelf.files[path] for path in list(chosen)[:_RECORDINGS]]

    def _lists(self, signal: FileSummary) -> Iterator[str]:
        """The bouts, strides and turns of its recording: its own sensor's, or the only ones."""
        path = PurePath(signal.path)
        if not datatype_from_name(path.name):
            return
        sensor = path.name.partition(".")[0]
        beside = [f for f in self.shelf.of_type(*LANES) if PurePath(f.path).parent == path.parent]
        for datatype in LANES:
            lists = [PurePath(file.path) for file in beside if file.datatype == datatype]
            lists = [other for other in lists if datatype_from_name(other.name)]
            own = [other for other in lists if other.name.partition(".")[0] == sensor]
            yield from (other.as_posix() for other in own[:1] or lists[: len(lists) == 1])

    def _draw_findings(self, curves: dict[int, CurvePicture]) -> None:
        drawings: dict[int, Drawing] = {}
        examples: dict[int, list[Window]] = {}
        crowded_out = []
        windows: dict[str, list[tuple[Exhibit, Window]]] = {}
        for place, (finding, exhibit) in enumerate(self.shown):
            has_room = len(drawings) < _FINDING_PICTURES
            if place in curves and has_room:
                drawings[place] = curves[place]
                continue
            with _spared(exhibit):
                opened = self.shelf.open(finding.path)
                wanted = examples[place] = example_windows(finding, opened)
                row = self.lively_rows.get(finding.path, self.shelf.files[finding.path].rows // 2)
                drawing = window_picture(finding, self.shelf, row)
                if drawing and not has_room:
                    crowded_out.append(exhibit)
                elif drawing:
                    drawings[place] = drawing
                    wanted = [*wanted, *drawing.windows]
                windows.setdefault(finding.path, []).extend((exhibit, w) for w in wanted)
        for path, pairs in windows.items():
            with _spared(*(exhibit for exhibit, _ in pairs)):
                self.shelf.open(path).fill(window for _, window in pairs)
        for place, (finding, exhibit) in enumerate(self.shown):
            if exhibit.note:
                continue
            with _spared(exhibit):
                if examples.get(place):
                    table = self.shelf.open(finding.path).table
                    exhibit.rows = example_rows(finding, table, examples[place])
                if place in drawings:
                    self._hang(exhibit, drawings[place].draw(self.profile))
        for exhibit in crowded_out:
            exhibit.note = _LEFT_OUT
