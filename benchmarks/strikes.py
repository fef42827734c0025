"""How far strikes from joint angles alone fall from the recorded ones, on real files.

The files are other labs' and are not shipped: set LOCOSTD_REAL_DATA to their folder.
"""

from pathlib import Path

import numpy as np

from locostd.conversion.registry import registry
from locostd.cycles import find_contacts
from locostd.cycles.intervals import Intervals, offset_from_nearest
from locostd.cycles.settings import strike_rule
from locostd.cycles.standardising import make_banks
from locostd.cycles.swings import find_swings
from locostd.recording.sides import SIDES
from tests.real_data import DATA

SETS = {
    "level_walking": [
        "opensim/gait2354_treadmill/*",
        "opensim/rajagopal_overground/*",
        "c3d/biomechzoo_pig/HC002D06.c3d",
        "c3d/biomechzoo_pig/HC03*.c3d",
        "c3d/gaitalytics_treadmill/treadmill_events.c3d",
    ],
    "run": ["opensim/bmc_running/*", "opensim/subject02_running/*"],
    "stair_descent": ["c3d/pycgm_stairs/*.c3d"],
}
EDGE_S = 0.1  # a peak this near the end of the data has only one flank
SAME_S = 0.25


def _recordings(pattern: str, task: str):
    converter = registry().named(pattern.partition("/")[0])
    for trial in converter.trials([p for p in sorted(DATA.glob(pattern)) if converter.detect(p)]):
        yield from converter.read(trial, converter.options(task=task))


def _recorded_s(recording, side: str) -> np.ndarray:
    """The labelled strikes, or else the onsets of force."""
    if listed := [e.time_s for e in recording.events if (e.kind, e.side) == ("strike", side)]:
        return np.array(listed)
    force = next(s for s in recording.signals if (s.quantity, s.side) == ("grf_vertical", side))
    return np.array([c.start_s for c in find_contacts(force.time_s, force.values) if c.has_onset])


def errors_s(task: str) -> np.ndarray:
    """Each estimate minus its recorded strike, with no shift; infinite where none was found."""
    rule = strike_rule(task)
    errors = []
    for recording in (found for pattern in SETS[task] for found in _recordings(pattern, task)):
        angles = [signal for signal in recording.signals if signal.quantity.endswith("_angle")]
        banks = make_banks(angles, None, [])
        for side in SIDES:
            swings = find_swings(banks, side, rule, None, Intervals())
            times_s = _recorded_s(recording, side)
            seen = [swings.seen.cover(time - EDGE_S, time + EDGE_S) for time in times_s]
            errors += list(-offset_from_nearest(times_s[seen], swings.strikes_s))
    return np.where(np.abs(errors) < SAME_S, errors, np.inf)


def run(folder: Path, scale: float) -> None:
    if not DATA.is_dir():
        print("  skipped: set LOCOSTD_REAL_DATA")
        return
    for task in SETS:
        errors_ms = 1000 * errors_s(task)
        found = errors_ms[np.isfinite(errors_ms)]
        print(
            f"  {task:<16}found {found.size} of {errors_ms.size}, "
            f"median {np.median(found):+.0f} ms, from {found.min():+.0f} to {found.max():+.0f} ms"
        )
