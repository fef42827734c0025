import random
import struct

import numpy as np
import pandas as pd
import pytest
from matio import save_to_mat
from scipy.io import savemat

from locostd.errors import SourceError
from locostd.reading.faults import FileFault
from locostd.reading.matlab import read_matlab
from locostd.reading.matlab_values import Opaque
from locostd.reading.opening import open_table
from locostd.reading.options import TableOptions

pytestmark = pytest.mark.filterwarnings("ignore:::matio")

MATRIX = np.arange(12.0).reshape(4, 3)
VERSIONS = pytest.mark.parametrize("version", ["v7", "v7.3"])


def cell(*items):
    array = np.empty((1, len(items)), dtype=object)
    for i, item in enumerate(items):
        array[0, i] = np.array([item]) if isinstance(item, str) else item
    return array


def structs(*rows):
    array = np.empty((1, len(rows)), dtype=[(name, object) for name in rows[0]])
    for i, row in enumerate(rows):
        for name, value in row.items():
            array[name][0, i] = (
                np.array([value]) if isinstance(value, str) else np.atleast_2d(value)
            )
    return array


def nested():
    return structs(
        {
            "matrix": MATRIX,
            "frames": np.array([[1, 2, 3]], dtype=np.uint16),
            "rate": 100.0,
            "name": "café",
            "nothing": np.empty((0, 0)),
            "labels": cell("a", "bc"),
            "one_label": cell("a"),
            "bouts": structs({"start": 1.0}, {"start": 2.0}),
        }
    )


def save(tmp_path, version, **variables):
    save_to_mat(tmp_path / "data.mat", variables, version=version)
    return tmp_path / "data.mat"


@VERSIONS
def test_every_version_gives_the_same_plain_values(tmp_path, version):
    path = save(tmp_path, version, data=nested(), other=MATRIX)
    found = read_matlab(path, ["data"])
    np.testing.assert_equal(
        found,
        {
            "data": {
                "matrix": MATRIX,
                "frames": np.array([1, 2, 3]),
                "rate": 100.0,
                "name": "café",
                "nothing": np.empty(0),
                "labels": ["a", "bc"],
                "one_label": ["a"],
                "bouts": [{"start": 1.0}, {"start": 2.0}],
            }
        },
    )
    assert found["data"]["frames"].dtype == np.uint16


@VERSIONS
@pytest.mark.parametrize(
    "variables",
    [
        {"walk": structs({"data": MATRIX, "colheaders": cell("time", "hip", "knee")})},
        {"values": MATRIX, "names": cell("time", "hip", "knee"), "units": cell("s", "deg", "deg")},
        {"walk": structs({"time": MATRIX[:, 0], "hip": MATRIX[:, 1], "knee": MATRIX[:, 2:]})},
        {
            "time": MATRIX[:, :1],
            "hip": MATRIX[:, 1:2],
            "knee": MATRIX[:, 2:],
            "rate": np.ones((1, 1)),
        },
        {"rows": structs(*({"time": t, "hip": h, "knee": k} for t, h, k in MATRIX))},
        {"walk": pd.DataFrame(MATRIX, columns=["time", "hip", "knee"])},
        {
            "walk": pd.DataFrame(
                MATRIX[:, 1:],
                columns=["hip", "knee"],
                index=pd.to_timedelta(MATRIX[:, 0], unit="s").rename("time"),
            )
        },
    ],
    ids=["importdata", "names beside", "struct", "variables", "structs", "table", "timetable"],
)
def test_each_way_of_holding_a_table(tmp_path, version, variables):
    table = open_table(save(tmp_path, version, **variables), known=["time"])
    assert sorted(table.columns) == ["hip", "knee", "time"]
    np.testing.assert_array_equal(table.read(table.columns).frame["time", "hip", "knee"], MATRIX)


@VERSIONS
def test_a_table_with_text_and_an_object_left_closed(tmp_path, version):
    frame = pd.DataFrame({"side": pd.Categorical(["L", "R"]), "id": ["007", "A"], "x": [1.5, 2]})
    path = save(tmp_path, version, walk=frame)
    assert open_table(path).read(["x"]).frame.rows() == [("L", "007", 1.5), ("R", "A", 2)]
    assert list(read_matlab(path).values()) == [Opaque("table")]


def test_a_variable_is_chosen_by_its_path(tmp_path):
    path = save(tmp_path, "v7", walks=structs({"knee": MATRIX}, {"knee": MATRIX + 1}))
    table = open_table(path, TableOptions(sheet="walks(2)"))
    assert table.read(table.columns).frame["knee.3"].to_list() == [3, 6, 9, 12]
    with pytest.raises(SourceError, match="names there are: walks"):
        open_table(path, TableOptions(sheet="runs"))


@VERSIONS
def test_a_cut_off_file(tmp_path, version):
    path = save(tmp_path, version, data=nested())
    path.write_bytes(path.read_bytes()[:-40])
    with pytest.raises(FileFault) as caught:
        read_matlab(path)
    assert caught.value.kind == "cut-off"


def test_a_header_that_claims_more_than_the_file_has(tmp_path):
    path = tmp_path / "data.mat"
    savemat(path, {"labels": cell("a", "b", "c")})
    claim = struct.pack("<2i", 40_000, 40_000)
    path.write_bytes(path.read_bytes().replace(struct.pack("<2i", 1, 3), claim, 1))
    with pytest.raises(FileFault, match="size that its header claims"):
        read_matlab(path)


@pytest.mark.parametrize("packed", [False, True])
@pytest.mark.parametrize(
    "data", [nested(), pd.DataFrame({"a": [1.0, 2.0]})], ids=["struct", "table"]
)
def test_a_corrupted_file_gives_a_result_or_a_clear_error(tmp_path, data, packed):
    path = tmp_path / "data.mat"
    save_to_mat(path, {"data": data}, version="v7", do_compression=packed)
    clean, chance, refused = path.read_bytes(), random.Random(1), 0
    for _ in range(200):
        content = bytearray(clean)
        content[chance.randrange(128, len(clean))] = chance.randrange(256)
        path.write_bytes(content)
        try:
            read_matlab(path, objects=True)
        except FileFault:
            refused += 1
    assert refused > 50


def test_text_in_16_bit_units_keeps_its_accents(tmp_path):
    path = tmp_path / "old.mat"
    savemat(path, {"name": "abcdefgh"})
    data = path.read_bytes().replace(struct.pack("<ii", 1, 8), struct.pack("<ii", 1, 4))
    as_utf8, as_units = struct.pack("<ii", 16, 8), struct.pack("<ii", 4, 8)
    path.write_bytes(data.replace(as_utf8 + b"abcdefgh", as_units + "Zoëč".encode("utf-16-le")))
    assert read_matlab(path) == {"name": "Zoëč"}
