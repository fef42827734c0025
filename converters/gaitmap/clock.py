"""The rate of sensor data, and the time of each of its rows."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from locostd.errors import MissingOptionError, SourceError
from locostd.numeric.arrays import Floats
from locostd.numeric.clock import rate_of

from .sheets import Sheet
from .vocabulary import vocabulary


@dataclass(frozen=True, eq=False)
class Clock:
    rate_hz: float
    time_s: Floats
    notes: tuple[str, ...] = ()


def ask_for_rate(path: Path, cause: str = "The sampling rate is not in the file.") -> SourceError:
    return MissingOptionError(path, cause, option="rate_hz", example="RATE")


def read_clock(sheet: Sheet, rate_hz: float | None) -> Clock:
    """From a first column in seconds, or else from the rate given and any counter."""
    name = next((name for name in ("time_s", "sample") if name in sheet.rows), None)
    if name is None or sheet.rows.height < 2:
        if rate_hz is None:
            raise ask_for_rate(sheet.path)
        return Clock(rate_hz, np.arange(sheet.rows.height) / rate_hz)

    labels = sheet.rows[name].to_numpy()
    steps = np.diff(labels)
    if len(bad := np.flatnonzero(~((steps > 0) & np.isfinite(steps)))):
        raise SourceError(
            sheet.path,
            f"The time or sample number goes from {labels[bad[0]]:g} to {labels[bad[0] + 1]:g},"
            " and must rise.",
            place=f"data row {bad[0] + 2}",
            fix="Remove repeated rows, and save each recording in a file of its own.",
        )
    limits = vocabulary().clock
    usual = steps < limits.gap_steps * np.median(steps)
    step = float(steps[usual].mean())
    notes = []
    if not usual.all():
        notes.append(
            f"{sheet.path.name} has gaps ({(~usual).sum()}). They stay in time_s, and strides are"
            " taken to count its rows, as in gaitmap."
        )
    if name == "sample" and labels[0] > 1:
        notes.append(
            f"The first column of {sheet.path.name} starts at {labels[0]:g}. Strides are taken to"
            " count its rows from 0, as in gaitmap."
        )
    if name == "time_s" and limits.plausible_hz[0] <= 1 / step <= limits.plausible_hz[1]:
        if rate_hz is not None and abs(rate_hz * step - 1) > limits.rate_tolerance:
            raise SourceError(
                sheet.path,
                f"Its times run at {1 / step:.5g} Hz, but rate_hz is {rate_hz:g}.",
                fix="Leave out rate_hz, or correct it.",
            )
        return Clock(rate_hz or rate_of(step), labels - labels[0], tuple(notes))
    if rate_hz is None:
        what = "counts samples" if step == 1 else f"steps by {step:.4g}, which is not seconds"
        raise ask_for_rate(sheet.path, f"The sampling rate is not in the file: its index {what}.")
    samples = np.cumsum(np.where(usual, 1, np.round(steps / step)))
    return Clock(rate_hz, np.concatenate([[0], samples]) / rate_hz, tuple(notes))
