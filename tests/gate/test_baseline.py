import json
import math
from pathlib import Path

import numpy as np
import polars as pl
import pytest

from examples.simulate import phase_table
from locostd.gate import validate
from tests.command import command
from tests.data_repository import in_degrees, save
from tests.tables import KNEE, MOMENT, codes, label, only, phase, put, without

HIP, ANKLE = "hip_flexion_angle_ipsi_rad", "ankle_dorsiflexion_angle_ipsi_rad"
SOUND = phase_table(12, subjects=3).select(*phase().columns, HIP, ANKLE)
LEGACY = put(in_degrees(SOUND, "SIM_AB01"), MOMENT, [700, 701], math.inf)
TABLE = "data/t.csv"


def accept(frame=None, *paths):
    if frame is not None:
        save(TABLE, frame)
    assert command("validate", *paths or ["data"], "--write-baseline", "b.json").status == 0
    return Path("b.json").read_text()


def check(frame):
    """The report from Python, once it has been held against the exit status."""
    save(TABLE, frame)
    report = validate("data", baseline="b.json", fail_on="warning")
    result = command("validate", "data", "--baseline", "b.json", "--fail-on", "warning")
    assert result.status == (0 if report.ok else 1)
    return report


def reordered(frame, seed):
    cycles = frame.partition_by("subject", "task", "step")
    return pl.concat(cycles[i] for i in np.random.default_rng(seed).permutation(len(cycles)))


def test_todays_findings_are_accepted_and_counted():
    accept(LEGACY)
    report = check(LEGACY)
    assert (report.ok, report.findings, len(report.accepted), report.mended) == (True, (), 2, 0)
    assert "accepts 2 findings" in command("validate", "data", "--baseline", "b.json").text


FAULTS = {
    "degrees and infinity": LEGACY,
    "a flipped sign": SOUND.with_columns(-pl.col(KNEE)),
    "a short cycle": without(SOUND, 170),
    "labels": label(SOUND, subject="sim-ab1", task="Moon Walk", task_info="speed_m_s:fast"),
    "two heights": put(SOUND, "subject_metadata", range(150), "height_m:1.2,weight_kg:70"),
    "a copied cycle": pl.concat(
        [SOUND, SOUND[:150].with_columns(subject=pl.lit("SIM_AB04"), step=pl.col("step") + 7)]
    ),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_it_survives_reordered_rows(fault):
    written = accept(FAULTS[fault])
    assert json.loads(written)["accepted"]
    for seed in range(4):
        save(TABLE, reordered(FAULTS[fault], seed))
        report = validate("data", baseline="b.json")
        assert (report.findings, report.mended) == ((), 0)
    assert accept() == written


@pytest.mark.parametrize(
    ("frame", "code", "said"),
    [
        (in_degrees(LEGACY, "SIM_AB03"), "angle-in-degrees", "baseline: SIM_AB03, level_walking."),
        (in_degrees(LEGACY, "SIM_AB01", column=HIP), "angle-in-degrees", "Not in the baseline"),
        (put(LEGACY, MOMENT, 702, math.inf), "value-infinite", "a count of 3, up from 2"),
        (put(LEGACY, ANKLE, 702, math.inf), "value-infinite", ANKLE),
        (LEGACY.with_columns(pulse=1), "column-unknown", "pulse"),
    ],
    ids=["subject", "pooled column", "count", "column", "code"],
)
def test_what_is_new_fails(frame, code, said):
    accept(LEGACY)
    report = check(frame)
    assert (report.ok, only(report).code, len(report.accepted) > 0) == (False, code, True)
    assert said in only(report).message


def test_a_new_subject_is_pointed_at_even_if_the_total_is_the_same():
    accept(put(SOUND, KNEE, [3, 4], math.inf))
    finding = only(check(put(SOUND, KNEE, [3, 1300], math.inf)))
    assert (finding.line, [example.row for example in finding.examples]) == (1302, [1300])


def test_a_column_accepted_for_one_subject_is_new_for_another():
    both = in_degrees(SOUND, "SIM_AB01", "SIM_AB02")
    accept(in_degrees(both, "SIM_AB01", column=ANKLE))
    assert not check(in_degrees(both, "SIM_AB01", "SIM_AB02", column=ANKLE)).ok


def test_a_warning_does_not_excuse_an_error_of_its_code():
    accept(label(SOUND, task_info="treadmill:True"))
    assert codes(check(label(SOUND, task_info="treadmill"))) == ["task-info-invalid"]


def test_a_configured_severity_keeps_it_valid_and_ignored_findings_stay_out():
    save("locostd.toml", 'baseline = "b.json"\nignore = ["value-infinite"]')
    assert "value-infinite" not in accept(label(LEGACY, task="moonwalk"))
    report = validate("data", config={"baseline": "b.json", "severity": {"task-unknown": "error"}})
    assert codes(report) == ["value-infinite"]


def test_mended_faults_pass_and_are_mentioned_until_it_is_written_again():
    accept(LEGACY)
    report = check(put(SOUND, MOMENT, 700, math.inf))
    assert (report.ok, report.mended) == (True, 2)
    assert "mended" in command("validate", "data", "--baseline", "b.json").text
    assert len(json.loads(accept())["accepted"]) == 1
    assert json.loads(accept(SOUND))["accepted"] == []


def test_it_holds_from_any_folder_but_only_for_its_own_files(tmp_path, monkeypatch):
    accept(LEGACY)
    assert validate(tmp_path / "data", baseline="b.json").ok
    assert not validate(save("other/t.csv", LEGACY), baseline="b.json").ok
    monkeypatch.chdir("data")
    assert validate("t.csv", baseline="../b.json").ok


def test_writing_for_one_dataset_keeps_the_others_and_drops_deleted_ones():
    save("more/t.csv", put(phase(seed=1, first_subject=7), KNEE, 0, math.inf))
    written = accept(LEGACY, "data", "more")
    assert accept(None, "data") == written
    Path("more/t.csv").unlink()
    assert "more/" not in accept(None, "data")


def test_a_pointer_in_place_of_the_data_is_never_accepted():
    written = accept(LEGACY)
    save(TABLE, "version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 1\n")
    result = command("validate", "data", "--write-baseline", "b.json")
    assert (result.status, "mended" in result.out) == (1, False)
    assert Path("b.json").read_text() == written


def test_one_sensor_of_a_file():
    rows = "".join(f"{foot},0,9,5\n" for foot in ("left", "right"))
    save("data/stride_list.csv", f"foot,s_id,start,end\n{rows}")
    assert "data/stride_list.csv[left]" in accept()
    report = validate(Path("data").absolute(), baseline="b.json")
    assert (report.ok, report.mended) == (True, 0)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ('{"format_version": 2}', "Upgrade locostd"),
        ('{"format_version": 1, "findings": [], "accepted": []}', "not a baseline"),
        ("[]", "not a baseline"),
        ('{"format_version": 1, "accepted": [{"path": "t"}]}', "entry 1, code"),
        ("<<<<<<< HEAD\n{}", "not valid JSON"),
    ],
)
@pytest.mark.parametrize("flag", ["--baseline", "--write-baseline"])
def test_any_other_file_is_refused_and_left_alone(text, said, flag):
    save("b.json", text)
    result = command("validate", save("t.parquet", phase()), flag, "b.json")
    assert (result.status, said in result.err, Path("b.json").read_text()) == (2, True, text)
