"""Time whole processes against each other, and print the ratios."""

from __future__ import annotations

import contextlib
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import psutil

Command = Sequence[str | Path]


@dataclass(frozen=True)
class Cost:
    seconds: float
    peak_mb: float  # of the process and its children together


def python(code: str, *arguments: str | Path, interpreter: str = sys.executable) -> Command:
    return [interpreter, "-c", code, *arguments]


def locostd(*arguments: str | Path) -> Command:
    return [sys.executable, "-m", "locostd", *arguments]


def oracle(name: str) -> str | None:
    """The Python of the environment that holds a peer library; says so if there is none."""
    variable = f"LOCOSTD_{name.upper()}_PYTHON"
    if variable not in os.environ:
        print(f"  not compared with {name}: set {variable} to a Python that has it")
    return os.environ.get(variable)


def _resident_mb(process: psutil.Process, family: list[psutil.Process]) -> float:
    total = 0
    for member in (process, *family):
        with contextlib.suppress(psutil.Error, OSError):
            total += _high_water_bytes(member)
    return total / 1e6


def _high_water_bytes(process: psutil.Process) -> int:
    # Linux keeps the true peak. Elsewhere the samples have to do.
    if sys.platform == "linux":
        for line in Path(f"/proc/{process.pid}/status").read_text().splitlines():
            if line.startswith("VmHWM"):
                return int(line.split()[1]) * 1024
    return process.memory_info().rss


def _run_once(command: Command, exit_codes: Sequence[int]) -> Cost:
    with tempfile.TemporaryFile() as output:
        start = time.perf_counter()
        child = subprocess.Popen([str(part) for part in command], stdout=output, stderr=output)
        process = psutil.Process(child.pid)
        peak_mb, family, samples = 0.0, [], 0
        while child.poll() is None:
            if samples % 100 == 99:  # listing children is slow enough to disturb a short job
                with contextlib.suppress(psutil.Error):
                    family = process.children(recursive=True)
            peak_mb = max(peak_mb, _resident_mb(process, family))
            samples += 1
            time.sleep(0.005)
        seconds = time.perf_counter() - start
        if child.returncode not in exit_codes:
            output.seek(0)
            raise SystemExit(f"{command} failed:\n{output.read().decode(errors='replace')}")
    return Cost(seconds, peak_mb)


def measure(*commands: Command, repeats: int = 3, exit_codes: Sequence[int] = (0,)) -> list[Cost]:
    """Each command's best time and highest peak. They take turns, so that noise hits all alike."""
    rounds = [[_run_once(command, exit_codes) for command in commands] for _ in range(repeats)]
    return [
        Cost(min(cost.seconds for cost in costs), max(cost.peak_mb for cost in costs))
        for costs in zip(*rounds, strict=True)
    ]


def show(label: str, cost: Cost) -> None:
    print(f"  {label:<58}{cost.seconds:8.2f} s{cost.peak_mb:8.0f} MB", flush=True)


def verdict(
    label: str, value: float, *, at_most: float | None = None, at_least: float | None = None
) -> None:
    """Print a ratio or a size beside its target."""
    met = (at_most is None or value <= at_most) and (at_least is None or value >= at_least)
    target = f"at most {at_most:g}" if at_most is not None else f"at least {at_least:g}"
    print(f"  {label:<58}{value:8.3g}   {target}: {'met' if met else 'MISSED'}", flush=True)
