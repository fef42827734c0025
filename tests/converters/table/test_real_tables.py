import json

import numpy as np
import polars as pl
import pytest

from locostd.cycles import tabulate
from locostd.recording import Trial
from locostd_converters.table import TableConverter
from tests.real_data import DATA, EXPECTED, needs_real_data

pytestmark = needs_real_data
CONVERTER = TableConverter()


def read(trial, options):
    (recording,) = CONVERTER.read(trial, CONVERTER.options.model_validate(options))
    return recording


def test_the_matlab_trial_agrees_with_its_raw_samples():
    entries = json.loads((EXPECTED / "lab" / "trials.json").read_text())
    (expected,) = (entry for entry in entries if entry["trial"] == "falisse_mat")
    (trial,) = CONVERTER.trials([DATA / name for name in expected["files"]])
    options = CONVERTER.draft_options(trial)
    options["columns"] = {name: line for name, line in options["columns"].items() if line} | {
        "ground_force_vy": "left grf_vertical",
        "1_ground_force_vy": "right grf_vertical",
    }
    options |= {
        "time_unit": "s",
        "units": {"angle": "deg", "moment": "Nm", "force": "N"},
        "negate": ["knee_flexion_angle", "knee_flexion_moment", "pelvis_frontal_angle"],
    }
    phase = tabulate(read(trial, options), task="level_walking", mass_kg=expected["mass_kg"]).phase
    (cycle,) = expected["left"]["approx_cycles_using_kinematic_strikes_off_the_plates"]
    knee, moment = (
        phase["knee_flexion_angle_ipsi_rad"],
        -phase["ankle_dorsiflexion_moment_ipsi_Nm_kg"],
    )
    assert phase["reference_side"].to_list() == ["left"] * 150
    assert phase["time_s"][0] == pytest.approx(cycle["start_s"], abs=0.02)
    assert phase["time_s"][-1] == pytest.approx(cycle["end_s"], abs=0.08)
    assert np.degrees(knee.max()) == pytest.approx(cycle["peak_knee_flexion_deg"], abs=1)
    assert phase["phase_ipsi"][knee.arg_max()] == pytest.approx(
        cycle["peak_knee_flexion_pct"], abs=2
    )
    assert moment.max() == pytest.approx(cycle["peak_plantarflexor_moment_Nm_kg"], abs=0.05)
    assert phase["phase_ipsi"][moment.arg_max()] == pytest.approx(
        cycle["peak_plantarflexor_pct"], abs=2
    )


@pytest.mark.parametrize("name", ["normal_gait", "crouch_gait"])
def test_a_one_cycle_opensim_file(name):
    path = DATA / "opensim" / "tutorial_cycles" / f"{name}.mot"
    options = CONVERTER.draft_options(Trial(name, (path,)))
    options["curves"] |= {"span": "cycle", "leg": "right"}
    options |= {"units": {"angle": "deg"}, "negate": ["knee_flexion_angle"]}
    phase = tabulate(read(Trial(name, (path,)), options), task="level_walking", mass_kg=None).phase
    names, *rows = (
        line.split() for line in path.read_text().split("endheader")[1].strip().splitlines()
    )
    raw = np.array(rows, dtype=float)
    knee = np.interp(phase["phase_ipsi"] / 100, raw[:, 0], -raw[:, names.index("knee_angle_r")])
    np.testing.assert_allclose(np.degrees(phase["knee_flexion_angle_ipsi_rad"]), knee, atol=0.3)


def test_a_lower_back_sensor_in_g():
    (path,) = (DATA / "mobilised" / "csv").glob("*.csv")
    options = CONVERTER.draft_options(Trial("walk", (path,))) | {"rate_hz": 100}
    answers = {
        "place": "lower_back",
        "acc_unit": "g",
        "gyr_unit": "deg/s",
        "mounting": "x:up,y:right",
    }
    options["sensors"]["sensor"] |= answers
    (table,) = read(Trial("walk", (path,)), options).tables
    rows, raw = pl.concat(table.batches()), pl.read_csv(path)
    assert (table.info.sensor, table.info.rate_hz) == ("lower_back", 100)
    np.testing.assert_allclose(rows["acc_x"], raw["acc_x"] * 9.80665)
    np.testing.assert_array_equal(rows["gyr_z"], raw["gyr_z"])


def test_published_curves_in_a_long_sheet_under_two_rows_of_names():
    (path,) = (DATA / "normative" / "schwartz2008").glob("*.xls")
    options = {
        "sheet": "Joint Rotations",
        "variable_column": "Angle",
        "value_column": "Free mean",
        "curves": {"span": "cycle", "leg": "right", "percent_column": "% Gait Cycle"},
        "columns": {"Knee Flex/Extension": "knee_flexion_angle in deg"},
    }
    phase = tabulate(read(Trial("a", (path,)), options), task="level_walking", mass_kg=None).phase
    knee = phase["knee_flexion_angle_ipsi_rad"]
    assert 55 < np.degrees(knee.max()) < 65
    assert 70 < phase["phase_ipsi"][knee.arg_max()] < 76
