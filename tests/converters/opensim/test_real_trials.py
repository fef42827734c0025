import json

import numpy as np
import polars as pl
import pytest

import locostd
from locostd.cycles import tabulate
from locostd.errors import SourceError
from tests.converters.opensim.files import CONVERTER, read, said
from tests.real_data import DATA, EXPECTED, needs_real_data

pytestmark = needs_real_data
FOLDER = DATA / "opensim"
MASSES_KG = {"gait2354_treadmill": 72.6, "rajagopal_overground": 85.27}


def expected_trials():
    path = EXPECTED / "lab" / "trials.json"
    listed = json.loads(path.read_text()) if path.exists() else []
    return [trial for trial in listed if "opensim/" in trial["files"][0]]


@pytest.mark.parametrize("expected", expected_trials(), ids=lambda trial: trial["trial"])
def test_agrees_with_the_expected_cycles(expected):
    task = "run" if "running" in expected["activity"] else "level_walking"
    (trial,) = CONVERTER.trials([DATA / name for name in expected["files"]])
    (recording,) = CONVERTER.read(trial, CONVERTER.options(task=task))
    result = tabulate(recording, task=task, mass_kg=expected["mass_kg"])
    assert result.time["time_s"][[0, -1]].to_list() == pytest.approx(
        expected["time_range_s"], abs=1e-3
    )

    for side in ("right", "left"):
        leg = expected[side]
        exact_s = 0.08 if "APPROXIMATE" in expected["event_method"] else 0.02
        approximate = leg.get("approx_cycles_using_kinematic_strikes_off_the_plates", [])
        for cycle, within_s in [(c, exact_s) for c in leg["cycles"]] + [
            (c, 0.08) for c in approximate
        ]:
            (rows,) = (
                rows
                for rows in result.phase.filter(pl.col("reference_side") == side).partition_by(
                    "step"
                )
                if abs(rows["time_s"][0] - cycle["start_s"]) <= within_s
            )
            assert rows["time_s"][-1] == pytest.approx(cycle["end_s"], abs=within_s)
            knee = np.degrees(rows["knee_flexion_angle_ipsi_rad"].to_numpy())
            assert knee.max() == pytest.approx(cycle["peak_knee_flexion_deg"], abs=1)
            assert knee.argmax() / 1.49 == pytest.approx(cycle["peak_knee_flexion_pct"], abs=2)
            if peak := cycle["peak_plantarflexor_moment_Nm_kg"]:
                ankle = rows["ankle_dorsiflexion_moment_ipsi_Nm_kg"].to_numpy()
                assert -np.nanmin(ankle) == pytest.approx(peak, abs=0.05)
                assert np.nanargmin(ankle) / 1.49 == pytest.approx(
                    cycle["peak_plantarflexor_pct"], abs=2
                )
        if result.phase is None:
            assert not leg["cycles"]
            assert "No complete cycle" in said(result)


@pytest.mark.parametrize("name", MASSES_KG)
def test_walking_has_the_standards_signs_on_both_legs(name):
    phase = tabulate(read(FOLDER / name), task="level_walking", mass_kg=MASSES_KG[name]).phase
    assert phase["reference_side"].n_unique() == 2

    def at(column, percent):
        return phase[column].to_numpy().reshape(-1, 150)[:, round(percent * 1.49)]

    assert (at("grf_anterior_ipsi_BW", 52) > 0.1).all()
    assert (at("grf_lateral_ipsi_BW", 45) < -0.02).all()
    assert np.nanmax(at("hip_adduction_moment_ipsi_Nm_kg", 20)) < -0.3
    assert np.nanmax(at("knee_flexion_moment_ipsi_Nm_kg", 17)) < -0.2
    assert (at("pelvis_frontal_angle_rad", 18) > at("pelvis_frontal_angle_rad", 68)).all()


@pytest.mark.parametrize(
    "name",
    [*MASSES_KG, "bmc_running", "subject02_running", "opencap_overground", "opencap_treadmill_csv"],
)
def test_every_folder_converts_to_a_valid_dataset(tmp_path, name):
    task = "run" if "running" in name else "level_walking"
    mass_kg = MASSES_KG.get(name, 68.0)
    locostd.convert(
        FOLDER / name, tmp_path / "out", subject="OSIM_AB01", task=task, weight_kg=mass_kg
    )
    assert locostd.validate(tmp_path / "out").ok
    assert (tmp_path / "out" / "dataset_phase.parquet").exists() == (name != "opencap_overground")


@pytest.mark.parametrize("name", ["normal_gait.mot", "crouch_gait.mot"])
def test_the_tutorial_cycles_are_sent_to_the_table_format(name):
    (trial,) = CONVERTER.trials([FOLDER / "tutorial_cycles" / name])
    with pytest.raises(SourceError, match="`table`"):
        list(CONVERTER.read(trial, CONVERTER.options()))
