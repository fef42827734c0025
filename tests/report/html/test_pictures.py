"""A picture shows the right cycles, in the unit and with the sign that its axis names."""

import numpy as np
import polars as pl
import pytest
from numpy.testing import assert_allclose

from benchmarks.causes.planting import PLANTINGS
from examples.simulate import phase_table
from locostd.report.html.pictures import canvas, gallery, tables
from locostd.report.html.pictures.vocabulary import picture_words
from locostd.rules.ranges import expected_band, read_profile
from locostd.standard.codes import codes
from tests.command import command
from tests.example_study import copy_study
from tests.report.html.pages import (
    FIRST,
    cycles,
    drawn,
    mean_line,
    named,
    panel,
    report,
    report_of,
    times,
)
from tests.rules.wearables.recordings import write_recording
from tests.samples.gaitmap import foot
from tests.tables import KNEE, MOMENT, phase, put, time, without

GOOD = phase(9, 3)


def in_order(curves):
    return curves[np.argsort(curves[:, 40])]


@pytest.mark.parametrize("name", ["walk.parquet", "walk.csv"])
def test_a_flipped_sign_over_the_other_subjects_and_the_band(tmp_path, name):
    page = report_of(tmp_path, times(GOOD, KNEE, -1), name=name)
    stored, fixed = page.panels("3 flagged cycles of SIM_AB01")
    own, others = (np.degrees(cycles(GOOD, KNEE, where)) for where in (FIRST, ~FIRST))
    assert_allclose(drawn(stored, "Flagged: SIM_AB01"), -own)
    assert_allclose(drawn(fixed, "With the fix"), own)
    assert_allclose(in_order(drawn(stored, "Other subjects")), in_order(others))
    (band,) = (c for c in stored.collections if c.get_label() == "Expected range")
    top = np.degrees(expected_band("level_walking", KNEE).high.max())
    assert band.get_paths()[0].vertices[:, 1].max() == pytest.approx(top)
    assert stored.get_ylabel().split() == ["degrees", "←", "extension", "flexion", "→"]


def test_the_band_is_that_of_the_configurations_profile(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    phase(30, 3).write_parquet("usual.parquet")
    assert command("ranges", "learn", "usual.parquet", "-o", "ours.yaml").status == 0
    (tmp_path / "locostd.toml").write_text('ranges = "ours.yaml"', encoding="utf-8")
    page = report(tmp_path, "convert", copy_study(tmp_path), "-o", "out")
    axes = panel(page.overviews[0], "Knee flexion angle")
    (band,) = (c for c in axes.collections if c.get_label() == "Expected range")
    ours = expected_band("level_walking", KNEE, read_profile(tmp_path / "ours.yaml"))
    assert band.get_paths()[0].vertices[:, 1].max() == pytest.approx(np.degrees(ours.high.max()))
    assert "those of ours.yaml" in page.sections["checked"]


def test_degrees_are_drawn_as_the_numbers_in_the_file(tmp_path):
    stored, fixed = report_of(tmp_path, times(GOOD, KNEE, 180 / np.pi)).panels("3 flagged")
    own = np.degrees(cycles(GOOD, KNEE, FIRST))
    assert_allclose(drawn(stored, "Flagged"), own)
    assert_allclose(drawn(fixed, "With the fix"), own)
    assert [axes.get_ylabel().split()[0] for axes in (stored, fixed)] == ["radians", "degrees"]


def test_a_fault_of_one_leg_leaves_the_other_legs_cycles_unflagged(tmp_path):
    left = pl.col("step") % 2 == 1
    side = pl.when(left).then(pl.lit("left")).otherwise(pl.lit("right"))
    good = phase(24, 2).with_columns(reference_side=side)
    stored, fixed = report_of(tmp_path, times(good, KNEE, -1, FIRST & left)).panels("6 flagged")
    own = np.degrees(cycles(good, KNEE, FIRST & left))
    assert_allclose(drawn(stored, "Flagged"), -own)
    assert_allclose(drawn(fixed, "With the fix"), own)


def test_only_the_cycle_with_a_bad_value_is_flagged_and_the_value_is_ringed(tmp_path):
    (axes,) = report_of(tmp_path, put(GOOD, KNEE, 180, 4.0)).panels("1 flagged cycle of SIM_AB01")
    assert drawn(axes, "Flagged").shape == (1, 150)
    (ring,) = (line for line in axes.lines if line.get_label() == "Row 180")
    assert_allclose(ring.get_xydata(), [[30 / 149 * 100, np.degrees(4.0)]])


def test_other_subjects_are_of_the_same_task_and_not_in_doubt_themselves(tmp_path):
    good, subject = phase(12, 4), pl.col("subject")
    task = pl.when(subject == "SIM_AB04").then(pl.lit("cutting")).otherwise("task")
    table = times(times(good, KNEE, -1), KNEE, 57.3, subject == "SIM_AB02").with_columns(task=task)
    stored, _ = report_of(tmp_path, table).panels("cycles of SIM_AB01")
    expected = np.degrees(cycles(good, KNEE, subject == "SIM_AB03"))
    assert_allclose(in_order(drawn(stored, "Other subjects")), in_order(expected))


def test_a_sample_says_so_holds_every_subject_and_ignores_the_batches(tmp_path, monkeypatch):
    rare = phase(1, 1, first_subject=3)
    table = times(pl.concat([phase(600, 2), rare]), KNEE, -1)
    caption = "24 of the 300 flagged cycles, of SIM_AB01, over 60 of the other subjects' 301"
    whole = drawn(report_of(tmp_path, table).panels(caption)[0], "Other subjects")
    assert np.isclose(whole, np.degrees(cycles(rare, KNEE))).all(axis=1).any()
    monkeypatch.setattr(tables, "rows_per_batch", lambda table: 4000)
    assert_allclose(drawn(report_of(tmp_path, table).panels(caption)[0], "Other subjects"), whole)


def test_a_time_table_is_drawn_by_its_steps(tmp_path):
    stored, _ = report_of(tmp_path, times(time(9, 3), KNEE, -1)).panels("3 flagged cycles")
    assert_allclose(drawn(stored, "Flagged"), -np.degrees(cycles(GOOD, KNEE, FIRST)), atol=3)


def test_a_walk_that_was_never_cut_is_not_passed_off_as_a_cycle(tmp_path):
    page = report_of(tmp_path, times(time(9, 3), KNEE, -1).with_columns(step=0))
    assert not page.overviews
    assert page.panels("An excerpt")[0].get_xlabel() == "Time (s)"


def test_a_short_cycle_is_drawn_by_row(tmp_path):
    whole, close = report_of(tmp_path, without(GOOD, 200)).panels("phase_ipsi in rows")
    assert "One cycle of the standard" in named(whole)
    assert_allclose(close.lines[0].get_ydata()[[199, 200]], [0, 100 / 149], atol=1e-9)


def test_the_overview_leaves_out_flagged_signals_and_says_so(tmp_path):
    (figure,) = report_of(tmp_path, times(GOOD, KNEE, -1)).overviews
    angle, moment = panel(figure, "Knee flexion angle"), panel(figure, "Knee flexion moment")
    assert_allclose(mean_line(angle), np.degrees(cycles(GOOD, KNEE, ~FIRST)).mean(axis=0))
    assert_allclose(mean_line(moment), cycles(GOOD, MOMENT).mean(axis=0))
    assert angle.texts[0].get_text() == "6 cycles of 2 subjects\nwithout 3 flagged"


@pytest.mark.parametrize("code", sorted({planting.code for planting in PLANTINGS}))
def test_every_cause_has_a_picture(tmp_path, monkeypatch, code):
    thigh = pl.col("pelvis_sagittal_angle_rad") + pl.col("hip_flexion_angle_ipsi_rad")
    good = phase_table(8, subjects=2).with_columns(
        thigh_sagittal_angle_ipsi_rad=thigh, shank_sagittal_angle_ipsi_rad=thigh - pl.col(KNEE)
    )
    spoiled = (planting.plant(good, "SIM_AB01") for planting in PLANTINGS if planting.code == code)
    table = next(table for table in spoiled if table is not None)
    monkeypatch.setattr(gallery._Illustrator, "_draw_overviews", lambda self: None)  # for speed
    page = report_of(tmp_path, table)
    card = page.source.partition(f'-{code}" class=')[2].partition("</article>")[0]
    assert "<img" in card


def test_a_finding_without_room_for_its_picture_says_so(tmp_path, monkeypatch):
    monkeypatch.setattr(gallery, "_FINDING_PICTURES", 0)
    assert "picture is left out" in report_of(tmp_path, times(GOOD, KNEE, -1)).sections["findings"]


def test_the_codes_that_choose_a_picture_exist():
    assert {code for _, some in picture_words().codes for code in some} <= set(codes())


def test_lines_differ_without_their_colour():
    assert len({style["linestyle"] for style in canvas.SERIES}) == len(canvas.SERIES)
    assert canvas.FAULT["linewidth"] >= 2 * canvas.OTHERS["linewidth"]


def worn(tmp_path, change=lambda rows: rows, strides=((200, 300), (300, 400))):
    rows = pl.from_pandas(foot(strides=12)).with_columns(time_s=pl.int_range(pl.len()) / 100)
    starts, ends = map(list, zip(*strides, strict=True))
    folder = tmp_path / "recordings" / "SIM_AB01" / "walk"
    folder.mkdir(parents=True)
    claims = {"rate_hz": 100}
    write_recording(
        folder,
        foot__sensor_data=(change(rows), claims | {"frame": "foot_sensor"}),
        foot__stride_list=({"s_id": [0, 1], "wb_id": 0, "start": starts, "end": ends}, claims),
        foot__walking_bouts=({"wb_id": [0], "start": [200], "end": [400]}, claims),
    )
    return report(tmp_path, "validate", tmp_path)


def test_a_wearable_has_its_strides_bouts_and_gaps_marked(tmp_path):
    late = pl.col("time_s") + 3 * (pl.col("time_s") >= 6)
    page = worn(tmp_path, lambda rows: rows.with_columns(late))
    _, lanes, close_up, _ = page.panels("with 1 bout and 2 strides. 1 gap")
    assert [label.get_text() for label in lanes.get_yticklabels()] == ["Bouts", "Strides", "Gaps"]
    edges = [lanes.collections[n].get_paths()[0].get_extents().intervalx for n in (0, 1, -1)]
    assert_allclose(edges, [[2, 4], [2, 4], [6, 9]], atol=0.05)
    assert {"Stride starts", "Gap"} <= set(named(close_up))
    assert "SIM_AB01 1 " in page.sections["subjects"] and "time-gap" in page.sections["subjects"]


def test_acceleration_in_g_is_drawn_under_the_line_of_gravity(tmp_path):
    page = worn(tmp_path, lambda rows: rows.with_columns(pl.col("^acc_.$") / 9.81))
    lines = {line.get_label(): line.get_ydata() for line in page.panels("magnitude")[0].lines}
    assert np.median(lines["Magnitude"]) < 2 and lines["Gravity, on z"][0] == pytest.approx(9.80665)


def test_a_stride_outside_its_bout_is_drawn_with_the_bout(tmp_path):
    (axes,) = worn(tmp_path, strides=((200, 300), (300, 520))).panels("marked ►")
    assert "Walking bout" in named(axes)
    assert [label.get_text() for label in axes.get_yticklabels()] == ["0", "► 1"]
