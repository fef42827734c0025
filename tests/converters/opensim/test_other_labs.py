"""Files that leave OpenSim's usual form, as old versions and labs' own scripts write them."""

import numpy as np
import polars as pl
import pytest
from scipy.io import savemat
from scipy.spatial.transform import Rotation

import locostd
from locostd.errors import SourceError
from tests.command import command
from tests.converters.opensim.files import (
    GAIT,
    PELVIS,
    assert_same,
    columns,
    convert,
    read,
    renamed,
    said,
    write,
)


def test_both_feet_under_the_same_names(tmp_path, clean):
    *_, grf = write(tmp_path)
    head, rest = grf.read_text().split("endheader\n")
    names, body = rest.split("\n", 1)
    names = [name if name == "time" else f"ground_force_{name[-2:]}" for name in names.split()]
    assert names.count("ground_force_vy") == 2
    grf.write_text(head + "endheader\n" + "\t".join(names) + "\n" + body)
    assert_same(convert(tmp_path).phase, clean.phase)


def test_moments_that_the_lab_divided_by_mass(tmp_path, clean):
    tables = columns()
    tables["id"] = {k: v if k == "time" else v / GAIT.mass_kg for k, v in tables["id"].items()}
    write(tmp_path, tables)
    assert "its unit is not the one stated" in said(convert(tmp_path))
    assert_same(convert(tmp_path, moment_unit="Nm_kg").phase, clean.phase)


def test_moments_under_the_coordinates_names_are_not_taken_for_angles(tmp_path):
    tables = columns()
    write(tmp_path, {"ik": tables["ik"], "id": renamed(tables["id"], ("_moment", ""))})
    assert "walk_id.sto was not read" in said(read(tmp_path))


def test_milliseconds_are_not_taken_for_seconds(tmp_path):
    ik = columns()["ik"]
    write(tmp_path, {"ik": ik | {"time": ik["time"] * 1000}})
    with pytest.raises(SourceError, match="not in seconds"):
        read(tmp_path)


@pytest.mark.parametrize("axis", ["x", "z"])
def test_a_model_that_is_not_upright_gives_joint_angles_only(tmp_path, clean, axis):
    tables = columns()
    ik = tables["ik"]
    pelvis = Rotation.from_euler("ZXY", np.column_stack([ik[n] for n in PELVIS]), degrees=True)
    lying = Rotation.from_euler(axis, 90, degrees=True) * pelvis
    ik |= zip(PELVIS, lying.as_euler("ZXY", degrees=True).T, strict=True)
    write(tmp_path, {"ik": ik})
    time = convert(tmp_path).time
    assert not [name for name in time.columns if name.startswith(("pelvis", "trunk", "thigh"))]
    knee = "knee_flexion_angle_ipsi_rad"
    np.testing.assert_allclose(time[knee], clean.time[knee])
    write(tmp_path, tables)
    with pytest.raises(SourceError, match="not upright"):
        read(tmp_path)


def test_pressure_that_a_filter_dragged_to_the_origin_is_left_out(tmp_path):
    tables = columns()
    grf = tables["grf"]
    for name in [name for name in grf if name.endswith("px")]:
        far = np.where(grf[name[:-2] + "vy"] > 20, grf[name] + 3, 0)
        grf[name] = np.convolve(far, np.full(31, 1 / 31), "same")
    write(tmp_path, tables)
    assert "further than a foot" in said(read(tmp_path, task_info="speed_m_s:1.2"))


def save_as_matlab(path, table):
    names = np.array(list(table), dtype=object)[None]
    data = {"data": np.column_stack(list(table.values())), "colheaders": names}
    savemat(path.with_suffix(".mat"), {"imported": data})


def save_as_csv(path, table):
    pl.DataFrame(table).write_csv(path.with_suffix(".csv"))


@pytest.mark.parametrize("save", [save_as_matlab, save_as_csv])
def test_init_needs_no_mapping_for_tables_with_opensims_names(tmp_path, clean, save):
    for kind, table in columns().items():
        (tmp_path / "S01" / kind).mkdir(parents=True)
        save(tmp_path / "S01" / kind / "walk", table)
    assert command("init", tmp_path).status == 0
    recipe = tmp_path / "study.yaml"
    text = recipe.read_text(encoding="utf-8")
    known = {"dataset": "LAB", "population": "AB", "task": "level_walking"}
    for key, value in (known | {"weight_kg": GAIT.mass_kg}).items():
        text = text.replace(f"{key}: TODO", f"{key}: {value}")
    recipe.write_text(text, encoding="utf-8")
    locostd.convert(recipe, tmp_path / "out", jobs=0)
    phase = locostd.open(tmp_path / "out").phase.select(clean.phase.columns).collect()
    assert_same(phase, clean.phase, within=1e-3)


def test_convert_needs_no_mapping_for_them_either(tmp_path):
    for kind, table in columns().items():
        save_as_matlab(tmp_path / f"{kind}_walk", table)
    options = {"subject": "LAB_AB01", "task": "level_walking", "jobs": 0}
    (trial,) = locostd.convert(tmp_path, tmp_path / "out", **options).trials
    assert (trial.format, trial.status) == ("opensim", "converted")
