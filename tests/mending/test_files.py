"""All that is not mended stays as it was stored, in every form of file."""

import datetime
import json

import numpy as np
import openpyxl
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import locostd
from locostd.mending import opened
from locostd.mending.files import parquet, sorting, text
from tests.example_study import contents
from tests.mending.spoiling import (
    ANGLES,
    DEGREES,
    KNEE,
    ROW,
    G,
    assert_restored,
    foot_sensor,
    mended,
    saved,
    scaled,
    shuffled,
    walks,
)
from tests.samples.gaitmap import both_feet
from tests.tables import label, phase

OLD_NAME = {"phase_ipsi": "phase_percent"}


def spoiled(table):
    return label(scaled(table, ANGLES, DEGREES), subject="sim_ab1").rename(OLD_NAME)


@pytest.fixture(autouse=True)
def small_pieces(monkeypatch):
    """Readers and writers cut the rows at different places, and sort in many buckets."""
    monkeypatch.setattr(opened, "_ROWS_AT_ONCE", 410)
    monkeypatch.setattr(parquet, "_MOST_ROWS", 300)
    monkeypatch.setattr(text, "_RECORDS_AT_ONCE", 170)
    monkeypatch.setattr(sorting, "_BUCKET_BYTES", 30_000)


@pytest.mark.parametrize("suffix", [".parquet", ".csv"])
def test_a_clean_file_is_copied_and_a_mended_one_stays_as_it_is(suffix, tmp_path):
    clean = saved(walks(), tmp_path / f"clean{suffix}")
    assert locostd.fix(clean, tmp_path / f"a{suffix}").out.read_bytes() == clean.read_bytes()

    source = saved(shuffled(spoiled(walks())), tmp_path / f"source{suffix}")
    before = source.read_bytes()
    once = locostd.fix(source, tmp_path / "once" / source.name)
    twice = locostd.fix(once.out, tmp_path / "twice" / source.name)
    assert (len(mended(once)), twice.mends) == (4, ())
    assert contents(tmp_path / "twice") == contents(tmp_path / "once")
    assert source.read_bytes() == before


@pytest.mark.parametrize("subject", [pa.dictionary(pa.int8(), pa.string()), pa.string_view()])
def test_parquet_keeps_its_types_metadata_and_other_columns(subject, tmp_path):
    def stored(frame):
        table, rows = frame.drop("row").to_arrow(), frame["row"].to_list()
        kinds = {"subject": subject, "step": pa.int16(), KNEE: pa.float32()}
        table = table.cast(pa.schema(f.with_type(kinds.get(f.name, f.type)) for f in table.schema))
        extra = {
            "markers": pa.array([[row, None] for row in rows]),
            "day": pa.array([datetime.date(2020, 1, 1 + row % 9) for row in rows]),
            "odd": pa.array([[None, np.nan, np.inf, 2.5][row % 4] for row in rows]),
        }
        for name, values in extra.items():
            table = table.append_column(name, values)
        return table.replace_schema_metadata({"lab": "ours"})

    table = phase().with_columns(row=ROW)
    pq.write_table(stored(shuffled(spoiled(table))), tmp_path / "a.parquet", compression="zstd")
    out = locostd.fix(tmp_path / "a.parquet", tmp_path / "b.parquet").out
    found = pq.read_table(out)
    assert found.schema.equals(stored(table).schema)
    assert found.schema.metadata[b"lab"] == b"ours"
    assert pq.read_metadata(out).row_group(0).column(0).compression == "ZSTD"
    for name in set(found.column_names) - {KNEE}:
        assert repr(found[name].to_pylist()) == repr(stored(table)[name].to_pylist())
    np.testing.assert_allclose(found[KNEE], table[KNEE], rtol=1e-6)


def test_pandas_reads_the_new_names_and_a_type_that_had_to_widen(tmp_path):
    frame = phase().with_columns(pl.col(KNEE) * DEGREES).rename(OLD_NAME).to_pandas()
    frame[KNEE] = frame[KNEE].round().astype("Int16")
    frame.set_index(["subject", "phase_percent"]).to_parquet(tmp_path / "a.parquet")
    found = pd.read_parquet(locostd.fix(tmp_path / "a.parquet", tmp_path / "b.parquet").out)
    assert found.index.names == ["subject", "phase_ipsi"]
    np.testing.assert_allclose(found[KNEE], frame[KNEE].astype(float) / DEGREES)


def test_damaged_claims_are_kept_and_the_mend_is_still_logged(tmp_path):
    spoiled(phase()).write_parquet(tmp_path / "a.parquet", metadata={"locostd": "{oops"})
    out = locostd.fix(tmp_path / "a.parquet", tmp_path / "b.parquet").out
    metadata = pq.read_metadata(out).metadata
    assert metadata[b"locostd"] == b"{oops"
    assert len(json.loads(metadata[b"locostd.mends"])["mends"]) == 3


FORMS = {
    "plain": ({}, "utf-8", "\n", ""),
    "excel": ({"separator": ";", "decimal_comma": True}, "utf-8-sig", "\r\n", "sep=;\n"),
    "commas": ({"decimal_comma": True}, "utf-8", "\n", ""),
    "unicode": ({"separator": "\t"}, "utf-16", "\r\n", "Ganglabor Köln\n\n"),
    "western": ({"quote_style": "always"}, "cp1252", "\r\r\n", ""),
    "old mac": ({"separator": "|"}, "utf-8", "\r", ""),
    "spaces": ({"separator": " "}, "utf-8", "\n", ""),
}


@pytest.mark.parametrize("form", FORMS)
def test_text_keeps_every_other_byte(form, tmp_path):
    options, encoding, line_end, title = FORMS[form]
    note = "café" if form == "spaces" else 'café, "5" m;\nsecond line'
    table = phase().with_columns(
        pl.col(KNEE).round(6),
        note=pl.when(ROW % 400 == 250).then(pl.lit(note)).otherwise(pl.lit("007")),
    )

    def written(frame):
        return (title + frame.write_csv(**options)).replace("\n", line_end).encode(encoding)

    flipped = label(scaled(table, KNEE, -1), subject="sim_ab1").rename(OLD_NAME)
    (tmp_path / "a.txt").write_bytes(written(shuffled(flipped)))
    given = {"delimiter": "space"} if form == "spaces" else {}
    mending = locostd.fix(tmp_path / "a.txt", tmp_path / "b.txt", apply="sign-flipped", **given)
    assert mending.out.read_bytes() == written(table)
    log = json.loads((tmp_path / "b.txt.mends.json").read_text(encoding="utf-8"))
    assert [entry["code"] for entry in log["mends"]] == mended(mending)


def test_blank_lines_and_a_missing_last_line_end(tmp_path):
    lines = spoiled(phase()).reverse().write_csv().splitlines()
    (tmp_path / "a.csv").write_text("\n".join([*lines[:500], "", "", *lines[500:]]))
    out = locostd.fix(tmp_path / "a.csv", tmp_path / "b.csv").out
    assert_restored(pl.read_csv(out).drop_nulls(), phase())


@pytest.mark.parametrize("suffix", [".xlsx", ".csv"])
def test_a_sheet_or_text_is_stored_as_parquet(suffix, tmp_path):
    table = phase().with_columns(badge=pl.lit("007"), frame=ROW)
    source = tmp_path / f"a{suffix}"
    if suffix == ".csv":
        spoiled(table).write_csv(source)
    else:
        book = openpyxl.Workbook()
        for row in (spoiled(table).columns, *spoiled(table).rows()):
            book.active.append(row)
        book.save(source)
    assert_restored(locostd.fix(source, tmp_path / "b.parquet").out, table)


def test_a_folder_of_parts_keeps_its_parts(tmp_path):
    (folder := tmp_path / "a.parquet").mkdir()
    for number, part in enumerate(shuffled(spoiled(walks())).iter_slices(700)):
        part.write_parquet(folder / f"part-{number}.parquet")
    (folder / "_SUCCESS").touch()
    out = locostd.fix(folder, tmp_path / "b.parquet").out
    assert contents(out).keys() == contents(folder).keys()
    parts = [pl.read_parquet(out / f"part-{number}.parquet") for number in range(3)]
    assert [part.height for part in parts] == [700, 700, 400]
    assert_restored(pl.concat(parts), walks())


def test_a_subject_that_names_a_folder_is_respelled_there(tmp_path):
    table = shuffled(spoiled(walks())).to_arrow()
    pq.write_to_dataset(table, tmp_path / "a", partition_cols=["subject"])
    out = locostd.fix(tmp_path / "a", tmp_path / "b").out
    found = pl.read_parquet(out, hive_partitioning=True).select(walks().columns)
    assert_restored(found, walks())


@pytest.mark.parametrize("suffix", [".csv", ".parquet", ".csv as .parquet"])
@pytest.mark.parametrize("stacked", [False, True])
def test_one_sensor_of_several_in_a_file(stacked, suffix, tmp_path):
    def saved_feet(left_factor, path):
        feet = {name: both_feet()[name].copy() for name in ("left_sensor", "right_sensor")}
        feet["left_sensor"][["acc_x", "acc_y", "acc_z"]] *= left_factor
        frame = pd.concat(feet, axis=1)
        if stacked:
            frame = pd.concat(feet, names=["sensor"]).reset_index(0).reset_index(drop=True)
        frame.to_csv(path, index=not stacked) if path.suffix == ".csv" else frame.to_parquet(path)
        return frame

    source, out = tmp_path / f"a{suffix.split()[0]}", tmp_path / f"b{suffix.split()[-1]}"
    original = saved_feet(1, source).select_dtypes("number").to_numpy()
    saved_feet(1 / G, source)
    mending = locostd.fix(source, out, apply="acc-in-g", rate_hz=100)
    assert (len(mending.report.files), mending.report.findings) == (2, ())
    if out.suffix == ".parquet":
        found = pl.read_parquet(out).select(pl.exclude("sensor", "axis", "^__index.*$")).to_numpy()
    else:
        found = pd.read_csv(out, header=0 if stacked else [0, 1], index_col=0).to_numpy()
    np.testing.assert_allclose(found, original, atol=1e-9)


def test_a_clock_that_two_sensors_share_is_mended_once(tmp_path):
    sensor = foot_sensor().drop("time_s").to_pandas()
    frame = pd.concat({"left_sensor": sensor, "right_sensor": sensor}, axis=1)
    frame.set_axis(frame.index * 10.0 + 0.5).to_csv(tmp_path / "a.csv")
    mending = locostd.fix(
        tmp_path / "a.csv", tmp_path / "b.csv", apply="time-unit-mismatch", rate_hz=100
    )
    found = pd.read_csv(mending.out, header=[0, 1], index_col=0)
    np.testing.assert_allclose(found.index, frame.index / 100 + 0.0005)
    assert mending.notes == ()
