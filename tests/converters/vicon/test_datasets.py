"""From the lab's files to a dataset."""

import json

import numpy as np
import polars as pl
import pytest

import locostd
from locostd.cycles import tabulate
from locostd.errors import NothingToConvertError
from tests.converters.c3d import writer
from tests.converters.c3d.trial import write_walk
from tests.converters.vicon.reading import notes, read
from tests.converters.vicon.walk import simulate_walk
from tests.converters.vicon_csv.export import write_export
from tests.real_data import DATA, EXPECTED, needs_real_data

KNEE = "knee_flexion_angle_ipsi_rad"
ANKLE_MOMENT = "ankle_dorsiflexion_moment_ipsi_Nm_kg"
OVERGROUND = ["HC002D06", "HC030A05", "HC036A10", "HC038A11", "HC038A27"]


def tables_of(path, task="level_walking"):
    recording = read(path, task=task)
    return tabulate(recording, task=task, mass_kg=recording.subject_metadata.get("weight_kg"))


def cycles_of(tables, side):
    return tables.phase.filter(pl.col("reference_side") == side).partition_by("step")


def expected_trial(name):
    trials = json.loads((EXPECTED / "lab" / "trials.json").read_text())
    return next(trial for trial in trials if trial["trial"] == name)


def test_no_name_or_free_text_reaches_the_dataset(tmp_path, monkeypatch):
    name, walk = "Zelda Quux", simulate_walk()
    monkeypatch.setattr(writer, "DESCRIPTION", b"Quux, hemiplegia")
    points = [(f"{name}:{label}", xyz) for label, xyz in walk.points]
    points += [(f"{name}:LKneeAngles", points[0][1]), ("QuuxAngles", points[0][1])]
    parameters = {
        "SUBJECTS:NAMES": [name],
        "SUBJECTS:NOTES": "hemiplegia",
        "EVENT:SUBJECTS": [name] * len(walk.events),
        "ANALOG:UNITS": ["Quux"] * 18,
        "MANUFACTURER:COMPANY": name,
    }
    source = tmp_path / "source"
    source.mkdir()
    write_walk(source / "a.c3d", walk, points=points, parameters=parameters)
    write_export(source / "b.csv", simulate_walk(seed=1), subject=name)
    # What is said of a trial that fails is kept too.
    failing = parameters | {"POINT:MOMENT_UNITS": name}
    write_walk(source / "c.c3d", walk, points=points, parameters=failing)
    out = tmp_path / "out"
    with pytest.warns(UserWarning) as warned:
        locostd.convert(source, out, subject="SIM_AB01", task="level_walking", weight_kg=70, jobs=0)

    texts = [str(warning.message) for warning in warned]
    for path in filter(lambda path: path.is_file(), out.rglob("*")):
        texts += [path.name, path.read_bytes().decode("latin-1")]
        if path.suffix == ".parquet":  # compression would hide a name from the search above
            texts.append(pl.read_parquet(path).select(pl.col(pl.String)).unique().write_csv())
    assert pl.read_parquet(out / "dataset_phase.parquet")["source_recording_id"].n_unique() == 2
    for word in ("zelda", "quux", "hemiplegia"):
        assert word not in " ".join(texts).lower()


def test_kinetics_are_nan_off_the_plates_and_in_a_shared_stance(tmp_path):
    walk = simulate_walk(4.0, on_plates=(("R", 0), ("L", 0), ("L", 0), ("L", 1)))
    tables = tables_of(write_walk(tmp_path / "walk.c3d", walk))
    for side, measured in (("right", [True, False, False]), ("left", [False, True])):
        for column in (ANKLE_MOMENT, "grf_vertical_ipsi_BW", "knee_flexion_power_ipsi_W_kg"):
            cycles = cycles_of(tables, side)
            assert [cycle[column][1:-1].is_finite().any() for cycle in cycles] == measured


@needs_real_data
@pytest.mark.parametrize("side", ["left", "right"])
@pytest.mark.parametrize("name", [*OVERGROUND, "treadmill_events"])
def test_real_trials_agree_with_values_from_their_raw_samples(name, side):
    trial = expected_trial(name)
    cycles = cycles_of(tables_of(DATA / trial["files"][0]), side)
    for true in trial[side]["cycles"]:
        (cycle,) = (c for c in cycles if abs(c["time_s"][0] - true["start_s"]) < 0.02)
        assert cycle["time_s"][-1] == pytest.approx(true["end_s"], abs=0.02)
        knee_deg, moment = np.degrees(cycle[KNEE].to_numpy()), cycle[ANKLE_MOMENT].to_numpy()
        assert knee_deg.max() == pytest.approx(true["peak_knee_flexion_deg"], abs=1)
        assert knee_deg.argmax() / 1.49 == pytest.approx(true["peak_knee_flexion_pct"], abs=2)
        if name not in OVERGROUND:
            assert not (moment < -2).any()  # the file's crossed belts reach -3
        elif (peak := true["peak_plantarflexor_moment_Nm_kg"]) is None:
            assert np.isnan(moment).all()
        else:
            assert np.isnan(moment).sum() < 5  # the files lack a frame or two at some contacts
            assert -np.nanmin(moment) == pytest.approx(peak, abs=0.05)
            assert np.nanargmin(moment) / 1.49 == pytest.approx(
                true["peak_plantarflexor_pct"], abs=2
            )


@needs_real_data
def test_the_treadmill_trial_without_events_gives_its_twins_strikes():
    tables = tables_of(DATA / "c3d/gaitalytics_treadmill/treadmill_no_events.c3d")
    errors_s = []
    for side in ("left", "right"):
        found_s = np.unique([cycle["time_s"][[0, -1]] for cycle in cycles_of(tables, side)])
        labelled_s = expected_trial("treadmill_events")[side]["heel_strikes_s"]
        errors_s += [np.abs(found_s - time_s).min() for time_s in labelled_s]
    assert len(errors_s) == 22
    assert max(errors_s) <= 0.07
    assert np.mean(np.array(errors_s) <= 0.03) >= 0.9


@needs_real_data
@pytest.mark.parametrize("name", OVERGROUND)
def test_no_clean_real_stance_is_flagged(name):
    assert "plate" not in notes(read(DATA / f"c3d/biomechzoo_pig/{name}.c3d"))


@needs_real_data
def test_the_real_twins_give_the_same_curves():
    c3d = tables_of(DATA / "c3d/pycgm_stairs/Movement_trial.c3d", "stair_descent")
    csv = tables_of(DATA / "text/vicon_nexus_model_outputs/Movement_trial.csv", "stair_descent")
    # The export lacks two of the plates' contacts, whose strikes then come from the kinematics.
    np.testing.assert_allclose(c3d.phase["time_s"], csv.phase["time_s"], atol=0.01)
    np.testing.assert_allclose(c3d.phase[KNEE], csv.phase[KNEE], atol=np.radians(4))
    ours, theirs = (tables.time.select(pl.col(pl.Float64)) for tables in (c3d, csv))
    assert {name for name in ours.columns if not name.startswith("cop")} == set(theirs.columns)
    for name in theirs.columns:
        a, b = ours[name].to_numpy(), theirs[name].to_numpy()
        if not any(word in name for word in ("grf", "moment", "power")):
            np.testing.assert_allclose(a, b, atol=1e-3, err_msg=name)
            continue
        both = np.isfinite(a + b)
        assert both.sum() > 80
        # The model's force is one unfiltered sample of a noisy plate in each frame.
        error = np.abs(a - b)[both]
        assert error.mean() < 0.02 if "grf" in name else error.max() < 1e-4, name


@needs_real_data
@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("biomechzoo_pig/HC002D02", "static"),
        ("kistler_horst/S01_0002_Gait", "OpenSim"),
        ("motion_analysis/Gait", "OpenSim"),
        ("opensim_nexus/walking2", "OpenSim"),
        ("optitrack/walkingOptiTrack", "OpenSim"),
    ],
)
def test_real_static_and_marker_only_trials_are_explained(name, words):
    with pytest.raises(NothingToConvertError, match=words):
        read(DATA / f"c3d/{name}.c3d")


@needs_real_data
def test_a_foot_that_touches_the_other_belt_leaves_no_spike_in_its_pressure():
    phase = tables_of(DATA / "c3d/gaitalytics_treadmill/treadmill_events.c3d").phase
    assert 0.2 < np.nanmax(phase["cop_anterior_ipsi_m"].to_numpy()) < 0.35
