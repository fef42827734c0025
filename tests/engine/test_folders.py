import json
import shutil
from pathlib import Path

import pytest

import locostd
from locostd import UsageError, validate
from tests.tables import codes, only, phase, without

STUDY = Path(__file__).parents[2] / "examples" / "study"


def test_a_repository_raises_no_false_alarm(tmp_path):
    for folder in ("data", ".git", "env/lib", "notes"):
        (tmp_path / folder).mkdir(parents=True)
    phase().write_parquet(tmp_path / "data" / "walking.parquet")
    (tmp_path / "env" / "pyvenv.cfg").touch()
    for hidden in (".git/x.parquet", "env/lib/x.parquet", "data/._walking.parquet"):
        (tmp_path / hidden).write_text("not parquet")
    (tmp_path / "notes" / "trials.csv").write_text("subject,task,task_id\nS1,walk,slow\n")
    (tmp_path / "notes" / "empty.csv").touch()
    report = validate(tmp_path)
    assert report.findings == ()
    assert [Path(file.path).name for file in report.files] == ["walking.parquet"]
    skipped = [Path(item.path).name for item in report.not_checked if item.what == "the whole file"]
    assert skipped == ["empty.csv", "trials.csv"]


def test_a_named_file_of_no_datatype_is_an_error(tmp_path):
    (tmp_path / "t.csv").write_text("a,b\n1,2\n")
    assert only(validate(tmp_path / "t.csv")).code == "datatype-unknown"
    assert "column-missing" in codes(validate(tmp_path / "t.csv", "phase"))


def test_nothing_to_check_is_never_a_pass(tmp_path):
    with pytest.raises(UsageError, match="no table"):
        validate(tmp_path)
    (tmp_path / "t.csv").write_text("a,b\n1,2\n")
    with pytest.raises(UsageError, match=r"t\.csv"):
        validate(tmp_path)
    with pytest.raises(UsageError, match="does not exist"):
        validate(tmp_path / "*.csv")


def test_a_table_named_twice_is_checked_once(tmp_path):
    phase().write_parquet(tmp_path / "t.parquet")
    assert len(validate([tmp_path, tmp_path / "t.parquet", tmp_path]).files) == 1


def test_a_link_to_a_folder_above_ends(tmp_path):
    phase().write_parquet(tmp_path / "t.parquet")
    try:
        (tmp_path / "again").symlink_to(tmp_path)
    except OSError:
        pytest.skip("this system makes no links")
    assert len(validate(tmp_path).files) == 1


@pytest.fixture(scope="module")
def converted(tmp_path_factory):
    out = tmp_path_factory.mktemp("converted") / "study"
    files = sorted((STUDY / "S01").glob("walk_slow_*"))
    locostd.convert(files, out, subject="SIM_AB01", task="level_walking", weight_kg=70, jobs=0)
    return out


@pytest.fixture
def dataset(converted, tmp_path):
    return Path(shutil.copytree(converted, tmp_path / "study"))


def test_a_dataset_matches_its_manifest(dataset):
    assert codes(validate(dataset)) == codes(validate(dataset / "locostd.json")) == []


def test_a_changed_table_is_noticed_and_still_checked(dataset):
    table = dataset / "dataset_phase.parquet"
    without(locostd.open(dataset).phase.collect(), 3).write_parquet(table)
    for path in (dataset, table):
        report = validate(path)
        assert codes(report) == ["cycle-length", "manifest-mismatch"]
        assert {finding.path for finding in report.findings} == {table.as_posix()}
    assert codes(validate(dataset / "dataset_time.parquet")) == []


def test_a_cut_off_table_is_not_also_a_mismatch(dataset):
    table = dataset / "dataset_phase.parquet"
    table.write_bytes(table.read_bytes()[:1000])
    assert only(validate(dataset)).code == "file-unreadable"


def test_missing_tables(dataset):
    for table in dataset.glob("*.parquet"):
        table.unlink()
    assert codes(validate(dataset)) == ["manifest-mismatch"] * 2


def test_an_added_table_is_noted(dataset):
    phase(first_subject=5).write_parquet(dataset / "more.parquet")
    assert (only(validate(dataset)).variant, validate(dataset).ok) == ("unlisted", True)


@pytest.mark.parametrize(
    ("text", "code"),
    [("{", "file-unreadable"), (json.dumps({"format_version": 99}), "format-newer")],
)
def test_a_manifest_that_cannot_be_used(dataset, text, code):
    (dataset / "locostd.json").write_text(text)
    report = validate(dataset)
    assert (only(report).code, len(report.files)) == (code, 2)


@pytest.mark.parametrize(
    ("name", "code"),
    [("dataset_phase.xlsx", "cycle-length"), ("dataset_phase.csv.gz", "file-unreadable")],
)
def test_a_table_named_as_ours_is_never_passed_over(name, code, tmp_path):
    short = phase(2, 1)[:-1].to_pandas()
    write = short.to_excel if name.endswith(".xlsx") else short.to_csv
    write(tmp_path / name, index=False)
    write(tmp_path / name.replace("dataset_phase", "notes"), index=False)
    report = validate(tmp_path)
    assert (len(report.files), only(report).code) == (1, code)
