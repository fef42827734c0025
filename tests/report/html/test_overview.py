"""`locostd.overview`."""

import matplotlib
import numpy as np
import polars as pl
import pytest
from numpy.testing import assert_allclose

import locostd
from examples.simulate import phase_table
from tests.report.html.pages import FIRST, cycles, hostile, mean_line, panel
from tests.tables import KNEE, MOMENT, phase, put


def test_hip_knee_and_ankle_by_angle_moment_and_power():
    joints = ("hip_flexion", "knee_flexion", "ankle_dorsiflexion")
    table = phase_table(6, subjects=2).with_columns(
        pl.col(f"{joint}_velocity_ipsi_rad_s").alias(f"{joint}_power_ipsi_W_kg") for joint in joints
    )
    figure = locostd.overview(table)
    places = iter(figure.axes)
    for kind, unit, factor, label in (
        ("angle", "rad", 180 / np.pi, "degrees"),
        ("moment", "Nm_kg", 1, "Nm/kg"),
        ("power", "W_kg", 1, "W/kg"),
    ):
        for joint in joints:
            axes, values = next(places), cycles(table, f"{joint}_{kind}_ipsi_{unit}") * factor
            assert axes.get_title("left").lower() == f"{joint} {kind}".replace("_", " ")
            assert axes.get_ylabel().split()[0] == label
            assert_allclose(mean_line(axes), values.mean(axis=0), atol=1e-9)
            top = axes.collections[0].get_paths()[0].vertices[:, 1].max()
            assert top == pytest.approx((values.mean(axis=0) + values.std(axis=0, ddof=1)).max())
    push_off = panel(figure, "Ankle dorsiflexion moment")
    assert mean_line(push_off).min() < -1 and "← plantarflexor" in push_off.get_ylabel()


def test_a_power_that_is_not_stored_is_computed_and_says_so():
    table = phase_table(4)
    axes = panel(locostd.overview(table), "Ankle dorsiflexion power")
    moment = cycles(table, "ankle_dorsiflexion_moment_ipsi_Nm_kg")
    power = moment * cycles(table, "ankle_dorsiflexion_velocity_ipsi_rad_s")
    assert_allclose(mean_line(axes), power.mean(axis=0))
    assert 70 < np.argmax(mean_line(axes)) < 95  # push-off generates
    assert axes.texts[-1].get_text() == "computed: moment × velocity"


def test_each_task_has_its_line_and_a_subject_can_be_chosen():
    walks, runs = phase_table(4, subjects=2), phase_table(4, subjects=2, gait="run")
    axes = panel(
        locostd.overview(pl.concat([walks, runs]), subject="SIM_AB01"), "Knee flexion angle"
    )
    for task, table in (("level_walking", walks), ("run", runs)):
        assert_allclose(mean_line(axes, task), np.degrees(cycles(table, KNEE, FIRST)).mean(axis=0))


def test_missing_values_are_left_out_and_not_taken_for_zero():
    table = put(phase(), MOMENT, range(200), float("nan"))
    axes = panel(locostd.overview(table), "Knee flexion moment")
    assert_allclose(mean_line(axes), np.nanmean(cycles(table, MOMENT), axis=0))
    assert axes.texts[0].get_text() == "5 cycles of 2 subjects"


def test_every_kind_of_source_gives_the_same_curve(tmp_path):
    phase().write_parquet(tmp_path / "dataset_phase.parquet")
    expected = np.degrees(cycles(phase(), KNEE)).mean(axis=0)
    for source in (tmp_path, str(tmp_path / "dataset_phase.parquet"), phase().to_pandas()):
        assert_allclose(mean_line(panel(locostd.overview(source), "Knee flexion angle")), expected)


def test_a_notebook_shows_it_whatever_the_labels_and_keeps_its_own_style():
    with matplotlib.rc_context({"font.size": 31}):
        figure = locostd.overview(hostile(phase()))
        assert matplotlib.rcParams["font.size"] == 31
        assert figure._repr_png_().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("table", "choice", "words"),
    [
        (phase(), {"task": "level_walk"}, "no task level_walk.*level_walking"),
        (phase(), {"subject": ["SIM_AB01", "nobody"]}, "no subject nobody"),
        (phase().drop(KNEE, MOMENT), {}, "no cycle"),
        (phase().clear(), {}, "no cycle"),
    ],
)
def test_nothing_to_draw_is_an_error(table, choice, words):
    with pytest.raises(locostd.UsageError, match=words):
        locostd.overview(table, **choice)
