import re

import yaml

import locostd
from tests.command import command
from tests.example_study import copy_study


def test_a_draft_is_refused_until_it_is_filled_in_and_then_converts(tmp_path):
    recipe = copy_study(tmp_path)
    recipe.unlink()
    assert command("init", recipe.parent).status == 0
    draft = yaml.safe_load(recipe.read_text(encoding="utf-8"))
    assert draft["subject_sheet"]["columns"]["weight_kg"] == "weight_kg"
    assert [(entry["format"], entry["task"]) for entry in draft["trials"]] == [
        ("opensim", "TODO")
    ] * 2

    refused = command("convert", recipe, "-o", tmp_path / "out")
    assert (refused.status, len(re.findall(r"line \d+: Replace TODO", refused.err))) == (2, 4)

    text = recipe.read_text(encoding="utf-8")
    for key, value in {"dataset": "LAB", "population": "AB", "task": "level_walking"}.items():
        text = text.replace(f"{key}: TODO", f"{key}: {value}")
    recipe.write_text(text, encoding="utf-8")
    conversion = locostd.convert(recipe, tmp_path / "out", jobs=0)
    assert [trial.status for trial in conversion.trials] == ["converted"] * 6
    assert locostd.open(tmp_path / "out").subjects == ["LAB_AB01", "LAB_AB02", "LAB_AB03"]


def test_a_mass_that_nothing_gives_is_marked(tmp_path):
    folder = copy_study(tmp_path).parent
    (folder / "subjects.csv").unlink()
    assert command("init", folder, "-o", tmp_path / "draft.yaml").status == 0
    draft = yaml.safe_load((tmp_path / "draft.yaml").read_text(encoding="utf-8"))
    assert draft["subjects"] == {code: {"weight_kg": "TODO"} for code in ("S01", "S02", "S03")}


def test_an_existing_recipe_and_an_empty_folder_are_refused(tmp_path):
    recipe = copy_study(tmp_path)
    before = recipe.read_bytes()
    assert (command("init", recipe.parent).status, recipe.read_bytes()) == (2, before)
    (tmp_path / "empty").mkdir()
    assert command("init", tmp_path / "empty").status == 2
