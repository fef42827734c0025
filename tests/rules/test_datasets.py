import polars as pl

from locostd import validate
from tests.tables import MOMENT, codes, label, only, phase, time


def write(folder, name, frame):
    (folder / name).parent.mkdir(exist_ok=True)
    frame.write_parquet(folder / name)


def in_newton_metres(frame):
    return frame.with_columns(pl.col(MOMENT) * 70).rename({MOMENT: MOMENT.removesuffix("_kg")})


def test_two_datasets_that_can_be_pooled(tmp_path):
    write(tmp_path, "a/dataset_phase.parquet", phase())
    write(tmp_path, "a/dataset_time.parquet", time())
    write(tmp_path, "b/dataset_phase.parquet", phase(first_subject=3))
    assert codes(validate(tmp_path)) == []


def test_a_subject_in_two_datasets_is_reported_once(tmp_path):
    write(tmp_path, "a/dataset_phase.parquet", phase())
    write(tmp_path, "b/dataset_phase.parquet", phase(seed=1, first_subject=2))
    write(
        tmp_path,
        "b/dataset_time.parquet",
        time(seed=1).filter(subject="SIM_AB02").drop("subject_metadata"),
    )
    finding = only(validate(tmp_path))
    assert (finding.code, finding.subjects) == ("subject-id-reused", ("SIM_AB02",))
    assert finding.path.endswith("b/dataset_phase.parquet")
    assert finding.details["other_path"].endswith("a/dataset_phase.parquet")


def test_two_units_in_a_dataset_are_an_error(tmp_path):
    write(tmp_path, "dataset_phase.parquet", phase())
    write(tmp_path, "dataset_time.parquet", in_newton_metres(time()))
    finding = only(validate(tmp_path))
    assert (finding.code, finding.severity) == ("unit-mixed", "error")


def test_the_dataset_with_the_rarer_unit_is_warned(tmp_path):
    write(tmp_path, "a/dataset_phase.parquet", in_newton_metres(phase()))
    write(tmp_path, "b/dataset_phase.parquet", phase(first_subject=3))
    write(tmp_path, "c/dataset_phase.parquet", phase(first_subject=5))
    finding = only(validate(tmp_path))
    assert (finding.code, finding.severity) == ("unit-mixed", "warning")
    assert finding.path.endswith("a/dataset_phase.parquet")


def test_a_subject_has_one_height_in_all_tables(tmp_path):
    write(tmp_path, "dataset_phase.parquet", phase())
    write(tmp_path, "dataset_time.parquet", label(time(), subject_metadata="height_m:1.2"))
    finding = only(validate(tmp_path))
    assert (finding.code, finding.subjects) == ("metadata-conflict", ("SIM_AB01",))
