import json
import os
import shutil
from pathlib import PurePosixPath

import jsonschema
import numpy as np
import polars as pl
import pyarrow.parquet as pq
import pytest

import locostd
from examples.simulate import Gait, write_opensim
from locostd.conversion.names import safe_name
from locostd.conversion.numbering import number_participants
from locostd.conversion.participants import people_in
from locostd.dataset import lab_tables, parquet
from locostd.dataset.manifest import file_sha256, manifest_json_schema
from tests.command import command
from tests.example_study import EXAMPLE_STUDY, contents, copy_study, phase

S01 = EXAMPLE_STUDY / "S01"
WHO = ("--subject", "SIM_AB01", "--task", "level_walking", "--jobs", "0")
WALK = {"subject": "SIM_AB01", "task": "level_walking", "jobs": 0}


@pytest.fixture(scope="module")
def dataset(tmp_path_factory):
    out = tmp_path_factory.mktemp("convert") / "Gänge [1]"
    assert locostd.convert(S01, out, weight_kg=77.9, **WALK).ok
    return out


def test_the_manifest_says_where_everything_came_from(dataset):
    text = (dataset / "locostd.json").read_text(encoding="utf-8")
    manifest = json.loads(text)
    jsonschema.validate(manifest, manifest_json_schema())
    assert str(EXAMPLE_STUDY) not in text
    assert sorted(contents(dataset)) == [
        "dataset_phase.parquet",
        "dataset_time.parquet",
        "locostd.json",
    ]
    recording = manifest["recordings"][0]
    assert {source["name"]: source["sha256"] for source in recording["sources"]} == {
        path.name: file_sha256(path) for path in S01.glob("walk_fast_*")
    }
    assert recording["options"] == {"task": "level_walking", "weight_kg": 77.9}
    assert {"unit", "events"} <= {change["kind"] for change in recording["changes"]}


def test_a_table_says_what_it_is(dataset):
    claims = json.loads(pq.read_schema(dataset / "dataset_phase.parquet").metadata[b"locostd"])
    assert (claims["format_version"], claims["datatype"]) == (1, "phase")
    assert claims["units"]["grf_vertical_ipsi_BW"] == "BW"


def test_steps_are_unique_and_the_same_in_both_tables(dataset):
    study = locostd.open(dataset)
    starts = study.phase.group_by("subject", "task", "step").agg(pl.len(), pl.col("time_s").min())
    assert set(starts.collect()["len"]) == {150}
    in_time = study.time.filter(pl.col("step") >= 0).group_by("step").agg(pl.col("time_s").min())
    both = in_time.join(starts, on="step").collect()
    assert both.height == in_time.collect().height > 4
    assert (both["time_s"] - both["time_s_right"]).abs().max() < 0.02


def test_open_gives_cycles_as_an_array(dataset):
    study = locostd.open(dataset)
    knee = study.cycles("knee_flexion_angle_ipsi_rad", subject="SIM_AB01")
    assert knee.shape == (study.cycle_keys().height, 150)
    assert np.array_equal(knee.ravel(), phase(dataset)["knee_flexion_angle_ipsi_rad"])
    with pytest.raises(locostd.UsageError, match="Did you mean knee_flexion_angle_ipsi_rad"):
        study.cycles("knee_flexion_angle_ipsi")
    with pytest.raises(locostd.UsageError, match="no subject"):
        study.cycles("knee_flexion_angle_ipsi_rad", subject="SIM_AB02")


def test_the_same_input_gives_the_same_bytes_in_worker_processes(dataset, tmp_path):
    locostd.convert(S01, tmp_path / "out", weight_kg=77.9, **WALK | {"jobs": 2})
    assert contents(tmp_path / "out") == contents(dataset)


def test_a_long_table_becomes_a_folder_of_parts(dataset, tmp_path, monkeypatch):
    monkeypatch.setattr(parquet, "_CYCLES_PER_ROW_GROUP", 2)
    monkeypatch.setattr(lab_tables, "ROW_GROUPS_PER_FILE", 2)
    conversion = locostd.convert(S01, tmp_path / "out", weight_kg=77.9, **WALK)
    assert len(list((tmp_path / "out/dataset_phase.parquet").iterdir())) > 2
    assert conversion.report.findings == ()
    assert locostd.open(tmp_path / "out").phase.collect().equals(phase(dataset))


def test_an_existing_dataset_is_replaced_only_when_asked(dataset, tmp_path):
    out = shutil.copytree(dataset, tmp_path / "out")
    (out / "notes.txt").write_text("mine")
    before = contents(out)
    trial = sorted(S01.glob("walk_slow_*"))
    refused = command("convert", *trial, "-o", out, *WHO)
    assert (refused.status, contents(out)) == (2, before)
    assert "--overwrite" in refused.err
    assert command("convert", *trial, "-o", out, *WHO, "--overwrite").status == 0
    assert set(phase(out)["source_recording_id"]) == {"walk_slow"}
    assert (out / "notes.txt").read_text() == "mine"


def test_without_any_mass_kinetics_keep_their_units_and_say_so(tmp_path):
    result = command("convert", S01, "-o", tmp_path / "out", *WHO)
    assert result.status == 0
    assert "mass" in result.out
    assert {"grf_vertical_ipsi_N", "knee_flexion_moment_ipsi_Nm"} <= set(
        phase(tmp_path / "out").columns
    )


def test_with_some_masses_the_rest_are_asked_for(tmp_path):
    recipe = copy_study(tmp_path)
    sheet = recipe.with_name("subjects.csv")
    sheet.write_text(sheet.read_text().replace("61.8", ""))
    result = command("convert", recipe, "-o", tmp_path / "out", "--jobs", "0")
    assert result.status == 1
    assert "4 converted, 2 failed" in result.text
    assert "Add `weight_kg: KILOGRAMS` to the subject in study.yaml" in result.text
    assert not [name for name in phase(tmp_path / "out").columns if name.endswith(("_N", "_Nm"))]


@pytest.mark.parametrize(
    ("arguments", "status", "advice"),
    [
        ([], 2, "Add --subject"),
        (["--subject", "sim_ab1"], 2, "Did you mean SIM_AB01"),
        (["--subject", "SIM_AB01"], 1, "Add --task level_walking"),
        (["--dataset", "SIM", "--task", "run"], 1, "Add --subject"),
        ([*WHO, "--set", "wieght_kg=70"], 2, "Did you mean weight_kg"),
        ([*WHO, "--set", "height_m=175"], 2, "centimetres"),
        ([*WHO, "--set", "weight_kg"], 2, "KEY=VALUE"),
        ([*WHO, "--set", "task_info=fast"], 2, "key:value"),
        ([*WHO, "--from", "opensin"], 2, "Did you mean opensim"),
    ],
)
def test_what_is_wrong_or_lacking_is_named_and_nothing_written(tmp_path, arguments, status, advice):
    result = command("convert", S01, "-o", tmp_path / "out", *arguments)
    assert (result.status, advice in result.text) == (status, True), result.text
    assert not (tmp_path / "out").exists()


def test_nothing_to_convert_is_wrong_usage(tmp_path):
    assert command("convert", tmp_path, "-o", tmp_path / "out", *WHO).status == 2
    assert command("convert", tmp_path / "absent", "-o", tmp_path / "out", *WHO).status == 2


def test_one_bad_trial_does_not_stop_the_rest(tmp_path):
    folder = shutil.copytree(S01, tmp_path / "S01")
    cut = folder / "walk_fast_ik.mot"
    cut.write_bytes(cut.read_bytes()[:20_011])
    with pytest.warns(UserWarning, match="1 of 2 trials failed"):
        conversion = locostd.convert(folder, tmp_path / "out", weight_kg=77.9, **WALK)
    assert [trial.status for trial in conversion.trials] == ["failed", "converted"]
    assert conversion.trials[0].errors[0].path == str(cut)
    assert (conversion.ok, conversion.report.ok) == (False, True)


def test_trials_of_one_name_get_ids_from_their_folders(tmp_path):
    for day, speed in (("day 1", "slow"), ("day 2", "fast")):
        (tmp_path / "in" / day).mkdir(parents=True)
        shutil.copy(S01 / f"walk_{speed}_ik.mot", tmp_path / "in" / day / "walk_ik.mot")
    locostd.convert(tmp_path / "in", tmp_path / "out", **WALK)
    assert set(phase(tmp_path / "out")["source_recording_id"]) == {"day_1_walk", "day_2_walk"}


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("../../etc", "etc"),
        ("C:\\x", "C_x"),
        ("..", "recording"),
        ("NUL", "NUL_"),
        ("Zoë 1", "Zoe_1"),
    ],
)
def test_a_name_cannot_steer_where_we_write(text, name):
    assert safe_name(text) == name


def test_participants_keep_their_own_number_and_an_id_once_given():
    people = [("AB", "P07"), ("AB", "1045"), ("IMP", "PFF/001"), ("IMP", "CHF/001")]
    first = number_participants("XY", people, taken={"XY_AB01"})
    assert {one.code: one.subject for one in first} == {
        "P07": "XY_AB07",
        "1045": "XY_AB02",
        "CHF/001": "XY_IMP01",
        "PFF/001": "XY_IMP02",
    }
    later = number_participants("XY", [("AB", "P02"), ("AB", "P07")], earlier=first)
    assert set(first) < set(later)
    assert len({one.subject for one in later}) == 5


def test_a_missing_mass_is_said_with_its_option(tmp_path):
    write_opensim(tmp_path / "trial", "walk", Gait(1), duration_s=3)
    flags = ("--subject", "SIM_AB01", "--task", "level_walking", "--jobs", "0")
    result = command("convert", tmp_path / "trial", "-o", tmp_path / "out", *flags)
    assert "kinetics stay in N and Nm" in result.text
    assert "give weight_kg" in result.text


def test_the_configuration_can_be_chosen_or_passed_over(tmp_path, monkeypatch):
    write_opensim(tmp_path / "trial", "walk", Gait(1), duration_s=3)
    (tmp_path / "locostd.toml").write_text("no_such_key = 1")
    (tmp_path / "other.toml").write_text("")
    monkeypatch.chdir(tmp_path)
    flags = ("--subject", "SIM_AB01", "--task", "level_walking", "--jobs", "0", "--overwrite")
    choices = [(), ("--no-config",), ("--config", "other.toml")]
    statuses = [command("convert", "trial", "-o", "out", *flags, *c).status for c in choices]
    assert statuses == [2, 0, 0]


def test_a_lone_trial_that_fails_replaces_an_earlier_report(tmp_path):
    (tmp_path / "walk.c3d").write_bytes(b"")
    page = tmp_path / "report.html"
    flags = ("--subject", "SIM_AB01", "--jobs", "0", "--report", page)
    assert command("convert", tmp_path / "walk.c3d", "-o", tmp_path / "out", *flags).status == 1
    assert "The file is empty" in page.read_text(encoding="utf-8")


def test_a_folder_of_several_people_is_pointed_to_init(tmp_path):
    out = tmp_path / "out"
    with pytest.raises(locostd.UsageError, match=r"3 people \(S01, S02 and S03\).*locostd init"):
        locostd.convert(EXAMPLE_STUDY, out, task="level_walking")
    with pytest.raises(locostd.SourceError, match="locostd init"):
        locostd.convert(EXAMPLE_STUDY, out, dataset="SIM", task="level_walking", jobs=0)
    with pytest.warns(UserWarning, match="written as SIM_AB01.*locostd init"):
        locostd.convert(EXAMPLE_STUDY, out, **WALK)


@pytest.mark.parametrize(
    ("paths", "people"),
    [
        (["P10/a.c3d", "P2/a.c3d", "p2/b.c3d"], ["p2", "P10"]),
        (["sub-01_walk.c3d", "sub-02_walk.c3d"], ["sub-01", "sub-02"]),
        (["dj1_ik.mot", "dj2_ik.mot", "stair1/ik.mot", "day2/a.c3d"], []),
    ],
)
def test_one_persons_numbered_trials_are_not_taken_for_people(paths, people):
    assert people_in(map(PurePosixPath, paths)) == people


def test_a_link_to_nothing_fails_its_trial_and_is_not_passed_over(tmp_path):
    shutil.copytree(S01, tmp_path / "in")
    try:
        (tmp_path / "in/lost.c3d").symlink_to(tmp_path / "unplugged/lost.c3d")
    except OSError:
        pytest.skip("this account may not make links")
    with pytest.warns(UserWarning, match="lost.c3d: The file cannot be read"):
        assert not locostd.convert(tmp_path / "in", tmp_path / "out", **WALK).ok


def test_file_names_in_an_old_code_page_convert(tmp_path):
    try:
        name = os.fsdecode("Gänge".encode("cp1252"))
        (tmp_path / "in" / name).mkdir(parents=True)
    except (OSError, UnicodeError):
        pytest.skip("this file system has only Unicode names")
    for path in S01.glob("walk_fast_*"):
        shutil.copy(path, tmp_path / "in" / name / path.name.replace("walk_fast", name))
    shutil.copy(S01 / "walk_fast_ik.mot", tmp_path / "in" / name / f"{name}_ik_filtered.mot")
    (tmp_path / "in" / f"{name}.c3d").write_text("damaged")
    with pytest.warns(UserWarning, match="1 of 2 trials failed"):
        assert locostd.convert(tmp_path / "in", tmp_path / "out", **WALK).report.ok
    (recording,) = locostd.open(tmp_path / "out").manifest["recordings"]
    assert recording["cycles"] and len(recording["sources"]) == 4


@pytest.mark.parametrize(("name", "status"), [("S02", 1), ("System Volume Information", 0)])
def test_a_folder_that_cannot_be_listed_is_not_passed_over(tmp_path, monkeypatch, name, status):
    recipe = copy_study(tmp_path)
    (recipe.parent / name).mkdir(exist_ok=True)
    scandir = os.scandir

    def guarded(path):
        if str(path).endswith(name):
            raise PermissionError(13, "Permission denied", str(path))
        return scandir(path)

    monkeypatch.setattr(os, "scandir", guarded)
    result = command("convert", recipe, "-o", tmp_path / "out", "--jobs", "0")
    assert result.status == status
    assert ("S02: This folder cannot be listed" in result.text) == bool(status)
