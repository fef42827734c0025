"""Files as people save them give what their clean twin gives, or one finding that says why not."""

import json
import math
import random

import numpy as np
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from locostd import UsageError, validate
from tests.tables import KNEE, MOMENT, codes, label, only, phase, put, time, without

LFS_POINTER = "version https://git-lfs.github.com/spec/v1\noid sha256:4d7a\nsize 12345\n"


def faulty():
    return without(put(label(phase(), task="moonwalk"), KNEE, 700, math.inf), 200)


def essence(report):
    findings = [
        (f.code, [(s.subject, s.task, s.count) for s in f.shares], [e.row for e in f.examples])
        for f in report.findings
    ]
    return findings, [(f.datatype, f.rows, f.holdings, f.missing) for f in report.files]


def csv_text(frame, **options):
    return frame.write_csv(**options)


def with_info(frame, path, info):
    text = info if isinstance(info, str) else json.dumps(info)
    pq.write_table(frame.to_arrow().replace_schema_metadata({"locostd": text}), path)
    return path


CSV_FORMS = {
    "plain": lambda f: csv_text(f).encode(),
    "excel": lambda f: csv_text(f, line_terminator="\r\n").encode("utf-8-sig"),
    "utf-16 with tabs": lambda f: csv_text(f, separator="\t").encode("utf-16"),
    "decimal commas": lambda f: csv_text(f, separator=";", decimal_comma=True).encode(),
    "a title": lambda f: f"Gait study\n\n{csv_text(f)}\n\n".encode(),
    "capitals": lambda f: csv_text(f.rename(lambda name: f" {name.upper()} ")).encode(),
    "row numbers": lambda f: f.to_pandas().to_csv().encode(),
}


@pytest.mark.parametrize("form", CSV_FORMS)
def test_a_csv_equals_its_twin(form, tmp_path):
    path = tmp_path / "Données [2] *.CSV"
    path.write_bytes(CSV_FORMS[form](faulty()))
    assert essence(validate(path, batch_rows=400)) == essence(validate(faulty()))


def in_parts(frame, folder, name="part-{}.parquet"):
    folder.mkdir()
    (folder / "_SUCCESS").touch()
    for number, part in enumerate(frame.iter_slices(70)):
        part.write_parquet(folder / name.format(number))


def by_subject(frame, folder):
    for (subject,), part in frame.partition_by("subject", as_dict=True, include_key=False).items():
        (folder / f"subject={subject}").mkdir(parents=True)
        part.write_parquet(folder / f"subject={subject}" / "data_0.parquet")


def in_parts_of_two_types(frame, folder):
    folder.mkdir()
    frame[:400].write_parquet(folder / "part-0.parquet")
    frame[400:].cast({"step": pl.Float64, KNEE: pl.Float32}).write_parquet(
        folder / "part-1.parquet"
    )


def with_delta_text_later(frame, path):
    """As Spark writes version 2 when a dictionary does not pay."""
    path.mkdir()
    encodings = {"subject": "DELTA_BYTE_ARRAY", "task": "DELTA_LENGTH_BYTE_ARRAY"}
    frame[:500].write_parquet(path / "part-0.parquet")
    pq.write_table(
        frame[500:].to_arrow(),
        path / "part-1.parquet",
        use_dictionary=False,
        column_encoding=encodings | {KNEE: "BYTE_STREAM_SPLIT", "step": "DELTA_BINARY_PACKED"},
        data_page_version="2.0",
    )


def as_matlab_or_r(frame, path):
    """No Arrow schema, every number a float, and text as bytes."""
    stored = frame.cast({"step": pl.Float64, KNEE: pl.Float32, "task_id": pl.Binary})
    pq.write_table(stored.to_arrow(), path, store_schema=False, version="1.0", compression="gzip")


PARQUET_FORMS = {
    "delta encodings": with_delta_text_later,
    "no Arrow schema": as_matlab_or_r,
    "padded steps": lambda f, path: f.with_columns(
        pl.col("step").cast(pl.String).str.zfill(3)
    ).write_parquet(path),
    "pandas": lambda f, path: (
        f.to_pandas().astype({"task": "category"}).to_parquet(path, index=True)
    ),
    "key as index": lambda f, path: f.to_pandas().set_index(["subject", "step"]).to_parquet(path),
    "tiny row groups": lambda f, path: f.write_parquet(path, row_group_size=37),
    "no dictionary": lambda f, path: pq.write_table(f.to_arrow(), path, use_dictionary=False),
    "parts": in_parts,
    "parts of two types": in_parts_of_two_types,
    "partitions": by_subject,
}


@pytest.mark.parametrize("form", PARQUET_FORMS)
def test_a_parquet_file_equals_its_twin(form, tmp_path):
    path = tmp_path / "walk [1].PARQUET"
    PARQUET_FORMS[form](faulty(), path)
    twin = essence(validate(faulty()))
    assert essence(validate(path, batch_rows=400)) == essence(validate(tmp_path)) == twin


def test_a_folder_of_parts_needs_no_extension(tmp_path):
    in_parts(phase(), tmp_path / "walking", "part-0000{}-c000.snappy.parquet")
    assert essence(validate(tmp_path)) == essence(validate(phase()))


@pytest.mark.parametrize(
    "convert",
    [
        pl.DataFrame.lazy,
        pl.DataFrame.to_pandas,
        pl.DataFrame.to_arrow,
        lambda frame: frame.to_arrow().to_reader(),
        lambda frame: frame.to_pandas().set_index(["subject", "step"]),
        lambda frame: frame.to_pandas().convert_dtypes(),
        lambda frame: frame.to_pandas().astype({"subject": "category", "task": object}),
    ],
)
def test_a_frame_equals_its_twin(convert):
    assert essence(validate(convert(faulty()), batch_rows=400)) == essence(validate(faulty()))


def test_a_csv_finding_has_its_line(tmp_path):
    lines = csv_text(put(phase().cast({KNEE: pl.String}), KNEE, [3, 600], "n.m.")).splitlines()
    lines.insert(100, "")
    (tmp_path / "t.csv").write_text("\n".join(["A title", *lines]))
    finding = only(validate(tmp_path / "t.csv"))
    assert finding.code == "column-type"
    assert [(e.row, e.line, e.value) for e in finding.examples] == [
        (3, 6, "n.m."),
        (600, 604, "n.m."),
    ]


def test_an_ambiguous_csv_names_the_option_that_settles_it(tmp_path):
    (tmp_path / "t.csv").write_text("s_id;start;end\n0;1,100;1,210\n")
    assert "--set decimal=" in only(validate(tmp_path / "t.csv")).fix
    assert validate(tmp_path / "t.csv", decimal="point").findings == ()
    with pytest.raises(UsageError, match="Did you mean decimal"):
        validate(tmp_path / "t.csv", decimals="point")


def parquet_bytes(table):
    sink = pa.BufferOutputStream()
    pq.write_table(table, sink)
    return sink.getvalue().to_pybytes()


@pytest.mark.parametrize(
    ("suffix", "content", "kind"),
    [
        (".parquet", lambda: b"", "empty"),
        (".csv", lambda: b"", "empty"),
        (".parquet", LFS_POINTER.encode, "lfs-pointer"),
        (".csv", LFS_POINTER.encode, "lfs-pointer"),
        (".parquet", lambda: parquet_bytes(phase().to_arrow())[:-100], "cut-off"),
        (".csv", lambda: csv_text(faulty()).encode()[:-70], "cut-off"),
        (".csv", lambda: csv_text(faulty(), quote_style="never").encode(), "ragged-rows"),
        (".csv", lambda: csv_text(phase()).encode() * 2, "repeated-names"),
        (".csv", lambda: csv_text(phase()).replace(MOMENT, KNEE).encode(), "repeated-names"),
        (
            ".parquet",
            lambda: parquet_bytes(phase().to_arrow().append_column(KNEE, [[0.0] * 900])),
            "repeated-names",
        ),
        (".parquet", lambda: csv_text(phase()).encode(), "unreadable"),
    ],
)
def test_a_file_fault_is_named_once(suffix, content, kind, tmp_path):
    (tmp_path / f"dataset_phase{suffix}").write_bytes(content())
    report = validate(tmp_path)
    assert (only(report).code, only(report).details["kind"]) == ("file-unreadable", kind)
    assert report.files[0].datatype is None


def test_every_header_row_of_joined_files_is_counted(tmp_path):
    other_order = phase().select(reversed(phase().columns))
    (tmp_path / "t.csv").write_text(csv_text(phase()) * 2 + csv_text(other_order))
    finding = only(validate(tmp_path / "t.csv"))
    assert (finding.count, finding.details["lines"]) == (2, [902, 1803])


def test_a_file_of_another_format_is_sent_to_convert(tmp_path):
    (tmp_path / "walk.c3d").write_bytes(b"\x02\x50" + bytes(range(256)) * 4)
    assert "locostd convert" in only(validate(tmp_path / "walk.c3d")).fix


@pytest.mark.parametrize(
    ("name", "options", "command"),
    [
        ("t.csv", {}, "t.csv -o fixed.csv"),
        ("t.txt", {}, "t.txt -o fixed.txt"),
        ("fixed.csv", {}, "fixed.csv -o fixed-2.csv"),
        ("fixed-2.csv", {}, "fixed-2.csv -o fixed-3.csv"),
        ("t.csv", {"datatype": "phase", "decimal": "."}, "--type phase --set decimal=point"),
    ],
)
def test_the_fix_command_sees_the_table_as_validation_did(name, options, command, tmp_path):
    phase().reverse().write_csv(tmp_path / name)
    assert only(validate(tmp_path / name, **options)).fix.replace('"', "").endswith(command)


def test_a_damaged_part_is_named(tmp_path):
    in_parts(phase(), tmp_path / "t.parquet")
    (tmp_path / "t.parquet" / "part-3.parquet").write_bytes(b"PAR1")
    assert "part-3.parquet" in only(validate(tmp_path)).message


@pytest.mark.parametrize("suffix", [".parquet", ".csv"])
def test_a_corrupt_file_always_gives_a_report(suffix, tmp_path):
    frame = phase(2, 1)
    whole = parquet_bytes(frame.to_arrow()) if suffix == ".parquet" else csv_text(frame).encode()
    chance = random.Random(0)
    for _ in range(40):
        content = bytearray(
            whole[: chance.choice([len(whole)] * 3 + [chance.randrange(1, len(whole))])]
        )
        for _ in range(chance.choice([1, 5])):
            content[chance.randrange(len(content))] = chance.randrange(256)
        (tmp_path / f"t{suffix}").write_bytes(content)
        assert len(validate(tmp_path / f"t{suffix}").files) == 1


@pytest.mark.parametrize("dictionary", [True, False])
def test_text_that_is_not_utf8_is_damage(dictionary, tmp_path):
    options = {"compression": "none", "use_dictionary": dictionary, "write_statistics": False}
    pq.write_table(phase().to_arrow(), tmp_path / "t.parquet", **options)
    content = (tmp_path / "t.parquet").read_bytes()
    (tmp_path / "t.parquet").write_bytes(content.replace(b"SIM_AB02", b"SIM_\xffB02"))
    assert only(validate(tmp_path / "t.parquet")).code == "file-unreadable"


def test_a_page_that_fails_its_checksum_is_damage(tmp_path):
    path = tmp_path / "t.parquet"
    pq.write_table(phase().to_arrow(), path, compression="none", write_page_checksum=True)
    value = phase()[KNEE][400]
    stored, other = np.float64(value).tobytes(), np.float64(value + 1e-6).tobytes()
    path.write_bytes(path.read_bytes().replace(stored, other))
    assert only(validate(path)).code == "file-unreadable"


@pytest.mark.parametrize("claimed", [750, 1050])
@pytest.mark.parametrize("batch_rows", [None, 150])
def test_a_footer_with_another_number_of_rows_never_passes(claimed, batch_rows, tmp_path):
    def as_thrift(number):
        return bytes([0x16, 2 * number & 0x7F | 0x80, 2 * number >> 7])

    content = parquet_bytes(phase().to_arrow())
    footer = len(content) - 8 - int.from_bytes(content[-8:-4], "little")
    # Only the table's own count changes, or else every count in the footer.
    changed = content[footer:].replace(
        as_thrift(900), as_thrift(claimed), 1 if claimed < 900 else -1
    )
    (tmp_path / "t.parquet").write_bytes(content[:footer] + changed)
    assert only(validate(tmp_path / "t.parquet", batch_rows=batch_rows)).code == "file-unreadable"


def test_a_newer_format_asks_for_an_upgrade(tmp_path):
    info = {"format_version": 99, "datatype": "hologram", "new_field": 1}
    finding = only(validate(with_info(faulty(), tmp_path / "t.parquet", info)))
    assert (finding.code, finding.fix) == ("format-newer", "Upgrade locostd.")


@pytest.mark.parametrize(
    "info",
    [
        "{",
        "[]",
        {"datatype": "phase", "rate_hz": -1},
        {"datatype": "time"},
        {"datatype": "measures"},
    ],
)
def test_stored_metadata_never_spares_a_check(info, tmp_path):
    frame = without(phase().with_columns(time_s=pl.col("phase_ipsi") / 90), 200)
    report = validate(with_info(frame, tmp_path / "t.parquet", info))
    assert codes(report) == ["cycle-length", "metadata-invalid"]


def test_true_metadata_is_no_finding(tmp_path):
    assert codes(validate(with_info(time(), tmp_path / "t.parquet", {"datatype": "time"}))) == []


def test_a_time_table_may_have_phases():
    lengths = [101, 108, 104]
    steps = np.repeat(range(3), lengths)
    frame = (
        time()[: len(steps)]
        .drop(KNEE, MOMENT)
        .with_columns(
            step=steps, phase_ipsi=np.concatenate([np.arange(n) / n * 100 for n in lengths])
        )
    )
    report = validate(frame)
    assert (report.files[0].datatype, codes(report)) == ("time", [])


def test_cycles_of_101_points_do_not_pass_as_a_time_table():
    phases, steps = np.tile(np.arange(101.0), 4), np.repeat(range(4), 101)
    frame = (
        time()[:404]
        .drop(KNEE, MOMENT)
        .with_columns(
            step=steps, phase_ipsi=phases, time_s=2 * steps + phases / 100 * (1 + steps / 20)
        )
    )
    assert only(validate(frame)).code == "cycle-length"


def test_a_frame_with_repeated_names_or_mixed_cells():
    frame = phase().to_pandas()
    assert only(validate(frame.rename(columns={MOMENT: KNEE}))).code == "file-unreadable"
    frame = frame.astype({KNEE: object})
    frame.loc[3, KNEE] = "n.m."
    assert only(validate(frame)).code == "column-type"


@pytest.mark.parametrize(
    "thing", [None, 3, {"a": [1]}, np.zeros((2, 2)), [], "", [phase()]], ids=type
)
def test_what_is_no_table_is_refused(thing):
    with pytest.raises(UsageError):
        validate(thing)
