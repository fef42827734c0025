"""`--changed`, which the pre-commit hook uses."""

import json
import math
import shutil
from pathlib import Path

import pytest

import locostd
from tests.command import command
from tests.data_repository import save
from tests.example_study import EXAMPLE_STUDY
from tests.tables import KNEE, phase, put

INFINITE = put(phase(), KNEE, 3, math.inf)


def changed(*paths):
    result = command("validate", "--changed", "--format", "json", "--", *paths)
    report = json.loads(result.out)
    found = [(finding["code"], finding["path"]) for finding in report["findings"]]
    return result.status, [file["path"] for file in report["files"]], found


@pytest.fixture(scope="module")
def converted(tmp_path_factory):
    folder = tmp_path_factory.mktemp("converted") / "study"
    locostd.convert(EXAMPLE_STUDY / "study.yaml", folder, jobs=0)
    return folder


def test_files_that_are_none_of_ours_pass():
    others = {
        "people.csv": "name,age\nA,3\n",
        "-ragged.csv": "a,b\n1\n1,2,3\n",
        "empty.csv": "",
        "package.json": "{}",
        "config.yaml": "a: [",
        ".github/t.csv": INFINITE,
        "raw/t.csv": INFINITE,
    }
    save("locostd.toml", 'exclude = ["raw"]')
    save("untouched/t.csv", INFINITE)
    assert changed(*(save(*item) for item in others.items()), "deleted.csv") == (0, [], [])


def test_a_lone_table_is_checked():
    assert changed(save("a/t.csv", INFINITE)) == (1, ["a/t.csv"], [("value-infinite", "a/t.csv")])


@pytest.mark.parametrize("name", ["dataset_phase.parquet", "locostd.json"])
def test_a_file_stands_for_its_dataset(converted, name):
    shutil.copytree(converted, "study")
    tables = ["study/dataset_phase.parquet", "study/dataset_time.parquet"]
    assert changed(f"study/{name}", tables[0]) == (0, tables, [])
    Path(tables[1]).unlink()
    for touched in (f"study/{name}", tables[1]):
        assert changed(touched) == (1, tables[:1], [("manifest-mismatch", "study/locostd.json")])


def test_a_part_stands_for_its_table():
    save("t/part-0.parquet", phase()[:100])
    assert changed(save("t/part-1.parquet", phase()[100:])) == (0, ["t"], [])


@pytest.mark.parametrize("name", ["locostd.toml", "accepted.json"])
def test_a_change_of_the_rules_checks_everything(name):
    save("locostd.toml", 'baseline = "accepted.json"')
    save("accepted.json", '{"format_version": 1, "accepted": []}')
    save("a/t.csv", INFINITE)
    assert changed(name) == (1, ["a/t.csv"], [("value-infinite", "a/t.csv")])
