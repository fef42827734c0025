import datetime
import math

import openpyxl
import pytest

from locostd.errors import MissingOptionError, SourceError
from locostd.reading.faults import FileFault
from locostd.reading.opening import open_table
from locostd.reading.options import TableOptions

ROWS = [["id", "angle", "filled"], ["007", math.pi / 1e4, True], [12, None, False], ["A", 3, True]]
CLEAN = [
    ("007", pytest.approx(math.pi / 1e4, rel=1e-14), True),
    ("12", None, False),
    ("A", 3, True),
]


def save(tmp_path, name="book.xlsx", **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(tmp_path / name)
    return tmp_path / name


def read(path, **options):
    return open_table(path, TableOptions(**options)).read(["angle"], ["filled"])


@pytest.mark.parametrize(
    "sheets",
    [
        {"a": ROWS},
        {"a": [["Gait study"], [], *ROWS]},
        {"a": [[], [], *([None, *row] for row in ROWS)]},
        {"a": [*ROWS[:2], [], *ROWS[2:]]},
        {"a": [*ROWS[:2], [12, "#N/A", "FALSE"], ["A ", " 3,0", "true"]]},
        {"cover": [["Read me"], ["Simulated"]], "a": ROWS, "blank": []},
    ],
)
def test_a_sheet_reads_as_its_clean_twin(tmp_path, sheets):
    assert read(save(tmp_path, "Book [1].XLSX", **sheets)).frame.rows() == CLEAN


def test_rows_are_numbered_as_excel_shows_them(tmp_path):
    assert read(save(tmp_path, a=[[], ["Title"], *ROWS[:2], [], *ROWS[2:]])).lines.to_list() == [
        4,
        6,
        7,
    ]


def test_two_sheets_with_tables_ask_which(tmp_path):
    path = save(tmp_path, Left=ROWS, Right=ROWS[:2])
    for options in ({}, {"sheet": "Middle"}):
        with pytest.raises(MissingOptionError, match="Left, Right"):
            read(path, **options)
    assert read(path, sheet="right").frame.height == 1


@pytest.mark.parametrize("cell", [datetime.date(2024, 5, 1), True])
def test_a_number_that_excel_made_a_date_is_no_number(tmp_path, cell):
    with pytest.raises(SourceError, match="row 5, column angle"):
        read(save(tmp_path, a=[*ROWS, ["B", cell, True]]))


def test_a_formula_that_was_never_computed_is_not_a_missing_value(tmp_path):
    with pytest.raises(SourceError, match="formula"):
        read(save(tmp_path, a=[*ROWS, ["B", "=B4*2", True]]))


def test_a_cut_off_or_empty_workbook(tmp_path):
    path = save(tmp_path, a=[])
    with pytest.raises(FileFault, match="empty"):
        read(path)
    path.write_bytes(path.read_bytes()[:-100])
    with pytest.raises(FileFault, match="cut off"):
        read(path)


def test_a_stray_cell_far_away_is_refused_before_it_fills_the_memory(tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"], book.active["XFD1000000"] = "angle", 1
    book.save(tmp_path / "far.xlsx")
    with pytest.raises(FileFault) as caught:
        read(tmp_path / "far.xlsx")
    assert caught.value.kind == "over-limit"
