import pytest

from examples.simulate import Gait, write_storage
from locostd.errors import NothingToConvertError, SourceError
from tests.converters.opensim.files import (
    CONVERTER,
    columns,
    external_loads,
    model,
    read,
    said,
    trials,
    write,
)

TABLES = {
    kind: {name: values[:3] for name, values in table.items()} for kind, table in columns().items()
}

# Each trial's files, as kind:path.
LAYOUTS = {
    "flat": [
        "ik:walk1_ik.mot id:walk1_id.sto grf:walk1_grf.mot",
        "ik:walk2_ik.mot grf:walk2_grf.mot",
        "ik:walk10_ik.mot id:walk10_id.sto",
    ],
    "folders by kind": [
        f"ik:{s}/IK/{t}.mot id:{s}/ResultsID/{t}.sto grf:{s}/ExpData/GRFs/{t}.mot"
        for s in ("S01", "S02")
        for t in ("a", "b")
    ],
    "folders by trial": [f"ik:{t}/ik.mot id:{t}/inverse_dynamics.sto grf:{t}/x.mot" for t in "ab"],
    "kinds above trials": [f"ik:1_IK/{t}/out.mot grf:GRF/{t}/forces.mot" for t in ("T1", "T2")],
    "prefixes and zeros": [f"ik:IK_gait_{n}.mot grf:GRF_Gait0{n}.mot" for n in (1, 2)],
    "longer names": [f"ik:{t}_ik.mot grf:{t}_forces_filt6Hz.mot" for t in ("slow1", "fast1")],
    "subject in one name only": [f"ik:S1_walk{n}_ik.mot grf:walk{n}_grf.mot" for n in (1, 2)],
    "a static trial beside": ["ik:static_ik.mot", "ik:walking_ik.mot grf:walk_grf.mot"],
    "another trial's forces": ["ik:walk1_ik.mot", "grf:walk2_grf.mot"],
    "another task's forces": ["ik:walk_ik.mot", "grf:run_grf.mot"],
    "another subject's forces": ["ik:S01/walk_ik.mot", "grf:S02/walk_grf.mot"],
    "forces that fit two": ["ik:walk1.mot", "ik:walk2.mot", "grf:grf.mot"],
    "one of each, anywhere": ["ik:here/a.mot id:there/b.sto grf:elsewhere/c.mot"],
    "numbers for names": ["ik:file2.mot id:file3.sto grf:file1.mot"],
    "AddBiomechanics": [
        f"ik:IK/run{n}_ik.mot id:ID/run{n}_id.sto grf:ID/run{n}_grf.mot grf:ID/run{n}_grf_raw.mot"
        for n in (200, 300)
    ],
}


@pytest.mark.parametrize("layout", LAYOUTS.values(), ids=LAYOUTS)
def test_files_are_grouped_into_their_trials(tmp_path, layout):
    expected = set()
    for trial in layout:
        files = (entry.split(":") for entry in trial.split())
        expected.add(
            frozenset(write_storage(tmp_path / path, TABLES[kind]) for kind, path in files)
        )
    assert {frozenset(trial.files) for trial in trials(tmp_path)} == expected


def test_the_order_of_the_files_does_not_matter(tmp_path):
    files = write(tmp_path, TABLES, "subject01_walk1")
    (trial,) = CONVERTER.trials(files[::-1])
    assert (trial.name, list(trial.files)) == ("subject01_walk1", files)


@pytest.mark.parametrize(
    ("name", "title"),
    [("walk_Kinematics_u.sto", "x"), ("walk.sto", "Speeds"), ("walk.sto", "controls")],
)
def test_other_results_under_the_coordinates_names_are_not_angles(tmp_path, name, title):
    path = write_storage(tmp_path / name, TABLES["ik"])
    path.write_text(title + "\n" + path.read_text().partition("\n")[2])
    with pytest.raises(NothingToConvertError):
        read(tmp_path)
    files = write(tmp_path, TABLES)
    assert [list(trial.files) for trial in trials(tmp_path)] == [files]


def test_of_two_solutions_of_one_walk_the_longer_is_used_openly(tmp_path):
    write(tmp_path)
    short = {name: values[50:200] for name, values in columns()["ik"].items()}
    write_storage(tmp_path / "walk_Kinematics_q.sto", short)
    assert "from walk_ik.mot, the longest" in said(read(tmp_path))


def test_two_walks_do_not_share_one_force_file(tmp_path):
    write_storage(tmp_path / "grf.mot", columns()["grf"])
    write_storage(tmp_path / "barefoot.mot", columns()["ik"])
    write_storage(tmp_path / "shod.mot", columns(Gait(2, speed_m_s=0.9))["ik"])
    with pytest.raises(SourceError, match="another motion than"):
        read(tmp_path)


def test_forces_alone_ask_for_their_kinematics(tmp_path):
    write(tmp_path, {"grf": columns()["grf"]})
    with pytest.raises(SourceError, match="No kinematics"):
        read(tmp_path)


def test_each_trial_gets_its_own_companions_only(tmp_path):
    for subject in ("S01", "S02"):
        write(tmp_path / "IK", {"ik": TABLES["ik"]}, subject)
        write(tmp_path / "GRF", {"grf": TABLES["grf"]}, subject)
    (tmp_path / "Models").mkdir()
    (tmp_path / "Models" / "S01_scaled.osim").write_text(model())
    (tmp_path / "GRF" / "loads.xml").write_text(external_loads("C:\\lab\\S02_grf.mot"))
    first, second = ([path.name for path in trial.files[2:]] for trial in trials(tmp_path))
    assert (first, second) == (["S01_scaled.osim"], ["loads.xml"])
