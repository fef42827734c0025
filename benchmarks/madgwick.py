"""Madgwick's filter on 24 h at 100 Hz, against mobgap's."""

from __future__ import annotations

from pathlib import Path

import numpy as np

from benchmarks.harness import measure, oracle, python, show, verdict

RATE_HZ = 100

# Both get a pandas table, and filter a few rows first, so that the filter's own time can be told
# from importing and compiling.
PROGRAM = """
import sys, time
import numpy as np, pandas as pd
{setup}
names = [f"{{sensor}}_{{axis}}" for sensor in ("acc", "gyr") for axis in "xyz"]
data = pd.DataFrame(np.load(sys.argv[1]).T, columns=names)
estimate(data.iloc[:10])
start = time.perf_counter()
orientations = estimate(data)
seconds = time.perf_counter() - start
with open(sys.argv[2] + ".txt", "a") as times:
    print(seconds, file=times)
np.save(sys.argv[2] + ".npy", orientations[["q_x", "q_y", "q_z", "q_w"]].iloc[::1000].to_numpy())
"""
OURS = f"""
from locostd.frames import madgwick
estimate = lambda data: madgwick(data, sampling_rate_hz={RATE_HZ})
"""
MOBGAP = f"""
from mobgap.orientation_estimation import MadgwickAHRS
estimate = lambda data: MadgwickAHRS().estimate(data, sampling_rate_hz={RATE_HZ}).orientation_
"""


def write_walk(path: Path, rows: int) -> None:
    rng = np.random.default_rng(0)
    step = 2 * np.pi * 1.8 * np.arange(rows) / RATE_HZ
    channels = rng.normal(scale=0.2, size=(6, rows))
    channels[0] += 9.81 + 2 * np.cos(step)
    channels[2] -= 1.5 * np.sin(step)
    channels[3] += 20 * np.sin(step / 2)
    channels[4] += 10 * np.sin(step)
    np.save(path, channels)


def run(folder: Path, scale: float) -> None:
    walk = folder / "walk.npy"
    write_walk(walk, round(24 * 3600 * RATE_HZ * scale))
    commands = {"locostd": python(PROGRAM.format(setup=OURS), walk, folder / "locostd")}
    if peer := oracle("mobgap"):
        program = PROGRAM.format(setup=MOBGAP)
        commands["mobgap"] = python(program, walk, folder / "mobgap", interpreter=peer)
    costs = dict(zip(commands, measure(*commands.values()), strict=True))
    alone_s = {name: np.loadtxt(folder / f"{name}.txt").min() for name in commands}
    for name, cost in costs.items():
        show(f"{name} (the call alone: {alone_s[name]:.2f} s)", cost)
    if peer:
        whole = costs["mobgap"].seconds / costs["locostd"].seconds
        verdict("times as fast as mobgap, whole process", whole, at_least=1)
        verdict("times as fast, the call alone", alone_s["mobgap"] / alone_s["locostd"], at_least=1)
        ours, theirs = (np.load(folder / f"{name}.npy") for name in commands)
        verdict("largest difference in a quaternion", np.abs(ours - theirs).max(), at_most=1e-6)
