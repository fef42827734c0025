import struct
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from locostd.errors import SourceError
from tests.converters.c3d import writer
from tests.converters.c3d.trial import event_parameters, write_walk
from tests.converters.c3d.writer import write_c3d
from tests.converters.vicon.reading import notes, read, signal
from tests.converters.vicon.walk import simulate_walk

WALK = simulate_walk()


@pytest.fixture
def path(tmp_path):
    return tmp_path / "walk.c3d"


def strikes_s(recording, side="right"):
    return [e.time_s for e in recording.events if (e.kind, e.side) == ("strike", side)]


@pytest.mark.parametrize("first_frame", [1, 124, 5901, 12001, 65400, 70001])
def test_a_cropped_trial_keeps_its_clock_also_past_60_s(path, first_frame):
    recording = read(write_walk(path, WALK, first_frame=first_frame))
    start_s = (first_frame - 1) / 100
    assert signal(recording, "knee_flexion_angle", "left").time_s[0] == start_s
    assert strikes_s(recording) == pytest.approx(start_s + np.array([0.3, 1.4, 2.5]), abs=1e-9)
    force = signal(recording, "grf_vertical", "right")
    assert force.time_s[np.argmax(force.values > 0)] == pytest.approx(start_s + 0.3, abs=0.01)


def test_more_frames_than_the_header_can_count(path):
    angles = np.outer(30 + 30 * np.sin(np.arange(70_000) / 17), [1, 0.1, 0.1])
    write_c3d(path, [("LKneeAngles", angles)])
    path.write_bytes(path.read_bytes() + bytes(256))
    assert len(signal(read(path), "knee_flexion_angle", "left").values) == 70_000


def test_flat_times_repeats_and_strays_among_the_events(path):
    events = [("Right", "Foot Strike", 1.41), ("General", "Event", 1.0), *WALK.events[::-1]]
    parameters = event_parameters([*events, ("Right", "Foot Strike", 9.0)])
    parameters["EVENT:TIMES"] = np.ravel(parameters["EVENT:TIMES"])
    recording = read(write_walk(path, WALK, parameters=parameters))
    assert strikes_s(recording) == [0.3, 1.4, 2.5]
    assert "1 foot events lie outside" in notes(recording)


def test_qualisys_event_names(path):
    names = {"Foot Strike": "HS", "Foot Off": "TO"}
    events = [("", context[0] + names[label], time_s) for context, label, time_s in WALK.events]
    found = read(
        write_walk(path, replace(WALK, events=events), parameters={"EVENT:CONTEXTS": None})
    )
    assert found.events == read(write_walk(path, WALK)).events


def test_events_in_the_header(path):
    data = bytearray(write_walk(path, replace(WALK, events=[])).read_bytes())
    struct.pack_into("<HH", data, 298, 12345, 2)
    struct.pack_into("<2f", data, 304, 0.3, 1.4)
    data[396:404] = b"RHS RHS "
    path.write_bytes(data)
    assert strikes_s(read(path)) == [0.3, 1.4]


@pytest.mark.parametrize(
    ("parameters", "metadata"),
    [
        ({"PROCESSING:Bodymass": 0.0, "PROCESSING:Height": 0.0}, {}),
        ({"PROCESSING:Bodymass": None, "PROCESSING:Height": 1.75}, {"height_m": 1.75}),
        (
            {"PROCESSING:Bodymass": 0.0, "SUBJECTS:WEIGHT": [61.5]},
            {"weight_kg": 61.5, "height_m": 1.75},
        ),
    ],
)
def test_body_measures(path, parameters, metadata):
    assert read(write_walk(path, WALK, parameters=parameters)).subject_metadata == metadata


def test_a_mass_other_than_the_models_is_noted(path):
    assert "file's 70 kg" in notes(read(write_walk(path, WALK), weight_kg=80))


def test_descriptions_longer_than_ezc3d_can_read(path, monkeypatch):
    monkeypatch.setattr(writer, "DESCRIPTION", b"x" * 200)
    before = write_walk(path, WALK).read_bytes()
    assert strikes_s(read(path)) == [0.3, 1.4, 2.5]
    assert path.read_bytes() == before


def test_a_single_letter_without_a_dimension(path):
    data = write_walk(path, WALK, parameters={"SUBJECTS:SEX": "F"}).read_bytes()
    assert b"\xff\x01\x01F\x00" in data
    path.write_bytes(data.replace(b"\xff\x01\x01F\x00", b"\xff\x00F\x01."))
    assert strikes_s(read(path)) == [0.3, 1.4, 2.5]


def test_a_path_with_accents(tmp_path):
    assert read(write_walk(tmp_path / "Gång [1].c3d", WALK)).signals


@pytest.mark.parametrize("temporary", ["temp", "Jörg"])
def test_threads_that_read_paths_with_accents_keep_to_their_own(tmp_path, monkeypatch, temporary):
    (tmp_path / temporary).mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / temporary))
    paths = [write_walk(tmp_path / f"Gång{n}.c3d", WALK, first_frame=100 * n + 1) for n in range(8)]
    here = Path.cwd()
    with ThreadPoolExecutor(8) as pool:
        starts_s = [strikes_s(recording)[0] for recording in pool.map(read, paths)]
    assert starts_s == pytest.approx(0.3 + np.arange(8))
    assert Path.cwd() == here


@pytest.mark.parametrize("kept", [100, 600, 0.5, -1])
def test_a_cut_off_file(path, kept):
    data = write_walk(path, WALK).read_bytes()
    path.write_bytes(data[: int(kept * len(data)) if kept == 0.5 else kept])
    with pytest.raises(SourceError, match="cut off"):
        read(path)


@pytest.mark.parametrize(
    ("at", "patch", "words"),
    [
        (1, b"x", "not a C3D file"),
        (2, b"\xff\xff", "number of points"),
        (4, b"\xff\xff", "analog samples"),
        (8, b"\xff\xfe", "claims 65,279 frames"),
        (515, bytes([86]), "MIPS"),
    ],
)
def test_a_header_that_cannot_be_believed(path, at, patch, words):
    data = write_walk(path, WALK).read_bytes()
    path.write_bytes(data[:at] + patch + data[at + len(patch) :])
    with pytest.raises(SourceError, match=words):
        read(path)


@pytest.mark.parametrize(
    "parameters",
    [
        {"POINT:FRAMES": 30_000},
        {"ANALOG:SCALE": [1.0]},
        {"ANALOG:OFFSET": None},
        {"POINT:RATE": 0.0},
    ],
)
def test_parameters_that_would_mislead_the_native_reader(path, parameters):
    with pytest.raises(SourceError):
        read(write_walk(path, WALK, parameters=parameters))
