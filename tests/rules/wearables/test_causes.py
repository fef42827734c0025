"""Each cause is named when it is planted in a simulated foot sensor, and nothing else is."""

import numpy as np
import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import locostd
from locostd.datatypes import SF_ACC, SF_COLS, SF_GYR
from locostd.frames import rotate_by_mounting, to_body_frame, to_foot_body_frame
from tests.rules.wearables.recordings import codes, write_recording
from tests.samples.gaitmap import foot

G = 9.80665
ROW = pl.int_range(pl.len())
WALK = pl.from_pandas(foot(strides=12)).with_columns(time_s=ROW / 100)
ACC, GYR = pl.col(SF_ACC), pl.col(SF_GYR)
FOOT = {"rate_hz": 100, "frame": "foot_sensor"}


def check(rows, **options):
    return locostd.validate(rows, **FOOT | options)


def during(first, last, value, columns):
    return [
        pl.when(ROW.is_between(first, last)).then(value(name)).otherwise(name).alias(name)
        for name in columns
    ]


def at_rest(rows, gravity=(0, 0, G), seed=1):
    noise = np.random.default_rng(seed).normal(size=(rows, 6)) * np.repeat([0.02, 0.1], 3)
    return pl.DataFrame(noise + np.array([*gravity, 0, 0, 0]), schema=SF_COLS)


def test_a_sound_walk_has_no_finding_and_is_fully_assessed():
    report = check(WALK)
    assert (report.findings, report.not_checked) == ((), ())


@pytest.mark.parametrize(
    ("spoiled", "code", "factor"),
    [
        (ACC / G, "acc-in-g", G),
        (ACC * G, "acc-scale", 1 / G),
        (ACC / G / G, "acc-scale", G * G),
        (ACC * 1000 / G, "acc-scale", G / 1000),
        (ACC * 2, "acc-scale", None),
        (ACC * 4096 / G, "acc-scale", None),
        (GYR.radians(), "gyr-in-rad", 180 / np.pi),
        (GYR.degrees(), "gyr-scale", None),
        (GYR.radians().radians(), "gyr-scale", None),
        (pl.col("time_s") * 1000, "time-unit-mismatch", 0.001),
        (pl.col("time_s") / 1000, "time-unit-mismatch", 1000),
        (pl.col("time_s") * 100, "time-unit-mismatch", 0.01),
        (pl.col("time_s") / 1.024, "rate-mismatch", None),
    ],
)
def test_a_scale_fault_is_named_once_and_its_factor_mends_it(spoiled, code, factor):
    rows = WALK.with_columns(spoiled)
    (finding,) = check(rows).findings
    assert (finding.code, finding.details.get("factor")) == (code, pytest.approx(factor))
    if factor:
        mended = rows.with_columns(pl.col(finding.details["columns"]) * finding.details["factor"])
        np.testing.assert_allclose(mended.to_numpy(), WALK.to_numpy(), atol=1e-9)


def test_faults_in_both_units_are_both_named():
    assert codes(check(WALK.with_columns(ACC / G, GYR.radians()))) == ["acc-in-g", "gyr-in-rad"]


def test_a_unit_that_changes_midway_offers_no_factor():
    (finding,) = check(WALK.with_columns(during(0, 799, lambda c: pl.col(c) / G, SF_ACC))).findings
    assert (finding.code, finding.variant, finding.count) == ("acc-scale", "partly", 800)
    assert "factor" not in finding.details


def test_running_without_rest_is_judged_from_the_mean():
    bounce = np.sin(np.arange(3000) * 0.171)
    rows = at_rest(3000).with_columns(pl.col("acc_z") + 12 * bounce, pl.col("gyr_y") + 150 * bounce)
    assert codes(check(rows)) == []
    assert codes(check(rows.with_columns(ACC / G))) == ["acc-in-g"]


def test_a_sensor_at_rest_is_not_accused_of_radians_or_of_its_mounting():
    report = check(at_rest(3000, gravity=(0, -G, 0)))
    assert report.findings == ()
    assert {"the unit of angular velocity", "the sensor's mounting"} <= {
        entry.what for entry in report.not_checked
    }


def test_a_car_ride_with_a_bend_is_not_taken_for_radians():
    shaking = np.random.default_rng(2).normal(size=6000)
    bend = 25 * np.exp(-0.5 * ((np.arange(6000) - 3000) / 200) ** 2)
    ride = at_rest(6000).with_columns(pl.col("acc_z") + 1.5 * shaking, pl.col("gyr_z") + bend)
    assert codes(check(ride.with_columns(pl.col("gyr_x") + shaking))) == []


@pytest.mark.parametrize(
    ("mounting", "variant"),
    [("x:forward,z:down", "upside_down"), ("x:up,y:left", "default"), ("x:left,z:up", "turned")],
)
def test_a_misoriented_sensor(mounting, variant):
    rows = rotate_by_mounting(WALK, mounting, frame="foot_sensor")
    (finding,) = check(rows).findings
    assert (finding.code, finding.variant) == ("sensor-misoriented", variant)
    assert codes(check(rows, frame="device")) == []
    assert codes(locostd.validate(to_foot_body_frame(rows, "left"))) == ["sensor-misoriented"]


def test_foot_data_under_the_trunks_axis_names():
    assert codes(locostd.validate(to_foot_body_frame(WALK, "right"))) == []
    assert codes(locostd.validate(to_body_frame(WALK))) == ["sensor-misoriented"]


def test_a_night_of_lying_down_does_not_outvote_a_short_walk():
    day = pl.concat([at_rest(50_000, gravity=(G, 0, 0)), WALK.drop("time_s")])
    assert codes(check(day)) == []


def test_a_wrist_may_point_anywhere():
    arm = to_foot_body_frame(rotate_by_mounting(WALK, "x:up,y:left", frame="foot_sensor"), "left")
    assert codes(locostd.validate({"left_wrist": arm})) == []


def test_clipping_is_counted_exactly():
    (finding,) = check(WALK.with_columns(pl.col("gyr_y").clip(-250, 250))).findings
    assert (finding.code, finding.column) == ("signal-clipped", "gyr_y")
    assert finding.count == (WALK["gyr_y"].abs() >= 250).sum()
    assert finding.details["limits"] == [-250, 250]


@pytest.mark.parametrize("decimals", [0, 1, 2])
def test_rounding_is_neither_clipping_nor_freezing_at_rest(decimals):
    rows = at_rest(5000).select(ACC.round(decimals))
    assert codes(check(rows)) == []


def test_a_frozen_channel():
    held = during(300, 599, lambda name: pl.col(name).get(300), ["acc_z"])
    (finding,) = check(WALK.with_columns(held)).findings
    assert (finding.code, finding.column, finding.count) == ("signal-frozen", "acc_z", 300)


def test_a_fine_channel_cannot_hold_still_even_at_rest():
    rows = at_rest(1000).with_columns(during(300, 599, lambda _: 0.07, ["gyr_x"]))
    assert codes(check(rows)) == ["signal-frozen"]


@pytest.mark.parametrize(("turning_deg_s", "found"), [(15, []), (200, ["signal-frozen"])])
def test_a_channel_that_rounds_to_zero_may_hold_through_a_small_turn(turning_deg_s, found):
    wave = np.sin(np.arange(3000) / 31)
    turning = turning_deg_s * wave * (np.arange(3000) < 1000)
    rounded = pl.when((ROW > 1000) & (ROW % 60 < 30)).then("gyr_y").otherwise(0).alias("gyr_y")
    rows = at_rest(3000).with_columns(pl.col("gyr_x") + turning, rounded)
    assert codes(check(rows, frame="device")) == found


def test_an_arm_that_never_rests_is_not_accused_of_its_scale():
    swing = np.sin(np.arange(3000) / 40)
    pull = 4 * swing**2  # steady enough at its peak to look like rest
    rows = at_rest(3000).with_columns(pl.col("acc_z") + pull, pl.col("gyr_y") + 90 * swing)
    assert codes(check(rows, frame="device")) == []


@pytest.mark.parametrize("columns", [["acc_z"], SF_GYR, SF_ACC, SF_COLS])
def test_dead_channels_are_one_finding(columns):
    (finding,) = check(WALK.with_columns(pl.col(columns) * 0)).findings
    assert (finding.code, finding.details["columns"]) == ("signal-frozen", columns)


def test_a_frozen_pulse():
    pulse = pl.DataFrame({"time_s": np.arange(900) / 30, "green": np.sin(np.arange(900) / 4.1)})
    assert codes(locostd.validate(pulse, rate_hz=30)) == []
    stuck = pulse.with_columns(during(100, 400, lambda _: 0.5, ["green"]))
    assert codes(locostd.validate(stuck, rate_hz=30)) == ["signal-frozen"]


def test_a_code_for_missing_values_is_impossible():
    rows = WALK.with_columns(during(500, 509, lambda _: -9999, ["gyr_x"]))
    assert codes(check(rows)) == ["value-impossible"]
    assert codes(check(rows.with_columns(pl.col("gyr_x").replace(-9999, None)))) == []


def test_high_passed_acceleration_has_no_gravity_to_check(tmp_path):
    def found(rows, **claims):
        write_recording(tmp_path, wrist__sensor_data=(rows, {"rate_hz": 100, **claims}))
        return codes(locostd.validate(tmp_path))

    filtered = WALK.with_columns(ACC - ACC.mean()).slice(100, 1300)
    gravity = {name.replace("acc", "grav"): WALK[name].mean() for name in SF_ACC}
    assert found(filtered, high_passed=SF_ACC) == []
    assert found(filtered.with_columns(**gravity), high_passed=SF_ACC) == []
    in_g = filtered.with_columns(**gravity).with_columns(pl.col(*SF_ACC, *gravity) / G)
    assert found(in_g, high_passed=SF_ACC) == ["acc-in-g"]
    assert found(WALK, high_passed=SF_ACC) == ["high-pass-mismatch"]


def test_acceleration_without_gravity_is_not_taken_for_g():
    rows = at_rest(3000, gravity=(0, 0, 0)).with_columns(
        pl.col("acc_z") + np.sin(np.arange(3000) / 9)
    )
    assert codes(check(rows)) == ["high-pass-mismatch"]


def test_columns_are_in_one_frame_and_the_declared_one():
    mixed = WALK.rename({"gyr_x": "gyr_pa", "gyr_y": "gyr_ml", "gyr_z": "gyr_si"})
    assert codes(check(mixed)) == codes(check(WALK, frame="foot_body")) == ["frame-mismatch"]


def test_milliseconds_are_suspected_where_no_rate_is_declared():
    (finding,) = locostd.validate(WALK.with_columns(pl.col("time_s") * 1000)).findings
    assert (finding.code, finding.severity) == ("time-unit-mismatch", "warning")


@given(st.integers(7, 700))
def test_the_verdict_does_not_depend_on_the_batches(batch_rows):
    rows = WALK.head(1000).with_columns(ACC * G, pl.col("gyr_y").clip(-200, 200))
    rows = rows.with_columns(during(0, 149, lambda _: 1.5, ["gyr_x"]))
    rows = rows.with_columns(during(333, 620, lambda _: 2.5, ["gyr_x"]))
    rows = rows.with_columns(during(700, 710, lambda _: None, ["acc_x"]))
    whole = check(rows)
    assert codes(whole) == ["acc-scale", "signal-clipped", "signal-frozen"]
    assert check(rows, batch_rows=batch_rows).findings == whole.findings


@given(st.lists(st.lists(st.floats(), min_size=6, max_size=6), max_size=6), st.integers(1, 90))
def test_any_numbers_give_a_report(rows, repeats):
    samples = np.tile(np.array(rows).reshape(-1, 6), (repeats, 1))
    assert check(pl.DataFrame(samples, schema=SF_COLS, orient="row")).files[0].rows == len(samples)
