import numpy as np
import polars as pl
import pytest
from pydantic import ValidationError

from locostd.cycles import tabulate
from locostd.errors import MissingOptionError, SourceError
from locostd.reading import text
from locostd_converters.table import TableConverter
from locostd_converters.table.options import TableMapping
from tests.samples.table import CLOCK, COLUMNS, GAIT, MAPPING, walk

WALK = walk()
TIME_S = WALK["Time"].to_numpy()
STRIKES = {side: GAIT.strikes_s(side, 3.0).round(2) for side in ("right", "left")}


def assert_is_the_walk(recording):
    table = tabulate(recording, task="level_walking", mass_kg=None).time
    truth = GAIT.values(TIME_S)
    np.testing.assert_allclose(table["time_s"], TIME_S, atol=1e-9)
    for motion in ("hip_flexion", "knee_flexion"):
        for side, relative in (("right", "ipsi"), ("left", "contra")):
            found = table[f"{motion}_angle_{relative}_rad"]
            np.testing.assert_allclose(found, truth[f"{motion}_angle", side], atol=1e-6)


@pytest.mark.parametrize(
    ("times", "clock"),
    [
        (TIME_S, CLOCK),
        (TIME_S * 1000, {"time": "time", "time_unit": "ms"}),
        (np.arange(1, 302), {"time": "Time", "time_unit": "frames", "rate_hz": 100}),
        (np.arange(301), {"time": "Time", "time_unit": "samples", "rate_hz": 100}),
        (TIME_S + 7, {"rate_hz": 100}),
        (
            np.datetime64("2024-03-01T23:59:59") + np.arange(301) * np.timedelta64(10, "ms"),
            {"time": "Time", "time_unit": "datetime"},
        ),
    ],
)
def test_each_source_of_time(read, times, clock):
    (recording,) = read(WALK.with_columns(Time=times), **clock, **MAPPING)
    assert_is_the_walk(recording)


@pytest.mark.parametrize(
    "line",
    [
        "right knee_flexion_angle in deg, negated",
        "-knee_flexion_angle, Right, degrees",
        "negate right knee flexion angle °",
        {"quantity": "knee_flexion_angle", "side": "right", "unit": "deg", "sign": -1},
    ],
)
def test_each_way_of_writing_a_column(read, line):
    ((signal,),) = (r.signals for r in read(WALK, **CLOCK, columns={"r_knee": line}))
    assert (signal.quantity, signal.side, signal.sign) == ("knee_flexion_angle", "right", -1)
    assert signal.unit in ("deg", "degrees", "°")


def test_a_columns_own_sign_is_not_flipped_again():
    columns = {
        "a": "left knee_flexion_angle negated",
        "b": {"quantity": "knee_flexion_angle", "side": "right", "sign": 1},
    }
    meanings = TableMapping(columns=columns, negate="knee_flexion_angle").meanings()
    assert [meaning.sign for meaning in meanings.values()] == [-1, 1]


def test_dotted_keys_reach_nested_options():
    flat = {"curves": "cycle", "curves.leg": "each", "columns.knee.1": "left knee_flexion_angle"}
    nested = {
        "curves": {"span": "cycle", "leg": "each"},
        "columns": {"knee.1": flat["columns.knee.1"]},
    }
    assert TableMapping.model_validate(flat) == TableMapping.model_validate(nested)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"columns": {"a": "right knee_flexon_angle deg"}}, "Did you mean knee_flexion_angle"),
        ({"columns": {"a": "right knee_flexion_angle in Nm"}}, "not a unit of"),
        ({"columns": {"a": "rigth knee_flexion_angle deg"}}, "the side, the quantity and the unit"),
        ({"columns": {"a": None}}, "say what the column holds"),
        ({"units": {"angles": "deg"}}, "Did you mean angle"),
        ({"negate": ["knee"]}, "not a quantity"),
        ({"curves": {"span": "stance"}}, "stance alone"),
        ({"curves": {"leg": "right"}}, "span: cycle"),
        ({"sensors": {"left_foot": {"acc": "a,b,c"}}}, "acc_unit must be"),
        ({"events": {"right_strik": [1.0]}}, "Did you mean right_strike"),
        ({"events": {"end": [1.0]}}, "needs `start`"),
    ],
)
def test_a_mistake_in_the_mapping_is_explained(options, words):
    with pytest.raises(ValidationError, match=words):
        TableMapping.model_validate(options)


@pytest.mark.parametrize(
    ("options", "missing"),
    [
        ({**CLOCK, "columns": COLUMNS}, "units.angle"),
        ({**MAPPING, "time": "Time"}, "time_unit"),
        (MAPPING, "rate_hz"),
        ({**MAPPING, **CLOCK, "events": {"right_strike": "R Hip"}}, "events.unit"),
    ],
)
def test_nothing_is_guessed(read, options, missing):
    with pytest.raises(MissingOptionError) as caught:
        read(WALK, **options)
    assert caught.value.option == missing


@pytest.mark.parametrize(
    ("frame", "options", "words"),
    [
        (WALK.rename({"R Knee": "R Kne"}), CLOCK, "Did you mean R Kne"),
        (pl.concat([WALK, WALK]), CLOCK, "line 303: The time goes back"),
        (WALK.with_columns(Time=WALK["Time"].clone().scatter(5, None)), CLOCK, "line 7.*no time"),
        (pl.concat([WALK[:5], WALK.clear(1), WALK[6:]]), {"rate_hz": 100}, "count as samples"),
        (WALK, {**CLOCK, "events": {"right_strike": [310, 1400]}}, "events' unit"),
        (pl.concat([WALK.clear(9), WALK[9:]]), {"rate_hz": 100}, "line 11.*count as samples"),
        (WALK.clear(), CLOCK, "no rows"),
    ],
)
def test_a_table_that_does_not_fit_is_explained(read, frame, options, words):
    with pytest.raises(SourceError, match=words):
        read(frame, **options, **MAPPING)


def test_offsets_and_numbers_that_stand_for_no_value(read):
    columns = {"a": {"quantity": "pelvis_sagittal_angle", "unit": "deg", "offset": 70}}
    (recording,) = read(
        pl.DataFrame({"a": [71, -999]}), rate_hz=1, columns=columns, missing_values=-999
    )
    np.testing.assert_array_equal(recording.signals[0].values, [1, np.nan])
    assert [change.kind for change in recording.changes] == ["offset"]


def test_rows_of_nan_keep_their_place_on_a_clock_from_the_rate(read):
    table = pl.concat([WALK.clear(9).fill_null(np.nan), WALK[9:]])
    (recording,) = read(table, rate_hz=100, **MAPPING)
    np.testing.assert_array_equal(recording.signals[0].values, table["R Hip"])


def test_a_long_table(read):
    long = WALK.unpivot(index="Time").select(
        "Time", "value", pl.col("variable").str.split_exact(" ", 1).struct.unnest()
    )
    options = {"variable_column": ["field_0", "field_1"], "value_column": "value"}
    (recording,) = read(long, **options, **CLOCK, **MAPPING)
    assert_is_the_walk(recording)


def test_files_with_their_own_clocks(read):
    forces = pl.DataFrame({"Fz": np.arange(3001.0)})
    parts = [{"file": "*forces*", "rate_hz": 1000, "columns": {"Fz": "left grf_vertical in N"}}]
    (recording,) = read(
        {"walk.csv": WALK, "walk_forces.csv": forces}, **CLOCK, **MAPPING, parts=parts
    )
    assert [(s.time_s.size, s.time_s[-1]) for s in recording.signals[-2:]] == [(301, 3), (3001, 3)]


def test_one_rate_for_files_of_very_different_lengths_is_refused(read):
    frames = {"a.csv": WALK.drop("L Knee"), "b.csv": pl.DataFrame({"L Knee": np.zeros(3001)})}
    with pytest.raises(SourceError, match="differ in their rate"):
        read(frames, rate_hz=100, **MAPPING)


def test_files_that_never_run_together_are_refused(read):
    late = WALK.select(pl.col("Time") + 100, "L Knee")
    with pytest.raises(SourceError, match="do not share a clock"):
        read({"a.csv": WALK.drop("L Knee"), "b.csv": late}, **CLOCK, **MAPPING)


def test_people_trials_and_conditions_in_one_table(read):
    rows = [("007", 1, "1.0"), ("007", 2, "1.0"), ("010", 1, "1"), ("010", 2, "1.5")]
    table = pl.concat(WALK.with_columns(id=pl.lit(i), n=n, speed=pl.lit(s)) for i, n, s in rows)
    options = {"participant_column": "id", "trial_column": "n", "where": {"speed": 1}}
    recordings = read(table, **options, **CLOCK, **MAPPING)
    assert [(r.participant, r.name) for r in recordings] == [
        ("007", "007_1"),
        ("007", "007_2"),
        ("010", "010_1"),
    ]
    assert_is_the_walk(recordings[-1])


def padded(times):
    return pl.Series(times).extend_constant(None, WALK.height - len(times))


def at(side):
    return np.isin(TIME_S, STRIKES[side])


def stance(side):
    return sum((start <= TIME_S) & (start + 0.6 > TIME_S) for start in STRIKES[side])


LISTED = pl.DataFrame(
    [(side.title(), "Foot Strike", t) for side in STRIKES for t in STRIKES[side]]
    + [("Left", "Turn", 1.0)],
    schema=["Context", "Name", "At"],
    orient="row",
)
BY_COLUMN = {"right_strike": "RHS", "left_strike": "LHS"}


@pytest.mark.parametrize(
    ("frames", "events"),
    [
        (WALK, {f"{side}_strike": times.tolist() for side, times in STRIKES.items()}),
        (
            WALK,
            {f"{s}_strike": ",".join(f"{t * 100 + 1:.0f}" for t in STRIKES[s]) for s in STRIKES}
            | {"unit": "frames"},
        ),
        (
            WALK.with_columns(RHS=padded(STRIKES["right"]), LHS=padded(STRIKES["left"])),
            BY_COLUMN | {"unit": "s"},
        ),
        (WALK.with_columns(RHS=at("right"), LHS=at("left").astype(float)), BY_COLUMN),
        (
            WALK.with_columns(R=stance("right"), L=stance("left")),
            {"right_contact": "R", "left_contact": "L"},
        ),
        (
            WALK.with_columns(Event=np.select([at("right"), at("left")], ["RHS", "lhs"], "")),
            BY_COLUMN | {"label": "Event"},
        ),
        (
            {"walk.csv": WALK, "walk_events.csv": LISTED},
            {"file": "{trial}_events.csv", "label": ["Context", "Name"], "time": "At", "unit": "s"}
            | {"right_strike": "Right Foot Strike", "left_strike": "Left Foot Strike"},
        ),
    ],
    ids=["list", "frames", "column of times", "flags", "contact", "labels", "file"],
)
def test_each_source_of_events(read, frames, events):
    (recording,) = read(frames, **CLOCK, **MAPPING, rate_hz=100, events=events)
    for side, times in STRIKES.items():
        found = [e.time_s for e in recording.events if (e.side, e.kind) == (side, "strike")]
        np.testing.assert_allclose(found, times)


def test_cycles_that_are_not_gait(read):
    events = {"start": [0.2, 1.2, 2.5], "end": [1.0, 2.1]}
    (recording,) = read(WALK, **CLOCK, **MAPPING, events=events)
    lab = tabulate(recording, task="sit_to_stand", mass_kg=None)
    ends = lab.phase.group_by("step").agg(a=pl.first("time_s"), b=pl.last("time_s")).drop("step")
    assert sorted(ends.rows()) == [(0.2, 1.0), (0.2, 1.0), (1.2, 2.1), (1.2, 2.1)]
    assert {cycle.reason for cycle in lab.dropped} == {"no end follows its start"}


# A device with y up and x backward, at rest but for a turn to the left.
IMU = pl.DataFrame({"t": 5 + np.arange(400) / 200}).with_columns(
    ax=0.0, ay=1.0, az=0.0, gx=0.0, gy=np.pi, gz=0.0
)
SENSOR = {"acc": "ax,ay,az", "acc_unit": "g", "gyr": ["gx", "gy", "gz"], "gyr_unit": "rad/s"}
IMU_CLOCK = {"time": "t", "time_unit": "s"}


@pytest.mark.parametrize("task", [None, "level_walking"], ids=["streamed", "whole"])
def test_a_sensor_is_scaled_and_rotated(read, monkeypatch, task):
    monkeypatch.setattr(text, "_CHUNK_BYTES", 4000)
    sensors = {"lower_back": SENSOR | {"mounting": "y:up,x:backward"}}
    (recording,) = read(IMU, **IMU_CLOCK, sensors=sensors, task=task)
    (table,) = recording.tables
    rows = pl.concat(table.batches())
    assert (table.info.frame, table.info.rate_hz) == ("lower_back_sensor", 200)
    np.testing.assert_allclose(rows["time_s"], np.arange(400) / 200, atol=1e-12)
    np.testing.assert_allclose(rows.drop("time_s").unique(), [[9.80665, 0, 0, 180, 0, 0]])
    signals = {signal.quantity: signal.values[0] for signal in recording.signals}
    assert signals.get("lower_back_is_acceleration") == (9.80665 if task else None)


def test_a_streamed_sensor_counts_its_rows_and_checks_its_seams(read, monkeypatch):
    monkeypatch.setattr(text, "_CHUNK_BYTES", 1)
    (recording,) = read(IMU[:5], rate_hz=10, sensors={"left_foot": SENSOR})
    assert pl.concat(recording.tables[0].batches())["time_s"].to_list() == [0, 0.1, 0.2, 0.3, 0.4]
    with pytest.raises(SourceError, match="line 4: The time goes back"):
        list(read(IMU[[0, 2, 1]], **IMU_CLOCK, sensors={"a": SENSOR})[0].tables[0].batches())


def test_a_sensor_with_no_mounting_stays_in_its_own_axes(read):
    (recording,) = read(IMU, **IMU_CLOCK, sensors={"left_foot": SENSOR}, task="level_walking")
    assert (recording.tables[0].info.frame, recording.signals) == ("device", ())


def test_files_are_grouped_by_what_their_names_share(tmp_path):
    names = [
        "IK_gait_1.mat",
        "GRF_gait_1.mat",
        "IK_gait_2.mat",
        "a_events.csv",
        "a.csv",
        "b.csv",
        "b.xlsx",
    ]
    trials = TableConverter().trials([tmp_path / name for name in names])
    assert [(trial.name, [path.name for path in trial.files]) for trial in trials] == [
        ("gait_1", ["IK_gait_1.mat", "GRF_gait_1.mat"]),
        ("IK_gait_2", ["IK_gait_2.mat"]),
        ("a", ["a.csv", "a_events.csv"]),
        ("b", ["b.csv"]),
        ("b", ["b.xlsx"]),
    ]


@pytest.mark.parametrize(
    ("kept", "clock", "noted"),
    [
        ((TIME_S < 1) | (TIME_S > 1.5), {"rate_hz": 100}, True),
        ((TIME_S < 1) | (TIME_S > 1.5), CLOCK, False),
        (TIME_S > 1, {"rate_hz": 100}, False),
    ],
)
def test_rows_left_out_of_a_table_without_times_are_noted(read, kept, clock, noted):
    table = WALK.with_columns(Valid=kept.astype(int))
    (recording,) = read(table, columns=COLUMNS, units={"angle": "deg"}, where={"Valid": 1}, **clock)
    assert any("later times are too early" in c.detail for c in recording.changes) == noted
