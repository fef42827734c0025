import numpy as np
import pytest

from examples.simulate import write_storage
from locostd.errors import MissingOptionError, NothingToConvertError, SourceError
from tests.converters.opensim.files import (
    assert_same,
    columns,
    convert,
    read,
    renamed,
    said,
    write,
)

HEADERS = {
    "key=value": "Coordinates\nversion=1\nnRows=9\nnColumns=2\ninDegrees=yes\nendheader",
    "SIMM": "name C:\\walk.mot\ndatacolumns 24\ndatarows 371\nrange 0 3.7\nendheader\n",
    "no equals sign": "walk\nnRows 371\ninDegrees yes\nEndHeader",
    "padded": "walk\t\t\ninDegrees=yes\t\t\n\t\t\nendheader\t\t",
    "sentence": "walk\n\nUnits are S.I. units\nAngles are in degrees.\n\nendheader",
    "boilerplate": "walk\nA line with 'inDegrees' would say degrees or radians\nendheader",
    "no end": "walk",
}
SAVED = {
    "spaces": lambda text: text.replace("\t", "    ").encode(),
    "aligned": lambda text: text.replace("\t", "\t   ").replace("\n", "\t\n  ").encode(),
    "names apart by spaces": lambda text: text.replace(
        "\t", " ", text.split("\n")[6].count("\t")
    ).encode(),
    "commas": lambda text: text.replace("\t", ",").replace("\n", ",,\r\n").encode(),
    "decimal commas": lambda text: text.replace("\t", ";").replace(".", ",").encode(),
    "UTF-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "upper case": lambda text: text.upper().encode("utf-8-sig"),
    "no last line end": lambda text: text.rstrip().encode(),
}


@pytest.mark.parametrize("header", HEADERS.values(), ids=HEADERS)
def test_every_header_form_gives_the_same_tables(tmp_path, clean, header):
    ik, *_ = write(tmp_path)
    ik.write_text(header + ik.read_text().partition("endheader")[2])
    assert_same(convert(tmp_path).phase, clean.phase)


@pytest.mark.parametrize("save", SAVED.values(), ids=SAVED)
def test_every_way_of_saving_gives_the_same_tables(tmp_path, clean, save):
    for path in write(tmp_path):
        path.write_bytes(save(path.read_text()))
    assert_same(convert(tmp_path).phase, clean.phase)


@pytest.mark.parametrize(
    "rename",
    [
        lambda ik: {n if n == "time" else f"/jointset/j/{n}/value": v for n, v in ik.items()},
        lambda ik: renamed(ik, ("flexion", "flex"), ("adduction", "add"), ("_angle", "_flex")),
        lambda ik: (
            ik | {"knee_angle_r_beta": ik["time"], "/jointset/j/knee_angle_r/speed": ik["time"]}
        ),
    ],
)
def test_every_spelling_of_the_coordinates_gives_the_same_tables(tmp_path, clean, rename):
    write(tmp_path, columns() | {"ik": rename(columns()["ik"])})
    assert_same(convert(tmp_path).phase, clean.phase)


def in_radians(folder):
    write(folder)
    ik = {
        n: v if n == "time" or n[-3:-1] == "_t" else np.radians(v)
        for n, v in columns()["ik"].items()
    }
    return write_storage(folder / "walk_ik.mot", ik, in_degrees=False, decimals=10)


@pytest.mark.parametrize("flag", ["inDegrees=no", ""])
def test_radians_are_read_with_or_without_a_flag(tmp_path, clean, flag):
    ik = in_radians(tmp_path)
    ik.write_text(ik.read_text().replace("inDegrees=no", flag))
    assert_same(convert(tmp_path).phase, clean.phase)
    assert ("does not state its unit" in said(read(tmp_path))) == (not flag)


def test_a_flag_that_the_angles_belie_is_asked_about(tmp_path, clean):
    ik, *_ = write(tmp_path)
    ik.write_text(ik.read_text().replace("inDegrees=yes", "inDegrees=no"))
    with pytest.raises(MissingOptionError, match="angle_unit=deg"):
        read(tmp_path)
    assert_same(convert(tmp_path, angle_unit="deg").phase, clean.phase)


@pytest.mark.parametrize("which", range(3))
@pytest.mark.parametrize("where", ["header", "names", "row", "number", "empty"])
def test_a_cut_off_file_fails_its_trial(tmp_path, which, where):
    path = write(tmp_path)[which]
    text = path.read_text()
    row_end = text.index("\n", len(text) // 2)
    ends = {"header": 50, "names": text.index("time") + 9, "row": row_end - 40, "empty": 0}
    path.write_text(text[: ends.get(where, row_end)])
    with pytest.raises(SourceError, match=r"cut off|cut-off|empty") as caught:
        read(tmp_path)
    assert caught.value.path == str(path)


def test_fewer_rows_than_declared_are_read_and_reported(tmp_path):
    ik, *_ = write(tmp_path)
    ik.write_text("".join(ik.read_text().splitlines(keepends=True)[:207]))
    assert "declares 371 rows and has 200" in said(read(tmp_path))


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("\n0.5\t", "\n0.1\t", "line 58: The time runs backward"),
        ("\n0.5\t", "\nlost\t", "line 58.*not a number"),
        ("time\t", "frame\t", "not time"),
        ("knee_angle_l", "knee_angle_r", "more than once"),
    ],
)
def test_a_damaged_file_is_named_with_its_place(tmp_path, old, new, words):
    ik, *_ = write(tmp_path)
    ik.write_text(ik.read_text().replace(old, new))
    with pytest.raises(SourceError, match=words):
        read(tmp_path)


def test_a_single_pose_has_nothing_to_convert(tmp_path):
    write(tmp_path, {"ik": {name: values[:1] for name, values in columns()["ik"].items()}})
    with pytest.raises(NothingToConvertError):
        read(tmp_path)


def test_one_normalised_cycle_is_sent_to_the_table_format(tmp_path):
    cycle = {name: values[26:137] for name, values in columns()["ik"].items()}
    write(tmp_path, {"ik": cycle | {"time": np.linspace(0, 1, 111)}})
    with pytest.raises(SourceError, match="`table` format"):
        read(tmp_path)
    assert read(tmp_path, time_in_s=True).signals
