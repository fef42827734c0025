from dataclasses import replace

import numpy as np
import pytest

from locostd.errors import NothingToConvertError, SourceError
from locostd_converters.vicon_csv import ViconCsvConverter
from tests.converters.c3d.trial import write_walk
from tests.converters.vicon.reading import (
    assert_true_forces,
    assert_true_pressure,
    notes,
    read,
    signal,
)
from tests.converters.vicon.walk import simulate_walk
from tests.converters.vicon_csv.export import export_sections, export_text, write_export

WALK = simulate_walk()
SECTIONS = export_sections(WALK)
TEXT = export_text(SECTIONS)


def read_text(tmp_path, text, encoding="utf-8"):
    path = tmp_path / "walk.csv"
    path.write_bytes(text.encode(encoding))
    return read(path)


def without(*titles):
    return {title: rows for title, rows in SECTIONS.items() if title not in titles}


def assert_same(found, true):
    assert found.events == true.events
    assert {(s.quantity, s.side) for s in found.signals} == {
        (s.quantity, s.side) for s in true.signals
    }
    for theirs in true.signals:
        ours = signal(found, theirs.quantity, theirs.side)
        assert (ours.unit, ours.sign) == (theirs.unit, theirs.sign)
        np.testing.assert_allclose(ours.time_s, theirs.time_s, atol=1e-9)
        np.testing.assert_allclose(ours.values, theirs.values, rtol=1e-4, atol=1e-4)


def test_an_export_equals_its_c3d_twin(tmp_path):
    assert_same(
        read(write_export(tmp_path / "walk.csv", WALK, first_frame=6001)),
        read(write_walk(tmp_path / "walk.c3d", WALK, first_frame=6001)),
    )


def padded(text):
    return "".join(line + "," * (90 - line.count(",")) + "\n" for line in text.splitlines())


FORMS = {
    "padded": padded,
    "last cells left out": lambda text: "\n".join(line.rstrip(",") for line in text.split("\n")),
    "windows": lambda text: "\ufeff" + text.replace("\n", "\r\n"),
    "tabs": lambda text: text.replace(",", "\t"),
    "decimal commas": lambda text: padded(text).replace(",", ";").replace(".", ","),
    "no final line end": str.rstrip,
    "other sections": lambda text: (
        "Gait Cycle Parameters\n100\nSubject,Context,Name,Value,Units\nSim,Left,Cadence,109,\n\n"
        + text
        + "Joints\n100\n,,Sim:World_Root\nFrame,Sub Frame,RX\n,,deg\n1,0,3\n"
    ),
}


@pytest.mark.parametrize("form", FORMS)
def test_forms_in_which_people_save_it(tmp_path, form):
    true = read_text(tmp_path, TEXT)
    assert_same(read_text(tmp_path, FORMS[form](TEXT)), true)
    assert ViconCsvConverter().detect(tmp_path / "walk.csv")


def test_utf16(tmp_path):
    assert_same(read_text(tmp_path, TEXT, "utf-16"), read_text(tmp_path, TEXT))


@pytest.mark.parametrize("text", ["time,knee\n0,1\n", "Events\n1\n2\n", ""])
def test_other_tables_are_not_claimed(tmp_path, text):
    (tmp_path / "other.csv").write_text(text)
    assert not ViconCsvConverter().detect(tmp_path / "other.csv")


def test_forces_come_from_devices_or_else_from_the_model(tmp_path):
    from_devices = read_text(tmp_path, TEXT)
    assert_true_forces(from_devices, "left", [0])
    assert_true_pressure(from_devices, "left", 0)
    from_model = read_text(tmp_path, export_text(without("Devices")))
    assert_true_forces(from_model, "left", [0])
    assert signal(from_model, "grf_vertical", "left").unit == "N_kg"


def test_a_plate_with_an_upward_load_gives_only_its_vertical_force(tmp_path):
    plates = [replace(plate, force=-plate.force) for plate in WALK.plates]
    recording = read(write_export(tmp_path / "walk.csv", replace(WALK, plates=plates)))
    assert signal(recording, "grf_vertical", "left").values.max() > 700
    assert signal(recording, "grf_lateral", "left") is None
    assert "Only its vertical force" in notes(recording)


def test_an_export_without_model_outputs_is_explained(tmp_path):
    with pytest.raises(NothingToConvertError, match="no Model Outputs"):
        read_text(tmp_path, export_text(without("Model Outputs")))


@pytest.mark.parametrize(
    ("row", "column", "cell", "words"),
    [
        (1, 0, "fast", "line 2: This should be the rate"),
        (9, 0, "2", "line 10: The frames repeat"),
        (9, 0, "4.5", "line 10: Frame must be a whole number"),
        (9, 2, "twelve", "line 10"),
        (4, 2, "gon", "angle_unit"),
    ],
)
def test_a_faulty_cell_is_named(tmp_path, row, column, cell, words):
    rows = [list(cells) for cells in SECTIONS["Model Outputs"]]
    rows[row][column] = cell
    with pytest.raises(SourceError, match=words) as raised:
        read_text(tmp_path, export_text({"Model Outputs": rows}))
    assert "Sim" not in raised.value.cause


def test_a_cut_off_export(tmp_path):
    with pytest.raises(SourceError, match="cut off"):
        read_text(tmp_path, TEXT[:-30])
