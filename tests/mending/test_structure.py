"""Names, spelling, the order of rows and the numbers of cycles."""

import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import locostd
from tests.mending.spoiling import (
    ROW,
    SECOND,
    assert_restored,
    foot_sensor,
    mended,
    read,
    saved,
    shuffled,
    walks,
)
from tests.tables import codes, label, time

OLD_NAMES = {"grf_vertical_ipsi_BW": "vertical_grf_ipsi_BW", "phase_ipsi": "phase_percent"}


@pytest.fixture(params=[".parquet", ".csv"])
def fix(request, tmp_path):
    def fix(table, *apply):
        source = saved(table, tmp_path / f"source{request.param}")
        return locostd.fix(source, tmp_path / f"out{request.param}", apply=apply, overwrite=True)

    return fix


def test_old_names_are_replaced_and_their_signs_left_open(fix):
    mending = fix(walks().rename(OLD_NAMES))
    assert_restored(mending.out, walks())
    assert "Renaming settles no sign" in mending.notes[0]


def test_an_id_is_respelled(fix):
    mending = fix(label(walks(), subject="sim-ab1"))
    assert_restored(mending.out, walks())
    assert mending.mends[0].subjects == ("SIM_AB01",)


@pytest.mark.parametrize("second", ["SIM_AB02", "sim ab 2"])
def test_two_subjects_become_one_only_when_asked(second, fix):
    table = walks().drop("subject_metadata", "source_recording_id")
    names = {"SIM_AB01": "sim_ab2", "SIM_AB02": second, "SIM_AB03": "sim_ab3"}
    table = table.with_columns(pl.col("subject").replace(names), task_info=pl.lit("treadmill:true"))
    mending = fix(table)
    assert set(read(mending.out)["subject"]) == {"sim_ab2", second, "SIM_AB03"}
    assert "--apply subject-id-invalid" in mending.notes[0]
    assert not mending.ok

    mending = fix(table, "subject-id-invalid")
    joined = read(mending.out).filter(SECOND)
    assert (joined.height, joined["step"].n_unique()) == (1200, 8)
    assert "joined as asked" in mending.notes[0]


def test_two_files_of_a_folder_do_not_get_one_subject(tmp_path):
    (folder := tmp_path / "folder").mkdir()
    saved(walks().filter(SECOND), folder / "a.parquet")
    saved(label(walks().head(600), subject="sim_ab2"), folder / "b.parquet")
    assert locostd.fix(folder, tmp_path / "out").mends == ()


def test_other_labels_are_respelled_when_asked(fix):
    info = walks()["task_info"][0].replace(",", ", ").replace("true", "True")
    table = label(walks(), task="Level Walking", task_info=info)
    assert fix(table).mends == ()
    assert_restored(fix(table, "task-unknown", "task-info-invalid").out, walks())


def test_a_task_is_not_respelled_into_the_keys_of_another(fix):
    again = time().head(447).with_columns(task=pl.lit("Level Walking"))
    mending = fix(pl.concat([time(), again]), "task-unknown")
    assert mending.mends == ()
    assert "others' keys" in mending.notes[0]


@pytest.mark.parametrize(
    "spoil",
    [
        shuffled,
        lambda table: shuffled(table, SECOND),
        lambda table: table.sort("phase_ipsi", maintain_order=True),
        lambda table: table.reverse(),
        lambda table: pl.concat([table.filter(ROW != 20), table[20]]),
    ],
)
def test_shuffled_cycles_are_sorted(spoil, fix):
    assert_restored(fix(spoil(walks())).out, walks())


def test_sorting_leaves_the_order_of_other_subjects(fix):
    table = walks().sort("subject", descending=True, maintain_order=True)
    assert_restored(fix(shuffled(table, SECOND)).out, table)


@pytest.mark.parametrize("restarts", [False, True])
def test_a_shuffled_time_table_is_sorted(restarts, fix):
    table = time()
    if restarts:
        table = table.with_columns(time_s=ROW.over("subject", "step") / 125)
    assert_restored(fix(shuffled(table)).out, table)


def test_shuffled_samples_are_sorted(fix):
    assert_restored(fix(shuffled(foot_sensor())).out, foot_sensor())


@pytest.mark.parametrize("step", [pl.lit(0, pl.Int64), pl.col("step") // 4 * 4, pl.col("step") % 2])
def test_cycles_that_share_a_key_are_numbered_anew(step, fix):
    table = walks(24)
    mending = fix(table.with_columns(step=pl.when(SECOND).then(step).otherwise("step")))
    assert mended(mending) == ["cycle-key-duplicate"]
    assert_restored(mending.out, table)


def test_mixed_cycles_under_one_key_are_not_pieced_together(fix):
    table = shuffled(walks().with_columns(step=pl.when(SECOND).then(0).otherwise("step")), SECOND)
    mending = fix(table)
    assert_restored(mending.out, table)
    assert "cycle-key-duplicate" in codes(mending.report)
    assert "nothing shows which belong together" in mending.notes[-1]


@settings(max_examples=8)
@given(start=st.integers(0, 1700), length=st.integers(3, 1800))
def test_any_shuffled_stretch_is_put_back(start, length, tmp_path):
    table = shuffled(walks(), ROW.is_between(start, start + length))
    source = saved(table, tmp_path / "source.parquet")
    assert_restored(locostd.fix(source, tmp_path / "out.parquet", overwrite=True).out, walks())
