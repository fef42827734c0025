import numpy as np
import polars as pl
import pytest

from locostd_converters.tsdf.binaries import check_size, decode
from locostd_converters.tsdf.metadata import read_metadata
from tests.converters.tsdf.reading import read
from tests.real_data import DATA, needs_real_data

pytestmark = needs_real_data


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("date_format_fail", "ISO 8601"),
        ("missingkey_meta_fail", "lacks endianness"),
        ("wrongversion_meta_fail", "metadata_version"),
        ("example_10_3_float64_meta_fail", "would fit 64 bits"),
        ("example_10_3_float32_meta", "no time channel"),
        ("example_10_3_float64_meta", "no time channel"),
        ("example_10_3_int16_meta", "no time channel"),
        ("flat_meta", "is missing"),
        ("hierarchical_meta", "is missing"),
        ("hierarchical/hierarchical_meta", "random numbers"),
        ("ppp_format_meta", "random numbers"),
        ("ppp_format_meta_legacy", "random numbers"),
    ],
)
def test_the_formats_own_test_files_are_refused_with_their_cause(name, cause):
    outcome = read(DATA / "tsdf" / f"{name}.json")
    assert outcome.errors
    assert not outcome.recordings
    assert all(cause in error.cause for error in outcome.errors)


@pytest.mark.parametrize(
    ("name", "dtypes", "factors"),
    [
        ("example_10_3_float32_meta", ["<f4"], [0.00469378]),
        ("example_10_3_float64_meta", ["<f8"], [0.00469378]),
        ("example_10_3_int16_meta", ["<i2"], [0.00469378]),
        ("hierarchical/hierarchical_meta", ["<f4", "<i2", "<f4", "<i2"], [1] * 4),
        ("ppp_format_meta", ["<f4", "<i2"], [1, [0.00469378] * 3 + [0.06097561] * 3]),
        ("ppp_format_meta_legacy", ["<f4", "<i2"], [1, [0.00469378] * 3 + [0.06097561] * 3]),
    ],
)
def test_the_sound_ones_are_decoded(name, dtypes, factors):
    binaries = read_metadata(DATA / "tsdf" / f"{name}.json")
    for binary, dtype, factor in zip(binaries, dtypes, factors, strict=True):
        assert check_size(binary) == []
        decoded = np.hstack(list(decode(binary, range(len(binary.channels)), rows=7))).T
        stored = np.fromfile(binary.path, dtype).reshape(binary.rows, -1)
        np.testing.assert_array_equal(decoded, stored.astype(float) * factor)


def test_metadata_alone_is_parsed():
    assert len(read_metadata(DATA / "tsdf" / "hierarchical_meta.json")) == 4
    assert read_metadata(DATA / "tsdf" / "flat_meta.json")[0].rate_hz == 44_100


def test_the_raw_watch_gives_what_paradigma_made_of_it():
    outcome = read(DATA / "paradigma" / "raw", preprocess=True, watch_side="right")
    run = DATA / "paradigma" / "run_1.1.2" / "individual_files" / "watch_week104"
    expected = pl.read_parquet(run / "preprocessing" / "preprocessed_data.parquet").to_numpy()
    # ParaDigMa turned this watch with the signs of a right wrist, and went on in g.
    ours = outcome.one()[1].drop("quality").to_numpy() / [1, *[9.81] * 3, 1, 1, 1, *[9.81] * 3]
    assert (np.abs(ours - expected).max(axis=0) < 1e-9 * np.ptp(expected, axis=0)).all()
    assert outcome.one("ppg_data")[1].columns == ["time_s", "green", "quality"]
