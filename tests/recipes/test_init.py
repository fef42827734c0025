import re

import numpy as np
import yaml

import locostd
from examples.simulate import write_storage
from tests.command import command
from tests.converters.c3d.trial import write_walk
from tests.converters.vicon.walk import simulate_walk
from tests.converters.vicon_csv.export import write_export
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


def drafted(folder):
    assert command("init", folder).status == 0
    return yaml.safe_load((folder / "study.yaml").read_text(encoding="utf-8"))["trials"]


def test_an_archive_gets_one_entry_for_each_kind_of_trial(tmp_path):
    walk = simulate_walk()
    names = ["P01/Walk 01.C3D", "P01/Walk 02.c3d", "P02/Walk 01.c3d"]
    names += [f"Zed/{name}.c3d" for name in ("walk1", "walk10", "walk_fast1", "walk_fast2")]
    for name in names:
        (tmp_path / name).parent.mkdir(exist_ok=True)
        write_walk(tmp_path / name, walk)
    write_export(tmp_path / "P01/Walk 02.csv", walk)
    rows = "".join(f"walk{number}.c3d,100,72.5,knee angles\n" for number in range(20))
    (tmp_path / "files.csv").write_text(f"path,rate_hz,mass_kg,holds\n{rows}")
    assert [(entry["files"], entry.get("skip")) for entry in drafted(tmp_path)] == [
        ("{subject}/Walk *.c3d", None),
        ("P01/Walk 02.csv", True),
        (["Zed/walk?.c3d", "Zed/walk??.c3d"], None),
        ("Zed/walk_fast*.c3d", None),
    ]


def test_one_normalised_opensim_cycle_is_drafted_as_a_table(tmp_path):
    percent = np.linspace(0, 1, 51)
    wave = 30 * np.sin(np.pi * percent) ** 2
    columns = {"time": percent, "pelvis_list": wave, "hip_flexion_r": wave, "knee_angle_r": -wave}
    write_storage(tmp_path / "normal.mot", columns)
    (entry,) = drafted(tmp_path)
    assert (entry["format"], entry["options"]["curves"]["span"]) == ("table", "TODO")
    assert entry["options"]["columns"]["pelvis_list"] == "pelvis_frontal_angle, negated"
    assert "# The quantities whose sign" in (tmp_path / "study.yaml").read_text(encoding="utf-8")
