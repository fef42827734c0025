"""Each way of saving a table gives what its clean twin gives, or one named fault."""

import codecs
import csv
import io
import unicodedata

import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from polars.testing import assert_frame_equal

from locostd.errors import MissingOptionError, SourceError
from locostd.reading import text
from locostd.reading.faults import FileFault
from locostd.reading.opening import open_table
from locostd.reading.options import TableOptions

NAMES = ["subject", "task_info", "step", "angle", "filled"]
ROWS = [
    ["007", "speed_m_s:1.2,surface:béton", "0", "0.125", "true"],
    ["007", "speed_m_s:1.2,surface:béton", "1", "-1.5", "false"],
    ["010", "", "2", "", "false"],
    ["010", 'note:5" heel', "3", "1234.5", "true"],
]
CLEAN = pl.DataFrame(
    {
        "subject": ["007", "007", "010", "010"],
        "task_info": [ROWS[0][1], ROWS[1][1], None, 'note:5" heel'],
        "step": [0.0, 1.0, 2.0, 3.0],
        "angle": [0.125, -1.5, None, 1234.5],
        "filled": [True, False, False, True],
    }
)


def written(rows=(NAMES, *ROWS), **dialect):
    out = io.StringIO()
    csv.writer(out, **{"lineterminator": "\n", **dialect}).writerows(rows)
    return out.getvalue()


def changed(column, change, **dialect):
    i = NAMES.index(column)
    return written([NAMES, *([*r[:i], change(r[i]), *r[i + 1 :]] for r in ROWS)], **dialect)


def commas(cell):
    return cell.replace(".", ",")


def save(tmp_path, content, name="table.csv"):
    path = tmp_path / name
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def read(path, known=NAMES, **options):
    table = open_table(path, TableOptions(**options), known=known)
    return table.read(["step", "angle"], ["filled"])


def fault_of(path, **options):
    with pytest.raises(FileFault) as caught:
        read(path, **options)
    return caught.value


FORMS = {
    "clean": written(),
    "utf-8 mark": codecs.BOM_UTF8 + written().encode(),
    "utf-16": written().encode("utf-16"),
    "utf-16 big-endian": codecs.BOM_UTF16_BE + written().encode("utf-16-be"),
    "utf-16 unmarked": written().encode("utf-16-le"),
    "utf-32": written().encode("utf-32"),
    "cp1252": written().encode("cp1252"),
    "crlf": written(lineterminator="\r\n"),
    "cr": written(lineterminator="\r"),
    "crcrlf": written(lineterminator="\r\r\n"),
    "no last line end": written().rstrip(),
    "dos end mark": written() + "\x1a",
    "semicolons": written(delimiter=";"),
    "tabs": written(delimiter="\t"),
    "bars": written(delimiter="|"),
    "all quoted": written(quoting=csv.QUOTE_ALL),
    "decimal commas": changed("angle", commas, delimiter=";"),
    "decimal commas and tabs": changed("angle", commas, delimiter="\t"),
    "quoted decimal commas": changed("angle", commas),
    "thousands": changed("angle", lambda c: c.replace("1234", "1,234")),
    "german thousands": changed(
        "angle", lambda c: commas(c).replace("1234", "1.234"), delimiter=";"
    ),
    "typeset minus": changed("angle", lambda c: c.replace("-", "−")),
    "excel hint": "sep=;\n" + written(delimiter=";"),
    "title": "Gait study\n" + written(),
    "titles with commas": "Exported, by hand\nRate,100\n\n" + written(),
    "padded title": "Gait study,,,,\n,,,,\n" + written(),
    "comment": "# subject, task and angle, by step\n" + written(),
    "blank rows": "\n" + written().replace("\n", "\n\n"),
    "empty cells as rows": written() + ",,,,\n,,,,\n",
    "spaces as rows": written() + " , , , , \n",
    "trailing separators": written().replace("\n", ",\n"),
    "trailing separators on the data": written([NAMES]) + written(ROWS).replace("\n", ",,\n"),
    "trailing separator on the names": written([[*NAMES, ""], *ROWS]),
    "spaces in cells": changed("angle", lambda c: f" {c} "),
    "spaces after separators": written().replace(",", ", ").replace("2, surface", "2,surface"),
    "accents apart": unicodedata.normalize("NFD", written()),
    "spaces before quotes": written().replace('007,"', '007, "'),
    "row of units": written([NAMES, ["", "", "-", "rad", ""], *ROWS]),
    **{f"missing as {w}": changed("angle", lambda c, w=w: c or w) for w in ("NA", "#N/A", "n/a")},
    "missing as NaN": changed("angle", lambda c: c or "NaN"),
    "upper-case flags": changed("filled", str.upper),
    "flags as digits": changed("filled", lambda c: str(int(c == "true"))),
    "step as 001": changed("step", lambda c: c.zfill(3)),
}


@pytest.mark.parametrize("known", [NAMES, ()], ids=["names known", "names unknown"])
@pytest.mark.parametrize("form", FORMS)
def test_a_form_reads_as_its_clean_twin(tmp_path, form, known):
    assert_frame_equal(read(save(tmp_path, FORMS[form]), known).frame, CLEAN)


@pytest.mark.parametrize("size", [7])
@pytest.mark.parametrize("form", FORMS)
def test_where_the_chunks_end_changes_nothing(tmp_path, monkeypatch, form, size):
    path = save(tmp_path, FORMS[form])
    whole = read(path)
    monkeypatch.setattr(text, "_CHUNK_BYTES", size)
    pieces = read(path)
    assert_frame_equal(pieces.frame, whole.frame)
    assert pieces.lines.to_list() == whole.lines.to_list()


def test_spaces_and_case_in_names(tmp_path):
    path = save(
        tmp_path, written([[" Subject", "Task Info ", "STEP", "Angle\xa0", "filled"], *ROWS])
    )
    assert_frame_equal(read(path).frame, CLEAN)


def test_a_path_with_spaces_accents_brackets_and_capitals(tmp_path):
    assert_frame_equal(read(save(tmp_path, written(), "Données [1].CSV")).frame, CLEAN)


def test_text_saved_under_the_name_xls(tmp_path):
    assert_frame_equal(read(save(tmp_path, written(delimiter="\t"), "a.xls")).frame, CLEAN)


def test_lines_count_titles_blank_rows_and_cells_of_several_lines(tmp_path):
    path = save(tmp_path, 'Title\n\nstep,angle,note\n1,0.5,"a\nb"\n\n2,0.6,c\n')
    batch = read(path)
    assert batch.lines.to_list() == [4, 7]
    assert batch.frame["note"].to_list() == ["a\nb", "c"]


@pytest.mark.parametrize(("last", "delimiter"), [("2.5", ","), ("2,5", ";")])
def test_a_first_decimal_after_thousands_of_whole_numbers(tmp_path, last, delimiter):
    rows = [["step", "angle"], *([i, 0] for i in range(5000)), [5000, last]]
    assert read(save(tmp_path, written(rows, delimiter=delimiter))).frame["angle"][-1] == 2.5


def test_runs_of_spaces(tmp_path):
    path = save(tmp_path, "  step   'knee angle'\n   1   0.5\n  10\t-0.25  \n")
    assert open_table(path).read(["step", "knee angle"]).frame.rows() == [(1, 0.5), (10, -0.25)]


def test_names_below_a_very_long_title(tmp_path):
    path = save(tmp_path, "setting: a value\n" * 500 + written())
    assert_frame_equal(read(path, header_row=501).frame, CLEAN)


def test_a_table_with_no_names(tmp_path):
    table = open_table(save(tmp_path, "0.0,1.5\n0.1,1.6\n"))
    assert table.read(table.columns).frame.to_dict(as_series=False) == {
        "column_1": [0.0, 0.1],
        "column_2": [1.5, 1.6],
    }


def test_two_rows_of_names_are_joined(tmp_path):
    path = save(tmp_path, ",Knee,,Hip,\nTime,X,Y,X,Y\n0,1,2,3,4\n1,1,2,3,4\n")
    names = ("Time", "Knee X", "Knee Y", "Hip X", "Hip Y")
    assert open_table(path).columns == names
    assert open_table(path, TableOptions(header_row="1,2")).columns == names


def test_a_table_of_text_alone_and_one_with_no_rows(tmp_path):
    table = open_table(save(tmp_path, "People\ncode,sex\nA,F\nB,M\n"))
    assert table.read().frame.rows() == [("A", "F"), ("B", "M")]
    assert read(save(tmp_path, written([NAMES]))).frame.schema == CLEAN.schema


def test_a_first_row_of_mistyped_numbers_is_not_taken_for_units(tmp_path):
    with pytest.raises(SourceError, match="line 2"):
        read(save(tmp_path, "step,angle\n1x,0.5y\n2,0.6\n3,0.7\n"))


def test_a_cell_that_is_no_number_is_named(tmp_path):
    path = save(tmp_path, "step,angle\n1,0.5\n2,oops\n3,0.1\n")
    (batch,) = open_table(path).batches(["angle"])
    assert batch.unparsed["angle"].to_list() == [None, "oops", None]
    with pytest.raises(SourceError, match=r"line 3, column angle: 'oops' is not a number"):
        read(path)


@pytest.mark.parametrize(("decimal", "value"), [("comma", 1.234), ("point", 1234)])
def test_a_comma_that_could_go_either_way_asks(tmp_path, decimal, value):
    path = save(tmp_path, "step;angle\n1;1,234\n2;7\n")
    with pytest.raises(MissingOptionError) as caught:
        read(path)
    assert caught.value.option == "decimal"
    assert read(path, decimal=decimal).frame["angle"][0] == value


def test_a_point_among_decimal_commas_is_not_taken_for_one(tmp_path):
    path = save(tmp_path, "step;angle\n999;0,5\n1.000;0,6\n")
    with pytest.raises(MissingOptionError):
        read(path)
    assert read(path, decimal="comma").frame["step"].to_list() == [999, 1000]


@pytest.mark.parametrize(
    ("word", "encoding"), [("ходьба", "cp1251"), ("Michał", "cp1250"), ("歩行", "cp932")]
)
def test_another_code_page_asks(tmp_path, word, encoding):
    path = save(tmp_path, f"note,step\n{word} {word}a,1\n".encode(encoding))
    with pytest.raises(MissingOptionError) as caught:
        read(path)
    assert caught.value.option == "encoding"
    assert read(path, encoding=encoding).frame["note"][0] == f"{word} {word}a"


def test_an_assumed_code_page_is_noted(tmp_path):
    table = open_table(save(tmp_path, FORMS["cp1252"]))
    table.read()
    assert ["cp1252" in note for note in table.notes] == [True]


@pytest.mark.parametrize("known", [NAMES, ()])
def test_unquoted_commas_in_task_info(tmp_path, known):
    rows = "A,speed_m_s:1.2,treadmill:true,0,0.5,true\n" * 300
    with pytest.raises(FileFault) as caught:
        read(save(tmp_path, written([NAMES]) + rows), known)
    fault = caught.value
    assert (fault.kind, fault.column, fault.count) == ("ragged-rows", "task_info", 300)
    assert fault.lines == (2, 3, 4, 5, 6)


def test_unquoted_commas_are_seen_even_if_the_last_cell_is_empty(tmp_path):
    fault = fault_of(save(tmp_path, "task_info,step,angle\na:1,0,0.5\na:1,b:2,1,\n"))
    assert (fault.kind, fault.lines) == ("ragged-rows", (3,))


@pytest.mark.parametrize(
    ("content", "kind", "lines"),
    [
        ("", "empty", ()),
        (" \r\n\r\n", "empty", ()),
        (codecs.BOM_UTF8, "empty", ()),
        ("version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 9\n", "lfs-pointer", ()),
        ("step,angle,Angle\n1,2,3\n", "repeated-names", ()),
        ("step,angle,x\n1,2,3\n4,5", "cut-off", (3,)),
        ('step,angle,x\n1,2,3\n4,5,"a', "cut-off", (3,)),
        ("step,angle,x\n1,2,é\n4,5,é".encode()[:-1], "cut-off", ()),
        (written().encode("utf-16")[:-1], "cut-off", ()),
        (written().encode() + bytes(500), "cut-off", ()),
        ("step,angle,x\n1,2\n4,5,6\n", "ragged-rows", (2,)),
        ('step,angle,x\n1,2,"a\n4,5,6\n', "ragged-rows", (2,)),
        ("step,angle,x\n1,2,3\nEnd of export\n", "ragged-rows", (3,)),
        (b"step,x\n1,\xe9\n" + "2,béton é\n".encode(), "unreadable", ()),
        (b"\x1f\x8b\x08\x00", "unreadable", ()),
        (bytes(range(256)), "unreadable", ()),
        ("a," * 30_000 + "\n", "over-limit", ()),
    ],
    ids=lambda value: value if value in ("empty", "cut-off") else "",
)
def test_a_fault_is_named(tmp_path, content, kind, lines):
    fault = fault_of(save(tmp_path, content))
    assert (fault.kind, fault.lines) == (kind, lines)


def test_an_endless_line_is_refused(tmp_path):
    assert fault_of(save(tmp_path, b"1" * 17_000_000)).kind == "over-limit"


def test_a_missing_file(tmp_path):
    assert fault_of(tmp_path / "none.csv").kind == "unreadable"


@given(data=st.data())
def test_a_cut_or_corrupted_file_gives_a_result_or_a_clear_error(tmp_path_factory, data):
    folder = tmp_path_factory.mktemp("corrupt")
    for _ in range(4):
        form = FORMS[data.draw(st.sampled_from(list(FORMS)))]
        content = bytearray(form if isinstance(form, bytes) else form.encode())
        for at in data.draw(st.lists(st.integers(0, len(content) - 1), max_size=4)):
            content[at] = data.draw(st.sampled_from(b'\x00\x01\n\r",; \xff\xc3a1'))
        path = save(folder, bytes(content[: data.draw(st.integers(0, 2 * len(content)))]))
        try:
            batch = read(path)
        except SourceError as error:
            assert error.fix
        else:
            assert batch.frame.height == batch.lines.len()
