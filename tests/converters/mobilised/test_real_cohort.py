import numpy as np
import polars as pl
import pytest

import locostd
from locostd.dataset.manifest import read_manifest
from locostd.standard.table_info import METADATA_KEY, TableInfo
from tests.real_data import DATA, EXPECTED, needs_real_data

pytestmark = needs_real_data


@pytest.fixture(scope="module", params=["INDIP", "Stereophoto"])
def conversion(request, tmp_path_factory):
    out = tmp_path_factory.mktemp("cohort") / "out"
    options = {"reference": request.param, "orientation": True}
    return locostd.convert(DATA / "mobilised/lab", out, dataset="MOB", jobs=0, **options)


def folders(conversion):
    for entry in read_manifest(conversion.path).recordings:
        yield entry, conversion.path / "recordings" / entry.subject / entry.id


def test_the_cohort_converts_without_error(conversion):
    assert conversion.ok
    manifest = read_manifest(conversion.path)
    assert {p.code: p.subject for p in manifest.participants} == {
        "HA/001": "MOB_AB01", "MS/001": "MOB_MS01",
    }  # fmt: skip
    assert "height_m:1.59,weight_kg:73" in manifest.recordings[0].subject_metadata
    assert all(entry.cycles for entry in manifest.recordings if "Test11" in entry.name)


def test_the_sensor_data_is_what_mobgap_loads(conversion):
    expected = pl.read_csv(EXPECTED / "mobgap/recordings.csv")
    assert len(list(folders(conversion))) == expected.height
    for entry, folder in folders(conversion):
        row = expected.filter(participant=entry.participant, recording=entry.name).row(
            0, named=True
        )
        path = folder / "lower_back.sensor_data.parquet"
        data = pl.read_parquet(path)
        info = TableInfo.model_validate_json(pl.read_parquet_metadata(path)[METADATA_KEY])
        assert (data.height, info.rate_hz, info.start_time) == (
            row["rows"],
            row["rate_hz"],
            row["start"],
        )
        for name in data.select("^(acc|gyr)_.$").columns:
            assert data[name].mean() == pytest.approx(row[f"mean_{name}"], abs=1e-9)


def test_each_stride_lasts_its_duration(conversion):
    strides = pl.read_parquet(list(conversion.path.rglob("*.stride_list.parquet"))).drop_nans(
        "duration_s"
    )
    assert strides.height > 100
    np.testing.assert_allclose((strides["end"] - strides["start"]) / 100, strides["duration_s"])


def test_a_healthy_adults_left_and_right_cycles_pool(conversion):
    phase = locostd.open(conversion.path).phase.filter(task="level_walking", subject="MOB_AB01")
    means = phase.group_by("reference_side", "phase_ipsi").agg(pl.col("^lower_back.*$").mean())
    means = means.sort("phase_ipsi").collect()
    left, right = (means.filter(reference_side=side) for side in ("left", "right"))
    for name in ("ml_acceleration_m_s2", "is_angular_velocity_rad_s", "pa_angular_velocity_rad_s"):
        assert np.corrcoef(left[f"lower_back_{name}"], right[f"lower_back_{name}"])[0, 1] > 0.5


def test_the_missing_sensor_is_named_and_the_rest_converts(tmp_path):
    with pytest.warns(UserWarning, match="Test11.Trial1: The lower-back sensor's data is missing"):
        done = locostd.convert(
            DATA / "mobilised/lab_missing_sensor", tmp_path / "out", dataset="MOB", jobs=0
        )
    assert done.report.ok
    assert len(list(done.path.rglob("*.sensor_data.parquet"))) == 2
    assert len(list(done.path.rglob("*.stride_list.parquet"))) == 3
