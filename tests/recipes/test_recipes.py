import json
import shutil

import jsonschema
import openpyxl
import pytest
import yaml

import locostd
from locostd.recipes.loading import read_recipe
from locostd.recipes.model import recipe_json_schema
from locostd.recipes.patterns import compile_pattern
from locostd.recipes.people import read_people
from locostd.recipes.planning import plan_recipe
from tests.command import command
from tests.example_study import EXAMPLE_STUDY, contents, copy_study, phase


@pytest.fixture
def recipe(tmp_path):
    return copy_study(tmp_path)


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new), encoding="utf-8")


def append(path, text):
    path.write_text(path.read_text(encoding="utf-8") + text, encoding="utf-8")


def statuses(recipe, out):
    return {t.name: t.status for t in locostd.convert(recipe, out, jobs=0).trials}


def test_the_example_fits_the_published_schema():
    example = yaml.safe_load((EXAMPLE_STUDY / "study.yaml").read_text())
    jsonschema.validate(example, recipe_json_schema())
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(example | {"trails": []}, recipe_json_schema())


def test_paths_and_the_sheet_give_subject_task_and_metadata(recipe, tmp_path):
    assert locostd.convert(recipe, tmp_path / "out", jobs=0).report.findings == ()
    rows = phase(tmp_path / "out").filter(subject="SIM_AB02", task_id="fast")
    assert rows.select("subject_metadata", "task", "task_info").unique().rows() == [
        (
            "age:31,sex:F,height_m:1.67,weight_kg:61.8",
            "level_walking",
            "speed_m_s:1.5,treadmill:true",
        )
    ]
    participants = locostd.open(tmp_path / "out").manifest["participants"]
    assert {"code": "S02", "population": "AB", "subject": "SIM_AB02"} in participants


def test_a_second_run_converts_only_what_changed_and_equals_a_fresh_one(recipe, tmp_path):
    out = tmp_path / "out"
    statuses(recipe, out)
    written = (out / "dataset_phase.parquet").stat().st_mtime_ns
    assert set(statuses(recipe, out).values()) == {"unchanged"}
    assert (out / "dataset_phase.parquet").stat().st_mtime_ns == written

    edit(recipe.with_name("subjects.csv"), "61.8", "62.8")
    append(recipe.parent / "S03/walk_fast_grf.mot", "\n")
    for path in recipe.parent.glob("S01/walk_fast_*"):
        path.unlink()
    assert statuses(recipe, out) == {
        "S01/walk_slow": "unchanged",
        "S02/walk_fast": "converted",
        "S02/walk_slow": "converted",
        "S03/walk_fast": "converted",
        "S03/walk_slow": "unchanged",
    }
    statuses(recipe, tmp_path / "fresh")
    assert contents(out) == contents(tmp_path / "fresh")


def test_a_damaged_table_is_made_again_from_the_sources(recipe, tmp_path):
    statuses(recipe, tmp_path / "out")
    before = contents(tmp_path / "out")
    (tmp_path / "out/dataset_time.parquet").write_bytes(b"PAR1")
    assert set(statuses(recipe, tmp_path / "out").values()) == {"converted"}
    assert contents(tmp_path / "out") == before


def test_another_recipe_does_not_replace_the_dataset(recipe, tmp_path):
    statuses(recipe, tmp_path / "out")
    edit(recipe, "dataset: SIM", "dataset: TWO")
    with pytest.raises(locostd.UsageError, match="--overwrite"):
        statuses(recipe, tmp_path / "out")


def test_a_dataset_inside_the_study_folder_is_no_source(recipe):
    edit(recipe, "walk_{task}_*", "**/walk_{task}_*")
    statuses(recipe, recipe.parent / "dataset")
    assert set(statuses(recipe, recipe.parent / "dataset").values()) == {"unchanged"}


def test_later_settings_override_earlier_ones(recipe):
    append(
        recipe,
        """
defaults: {lowpass_hz: 8, weight_kg: 50, task_info: "footwear:barefoot"}
subjects:
  S01: {id: SIM_PD11, weight_kg: 80, impairment: early}
overrides:
  - {files: "S01/walk_slow_*", task_info: {speed_m_s: 0.9}, options: {lowpass_hz: 6}}
  - {files: S03, skip: true}
""",
    )
    plan = plan_recipe(recipe, {})
    jobs = {job.label: job for job in plan.jobs}
    assert [job.label for job in plan.skipped] == ["S03/walk_fast", "S03/walk_slow"]
    slow = jobs["S01/walk_slow"].options_for("S01")
    assert (slow.lowpass_hz, slow.weight_kg, slow.height_m) == (6, 80, 1.74)
    assert slow.task_info == "footwear:barefoot,speed_m_s:0.9,treadmill:true"
    assert jobs["S01/walk_slow"].person("S01").subject == "SIM_PD11"
    assert jobs["S02/walk_slow"].options_for("S02").lowpass_hz == 8


def test_a_workbook_in_the_labs_own_units_and_words(recipe):
    book = openpyxl.Workbook()
    rows = [["Gait study"], [], ["Code", "Mass (lb)", "Größe", "Sex", "Group"]]
    rows += [[f"s0{n}", 150, 170 + n, "female", "control"] for n in (1, 2, 3)]
    for row in rows:
        book.active.append(row)
    book.save(recipe.with_name("people.xlsx"))
    content = yaml.safe_load(recipe.read_text())
    content["subject_sheet"] = {
        "file": "people.xlsx",
        "subject": "code",
        "columns": {
            "weight_kg": {"column": "Mass (lb)", "unit": "lb"},
            "height_m": {"column": "Größe", "unit": "cm"},
            "sex": "Sex",
            "population": {"column": "Group", "values": {"Control": "ELD"}},
        },
    }
    recipe.write_text(json.dumps(content))
    person = plan_recipe(recipe, {}).jobs[-1].person("S03")
    assert person.population == "ELD"
    assert person.metadata == {"weight_kg": pytest.approx(68.0389), "height_m": 1.73, "sex": "F"}


@pytest.mark.parametrize(
    ("old", "new", "advice"),
    [
        ("population: AB", "populaton: AB", "Did you mean population"),
        ("population: AB", "population: ABB", "Did you mean AB"),
        ("population: AB", "lowpass_hz: 6", "put it under `defaults:`"),
        ("population: AB", "defaults: {lowpas_hz: 6}", "Did you mean lowpass_hz"),
        ("population: AB", "defaults: {lowpass_hz: fast}", "valid number"),
        ("population: AB", "subjects: {S01: {height_m: 174}}", "centimetres"),
        ("population: AB", "subjects: {S01: {weight: 70}}", "Did you mean weight_kg"),
        ("population: AB", "subjects: {S01: {id: sim_ab1}}", "Did you mean SIM_AB01"),
        ("population: AB", "overrides: [{files: S09, skip: true}]", "matches no trial"),
        ("population: AB", "population: TODO", "Replace TODO"),
        ("population: AB", "population: !!python/object/apply:os.getcwd []", "is not read"),
        ("dataset: SIM", "dataset: simulated", "capital letters"),
        ("format: opensim", "format: OpenSim3", "Did you mean opensim"),
        ("{model: rajagopal}", "{modle: rajagopal}", "Did you mean model"),
        ("{model: rajagopal}", "{model: raja}", "rajagopal"),
        ("{subject}/walk", "{subjet}/walk", "Did you mean subject"),
        ("{subject}/walk", "{subject}/run", "No file matches"),
        ("{task}_*", "{task}*", "could end anywhere"),
        ("subject: participant", "subject: participants", "Did you mean participant"),
        ("file: subjects.csv", "file: people.csv", "does not exist"),
    ],
)
def test_a_mistake_is_reported_with_its_line_and_a_suggestion(recipe, tmp_path, old, new, advice):
    edit(recipe, old, new)
    line = next(n for n, text in enumerate(recipe.read_text().splitlines(), 1) if new in text)
    result = command("convert", recipe, "-o", tmp_path / "out")
    assert result.status == 2
    assert f"study.yaml, line {line}: " in result.err
    assert advice in result.err


@pytest.mark.parametrize(
    ("old", "new", "advice"),
    [
        ("format_version: 1", "format_version: 2", "Upgrade locostd"),
        ("  fast:", "  quick:", "fast is not a standard task"),
        ("trials:", "trials:\n  - {files: S01, subject: S01, task: run}", "converted twice"),
    ],
)
def test_a_recipe_that_cannot_be_meant_is_refused(recipe, old, new, advice):
    edit(recipe, old, new)
    with pytest.raises(locostd.UsageError, match=advice):
        plan_recipe(recipe, {})


def test_a_participant_missing_from_the_sheet_is_named(recipe):
    shutil.move(recipe.parent / "S03", recipe.parent / "S3")
    with pytest.raises(locostd.UsageError, match=r"S3 has trials here.*Did you mean S03"):
        plan_recipe(recipe, {})


@pytest.mark.parametrize(
    ("pattern", "path", "fields"),
    [
        ("{subject}\\{task}\\*.c3d", "P1/Fast/a.C3D", {"subject": "P1", "task": "Fast"}),
        (
            "{subject}_{task}_*.c3d",
            "UM21_AB01_level_walking_2.c3d",
            {"subject": "UM21_AB01", "task": "level_walking"},
        ),
        ("{subject}??.c3d", "HC002D06.c3d", {"subject": "HC002D"}),
        ("{subject}/{subject}_*.c3d", "P1/P2_a.c3d", None),
        ("**/[x]*.c3d", "a/b/[x] 1.c3d", {}),
        ("*.c3d", "deeper/a.c3d", None),
        ("{subject}/raw", "P1/raw/day1/a.c3d", {"subject": "P1"}),
    ],
)
def test_patterns(tmp_path, pattern, path, fields):
    compiled = compile_pattern(pattern, tmp_path, {"task": ["level_walking"]})
    assert compiled.fields(tmp_path / path) == fields


@pytest.mark.parametrize("home", ["fast_and_slow", "fast_and_slow/recipes"])
def test_a_bare_pattern_does_not_match_the_folders_above_the_recipe(tmp_path, home):
    shutil.copytree(EXAMPLE_STUDY / "S01", tmp_path / "fast_and_slow/S01")
    (tmp_path / home).mkdir(exist_ok=True)
    files = "../S01" if "recipes" in home else "S01"
    entry = {"files": files, "subject": "P1", "task": "level_walking"}
    recipe = {"format_version": 1, "dataset": "AB", "trials": [entry]}
    path = tmp_path / home / "study.yaml"

    def planned(recipe):
        path.write_text(json.dumps(recipe))
        return {job.trial.name: job.options.get("task_id") for job in plan_recipe(path, {}).jobs}

    every = planned(recipe)
    assert len(every) == 2
    overrides = [{"files": "*fast*", "task_id": "quick"}]
    assert planned(recipe | {"overrides": overrides}) == every | {"walk_fast": "quick"}
    assert set(every) - set(planned(recipe | {"trials": [entry | {"exclude": "*fast*"}]})) == {
        "walk_fast"
    }


def test_a_sheet_may_have_commas_in_its_notes_and_a_row_of_means(tmp_path):
    (tmp_path / "people.csv").write_text('Code,Mass,Notes\nP1,70,"tired,\nbut well"\nSD,0.4,\n')
    sheet = {"file": "people.csv", "subject": "Code"}
    sheet |= {"columns": {"weight_kg": "Mass", "notes": "Notes"}}
    recipe = {"format_version": 1, "dataset": "AB", "trials": [{"files": "*"}]}
    (tmp_path / "study.yaml").write_text(json.dumps(recipe | {"subject_sheet": sheet}))
    (person,) = read_people(read_recipe(tmp_path / "study.yaml")).values()
    assert person.metadata == {"weight_kg": 70, "notes": "tired; but well"}


def test_a_subject_that_an_entry_names_need_not_be_listed(recipe):
    data = yaml.safe_load(recipe.read_text(encoding="utf-8"))
    data["trials"] = [{"files": "S01", "subject": "Guest", "task": "level_walking"}]
    recipe.write_text(json.dumps(data), encoding="utf-8")
    assert {job.participant for job in plan_recipe(recipe, {}).jobs} == {"Guest"}
