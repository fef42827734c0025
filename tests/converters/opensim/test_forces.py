import numpy as np
import pytest

from examples.simulate import Gait
from locostd.errors import MissingOptionError, SourceError
from tests.converters.opensim.files import (
    DURATION_S,
    GAIT,
    assert_same,
    columns,
    convert,
    external_loads,
    read,
    renamed,
    said,
    write,
)

PARTS = [kind + axis for kind in "vp" for axis in "xyz"]


def named(right, left, tables=None):
    tables = tables or columns()
    pairs = ("ground_force_r_", right), ("ground_force_l_", left)
    return tables | {"grf": renamed(tables["grf"], *pairs)}


@pytest.mark.parametrize(
    ("right", "left"),
    [
        ("ground_force_", "1_ground_force_"),
        ("1_ground_force_", "ground_force_"),
        ("ground_force_", "l_ground_force_"),
        ("R_ground_force_", "L_ground_force_"),
        ("ground_force_2_", "ground_force_1_"),
        ("ground_force1_", "ground_force2_"),
        ("ground_force_calcn_r_", "ground_force_calcn_l_"),
        ("ground_force_right_", "ground_force_left_"),
        ("Treadmill_R_", "Treadmill_L_"),
        ("FP2_", "FP1_"),
    ],
)
def test_each_force_goes_to_its_foot_whatever_its_name(tmp_path, clean, right, left):
    write(tmp_path, named(right, left))
    assert_same(convert(tmp_path).phase, clean.phase)


def test_feet_are_told_apart_in_running(tmp_path):
    runner = Gait(1, gait="run")
    write(tmp_path, named("b_force_", "a_force_", columns(runner)))
    assert "b_force acts on the right foot" in said(read(tmp_path, task="run"))


def test_feet_are_told_apart_in_backward_walking(tmp_path):
    tables = {
        kind: {name: values if name == "time" else values[::-1] for name, values in table.items()}
        for kind, table in named("b_force_", "a_force_").items()
    }
    write(tmp_path, tables)
    assert "b_force acts on the right foot" in said(read(tmp_path, task="walk_backward"))
    with pytest.raises(MissingOptionError):
        read(tmp_path)


def test_the_motion_outranks_a_wrong_label_and_says_so(tmp_path, clean):
    write(tmp_path, named("ground_force_", "1_ground_force_"))
    loads = external_loads("walk_grf.mot", ground_force="calcn_l", **{"1_ground_force": "calcn_r"})
    (tmp_path / "loads.xml").write_text(loads)
    assert "labelled as the left foot's" in said(read(tmp_path))
    assert_same(convert(tmp_path).phase, clean.phase)


def by_plate(plates):
    """Forces by plate, from each plate's (side, number of the stance, share over the stance)."""
    grf = columns()["grf"]
    table = {"time": grf["time"]}
    for number, stances in enumerate(plates, 1):
        table |= {f"ground_force_{number}_{part}": 0 * grf["time"] for part in PARTS}
        for side, index, share in stances:
            phase = (grf["time"] - GAIT.strikes_s(side, DURATION_S)[index]) / 0.7
            on = (phase > -0.02) & (phase < 1.05)
            for part in PARTS:
                weight = on * (share(phase) if part[0] == "v" else 1)
                table[f"ground_force_{number}_{part}"] += (
                    weight * grf[f"ground_force_{side[0]}_{part}"]
                )
    return columns() | {"grf": table}


def whole(phase):
    return 1


def measured(result):
    force = result.phase["grf_vertical_ipsi_BW"].to_numpy().reshape(-1, 150)
    return force, np.isfinite(force).all(axis=1).tolist()


def test_plates_are_given_to_feet_contact_by_contact(tmp_path, clean):
    write(tmp_path, by_plate([[("right", 0, whole), ("left", 1, whole)], [("left", 0, whole)], []]))
    force, known = measured(convert(tmp_path))
    assert known == [True, True, False, True, False]
    np.testing.assert_allclose(force[:2, :90], measured(clean)[0][:2, :90], atol=0.02)


def test_a_foot_on_two_plates_gets_their_sum(tmp_path, clean):
    def heel(phase):
        return np.interp(phase, [0.3, 0.7], [1, 0])

    write(tmp_path, by_plate([[("right", 1, heel)], [("right", 1, lambda phase: 1 - heel(phase))]]))
    result = convert(tmp_path)
    force, known = measured(result)
    assert known == [False, False, True, False, False]
    np.testing.assert_allclose(force[2, :140], measured(clean)[0][2, :140], atol=0.03)
    left = result.phase.filter(result.phase["reference_side"] == "left")
    assert left["knee_flexion_moment_ipsi_Nm_kg"].is_nan().all()


def test_a_force_listed_by_plate_and_by_foot_is_not_doubled(tmp_path, clean):
    tables = by_plate([[("right", 1, whole)]])
    write(tmp_path, tables | {"grf": tables["grf"] | columns()["grf"]})
    np.testing.assert_allclose(measured(convert(tmp_path))[0], measured(clean)[0], atol=0.03)


def test_toes_on_the_next_plate_are_not_given_to_the_other_foot(tmp_path):
    def toes(phase):
        return np.interp(phase, [0.75, 0.8], [0, 1])

    plates = [[("right", 0, whole)], [("right", 1, lambda phase: 1 - toes(phase))]]
    write(tmp_path, by_plate([*plates, [("right", 1, toes)], [("left", 1, whole)]]))
    assert measured(convert(tmp_path))[1] == [True, False, False, False, False]


def test_two_feet_on_one_plate_give_no_kinetics(tmp_path):
    write(tmp_path, by_plate([[("right", 0, whole), ("left", 0, whole)], [("right", 2, whole)]]))
    assert measured(convert(tmp_path))[1] == [False, False, False, False, True]


def standing(folder, with_points):
    tables = columns()
    time_s = tables["grf"]["time"]
    grf = {"time": time_s}
    for name, force_n, z_m in (("a_force", 300, -0.1), ("b_force", 400, 0.1)):
        grf[f"{name}_vy"] = force_n + 0 * time_s
        if with_points:
            grf |= {f"{name}_px": 0 * time_s, f"{name}_pz": z_m + 0 * time_s}
    write(folder, {"ik": tables["ik"], "grf": grf})


def right_force_n(folder, **options):
    signals = read(folder, task="squat", **options).signals
    return next(s.values[0] for s in signals if (s.quantity, s.side) == ("grf_vertical", "right"))


def test_without_steps_the_feet_come_from_their_places(tmp_path):
    standing(tmp_path, with_points=True)
    assert right_force_n(tmp_path) == 400


def test_without_steps_or_places_the_feet_must_be_stated(tmp_path):
    standing(tmp_path, with_points=False)
    with pytest.raises(MissingOptionError, match="right_force=a_force"):
        right_force_n(tmp_path)
    with pytest.raises(MissingOptionError, match="a_force, b_force"):
        right_force_n(tmp_path, right_force="c_force")
    assert right_force_n(tmp_path, left_force="b_force_vy") == 300
    (tmp_path / "walk_grf.xml").write_text(external_loads("", a_force="calcn_l", b_force="calcn_r"))
    assert right_force_n(tmp_path) == 400


@pytest.mark.parametrize(
    "spoil",
    [
        lambda grf: renamed(grf, ("vy", "vz"), ("vz", "vy")),
        lambda grf: {name: -values if "_v" in name else values for name, values in grf.items()},
    ],
)
def test_forces_in_other_axes_are_refused(tmp_path, spoil):
    write(tmp_path, columns() | {"grf": spoil(columns()["grf"])})
    with pytest.raises(SourceError, match="do not point up along y"):
        read(tmp_path)


def test_forces_on_another_clock_are_refused(tmp_path):
    grf = columns()["grf"]
    write(tmp_path, columns() | {"grf": grf | {"time": grf["time"] + 10}})
    with pytest.raises(SourceError, match="not one trial on one clock"):
        read(tmp_path)


def test_pressure_in_millimetres_is_left_out(tmp_path):
    grf = {
        name: values * (1000 if "_p" in name else 1) for name, values in columns()["grf"].items()
    }
    write(tmp_path, columns() | {"grf": grf})
    assert not [signal for signal in read(tmp_path).signals if "cop" in signal.quantity]


def test_with_the_belts_speed_the_pressure_rolls_from_heel_to_toe(tmp_path):
    write(tmp_path)
    assert "estimated" in said(read(tmp_path))
    table = convert(tmp_path, task_info=f"speed_m_s:{GAIT.speed_m_s}").phase
    assert table["cop_anterior_ipsi_m"].fill_nan(None).max() == pytest.approx(0.2, abs=0.03)


def test_forces_inside_an_old_kinematics_file_are_used(tmp_path):
    tables = columns()
    write(
        tmp_path,
        {"ik": tables["ik"] | {name: values[::2] for name, values in tables["grf"].items()}},
    )
    assert all(measured(convert(tmp_path))[1])
