"""A C3D file's points, plates, events and body measures."""

from __future__ import annotations

from itertools import chain, repeat
from pathlib import Path

import numpy as np

from locostd.recording import Change
from locostd.standard.metadata import known_keys, value_fault

from ..vicon.capture import Capture, ListedEvent, Measures, Point
from .analogs import read_analogs
from .layout import check_layout, damaged
from .native import NativeFile
from .plates import read_plates

_UNITS = {
    "length": "POINT:UNITS",
    "angle": "POINT:ANGLE_UNITS",
    "moment": "POINT:MOMENT_UNITS",
    "power": "POINT:POWER_UNITS",
    "force": "POINT:FORCE_UNITS",
}


def _labels(file: NativeFile) -> list[str]:
    """Vicon Workstation allowed a subject's prefix that does not end in a colon."""
    labels = file.texts("POINT:LABELS")
    if not file.number("SUBJECTS:USES_PREFIXES"):
        return labels
    subjects = zip(
        file.texts("SUBJECTS:LABEL_PREFIXES"), file.texts("SUBJECTS:NAMES"), strict=False
    )
    for prefix, name in sorted(subjects, key=lambda subject: -len(subject[0])):
        labels = [
            f"{name}:{label[len(prefix) :]}"
            if prefix and label.startswith(prefix) and ":" not in label
            else label
            for label in labels
        ]
    return labels


def _events(file: NativeFile) -> list[ListedEvent]:
    labels = file.texts("EVENT:LABELS")
    labels = labels[: int(file.number("EVENT:USED") or len(labels))]
    times = file.numbers("EVENT:TIMES")
    if len(times) >= 2 * len(labels):
        minutes, seconds = times[: 2 * len(labels)].reshape(-1, 2).T
        times = 60 * minutes + seconds
    elif len(times) != len(labels):
        raise damaged(file.path, "EVENT:TIMES does not give a time for each event.")
    subjects, contexts = (
        chain(file.texts(name), repeat("")) for name in ("EVENT:SUBJECTS", "EVENT:CONTEXTS")
    )
    listed = list(map(ListedEvent, subjects, contexts, labels, times.tolist()))
    # Before the EVENT group existed, the header kept up to 18 events.
    in_header = zip(file.header.eventsLabel(), file.header.eventsTime(), strict=False)
    return listed or [ListedEvent("", "", *event) for event in in_header][: file.header.nbEvents()]


def _measure(key: str, values: list[float | None], factors: tuple[float, ...]) -> float | None:
    """The first that a person can have. A measure that was never entered is 0."""
    scaled = (round(value * factor, 3) for value in values if value for factor in factors)
    known = known_keys("subject_metadata")[key]
    return next((value for value in scaled if value_fault(key, value, known) is None), None)


def _measures(file: NativeFile) -> dict[str, Measures]:
    names = file.texts("SUBJECTS:NAMES")

    def stated(index: int, name: str, *keys: str) -> list[float | None]:
        group = f"PROCESSING_{name}" if name else "PROCESSING"
        listed = (file.numbers(f"SUBJECTS:{key}")[index : index + 1] for key in keys)
        return [file.number(f"{group}:{key}") for key in keys] + [
            float(value) for values in listed for value in values
        ]

    measures = {
        name.lower(): Measures(
            _measure("weight_kg", stated(index, name, "BODYMASS", "MASS", "WEIGHT"), (1,)),
            # Millimetres as a rule. No height is plausible in two of these units.
            _measure("height_m", stated(index, name, "HEIGHT"), (0.001, 0.01, 1)),
        )
        for index, name in [*(enumerate(names) if len(names) > 1 else ()), (0, "")]
    }
    return {name: found for name, found in measures.items() if found != Measures()}


def read_capture(path: Path) -> Capture:
    layout = check_layout(path)
    file = NativeFile(path, layout.plain_head)
    # In a very long trial, ezc3d reads on into the padding after the last frame.
    frames = min(file.points.shape[1], layout.frames)
    if frames < 1:
        raise damaged(path, "The file has no frames.")
    analogs = read_analogs(file, layout, frames)
    rate_hz = round(layout.rate_hz, 4)
    samples = analogs.shape[1]
    start = layout.first_frame - 1
    per_frame = max(samples // frames, 1)
    plates, changes = read_plates(file, analogs)
    if frames < layout.frames:
        detail = (
            f"The header gives {layout.frames} frames, but POINT:FRAMES only the first {frames}."
        )
        changes.append(Change(kind="note", detail=detail))
    return Capture(
        path=path,
        time_s=(start + np.arange(frames)) / rate_hz,
        points=tuple(map(Point, _labels(file), file.points[:, :frames])),
        plate_time_s=(start * per_frame + np.arange(samples)) / (rate_hz * per_frame),
        plates=tuple(plates),
        events=tuple(_events(file)),
        units={kind: file.text(name) for kind, name in _UNITS.items()},
        measures=_measures(file),
        subject_count=int(file.number("SUBJECTS:USED") or 1),
        marked_static=bool(file.number("SUBJECTS:IS_STATIC")),
        lists_angles=any(file.texts("POINT:ANGLES")),
        changes=tuple(changes),
    )
