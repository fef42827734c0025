"""The value checks of each list on its own."""

import numpy as np
import polars as pl
import pytest

import locostd
from locostd.standard.tables import datatype_names, table_schema
from tests.rules.wearables.recordings import codes

SEGMENTED = {"s_id": [0, 1], "start": [0, 100], "end": [100, 200]}
SEGMENTED |= {"tc": [5, 105], "ic": [40, 140], "min_vel": [70, 170]}
MIN_VEL = SEGMENTED | {"min_vel": [0, 100], "tc": [30, 130], "ic": [70, 170], "pre_ic": [-30, 70]}
IC = SEGMENTED | {"ic": [0, 100], "min_vel": [30, 130], "tc": [60, 160]}
BOUTS = {"wb_id": [0, 1], "start": [0, 500], "end": [401, 901], "duration_s": [4.0, 4.0]}
BOUTS |= {"avg_stride_length_m": [1.2, np.nan]}
CONTACTS = {"wb_id": [0, 0, 1], "step_id": [0, 2, 0], "ic": [0, 50, 20]}
TURNS = {"wb_id": [0, 0], "turn_id": [0, 1], "start": [0, 50], "end": [51, 90]}
TURNS |= {"angle_deg": [90.0, -50.0], "direction": ["left", "right"]}
REGIONS = {"roi_id": ["a", "b"], "start": [0, 50], "end": [90, 90]}
POSES = {"s_id": [7, 7, 7, 3, 3], "sample": [0, 1, 2, 0, 1], "q_w": [0.707] * 5}
POSES |= {"q_x": [0.707] * 5, "q_y": [0.0] * 5, "q_z": [0.0] * 5}
WINDOWS = {"time_s": [0.0, 1.0, 9.0], "pred_gait_proba": [0.0, 1.0, np.nan]}
MEASURES = {"domain": ["gait"] * 2, "scope": ["all"] * 2, "name": ["share", "range"]}
MEASURES |= {"value": [0.5, 40.0], "unit": ["probability", "deg"]}


def check(table, change=None, **options):
    datatype = "windows" if table is WINDOWS else None
    rows = pl.DataFrame(table | (change or {}), strict=False)
    return locostd.validate(rows, datatype, rate_hz=100, batch_rows=2, **options)


@pytest.mark.parametrize(
    "table", [SEGMENTED, MIN_VEL, IC, BOUTS, CONTACTS, TURNS, REGIONS, POSES, WINDOWS, MEASURES]
)
def test_sound_tables(table):
    assert codes(check(table)) == []


@pytest.mark.parametrize(
    ("table", "change", "code", "row"),
    [
        (SEGMENTED, {"s_id": [4, 4]}, "key-duplicate", 1),
        (SEGMENTED, {"end": [100, 100]}, "stride-bounds", 1),
        (SEGMENTED, {"start": [-1, 100]}, "stride-bounds", 0),
        (SEGMENTED, {"end": [100, None]}, "value-missing", 1),
        (SEGMENTED, {"tc": [5, 150]}, "stride-event-order", 1),
        (MIN_VEL, {"tc": [30, None], "ic": [70, 90]}, "stride-event-order", 1),
        (SEGMENTED, {"min_vel": [70, 270]}, "stride-event-order", 1),
        (SEGMENTED, {"length_m": [1.2, 120.0]}, "value-impossible", 1),
        (SEGMENTED, {"lr_label": ["left", "R"]}, "value-invalid", 1),
        (MIN_VEL, {"pre_ic": [-30, 101]}, "stride-event-order", 1),
        (MIN_VEL, {"min_vel": [1, 100]}, "stride-event-order", 0),
        (IC, {"tc": [20, 160]}, "stride-event-order", 0),
        (BOUTS, {"wb_id": [1, 1]}, "key-duplicate", 1),
        (BOUTS, {"start": [0, 950]}, "span-bounds", 1),
        (BOUTS, {"duration_s": [4.0, 4.2]}, "duration-mismatch", 1),
        (CONTACTS, {"wb_id": [0, 1, 0]}, "key-duplicate", 2),
        (CONTACTS, {"ic": [50, 50, 20]}, "contact-order", 1),
        (CONTACTS, {"ic": [0, 50, -2]}, "span-bounds", 2),
        (TURNS, {"angle_deg": [90.0, 50.0]}, "turn-direction", 1),
        (REGIONS, {"roi_id": ["a", "a"]}, "key-duplicate", 1),
        (POSES, {"sample": [0, 1, 2, 1, 2]}, "sample-numbering", 3),
        (POSES, {"sample": [0, 1, 3, 0, 1]}, "sample-numbering", 2),
        (POSES, {"sample": [0, 1, 1, 0, 1]}, "key-duplicate", 2),
        (POSES, {"s_id": [7] * 5}, "key-duplicate", 3),
        (POSES, {"q_y": [0.0, 0.0, 0.1, 0.0, np.nan]}, "quaternion-norm", 2),
        (WINDOWS, {"pred_gait_proba": [0.0, 55.0, 1.0]}, "probability-range", 1),
        (MEASURES, {"value": [-0.1, 40.0]}, "probability-range", 0),
    ],
)
def test_one_fault_gives_one_finding_at_its_row(table, change, code, row):
    (finding,) = check(table, change).findings
    assert (finding.code, finding.count, finding.examples[0].row) == (code, 1, row)


def test_missing_events_are_no_fault():
    assert codes(check(SEGMENTED, {"tc": [None, 105], "ic": [np.nan, 140.0]})) == []
    assert codes(check(IC, {"ic": [None, 100]})) == []


def test_a_declared_type_is_held_to():
    assert codes(check(SEGMENTED, stride_type="segmented")) == []
    assert codes(check(SEGMENTED, stride_type="ic")) == ["stride-event-order"]
    assert codes(check(IC, stride_type="min_vel")) == ["column-missing", "stride-event-order"]


def test_an_ic_list_needs_only_contacts():
    contacts_only = {name: IC[name] for name in ("s_id", "start", "end", "ic")}
    assert codes(check(contacts_only, stride_type="ic")) == []


def test_ids_that_restart_in_each_bout_are_named():
    (finding,) = check(SEGMENTED, {"s_id": [0, 0], "wb_id": [0, 1]}).findings
    assert (finding.code, finding.variant) == ("key-duplicate", "restarts")


def test_strides_in_seconds():
    seconds = {name: [(v + 30) / 100 for v in vs] for name, vs in IC.items() if name != "s_id"}
    (finding,) = check(IC, seconds | {"duration_s": [1.0, 1.0]}).findings
    assert (finding.code, finding.details["factor"]) == ("time-unit-mismatch", 100)


def test_the_old_spelling_of_quaternions():
    old = pl.DataFrame(POSES).rename(lambda name: name.replace("q_", "q"))
    assert set(codes(locostd.validate(old))) == {"column-legacy-name"}


@pytest.mark.parametrize("datatype", [n for n in datatype_names() if table_schema(n).open_columns])
def test_a_table_with_no_rows_is_valid(datatype):
    schema = table_schema(datatype)
    names = [name for name, column in schema.columns.items() if column.required]
    names += ["acc_x", "acc_y", "acc_z"] if schema.channels else schema.one_of[:1]
    types = {name: pl.String if schema.columns[name].type == "text" else pl.Int64 for name in names}
    assert codes(locostd.validate(pl.DataFrame(schema=types), datatype)) == []
