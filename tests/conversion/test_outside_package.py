"""Follow the manual's page on adding a format, word for word."""

import os
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import locostd
from examples.simulate import Gait

PAGE = Path(__file__).parents[2] / "docs" / "extending" / "format.md"

CRASHING = """
class Crashing(Goniometer):
    name = "crashing"

    def detect(self, path):
        return path.suffix == ".bad" or path.stem == "twice"

    def read(self, trial, options):
        import ctypes
        ctypes.string_at(1)
"""


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """Runs the command line with the page's package installed, and a format that crashes."""
    project, site = tmp_path_factory.mktemp("project"), tmp_path_factory.mktemp("site")
    page = PAGE.read_text(encoding="utf-8")
    files = dict(re.findall(r'```\w+ title="(.+?)"\n(.*?)```', page, re.DOTALL))
    files["locostd_goniometer.py"] += CRASHING
    files["pyproject.toml"] += 'crashing = "locostd_goniometer:Crashing"\n'
    files["pyproject.toml"] += 'broken = "locostd_goniometer:Absent"\n'
    for name, text in files.items():
        (project / name).write_text(text, encoding="utf-8")
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--target", site, project]
    subprocess.run(pip, check=True, timeout=600)

    def run(*arguments):
        return subprocess.run(
            [sys.executable, "-m", "locostd", *arguments],
            env=os.environ | {"PYTHONPATH": str(site)},
            capture_output=True,
            text=True,
            timeout=300,
        )

    return run


def test_the_format_is_listed_and_a_broken_one_is_named(installed):
    listed = installed("formats")
    assert listed.returncode == 0
    assert "Knee goniometer files" in listed.stdout
    assert "broken cannot be loaded" in listed.stderr


def test_it_converts_while_a_crash_and_an_ambiguous_file_fail_alone(installed, tmp_path):
    gait, time_s = Gait(1), np.arange(500) / 100
    knee_deg = np.degrees(gait.values(time_s)["knee_flexion_angle", "right"])
    strikes = set(np.round(np.array(gait.strikes_s("right", 4.9)) * 100))
    rows = [f"{angle + 10}{' strike' * (i in strikes)}" for i, angle in enumerate(knee_deg)]
    for name in ("a.bad", "b.gon", "twice.gon"):
        (tmp_path / name).write_text("\n".join(["rate=100", *rows]))

    who = ["--subject", "GON_AB01", "--task", "level_walking", "--set", "offset_deg=10"]
    done = installed("convert", tmp_path, "-o", tmp_path / "out", *who)
    assert done.returncode == 1
    assert "1 converted, 2 failed" in done.stdout
    assert "a.bad: The reader crashed" in done.stdout
    assert "could be crashing and goniometer" in done.stdout
    assert "Traceback" not in done.stderr and "Fatal" not in done.stderr
    cycles = locostd.open(tmp_path / "out").cycles("knee_flexion_angle_ipsi_rad")
    assert len(cycles) == len(strikes) - 1
    assert np.degrees(cycles.max()) == pytest.approx(knee_deg.max(), abs=1)
