import numpy as np
import pytest

from locostd.errors import SourceError
from locostd.reading.blocks import read_block
from locostd.reading.dialect import sniff_dialect
from locostd.reading.faults import FileFault
from locostd.reading.text import head, read_lines

CLEAN = "walk\nendheader\ntime\tknee\thip\n0.00\t-1.5\t2e-3\n0.01\tNaN\t3\n"


def block_of(tmp_path, content, **options):
    path = tmp_path / "walk.mot"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    lines = read_lines(path)
    dialect = sniff_dialect(path, lines[2:])
    return read_block(path, lines[3:], dialect, dialect.cells(lines[2]), first_line=4, **options)


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.encode("utf-16"),
        CLEAN.replace("walk", "歩行").encode("cp932"),
        CLEAN.replace("\n", "\t\r\n"),
        CLEAN.replace("\t", "     "),
        CLEAN.replace("\t", "\t   ").replace("\n0", "\n    0"),
        CLEAN.replace("time\tknee\thip", "time knee hip"),
        CLEAN.replace("\t", ","),
        CLEAN.replace(".", ","),
        CLEAN.replace(".", ",").replace("\t", ";"),
        CLEAN.replace(".", ",").replace("\t", "  "),
        CLEAN.replace("NaN", ""),
        CLEAN.replace("NaN", "-nan(ind)"),
        CLEAN.replace("e-3", "D-03"),
    ],
)
def test_a_block_reads_as_its_clean_twin(tmp_path, content):
    block = block_of(tmp_path, content)
    np.testing.assert_array_equal(block.values, [[0, -1.5, 0.002], [0.01, np.nan, 3]])
    assert block.lines.tolist() == [4, 5]


def test_a_short_row_is_a_cut_unless_the_format_has_them(tmp_path):
    with pytest.raises(FileFault, match="line 6: The file is cut off"):
        block_of(tmp_path, CLEAN + "0.02\t1")
    values = block_of(tmp_path, CLEAN + "0.02\t1", pad=True).values
    np.testing.assert_array_equal(values[-1], [0.02, 1, np.nan])


def test_a_word_among_the_numbers_is_placed(tmp_path):
    with pytest.raises(SourceError, match="line 5, column hip"):
        block_of(tmp_path, CLEAN.replace("\t3\n", "\tthree\n"))


def test_head_never_raises(tmp_path):
    path = tmp_path / "a"
    assert head(path) == head(tmp_path) == ""
    path.write_bytes(b"\x02\x50\x00\x01" * 100)
    assert head(path) == ""
    path.write_bytes(CLEAN.replace("\n", "\r\n").encode("utf-16"))
    assert head(path) == CLEAN
