import numpy as np
import openpyxl
import polars as pl
import pytest

from locostd_converters.table import TableConverter
from locostd_converters.table.proposals import propose_columns
from tests.samples.table import COLUMNS, walk


@pytest.fixture
def draft(tmp_path):
    def draft(**frames):
        for name, frame in frames.items():
            frame.write_csv(tmp_path / f"{name}.csv")
        (trial,) = TableConverter().trials([tmp_path / f"{name}.csv" for name in frames])
        return TableConverter().draft_options(trial)

    return draft


@pytest.mark.parametrize(
    ("name", "proposal"),
    [
        ("knee_angle_r", "right knee_flexion_angle"),
        ("LHipAbdMoment (Nm/kg)", "left hip_adduction_moment in Nm_kg"),
        ("Right Hip Int/Ext Rotation [deg]", "right hip_rotation_angle in deg"),
        ("ankle_power_left_W", "left ankle_dorsiflexion_power in W"),
        ("Pelvic Obliquity", "pelvis_frontal_angle"),
        ("GRF vertical L", "left grf_vertical"),
        ("knee_flexion", {"quantity": "knee_flexion_angle", "side": None}),
        ("RKneeAngleZ", None),
        ("ground_force_vy", None),
    ],
)
def test_a_name_gives_a_proposal(name, proposal):
    assert propose_columns([name], {})["columns"] == {name: proposal}


@pytest.mark.parametrize(
    "name", ["R Knee SD", "RKNE_X", "pelvis_tx", "knee width", "knee_angle_r_beta"]
)
def test_other_columns_are_left_out(name):
    assert propose_columns([name], {}) == {}


def test_a_time_series_with_its_events(draft, read):
    events = pl.DataFrame({"Event": ["RHS", "LHS", "RHS"], "Time (s)": [0.3, 0.8, 1.4]})
    options = draft(walk=walk(), walk_events=events)
    assert options["columns"] == COLUMNS
    assert (options["time_unit"], options["units"], options["negate"]) == (
        None,
        {"angle": None},
        None,
    )
    options |= {"time_unit": "s", "units": {"angle": "deg"}, "negate": "none"}
    (recording,) = read({"walk.csv": walk(), "walk_events.csv": events}, **options)
    assert len(recording.events) == 3


def test_a_file_of_moments_is_not_drafted_as_angles(draft):
    assert draft(walk_moments=walk())["columns"]["R Knee"] == "right knee_flexion_moment"


def test_wide_curves(draft, read):
    rows = pl.DataFrame({"Subject": ["A", "B"], "Side": ["L", "R"], "Joint": ["Knee flexion"] * 2})
    table = rows.with_columns(**{f"{i}%": pl.lit(i / 2) for i in range(101)})
    options = draft(walk=table)
    assert options["curves"] == {"span": None, "side_column": "Side", "wide": True}
    options["curves"]["span"] = "cycle"
    recordings = read(table, **options | {"units": {"angle": "deg"}, "negate": []})
    assert [(r.participant, r.curves[0].side) for r in recordings] == [
        ("A", "left"),
        ("B", "right"),
    ]


def test_a_sensor_and_forces_on_their_own_clocks(draft):
    imu = pl.DataFrame({f"left_foot_acc_{axis} (g)": np.zeros(9) for axis in "xyz"})
    options = draft(walk_angles=walk(), walk_imu=imu)
    assert [part["file"] for part in options["parts"]] == ["*_angles.csv", "*_imu.csv"]
    assert options["parts"][1]["rate_hz"] is None
    sensor = {"acc": imu.columns, "acc_unit": "g", "mounting": None}
    assert options["parts"][1]["sensors"] == {"left_foot": sensor}


def test_a_workbook_with_a_sheet_for_each_kind(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Notes", "Simulated"])
    for kind, unit in (("Angle", "deg"), ("Moment", "Nm")):
        sheet = book.create_sheet(f"{kind}s")
        for row in [["Time (s)", f"R Knee {kind} ({unit})"], *walk()["Time", "R Knee"].rows()]:
            sheet.append(row)
    book.save(tmp_path / "walk.xlsx")
    converter = TableConverter()
    (trial,) = converter.trials([tmp_path / "walk.xlsx"])
    options = converter.draft_options(trial) | {"negate": "none"}
    assert [part["sheet"] for part in options["parts"]] == ["Angles", "Moments"]
    (recording,) = converter.read(trial, converter.options.model_validate(options))
    assert [(signal.quantity, signal.unit) for signal in recording.signals] == [
        ("knee_flexion_angle", "deg"),
        ("knee_flexion_moment", "Nm"),
    ]


def test_a_list_of_participants_is_no_trial(draft):
    assert draft(people=pl.DataFrame({"subject": ["A", "B"], "mass": [70, 80]})) == {}
