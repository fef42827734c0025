"""The two example tables of the Locomotion Data Standard, carried on to whole cycles."""

import io

import numpy as np
import polars as pl
import pytest

from locostd import validate
from tests.real_data import DATA, needs_real_data
from tests.tables import KNEE, codes, phase

HIP = "hip_moment_contra_Nm"


def printed_table(title):
    text = (DATA.parent / "sources" / "locomotion-data-standard.txt").read_text("utf-8")
    block = text.split(f"**{title}**:\n```\n")[1].split("```")[0]
    return pl.read_csv(io.StringIO(block))


def carried_on(table, axis, values, signals):
    """Two cycles with the example's labels: walking, or its own few values over and over."""
    rows = len(values)
    if signals == "walking":
        knee = np.interp(np.linspace(0, 149, rows // 2), range(150), phase()[KNEE][:150])
        knee = np.concatenate([knee, 0.98 * knee])
        hip = -40 * np.cos(np.linspace(0, 4 * np.pi, rows))
    else:
        knee, hip = np.resize(table[KNEE], rows), np.resize(table[HIP], rows)
    columns = {"step": np.repeat([0, 1], rows // 2), axis: values, KNEE: knee, HIP: hip}
    return table[[0] * rows].with_columns(**columns)


@needs_real_data
@pytest.mark.parametrize("signals", ["walking", "repeated"])
@pytest.mark.parametrize(
    ("title", "datatype", "axis", "values"),
    [
        ("Time-indexed", "time", "time_s", np.arange(240) / 100),
        ("Phase-indexed", "phase", "phase_ipsi", np.tile(np.linspace(0, 100, 150).round(1), 2)),
    ],
    ids=["time", "phase"],
)
def test_the_examples_have_no_error(title, datatype, axis, values, signals, tmp_path):
    carried_on(printed_table(title), axis, values, signals).write_csv(tmp_path / "example.csv")
    report = validate(tmp_path / "example.csv")
    assert report.ok, report.findings
    assert report.files[0].datatype == datatype
    assert "column-legacy-name" in codes(report)
