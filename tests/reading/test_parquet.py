import decimal

import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from polars.testing import assert_frame_equal

from locostd.reading.faults import FileFault
from locostd.reading.opening import open_table

CLEAN = pl.DataFrame({"step": [1.0, 2.0, 3.0], "angle": [0.5, -0.25, 2.0], "task": ["a", "b", "b"]})


def read(path):
    return open_table(path, known=CLEAN.columns).read(["step", "angle"]).frame


def with_pandas(path):
    frame = pd.DataFrame(CLEAN.to_dict(as_series=False), index=[5, 3, 9])
    frame.astype({"task": "category", "angle": "float32"}).to_parquet(path)


def with_named_index(path):
    pd.DataFrame(CLEAN.to_dict(as_series=False)).set_index("task").to_parquet(path)


def with_odd_types(path):
    columns = {
        "Step": ["001", "002", "003"],
        "angle": [decimal.Decimal(text) for text in ("0.50", "-0.25", "2.00")],
        "task": [b"a", b"b", b"b"],
    }
    pq.write_table(pa.table(columns), path)


def as_spark_parts(path):
    path.mkdir()
    for row, number in enumerate((1, 2, 10)):
        CLEAN.slice(row, 1).write_parquet(path / f"part-{number}-c000.snappy.parquet")
    (path / "_SUCCESS").touch()
    (path / ".part-1-c000.snappy.parquet.crc").write_bytes(b"crc")
    (path / "_temporary").mkdir()
    CLEAN.write_parquet(path / "_temporary" / "part-0.parquet")


def as_partitions(path):
    pq.write_to_dataset(CLEAN.to_arrow(), path, partition_cols=["task"])


@pytest.mark.parametrize(
    "write", [with_pandas, with_named_index, with_odd_types, as_spark_parts, as_partitions]
)
def test_parquet_from_another_tool_reads_as_its_clean_twin(tmp_path, write):
    write(tmp_path / "table [1].PARQUET")
    assert_frame_equal(read(tmp_path / "table [1].PARQUET"), CLEAN)


@pytest.mark.parametrize(
    ("change", "kind"),
    [
        (lambda data: b"", "empty"),
        (lambda data: data[:-9], "cut-off"),
        (lambda data: data[:-8] + b"\xff\xff\xff\x7fPAR1", "cut-off"),
        (lambda data: b"step,angle\n1,2\n", "unreadable"),
        (lambda data: data[:-200] + bytes(192) + data[-8:], "unreadable"),
        (lambda data: b"version https://git-lfs.github.com/spec/v1\n", "lfs-pointer"),
    ],
)
def test_a_fault_is_named(tmp_path, change, kind):
    path = tmp_path / "table.parquet"
    CLEAN.write_parquet(path)
    path.write_bytes(change(path.read_bytes()))
    with pytest.raises(FileFault) as caught:
        read(path)
    assert caught.value.kind == kind


def test_repeated_names(tmp_path):
    pq.write_table(pa.table([[1], [2]], names=["step", "step"]), tmp_path / "a.parquet")
    with pytest.raises(FileFault, match="same name: step"):
        read(tmp_path / "a.parquet")


@pytest.mark.parametrize(
    ("checksums", "spoilt"), [(False, b"wa\xff\xfeing"), (True, b"talking")], ids=["text", "page"]
)
def test_damage_inside_a_page_is_named(tmp_path, checksums, spoilt):
    path = tmp_path / "table.parquet"
    options = {"compression": "none", "write_statistics": False, "write_page_checksum": checksums}
    pq.write_table(pa.table({"task": ["walking"]}), path, **options)
    path.write_bytes(path.read_bytes().replace(b"walking", spoilt))
    with pytest.raises(FileFault):
        open_table(path).read()
