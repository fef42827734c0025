"""A `time_s` that counts milliseconds, frames or percent."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from locostd.rules.causes.pieces import Pieces
from locostd.rules.causes.thresholds import thresholds
from locostd.rules.kinds import Fault
from locostd.rules.tally import Part, Tally


def not_in_seconds(pieces: Pieces) -> list[Part]:
    """Such pieces lose their time step, so that no velocity is blamed for it."""
    slow = (pieces.step_s > thresholds().pieces.longest_step_s) & pieces.long & pieces.setting.gait
    if not slow.any() or not pieces.batch.table.has("time_s"):
        return []
    parts = []
    for trial in np.flatnonzero(np.bincount(pieces.trials[slow])).tolist():
        same = slow & (pieces.trials == trial)
        first = same.argmax()
        example = int(pieces.batch.rows[pieces.starts[first]]), float(pieces.step_s[first])
        subject, task = pieces.trial_keys.select("subject", "task").row(trial)
        parts.append(Part(int(pieces.lengths[same].sum()), subject, task, (example,)))
    pieces.step_s[slow] = np.nan
    return parts


def faults(slow: Tally) -> Iterator[Fault]:
    if slow:
        yield Fault("time-unit-mismatch", variant="gait", column="time_s", parts=slow.parts)
