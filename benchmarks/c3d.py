"""Convert 1,000 C3D trials on two cores, against ezc3d only reading them on one."""

from __future__ import annotations

from pathlib import Path

import numpy as np

from benchmarks.harness import locostd, measure, python, show, verdict
from tests.converters.c3d.trial import write_walk
from tests.converters.vicon.walk import simulate_walk

TRIALS = 1000
# A full-body Plug-in Gait trial has some 250 points, and eight EMG channels beside its plates.
POINTS, EMG_CHANNELS = 250, 8

READ = """
import sys, pathlib, ezc3d
for path in sorted(pathlib.Path(sys.argv[1]).rglob("*.c3d")):
    ezc3d.c3d(str(path))
"""


def _write_trials(folder: Path, numbers: range) -> None:
    folder.mkdir(parents=True)
    for number in numbers:
        # No two alike, or validation would spend its time reporting copies.
        walk = simulate_walk(seed=number)
        others = [(f"M{n:03}", walk.markers["LASI"] + n) for n in range(POINTS - len(walk.points))]
        write_walk(
            folder / f"walk{number:04}.c3d",
            walk,
            points=[*walk.points, *others],
            store=lambda plates: np.vstack([plates, plates[:EMG_CHANNELS] / 1000]),
        )


def run(folder: Path, scale: float) -> None:
    count = max(round(TRIALS * scale), 10)
    trials = folder / "trials"
    _write_trials(trials / "tenth", range(count // 10))
    _write_trials(trials / "rest", range(count // 10, count))

    def convert(source: Path, out: str) -> list[str | Path]:
        options = ("--subject", "SIM_AB01", "--task", "level_walking", "--jobs", "2")
        return list(locostd("convert", source, "-o", folder / out, *options))

    # Once, because a second run would find the first one's dataset.
    read, whole, tenth = measure(
        python(READ, trials),
        convert(trials, "whole"),
        convert(trials / "tenth", "tenth"),
        repeats=1,
    )
    show(f"ezc3d reads {count:,} trials on one core", read)
    show(f"convert and validate {count:,} trials on two cores", whole)
    show(f"the same for {count // 10:,} trials", tenth)
    verdict("time against ezc3d", whole.seconds / read.seconds, at_most=1.5)
    verdict("memory against a tenth of the trials", whole.peak_mb / tenth.peak_mb, at_most=1.5)
