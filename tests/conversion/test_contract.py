"""What holds for every converter, on its own small sample."""

import random

import pytest

import locostd
from locostd.conversion.registry import registry
from tests.example_study import contents
from tests.samples import sample_writers

SAMPLES = sample_writers()
DAMAGES_PER_SAMPLE = 12


@pytest.fixture(params=list(SAMPLES))
def sample(request, tmp_path):
    folder = tmp_path / "Données [1]"
    folder.mkdir()
    return SAMPLES[request.param](folder)


def convert(sample, out, **more):
    options = {"subject": "SIM_AB01", "jobs": 0} | sample.options | more
    return locostd.convert(sample.files, out, **options)


def test_every_converter_loads_and_has_a_sample():
    assert registry().broken == {}
    assert {name.replace("-", "_") for name in registry().converters} == set(SAMPLES)


def test_a_sample_is_detected_and_converts_cleanly_and_repeatably(sample, tmp_path):
    before = contents(tmp_path / "Données [1]")
    conversion = convert(sample, tmp_path / "first")
    assert {(trial.format, trial.status) for trial in conversion.trials} == {
        (sample.format, "converted")
    }
    assert [f for f in conversion.report.findings if f.severity != "info"] == []
    convert(sample, tmp_path / "second", format=sample.format)
    assert contents(tmp_path / "first") == contents(tmp_path / "second")
    assert contents(tmp_path / "Données [1]") == before
    assert tmp_path.name.encode() not in contents(tmp_path / "first")["locostd.json"]


def test_every_option_is_described_and_detect_never_raises(sample, tmp_path):
    converter = registry().named(sample.format)
    assert all(field.description for field in converter.options.model_fields.values())
    for source in sample.files:
        for content in (b"", b"\xff\xfe\x00\xd8" * 50, b"{[" * 5000):
            (tmp_path / source.name).write_bytes(content)
            assert converter.detect(tmp_path / source.name) in (True, False)


def damaged(data, rng):
    kind = rng.choice(["cut", "scatter", "head", "splice"])
    if kind == "cut":
        return data[: rng.randrange(len(data))]
    if kind == "splice":
        start = rng.randrange(len(data))
        return data[:start] + data[start + rng.randrange(1, 300) :]
    spoiled = bytearray(data)
    for _ in range(rng.randrange(1, 12)):
        spoiled[rng.randrange(min(len(data), 1500) if kind == "head" else len(data))] = (
            rng.randrange(256)
        )
    return bytes(spoiled)


@pytest.mark.filterwarnings("ignore:.*trials failed")
def test_a_cut_or_corrupt_sample_gives_a_result_or_a_clear_error(sample, tmp_path):
    rng = random.Random(sample.format)
    files = sorted(path for path in (tmp_path / "Données [1]").rglob("*") if path.is_file())
    errors = []
    for attempt in range(DAMAGES_PER_SAMPLE):
        victim = rng.choice(files)
        original = victim.read_bytes()
        victim.write_bytes(damaged(original, rng))
        try:
            conversion = convert(sample, tmp_path / str(attempt), format=sample.format, jobs=1)
            errors += [error for trial in conversion.trials for error in trial.errors]
        except locostd.LocostdError as error:
            errors.append(error)
            assert not (tmp_path / str(attempt)).exists()
        victim.write_bytes(original)
    assert errors, "no damage at all was noticed"
    for error in errors:
        assert str(tmp_path) in str(error)
        assert "fault of locostd" not in str(error)
