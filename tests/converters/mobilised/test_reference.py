import copy

import numpy as np
import pandas as pd
import polars as pl
import pytest
from scipy.io import loadmat

from locostd_converters.mobilised import ReferenceData, parse_reference_parameters
from locostd_converters.mobilised.reference import parse_reference
from tests.real_data import DATA, EXPECTED, needs_real_data
from tests.samples.mobilised import EMPTY, bout

LEVELS = {"wb": "ContinuousWalkingPeriod", "lwb": "MicroWB"}
CASE = ["participant", "recording", "reference", "level", "relative_to_wb"]
NO_MEASURES = dict.fromkeys(
    ["Stride_Duration", "Stride_Length", "Stride_Speed", "Stance_Duration", "Swing_Duration"], EMPTY
)


def parse(*bouts, ref_hz=100, data_hz=100, **arguments):
    return parse_reference_parameters(
        list(bouts), ref_sampling_rate_hz=ref_hz, data_sampling_rate_hz=data_hz, **arguments
    )


def real_references():
    for participant in ("HA/001", "MS/001"):
        data = loadmat(DATA / "mobilised/lab" / participant / "data.mat", simplify_cells=True)
        for test, trials in data["data"]["TimeMeasure1"].items():
            for trial, recording in trials.items():
                for system, levels in recording["Standards"].items():
                    for level, field in LEVELS.items():
                        bouts = levels.get(field, [])
                        bouts = [bouts] if isinstance(bouts, dict) else bouts
                        for relative in (False, True):
                            case = (
                                participant,
                                f"TimeMeasure1_{test}_{trial}",
                                system,
                                level,
                                relative,
                            )
                            yield case, parse(*bouts, relative_to_wb=relative)


@needs_real_data
def test_every_row_of_mobgaps_tables_is_reproduced():
    parsed = dict(real_references())
    for name in ReferenceData._fields:
        tables = {case: getattr(data, name) for case, data in parsed.items()}
        ours = pd.concat(tables, names=CASE)
        path = EXPECTED / f"mobgap/{name}.csv"
        expected = (
            pl.read_csv(path, infer_schema_length=None).to_pandas().set_index(ours.index.names)
        )
        ours = ours.astype(expected.dtypes.to_dict())
        pd.testing.assert_frame_equal(
            ours.sort_index(level=CASE, sort_remaining=False),
            expected.sort_index(level=CASE, sort_remaining=False),
            check_exact=True,
        )


def test_no_bouts_give_the_same_columns_and_types():
    turn = {"Turn_Start": 2.0, "Turn_End": 3.0, "Turn_Duration": 1.0, "Turn_Angle": 90.0}
    for relative in (False, True):
        empty_data = parse(relative_to_wb=relative)
        for empty, full in zip(empty_data, parse(bout(**turn)), strict=True):
            pd.testing.assert_frame_equal(empty, full.iloc[:0])
    assert parse(dict.fromkeys(bout(), EMPTY)).wb_list.empty


@pytest.mark.parametrize(("ref_hz", "data_hz"), [(100, 50), (100, 128), (200, 100), (60, 102.4)])
def test_strides_in_samples_and_in_seconds_agree_at_any_rates(ref_hz, data_hz):
    in_seconds = parse(bout(), ref_hz=ref_hz, data_hz=data_hz)
    in_samples = parse(bout(samples_at_hz=ref_hz), ref_hz=ref_hz, data_hz=data_hz)
    strides = in_samples.stride_parameters
    pd.testing.assert_frame_equal(strides, in_seconds.stride_parameters)
    assert strides["start"].iloc[0] == round(data_hz) - 1
    assert strides["start"].tolist() == in_samples.ic_list["ic"].tolist()[:-2]
    assert (strides["end"] - 1).tolist() == in_samples.ic_list["ic"].tolist()[2:]
    assert strides["lr_label"].tolist() == ["left", "right"] * 4


def faulty_bout():
    return bout(
        End=3.5,
        InitialContact_Event=np.array([1, 1.5, 2, 2, np.nan, 2.5, 2.5, 3.5, 3.51]),
        InitialContact_LeftRight=[{"L": "Left", "R": "Right"}[side] for side in "LRLLRLRLR"],
        Stride_InitialContacts=np.array([[np.nan, 2], [1, 2], [1, 2], [1.5, 2.5], [2.5, 3.51]]),
        Turn_Start=np.array([1.2, np.nan, 2, 3]),
        Turn_End=np.array([1.5, 2, 3, 3.4]),
        Turn_Angle=np.array([50, 60, -70, np.nan]),
        **NO_MEASURES,
    )


def rows(table, *columns):
    table = table.reset_index()[list(columns)].astype(object)
    return [tuple(row) for row in table.where(table.notna(), None).to_numpy()]


def test_a_faulty_reference_is_repaired_and_keeps_its_ids():
    source = faulty_bout()
    before = copy.deepcopy(source)
    data = parse(source)
    assert rows(data.ic_list, "step_id", "ic", "lr_label") == [
        (0, 99, "left"), (1, 149, "right"), (2, 199, "left"), (5, 249, None), (7, 349, "left"),
    ]  # fmt: skip
    assert rows(data.stride_parameters, "s_id", "start", "end", "lr_label") == [
        (1, 99, 200, "left"), (3, 149, 250, "right"), (4, 249, 351, None),
    ]  # fmt: skip
    assert rows(data.turn_parameters, "turn_id", "direction") == [
        (0, "left"),
        (2, "right"),
        (3, None),
    ]
    np.testing.assert_equal(source, before)


def test_each_repair_is_counted():
    repairs = parse_reference([faulty_bout(), faulty_bout()], 100, 100).repairs
    assert sorted(repairs.values()) == [2] * 7 + [4]
    assert repairs["Dropped contacts that repeat an earlier one."] == 4
    assert parse_reference(bout(), 100, 100).repairs == {}


def test_a_single_stride_may_be_bare_values():
    single = {key: np.squeeze(value)[()] for key, value in bout(contacts=3).items()}
    strides = parse(single).stride_parameters
    assert rows(strides, "start", "end", "length_m") == [(99, 210, 1.32)]


def test_absent_fields_are_missing_values():
    data = parse({"Start": 1.0, "End": 2.0, "NumberStrides": np.nan}, bout())
    assert rows(data.wb_list, "start", "n_strides", "termination_reason") == [
        (99, None, None), (99, 8, "Pause"),
    ]  # fmt: skip
    assert set(data.ic_list.index.get_level_values("wb_id")) == {1}


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"Stride_InitialContacts": bout()["Stride_InitialContacts"] + 0.2}, "does not land"),
        ({"Stride_InitialContacts": bout()["Stride_InitialContacts"] * 1000}, "does not land"),
        ({"Stride_InitialContacts": np.ones((8, 3))}, "not two columns"),
        ({"Stride_Length": np.ones(7)}, "Stride_Length has 7 values"),
        ({"InitialContact_LeftRight": ["Left"]}, "1 sides for 10 contacts"),
        ({"Start": EMPTY}, "Start or End is missing"),
        ({"End": np.inf}, "no time in a recording"),
        ({"Duration": "long"}, "Duration should hold numbers"),
    ],
)
def test_a_reference_that_contradicts_itself_is_refused(fields, message):
    with pytest.raises(ValueError, match=f"walking bout 2 .*{message}"):
        parse(bout(), bout(**fields))


def test_both_levels_at_once_are_refused():
    with pytest.raises(ValueError, match="one level"):
        parse_reference_parameters(
            {"wb": [bout()], "lwb": []}, ref_sampling_rate_hz=100, data_sampling_rate_hz=100
        )


def test_debug_info_names_the_recording_in_an_error():
    rates = {"ref_sampling_rate_hz": 100, "data_sampling_rate_hz": 100}
    with pytest.raises(ValueError, match=r"^HA/001 Test5: .*Start"):
        parse_reference_parameters([bout(Start="soon")], **rates, debug_info="HA/001 Test5")
