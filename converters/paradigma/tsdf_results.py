"""Read the features, predictions and quantifications that ParaDigMa stores as TSDF."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
import polars as pl

from locostd.errors import SourceError
from locostd.recording import Change, Recording, TableInfo

from ..tsdf.binaries import check_sizes
from ..tsdf.clock import Clock, read_clock
from ..tsdf.grouping import participant
from ..tsdf.metadata import read_metadata
from ..tsdf.options import WatchOptions
from ..tsdf.recordings import has_signals, iso8601, read_recordings, segment_batches
from ..tsdf.segments import Segment, segments
from ..tsdf.signals import as_frames, sensor_name
from .results import measures_table, quantification, windows_table
from .vocabulary import column_name, is_quantification


def read_tsdf(paths: list[Path], options: WatchOptions) -> Iterator[Recording | SourceError]:
    signal_paths, results = [], []
    for path in paths:
        try:
            found = segments(read_metadata(path))
        except SourceError as error:
            yield error
            continue
        if any(map(has_signals, found)):
            signal_paths.append(path)
        else:
            results.append([segment for segment in found if segment.channels()])
    yield from read_recordings(signal_paths, options, paradigma=True)

    for found in results:
        # Beside timed results, a binary with no time is the pipeline's own bookkeeping.
        wanted = [segment for segment in found if segment.timer] or found
        notes = [
            Change(kind="note", detail=f"Left out {binary.path.name}: it has no time channel.")
            for segment in found
            if segment not in wanted
            for binary in segment.binaries
        ]
        for segment in wanted:
            try:
                recording = _recording(segment, options, notes)
            except SourceError as error:
                yield error
            else:
                several = len(wanted) > 1 or len(paths) > 1
                yield replace(recording, name=segment.head.path.stem if several else "")


def _recording(segment: Segment, options: WatchOptions, notes: list[Change]) -> Recording:
    path, changes = segment.head.metadata_path, notes + check_sizes(segment.binaries, options)
    units = {column_name(channel.name): channel.stated_unit for channel in segment.channels()}
    if len(units) < len(segment.channels()) or {"", "time_s"} & set(units):
        cause = "Two channels have the same name, or one has none."
        raise SourceError(path, cause, fix="Give each channel its own name.")

    is_outcome = is_quantification(units)
    untimed = is_outcome and segment.timer is None
    clock = _row_numbers(segment) if untimed else read_clock(segment, options, windows=True)
    changes += clock.changes

    def frames() -> Iterator[pl.DataFrame]:
        return as_frames(segment_batches(segment, clock), list(units))

    base = TableInfo(
        datatype="windows",
        sensor=sensor_name(options, "wrist"),
        side=options.watch_side,
        start_time=iso8601(clock.start),
    )
    if is_outcome:
        frame = pl.concat(frames()).drop(["time_s"] * untimed)
        table = measures_table([quantification(frame, units, path.stem)], base)
    else:
        table = windows_table(frames, units, base, path, changes)
    return Recording(tables=(table,), participant=participant(segment.binaries), changes=changes)


def _row_numbers(segment: Segment) -> Clock:
    """Arm swings are stored with no time. This stands in for it while the rows are read."""
    total = segment.head.rows

    def times(rows: int) -> Iterator[np.typing.NDArray[np.float64]]:
        return (np.zeros(min(rows, total - start)) for start in range(0, total, rows))

    return Clock(segment.head.start, times, ())
