from itertools import pairwise

import numpy as np
import pytest

from locostd.cycles import tabulate
from locostd.errors import MissingOptionError, NothingToConvertError, SourceError
from locostd.recording import Trial
from locostd_converters.visual3d import Visual3dConverter
from tests.samples import table
from tests.samples.table import GAIT, angles, walk
from tests.samples.visual3d import (
    MAPPING,
    angle_columns,
    column,
    event_columns,
    write_export,
    write_sample,
)

CONVERTER = Visual3dConverter()
WALK = walk()
TIME = column("TIME", WALK["Time"], "FRAME_NUMBERS")
FORCE = column("FP1", np.arange(3001), "FORCE", part="Z")
WITH_FORCE = {"columns": MAPPING["columns"] | {"FP1 Z": "left grf_vertical in N"}}


def read_files(*paths, **options):
    options = CONVERTER.options.model_validate(MAPPING | options)
    return list(CONVERTER.read(Trial("walk", paths), options))


@pytest.fixture
def read(tmp_path):
    return lambda export, **options: read_files(write_export(tmp_path / "a.txt", export), **options)


def cycles(side, count, points=101):
    ends = list(pairwise(GAIT.strikes_s(side, 6.0)))[:count]
    own = f"^{side[0].upper()} .*$"
    return [c for e in ends for c in angle_columns(angles(np.linspace(*e, points)).select(own))]


def assert_is_the_walk(recording):
    phase = tabulate(recording, task="level_walking", mass_kg=None).phase
    right = phase.filter(reference_side="right")
    truth = GAIT.values(right["time_s"].to_numpy())["knee_flexion_angle", "right"]
    np.testing.assert_allclose(right["time_s"][::150], GAIT.strikes_s("right", 3)[:-1], atol=1e-5)
    np.testing.assert_allclose(right["knee_flexion_angle_ipsi_rad"], truth, atol=1e-4)


@pytest.mark.parametrize(
    "change",
    [
        lambda text: text.encode(),
        lambda text: text.encode("utf-16"),
        lambda text: text.replace("\t", ",").encode(),
        lambda text: text.replace("\t", ";").replace(".", ",").encode(),
        lambda text: "\n".join(line.rstrip() for line in text.split("\n")).encode(),
        lambda text: ("Gait study\n\n" + text).encode(),
    ],
    ids=["clean", "utf-16", "commas", "decimal commas", "short rows", "title"],
)
def test_a_time_series_is_cut_at_its_own_events(tmp_path, change):
    (path,) = write_sample(tmp_path).files
    path.write_bytes(change(path.read_text()))
    assert CONVERTER.detect(path)
    assert_is_the_walk(*read_files(path))


def test_a_very_long_first_row_is_detected_and_a_plain_table_is_not(tmp_path):
    assert CONVERTER.detect(write_export(tmp_path / "a.txt", angle_columns(WALK[:3]) * 100))
    assert not CONVERTER.detect(table.write_sample(tmp_path).files[0])


def test_the_rate_is_asked_for(read):
    columns = angle_columns(WALK) + event_columns()
    with pytest.raises(MissingOptionError, match="rate_hz"):
        read(columns)
    assert_is_the_walk(*read(columns, rate_hz=100))


def test_signals_and_events_in_separate_exports(tmp_path):
    first = write_export(tmp_path / "walk_angles.txt", [TIME, *angle_columns(WALK)])
    second = write_export(tmp_path / "walk_events.txt", event_columns())
    (trial,) = CONVERTER.trials([first, second])
    assert_is_the_walk(*read_files(*trial.files))


def test_trials_side_by_side_keep_their_lengths_and_people(read):
    columns = angle_columns(WALK, "D:\\P1\\Walk1.c3d") + angle_columns(
        WALK[:200], "D:\\P2\\Walk1.c3d"
    )
    columns.append(column("Speed", [1.2], "METRIC", "GLOBAL"))
    found = read(columns, rate_hz=100, source="{participant}/*.c3d")
    assert [(r.participant, r.name, r.signals[0].values.size) for r in found] == [
        ("P1", "P1_Walk1", 301),
        ("P2", "P2_Walk1", 200),
    ]
    unsplit = read(columns, rate_hz=100)
    assert [r.name for r in unsplit] == ["Walk1", "Walk1_2"]
    assert "several folders" in unsplit[0].changes[0].detail


def test_one_trial_without_the_signals_does_not_stop_the_others(read):
    static = column("Height", [1, 2, 3], "TARGET", "Static.c3d")
    skipped, converted = read([static, *angle_columns(WALK)], rate_hz=100)
    assert isinstance(skipped, NothingToConvertError)
    assert converted.name == "Walk1"


def test_forces_are_not_put_on_the_clock_of_the_markers(read):
    columns = [TIME, *angle_columns(WALK), FORCE]
    with pytest.raises(MissingOptionError, match="analog_rate_hz"):
        read(columns, **WITH_FORCE)
    clock = column("ANALOGTIME", np.arange(3001) / 1000, "FRAME_NUMBERS")
    for found in (
        read(columns, **WITH_FORCE, analog_rate_hz=1000),
        read([*columns, clock], **WITH_FORCE),
    ):
        assert {(s.time_s.size, s.time_s[-1]) for s in found[0].signals} == {(301, 3), (3001, 3)}


def test_forces_exported_at_the_point_rate(read):
    (recording,) = read([TIME, *angle_columns(WALK), FORCE[:306]], **WITH_FORCE)
    assert recording.signals[-1].time_s[-1] == 3


def test_a_signal_in_two_folders_is_named_with_its_folder(read):
    columns = [
        TIME,
        column("Knee", WALK["R Knee"]),
        column("Knee", WALK["L Knee"], folder="PROCESSED"),
    ]
    with pytest.raises(SourceError, match="Nothing is called Knee X"):
        read(columns, columns={"Knee X": "left knee_flexion_angle"})
    (recording,) = read(columns, columns={"PROCESSED Knee X": "left knee_flexion_angle"})
    np.testing.assert_array_equal(recording.signals[0].values, WALK["L Knee"])


def test_101_rows_are_not_taken_for_a_cycle_unasked(read):
    with pytest.raises(MissingOptionError, match="stance") as caught:
        read(cycles("right", 1) + cycles("left", 1))
    assert caught.value.option == "curves.span"


@pytest.mark.parametrize("points", [51, 101])
def test_normalised_cycles_under_repeated_names(read, points):
    mean = column("RKneeAngle", np.zeros(points), source="Mean")
    columns = [*cycles("right", 3, points), *cycles("left", 2, points), mean]
    (recording,) = read(columns, curves={"span": "cycle", "leg": "each"})
    phase = tabulate(recording, task="level_walking", mass_kg=None).phase
    assert phase["reference_side"][::150].to_list() == ["right"] * 3 + ["left"] * 2
    truth = GAIT.values(np.linspace(*GAIT.strikes_s("left", 6.0)[1:3], 150))
    found = phase["knee_flexion_angle_ipsi_rad"][-150:]
    np.testing.assert_allclose(found, truth["knee_flexion_angle", "left"], atol=2e-3)


def test_signals_with_fewer_cycles_are_not_paired_by_chance(read):
    columns = [*cycles("right", 2), *cycles("left", 1), column("Moment", np.ones(101))]
    mapping = MAPPING["columns"] | {"Moment X": "right knee_flexion_moment in Nm/kg"}
    (recording,) = read(columns, columns=mapping, curves={"span": "cycle", "leg": "each"})
    assert sorted(len(cycle.signals) for cycle in recording.curves) == [1, 3, 3, 3]


def test_a_cut_off_export_and_one_with_rows_missing(tmp_path):
    (path,) = write_sample(tmp_path).files
    lines = path.read_text().split("\n")
    for text, words in (
        ("\n".join(lines)[:-60], "cut off"),
        ("\n".join(lines[:9] + lines[10:]), "ITEM"),
    ):
        path.write_text(text)
        with pytest.raises(SourceError, match=words):
            read_files(path)


def test_the_draft_leaves_units_and_signs_open(tmp_path):
    path = write_export(tmp_path / "a.txt", cycles("right", 2))
    draft = CONVERTER.draft_options(Trial("a", (path,)))
    assert draft["columns"]["RKneeAngle X"] == "right knee_flexion_angle"
    assert draft["columns"]["RHipAngle Y"]["sign"] is None
    assert (draft["curves"]["span"], draft["units"], draft["negate"]) == (
        None,
        {"angle": None},
        None,
    )
