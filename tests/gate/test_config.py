import json
import math
from pathlib import Path

import polars as pl
import pytest

from locostd import InvalidDataError, UsageError
from locostd.gate import validate
from locostd.gate.patterns import covers
from tests.command import command
from tests.data_repository import in_degrees, save
from tests.tables import KNEE, codes, label, only, phase, put

ODD_TASK = label(phase(), task="moonwalk")
INFINITE = put(phase(), KNEE, 3, math.inf)
PROFILE = f"format_version: 1\ntasks: {{level_walking: {{{KNEE}: {{min: [-0.3], max: [1.5]}}}}}}"


def verdict(*arguments):
    """The JSON report, once its `ok` has been held against the exit status."""
    result = command("validate", *arguments, "--format", "json")
    report = json.loads(result.out)
    assert result.status == (0 if report["ok"] else 1)
    return report


@pytest.mark.parametrize(
    ("name", "heading"),
    [
        ("locostd.toml", ""),
        ("pyproject.toml", "[tool.locostd]\n"),
        ("pyproject.toml", "[tool]\nlocostd."),
    ],
)
def test_it_is_found_upward_and_ignored_findings_are_counted(name, heading, monkeypatch):
    save(name, f'{heading}ignore = ["value-infinite"]')
    save("a/pyproject.toml", "another project's, and [broken")
    save("a/b/pyproject.toml", '[project]\ndependencies = ["locostd"]')
    save("a/b/t.csv", INFINITE)
    monkeypatch.chdir("a/b")
    report = verdict("t.csv")
    assert (report["ok"], report["findings"], report["config"]) == (True, [], f"../../{name}")
    assert [finding["code"] for finding in report["ignored"]] == ["value-infinite"]
    assert "ignores 1 finding" in command("validate", "t.csv").text
    assert "Ignored value-infinite in t.csv" in command("validate", "t.csv", "-v").text
    assert validate("t.csv").ok
    assert not validate("t.csv", config={}).ok
    assert not verdict("t.csv", "--no-config")["ok"]


def test_a_named_file_replaces_the_nearest_and_its_paths_start_beside_it():
    save("locostd.toml", "nonsense = 1")
    save("ci/rules.toml", '[[overrides]]\npaths = ["../old"]\nignore = ["value-infinite"]')
    save("old/t.csv", INFINITE)
    assert verdict("old", "--config", "ci/rules.toml")["ok"]
    assert validate(Path("old").absolute(), config="ci/rules.toml").ok


@pytest.mark.parametrize("saved", [b"", b'\xef\xbb\xbffail_on = "error"\r\n', "#".encode("utf-16")])
def test_a_file_may_be_empty_or_come_from_windows(saved):
    Path("locostd.toml").write_bytes(saved)
    assert validate(phase()).config == "locostd.toml"


def test_severity_by_code_and_path_with_the_last_override_winning():
    save(
        "locostd.toml",
        """
        [severity]
        task-unknown = "error"
        [[overrides]]
        paths = ["old [2019]"]
        ignore = ["task-unknown"]
        [[overrides]]
        paths = ["**/*.csv"]
        severity = {task-unknown = "info"}
        """,
    )
    names = ["new/t.parquet", "old [2019]/t.parquet", "old [2019]/t.csv"]
    reports = [verdict(save(name, ODD_TASK)) for name in names]
    assert [[f["severity"] for f in r["findings"]] for r in reports] == [["error"], [], ["info"]]
    assert [report["ok"] for report in reports] == [False, True, True]


def test_fail_on_decides_ok_and_the_flag_wins():
    save("locostd.toml", 'fail_on = "warning"')
    save("t.csv", ODD_TASK)
    assert not verdict("t.csv")["ok"]
    assert verdict("t.csv", "--fail-on", "error")["ok"]
    with pytest.raises(InvalidDataError, match="task-unknown"):
        validate("t.csv").raise_on_error()
    with pytest.raises(UsageError, match="fail_on"):
        validate("t.csv", fail_on="never")


@pytest.mark.parametrize(
    ("frame", "keys", "code"),
    [
        (ODD_TASK, {"extra_tasks": ["moonwalk"]}, "task-unknown"),
        (label(phase(), subject="SIM_ACL01"), {"extra_populations": ["ACL"]}, "subject-id-invalid"),
        (phase().with_columns(pulse=60.0), {"extra_variables": ["pulse"]}, "column-unknown"),
    ],
)
def test_a_repository_adds_to_the_vocabulary(frame, keys, code):
    assert codes(validate(frame)) == [code]
    assert codes(validate(frame, config=keys)) == []


def test_required_variables():
    keys = {"required_variables": [KNEE, "pulse"], "extra_variables": ["pulse"]}
    finding = only(validate(phase(), config=keys))
    assert (finding.code, finding.column) == ("column-missing", "pulse")


def test_least_pass_rate(monkeypatch):
    save("ranges/walk.yaml", PROFILE)
    strays = (pl.col("subject") == "SIM_AB01") & (pl.col("step") == 0)
    save("data/t.csv", phase(10).with_columns(pl.col(KNEE) + 0.6 * strays))
    monkeypatch.chdir("data")
    for least, found in ((0.9, []), (0.91, ["pass-rate-low"])):
        save("../locostd.toml", f'ranges = "ranges/walk.yaml"\nmin_pass_rate = {least}')
        report = verdict(".")
        errors = [f for f in report["findings"] if f["severity"] == "error"]
        assert [finding["code"] for finding in errors] == found
    assert "9 of 10 cycles" in errors[0]["message"]
    assert verdict(".", "--ranges", save("wide.yaml", PROFILE.replace("1.5", "2.5")))["ok"]


def test_excluded_paths_are_listed_and_can_still_be_named():
    save("locostd.toml", 'exclude = ["raw", "**/*_draft.csv"]')
    for name in ("raw/deep/t.csv", "data/t_draft.csv"):
        save(name, INFINITE)
    nothing = command("validate", ".")
    assert (nothing.status, "excludes" in nothing.err) == (2, True)
    save("data/t.csv", phase())
    report = verdict(".")
    assert report["ok"]
    assert {"raw", "data/t_draft.csv"} <= {item["path"] for item in report["not_checked"]}
    assert not verdict("raw")["ok"]
    assert not verdict("data/t_draft.csv")["ok"]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("ignores = []", "Did you mean ignore?"),
        ('ignore = ["angle-in-degree"]', "Did you mean angle-in-degrees?"),
        ('[severity]\nsign-fliped = "error"', "Did you mean sign-flipped?"),
        ('[severity]\nsign-flipped = "off"', "list it in `ignore`"),
        ('[severity]\nfail_on = "error"', "must stand above the line [severity]"),
        ('ignore = "time-gap"', "must be a list"),
        ('ignore = ["time-gap"]\nseverity = {time-gap = "info"}', "both ignored and"),
        ('[[overrides]]\npath = ["a"]', "In override 1: 'path' is not a key. Did you mean paths?"),
        ('[[overrides]]\npaths = ["a"]\nignore = ["time-gab"]', "Did you mean time-gap?"),
        ('[[overrides]]\npaths = ["a"]\nranges = "r.yaml"', "holds for all paths"),
        ("[[overrides]]\npaths = []", "at least one path"),
        ('[overrides]\npaths = ["a"]', "two brackets"),
        ('exclude = ["/raw"]', "from the folder of this file"),
        ('required_variables = ["knee_flexion_angle_ipsi"]', f"Did you mean {KNEE}?"),
        ('extra_tasks = ["Moon Walk"]', "snake_case"),
        ('extra_populations = ["acl"]', "capital letters"),
        ("min_pass_rate = 90", "from 0 to 1"),
        ("min_pass_rate = nan", "from 0 to 1"),
        ("min_pass_rate = 0.9", "needs a range profile"),
        ('ranges = "none.yaml"', "none.yaml does not exist"),
        ('baseline = "none.json"', "none.json does not exist"),
        ("format_version = 2\nnew_key = 1", "Upgrade locostd"),
        ("[tool.locostd]\nignore = []", "leave that line out"),
        ("ignore = [", "not valid TOML"),
    ],
)
def test_a_mistake_is_wrong_usage(text, said):
    save("locostd.toml", text)
    result = command("validate", save("t.parquet", phase()))
    assert (result.status, result.out) == (2, "")
    assert said in result.text


def test_no_configuration_is_passed_over_in_silence():
    save("locostd.toml", "")
    save("pyproject.toml", "[tool.locostd]")
    with pytest.raises(UsageError, match="Keep one"):
        validate(phase())
    with pytest.raises(UsageError, match=r"no \[tool.locostd\]"):
        validate(phase(), config=save("a/pyproject.toml", "[project]"))
    with pytest.raises(UsageError, match="does not exist"):
        validate(phase(), config="none.toml")


@pytest.mark.parametrize(
    ("pattern", "path", "expected"),
    [
        ("data", "data/a/t.csv", True),
        ("data", "data2/t.csv", False),
        ("data", "old/data/t.csv", False),
        ("./data\\a/", "data/a/t.csv", True),
        ("*.csv", "data/t.csv", False),
        ("**/*.csv", "t.csv", True),
        ("data/**/t.c?v", "data/a/b/t.csv", True),
        ("[ab]", "a", False),
        ("**", "../elsewhere/t.csv", False),
        ("caf\u00e9", "cafe\u0301/t.csv", True),
    ],
)
def test_patterns(pattern, path, expected):
    assert covers(pattern, path) is expected


def renamed(frame, code):
    return frame.with_columns(pl.col("subject").str.replace("SIM", code))


@pytest.mark.parametrize("new", ["a_new", "z_new"])
@pytest.mark.parametrize(
    ("submitted", "code"),
    [
        (phase(seed=1), "subject-id-reused"),
        (renamed(phase(), "NEW"), "cycle-duplicate"),
        (
            renamed(phase(seed=1), "NEW")
            .with_columns(pl.col("^.*_Nm_kg$") * 70)
            .rename(lambda name: name.removesuffix("_kg")),
            "unit-mixed",
        ),
    ],
)
def test_a_clash_between_datasets_fails_even_if_the_old_one_is_excused(new, submitted, code):
    save("locostd.toml", f'[[overrides]]\npaths = ["old"]\nignore = ["{code}"]')
    save("old/t.parquet", phase())
    save(f"{new}/t.parquet", submitted)
    assert codes(validate(".")) == [code]
    assert codes(validate(".", config={"overrides": [{"paths": ["*"], "ignore": [code]}]})) == []


def test_workers_follow_the_configuration():
    save("locostd.toml", 'extra_tasks = ["moonwalk"]\nignore = ["angle-in-degrees"]')
    save("t.parquet", in_degrees(ODD_TASK, "SIM_AB02"))
    report = validate("t.parquet", jobs=1)
    assert (report.findings, len(report.ignored)) == ((), 1)
