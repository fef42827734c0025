"""The simulator stands in for real gait in tests and benchmarks, so it must be sound itself."""

from pathlib import Path

import numpy as np
import pytest

import locostd
from examples.simulate import Gait, phase_table, write_study

STUDY = Path(__file__).parents[1] / "examples" / "study"


@pytest.mark.parametrize("gait", ["walk", "run"])
def test_its_phase_tables_have_no_finding(gait):
    table = phase_table(24, subjects=3, gait=gait)
    assert table.height == 24 * 150
    assert not locostd.validate(table).findings


@pytest.mark.parametrize("gait", ["walk", "run"])
def test_the_vertical_forces_average_body_weight(gait):
    values = Gait(3, gait=gait).values(np.arange(0, 60, 0.002))
    total = values["grf_vertical", "right"] + values["grf_vertical", "left"]
    assert total.mean() == pytest.approx(1, abs=0.01)


def test_the_committed_study_is_what_the_simulator_writes(tmp_path):
    write_study(tmp_path)
    for path in tmp_path.glob("S*/*"):
        written, committed = (
            np.loadtxt(f / path.relative_to(tmp_path), skiprows=7) for f in (tmp_path, STUDY)
        )
        np.testing.assert_allclose(committed, written, atol=0.011)
    assert (tmp_path / "subjects.csv").read_text() == (STUDY / "subjects.csv").read_text()
