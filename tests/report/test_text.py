import math

import polars as pl

from examples.simulate import phase_table
from locostd import validate
from locostd.findings import Finding, Report
from locostd.report.text import render_text
from tests.tables import label, phase


def test_a_table_full_of_faults_fits_a_screen():
    frame = label(phase_table(4), task="moonwalk", subject="x").with_columns(
        pl.col("^.*_(ipsi|contra)_.*$") * 0 + math.inf
    )
    report = validate(frame)
    lines = render_text(report, width=80).splitlines()
    assert len(report.findings) > 30
    assert len(lines) <= 40
    assert max(map(len, lines)) <= 80
    assert render_text(report, verbose=True).count("ERROR value-infinite") > 30


def test_text_from_the_data_cannot_steer_the_terminal():
    frame = label(phase(), subject="\x1b[2J[bold]\n::error::{x}\u202e").with_columns(
        pl.lit(1.0).alias("\x1b]0;title\x07")
    )
    text = render_text(validate(frame), colour=False)
    assert all(
        line.isprintable() and not line.lstrip().startswith("::") for line in text.split("\n")
    )
    assert "[bold]" in text


def test_colour_adds_nothing_that_the_words_lack():
    report = validate(label(phase(), task="moonwalk"))
    coloured = render_text(report, colour=True)
    for escape in ("\x1b[1;33m", "\x1b[1;32m", "\x1b[0m"):
        assert escape in coloured
        coloured = coloured.replace(escape, "")
    assert coloured == render_text(report, colour=False)


def test_a_command_is_quoted_and_on_one_line(tmp_path):
    path = tmp_path / "my walk; old.parquet"
    label(phase(), subject="um21_ab1").write_parquet(path)
    command = next(
        line for line in render_text(validate(path)).split("\n") if "locostd fix" in line
    )
    assert command.endswith(("old.parquet' -o fixed.parquet", 'old.parquet" -o fixed.parquet'))


def test_an_older_name_is_shown_after_faults_in_the_values():
    findings = [
        Finding(code=code, severity="warning", path="t.csv", message="Found.", fix="Mend it.")
        for code in ("column-legacy-name", "sign-flipped")
    ]
    text = render_text(Report(findings=findings))
    assert text.startswith("WARNING sign-flipped")
    assert text.endswith("explain sign-flipped")
