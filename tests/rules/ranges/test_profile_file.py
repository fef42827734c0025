"""A user's range profile, in our format and in LocoHub's."""

import numpy as np
import polars as pl
import pytest
import yaml

import locostd
from locostd.errors import UsageError
from tests.real_data import DATA, needs_real_data
from tests.rules.causes.cases import study
from tests.tables import KNEE, MOMENT, only, phase, put

OURS = f"format_version: 1\ntasks:\n  level_walking:\n    {KNEE}: {{min: [-0.5], max: [1.5]}}\n"


def checkpoints(phases):
    return yaml.safe_dump({"version": "2.0", "tasks": {"level_walking": {"phases": phases}}})


@pytest.fixture
def check(tmp_path):
    def check(table, text):
        (tmp_path / "ranges.yaml").write_text(text, encoding="utf-8")
        return locostd.validate(table, ranges=tmp_path / "ranges.yaml")

    return check


def rates(report):
    return {rate.task: (rate.passed, rate.cycles) for rate in report.pass_rates}


def test_every_failing_cycle_counts(check):
    assert rates(check(phase(), OURS)) == {"level_walking": (6, 6)}
    bent = pl.when(pl.int_range(pl.len()) < 150).then(pl.col(KNEE) + 0.6).otherwise(KNEE)
    report = check(phase().with_columns(bent), OURS)
    assert rates(report) == {"level_walking": (5, 6)}
    assert (only(report).code, only(report).count) == ("range-unusual", 1)


def test_a_share_of_the_cycle_may_be_allowed_outside(check):
    tight = OURS.replace("1.5", "0.9")
    assert rates(check(phase(), tight)) == {"level_walking": (0, 6)}
    assert rates(check(phase(), tight + "allowed_outside_percent: 30")) == {"level_walking": (6, 6)}


@pytest.mark.parametrize("percent", [75, "75"])
def test_a_checkpoint_is_one_row_with_inclusive_bounds(check, percent):
    peak = phase()[KNEE].to_numpy()[112::150].max()
    for most, passed in ((peak, 6), (np.nextafter(peak, 0), 5)):
        profile = checkpoints({percent: {KNEE: {"min": None, "max": float(most)}}})
        assert rates(check(phase(), profile)) == {"level_walking": (passed, 6)}


def test_a_missing_value_fails_no_cycle(check):
    table = put(phase(), KNEE, range(100, 120), float("nan"))
    assert rates(check(table, OURS)) == {"level_walking": (6, 6)}


def test_an_old_spelling_in_the_profile_applies(check):
    profile = checkpoints({14: {"knee_moment_ipsi_Nm_kg": {"min": 0, "max": 1}}})
    assert only(check(phase(), profile)).column == MOMENT


def test_a_task_that_the_profile_lacks_is_not_assessed(check):
    report = check(phase(), OURS.replace("level_walking", "run"))
    assert rates(report) == {}
    assert "usual ranges in level_walking" in [note.what for note in report.not_checked]


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("name: mine", "lists no tasks"),
        ("tasks: [", "not valid YAML"),
        (OURS.replace("-0.5", "2"), "line 4.*the min 2 is above its max 1.5"),
        (OURS.replace("[1.5]", "[1, 2]"), "the same number of values"),
        (OURS.replace("[1.5]", "[high]"), "line 4.*valid number"),
        (OURS.replace("version: 1", "version: 2"), "Upgrade locostd"),
        (checkpoints({150: {KNEE: {"min": 0}}}), "less than or equal to 100"),
    ],
)
def test_a_faulty_profile_is_refused(check, text, says):
    with pytest.raises(UsageError, match=says):
        check(phase(), text)


@needs_real_data
@pytest.mark.parametrize("gait", ["walk", "run"])
def test_locohubs_own_profile_gives_the_pass_rate_of_its_rule(gait):
    path, table = DATA / "locohub/default_ranges.yaml", study(gait=gait, subjects=12, cycles=2)
    task, inside = table["task"][0], np.ones(24, bool)
    phases = yaml.safe_load(path.read_text(encoding="utf-8"))["tasks"][task]["phases"]
    for percent, bounds in phases.items():
        for name in bounds.keys() & set(table.columns):
            values = table[name].to_numpy()[round(int(percent) / 100 * 149) :: 150]
            low, high = np.array([bounds[name]["min"], bounds[name]["max"]], float)
            inside &= ~((values < low) | (values > high))
    assert rates(locostd.validate(table, ranges=path)) == {task: (inside.sum(), 24)}
