"""A delimited text file, written again with every byte but those of the mended cells."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, islice
from pathlib import Path

import numpy as np
import polars as pl
import pyarrow as pa

from locostd.errors import SourceError
from locostd.mending.files.patches import Moves, Patch, Revision
from locostd.mending.files.sorting import in_order
from locostd.mending.log import read_beside, write_beside
from locostd.mending.outcome import Mend
from locostd.reading.delimited import DelimitedTable
from locostd.reading.header import fold
from locostd.reading.text import marked_encoding
from locostd.rules.batch import Integers

Record = tuple[int, str]  # its first line, and its text with the line end

_RECORDS_AT_ONCE = 20_000
_QUOTED = r'"[^"]*(?:""[^"]*)*'


class TextFile:
    def __init__(self, table: DelimitedTable, encoding: str | None) -> None:
        self.path = table.path
        self.names = list(table.columns)
        self.log = read_beside(self.path)
        self._table = table
        with self.path.open("rb") as file:
            self._encoding = marked_encoding(file.read(1024))[0] or encoding or "utf-8"
        self._encoding = self._encoding.removesuffix("-sig")
        self._delimiter = table.dialect.delimiter
        mark = re.escape(self._delimiter)
        cell = rf'(?> *{_QUOTED}"(?!")[^{mark}]*|(?! *")[^{mark}]*)'
        self._cell = re.compile(f"({cell}){mark}")
        self._unclosed = re.compile(f"(?:{cell}{mark})* *{_QUOTED}")

    def borders(self) -> list[int]:
        return []

    def write(self, target: Path, revision: Revision, mends: Sequence[Mend]) -> None:
        lines = self._lines()
        header = list(islice(lines, self._table.first_line - 1))
        records = self._records(lines)
        if revision.moves is None:
            body = self._patched(records, revision)
        else:
            body = self._moved(records, revision.moves, target.parent)
        with target.open("w", encoding=self._encoding, errors="surrogateescape", newline="") as out:
            out.writelines(chain(self._renamed(header, revision.renames), body))
        write_beside(target, [*self.log, *mends])

    def _lines(self) -> Iterator[str]:
        with self.path.open(encoding=self._encoding, errors="surrogateescape", newline="") as file:
            held = ""
            for line in file:
                if line == "\r\n" and held.endswith("\r"):  # one line end, to the reader
                    held += line
                    continue
                if held:
                    yield held
                held = line
            if held:
                yield held

    def _records(self, lines: Iterator[str]) -> Iterator[Record]:
        numbered = enumerate(lines, self._table.first_line)
        for number, text in numbered:
            while self._is_open(text) and (more := next(numbered, None)):
                text += more[1]
            yield number, text

    def _is_open(self, text: str) -> bool:
        return self._delimiter != " " and '"' in text and bool(self._unclosed.fullmatch(text))

    def _split(self, text: str) -> tuple[list[str], str]:
        """The cells as they are written, and what follows the last."""
        body = text.rstrip("\r\n\x1a")
        if self._delimiter == " ":
            cells = re.findall(r"""\s*(?:"[^"]*"|'[^']*'|\S+)""", body)
            return cells, text[sum(map(len, cells)) :]
        # Labels come first and numbers need no quotes, so most of a row splits the quick way.
        end = body.find(self._delimiter, body.rfind('"')) if '"' in body else None
        if end is None:
            return body.split(self._delimiter), text[len(body) :]
        head, rest = (body, []) if end < 0 else (body[:end], body[end + 1 :].split(self._delimiter))
        return self._cell.findall(head + self._delimiter) + rest, text[len(body) :]

    def _joined(self, cells: list[str], end: str) -> str:
        return self._delimiter.strip(" ").join(cells) + end

    def _renamed(self, header: list[str], renames: Mapping[str, str]) -> list[str]:
        for old, new in renames.items():
            at = self.names.index(old)
            for number in reversed(range(len(header))):
                cells, end = self._split(header[number])
                found = cells[at].strip(" \t\"'#%\ufeff") if at < len(cells) else ""
                if fold(found) == fold(old):
                    cells[at] = cells[at].replace(found, new, 1)
                    header[number] = self._joined(cells, end)
                    break
            else:
                cause = f"The name {old} does not stand in one cell of the header."
                raise SourceError(self.path, cause, fix=f"Rename it to {new} by hand.")
        return header

    def _patched(self, records: Iterator[Record], revision: Revision) -> Iterator[str]:
        for stretch in revision.stretches:
            changes: dict[int, list[tuple[int, str | int]]] = {}
            for patch in stretch.patches:
                at = self.names.index(patch.column)
                for line, new in zip(patch.positions.tolist(), self._texts(patch), strict=True):
                    changes.setdefault(line, []).append((at, new))
            for line, text in records:
                yield self._changed(text, changes[line]) if line in changes else text
                if line >= stretch.last:
                    break
        yield from (text for _, text in records)

    def _texts(self, patch: Patch) -> Sequence[str | int]:
        """Each cell's new text, or the number of the cell whose text it takes."""
        if isinstance(patch.values, str):
            return [self.names.index(patch.values)] * len(patch.positions)
        texts = patch.values.cast(pl.String)
        if patch.values.dtype.is_float():
            texts = texts.str.strip_suffix(".0")
            if self._table.dialect.decimal == ",":
                texts = texts.str.replace(".", ",", literal=True)
        elif assumed := self._table.assumed_encoding:
            return [text.encode(assumed).decode(errors="surrogateescape") for text in texts]
        return texts.to_list()

    def _changed(self, text: str, changes: list[tuple[int, str | int]]) -> str:
        old, end = self._split(text)
        cells = old.copy()
        for at, new in changes:
            was = old[at].lstrip(" \t")
            if isinstance(new, int):
                new = old[new].lstrip(" \t")
            elif was.startswith('"') or self._delimiter in new or '"' in new:
                new = '"' + new.replace('"', '""') + '"'
            cells[at] = old[at][: len(old[at]) - len(was)] + new
        return self._joined(cells, end)

    def _moved(self, records: Iterator[Record], moves: Moves, scratch: Path) -> Iterator[str]:
        def pieces() -> Iterator[tuple[pa.Table, Integers]]:
            line_end = "\n"
            while some := list(islice(records, _RECORDS_AT_ONCE)):
                texts = []
                for _, text in some:
                    body = text.rstrip("\r\n\x1a")
                    line_end = text[len(body) :].rstrip("\x1a") or line_end  # the last may lack it
                    texts.append((body + line_end).encode(errors="surrogatepass"))
                lines = np.array([line for line, _ in some])
                yield pa.table({"text": pa.array(texts, pa.large_binary())}), moves.of(lines)

        for table in in_order(pieces(), scratch):
            yield from (text.decode(errors="surrogatepass") for text in table["text"].to_pylist())
