"""Bytes to text: byte-order marks, UTF-16, code pages and line ends."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterator
from pathlib import Path

from locostd.errors import MissingOptionError, SourceError
from locostd.reading.faults import FileFault, cut_off
from locostd.reading.files import empty, open_bytes
from locostd.reading.limits import Limit, limits
from locostd.reading.options import TextOptions

_CHUNK_BYTES = 1 << 23
_MARKS = (  # UTF-32 first, as its mark starts like that of UTF-16
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_OTHER_FORMS = {
    b"PK\x03\x04": "a zip archive or an Excel workbook",
    b"\xd0\xcf\x11\xe0": "an Excel workbook",
    b"\x1f\x8b": "a gzip archive",
    b"PAR1\x15": "a parquet file",
    b"%PDF-": "a PDF file",
}
_UTF8_ACCENTS = re.compile(rb"[\xc2\xc3][\x80-\xbf]|\xe2\x80[\x80-\xbf]")
# In Western European text, up to three accented letters stand together, and signs stand alone.
_LETTER, _SIGN = "[À-ÖØ-öø-ÿŠšŽžŒœ]", "[°µ²³±§€£®©™¼½¾ºª×÷·•…–—«»¿¡´‘’“”„\xa0]"  # noqa: RUF001
_WESTERN_RUN = re.compile(f"{_SIGN}?{_LETTER}{{0,3}}{_SIGN}?")
# The Polish ł, ż and ś of cp1250 would pass for these signs.
_SIGN_IN_A_WORD = re.compile("[a-z]{3}³|[a-z][³¿¾][a-z]")


def head(path: Path, size: int = 8192) -> str:
    """The first text of a file, to detect its format. Empty if it is not text; never raises."""
    try:
        with open_bytes(path) as file:
            start = file.read(size)
    except SourceError:
        return ""
    encoding, skip = marked_encoding(start)
    text = start[skip:].decode(encoding or "utf-8", errors="replace").rstrip("\0")
    return "" if "\0" in text else _unix_line_ends(text.encode()).decode()


def head_rows(path: Path, size: int = 8192) -> list[list[str]]:
    """The cells of the lines of `head`, in lower case, whatever stands between them."""
    lines = head(path, size).lower().split("\n")
    return [[cell.strip(' "') for cell in re.split(r"[,;\t|]", line)] for line in lines]


def read_text(
    path: Path,
    options: TextOptions | None = None,
    *,
    limit: Limit | None = None,
    exact: bool = False,
) -> str:
    """A whole file, with \\n for each line end.

    An unknown code page changes no number, so it is an error only where `exact` is set.
    """
    with open_bytes(path):
        (limit or limits().text_bytes).check(path.stat().st_size, path)
    text = b"".join(TextFile(path, options, exact=exact).chunks()).decode()
    if not text or text.isspace():
        raise empty(path)
    return text


def read_lines(path: Path, options: TextOptions | None = None) -> list[str]:
    """A whole file's lines. The last is empty if the file ends with a line end."""
    return read_text(path, options).split("\n")


class TextFile:
    """A file of any size and encoding, as UTF-8 with \\n for each line end."""

    def __init__(self, path: Path, options: TextOptions | None = None, *, exact: bool = True):
        self.path = path
        self.assumed_encoding: str | None = None
        self._given = options.encoding if options else None
        self._exact = exact

    def chunks(self, size: int | None = None) -> Iterator[bytes]:
        """Yield whole lines, about `size` bytes at a time. Only the last may lack its line end."""
        encoding: str | None = None
        rest = b""
        for block, known in self._blocks(size or _CHUNK_BYTES):
            encoding = encoding or known
            data = rest + block
            # A final \r may be the first half of a line end, so it waits for the next block.
            end = max(data.rfind(b"\n"), data.rfind(b"\r", 0, len(data.rstrip(b"\r")))) + 1
            data, rest = data[:end], data[end:]
            limits().line_bytes.check(len(rest), self.path)
            if data:
                data, encoding = self._as_utf8(data, encoding)
                yield data
        if rest.endswith(b"\0"):
            raise cut_off(self.path, "it ends in zero bytes, as after a crash or a failed copy")
        if rest := rest.rstrip(b"\x1a"):  # the end-of-file mark of DOS
            yield self._as_utf8(rest, encoding)[0]

    def _blocks(self, size: int) -> Iterator[tuple[bytes, str | None]]:
        """Blocks in which a line end is one byte, and their encoding where that is known."""
        with open_bytes(self.path) as file:
            start = file.read(1024)
            self._refuse_other_forms(start)
            marked, skip = marked_encoding(start)
            encoding = marked or self._given
            file.seek(skip)
            if encoding is None or not encoding.startswith(("utf-16", "utf-32")):
                while block := file.read(size):
                    yield block, encoding
                return
            decoder = codecs.getincrementaldecoder(encoding)()
            try:
                while block := file.read(size):
                    yield decoder.decode(block).encode(), "utf-8"
            except UnicodeError:
                raise self._not_in(encoding) from None
            if decoder.getstate()[0]:
                raise cut_off(self.path, "it ends in the middle of a character")

    def _as_utf8(self, data: bytes, encoding: str | None) -> tuple[bytes, str | None]:
        if b"\0" in data:
            raise FileFault(
                self.path,
                "unreadable",
                "The file holds NUL bytes, so it is damaged or not text.",
                fix="Check that it is the right file, and export it again.",
            )
        if not data.isascii():
            encoding = encoding or self._unmarked_encoding(data)
            try:
                text = data.decode(encoding, errors="strict" if self._exact else "replace")
            except UnicodeError as error:
                if getattr(error, "reason", "") == "unexpected end of data":
                    raise cut_off(self.path, "it ends in the middle of a character") from None
                raise self._not_in(encoding) from None
            # A mark inside a file is left over from joining files, or from saving one twice.
            data = text.replace("\ufeff", "").encode(errors="replace")
        return _unix_line_ends(data), encoding

    def _unmarked_encoding(self, data: bytes) -> str:
        try:
            data.decode()
        except UnicodeDecodeError as error:
            # UTF-8 that is cut off, or that has stray bytes of a code page, is still UTF-8.
            is_cut = error.reason == "unexpected end of data" and not data[: error.start].isascii()
            foreign = len(data) - len(data.decode("ascii", errors="ignore"))
            if is_cut or 4 * len(_UTF8_ACCENTS.findall(data)) > foreign:
                return "utf-8"
            if self._exact and not _is_western(data):
                raise self._which_code_page(data) from None
            self.assumed_encoding = "cp1252"
        return self.assumed_encoding or "utf-8"

    def _which_code_page(self, data: bytes) -> SourceError:
        from charset_normalizer import from_bytes

        foreign = [line for line in data[:1_000_000].splitlines() if not line.isascii()]
        best = from_bytes(b"\n".join(foreign[:200])[:20_000]).best()
        return MissingOptionError(
            self.path,
            "The text is neither UTF-8 nor Western European, and the file does not say which "
            "code page it is in. Save it as UTF-8, or name the code page.",
            option="encoding",
            example=best.encoding if best else "cp1250",
        )

    def _not_in(self, encoding: str) -> FileFault:
        return FileFault(
            self.path,
            "unreadable",
            f"Part of the file is not valid {encoding} text.",
            fix="Save it again as UTF-8, or name its encoding with the option `encoding`.",
        )

    def _refuse_other_forms(self, start: bytes) -> None:
        for mark, form in _OTHER_FORMS.items():
            if start.startswith(mark):
                raise FileFault(
                    self.path,
                    "unreadable",
                    f"The file is {form}, not text.",
                    fix="Unpack it, or give it the extension of its real format.",
                )


def marked_encoding(start: bytes) -> tuple[str | None, int]:
    """The encoding that the first bytes show, and the length of their byte-order mark."""
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding, len(mark)
    # Without a mark, UTF-16 shows by the zero byte beside each digit and Latin letter.
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 and min(even, odd) <= len(start) / 100:
        return ("utf-16-le" if odd > even else "utf-16-be"), 0
    return None, 0


def _is_western(data: bytes) -> bool:
    text = data.decode("cp1252", errors="replace")
    runs = set(re.findall(r"[^\x00-\x7f]+", text))
    return all(map(_WESTERN_RUN.fullmatch, runs)) and not _SIGN_IN_A_WORD.search(text)


def _unix_line_ends(data: bytes) -> bytes:
    if b"\r" not in data:
        return data
    # Python's csv module writes \r\r\n on Windows unless it is told not to.
    data = data.replace(b"\r\n", b"\n")
    return data.replace(b"\r\n", b"\n").replace(b"\r", b"\n") if b"\r" in data else data
