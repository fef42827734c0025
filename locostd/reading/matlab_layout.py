"""Check that a v5 MATLAB file holds what its headers claim, before SciPy trusts them."""

from __future__ import annotations

import io
import math
import struct
import zlib
from pathlib import Path
from typing import BinaryIO

from locostd.reading.faults import cut_off
from locostd.reading.files import open_bytes
from locostd.reading.limits import limits

HEADER_BYTES = 128
_MATRIX, _COMPRESSED = 14, 15
_CELL, _STRUCT, _OBJECT, _CHAR, _OPAQUE = 1, 2, 3, 4, 17
_NUMERIC = range(6, 16)
_DATA_TYPES = frozenset((1, 2, 3, 4, 5, 6, 7, 9, 12, 13, 16, 17, 18))
_BLOCK = 1 << 20


def check_layout(path: Path, order: str) -> None:
    """Raises ValueError for a damaged file, on which SciPy could crash or fill the memory."""
    size, at, unpacked = path.stat().st_size, HEADER_BYTES, 0
    with open_bytes(path) as file:
        while at < size:
            file.seek(at)
            tag = file.read(8)
            kind, length = struct.unpack(f"{order}II", tag.ljust(8, b"\0"))
            at += 8 + length
            if at > size:
                raise cut_off(path, f"a variable needs {at - size:,} bytes more than the file has")
            stream = _Stream(path, file, order, length if kind == _COMPRESSED else None)
            if kind == _COMPRESSED:
                kind, length = stream.words(2)
            if kind != _MATRIX:
                raise ValueError("a variable has no header")
            unpacked += length
            limits().unpacked_bytes.check(unpacked, path)
            stream.check_matrix(length, 1)


def check_objects(path: Path, store: bytes) -> None:
    """The same for the store of tables and strings, which is a small MATLAB file of its own."""
    order = "<" if store[2:4] == b"IM" else ">"
    stream = _Stream(path, io.BytesIO(store[8:]), order, None)
    kind, length = stream.words(2)
    if kind != _MATRIX or length > len(store):
        raise ValueError("its store of objects has no header")
    stream.check_matrix(length, 1)


class _Stream:
    """One variable's bytes, unpacked a block at a time if `packed` gives their number."""

    def __init__(self, path: Path, file: BinaryIO, order: str, packed: int | None) -> None:
        self._path, self._file, self._order, self._packed = path, file, order, packed
        self._unpacker = zlib.decompressobj()
        self._block = memoryview(b"")

    def check_matrix(self, length: int, depth: int) -> None:
        limits().document_depth.check(depth, self._path)
        # The small parts: class, dimensions, name, and for a struct the names of its fields.
        parts: list[bytes] = []
        sizes: list[int] = []
        inner = 0
        while length >= 8:
            tag = self._take(8)
            kind, size = struct.unpack(f"{self._order}II", tag)
            is_small = kind >> 16  # up to four bytes stand in the tag itself
            stored = 0 if is_small else size + -size % 8
            if is_small:
                kind, size = kind & 0xFFFF, kind >> 16
            length -= 8 + stored
            if length < 0 or (is_small and size > 4) or kind not in _DATA_TYPES | {_MATRIX}:
                raise ValueError("a header claims more data than follows it")
            if kind == _MATRIX and not is_small:
                self.check_matrix(size, depth + 1)
                self._skip(stored - size)
                inner += 1
                continue
            kept = min(stored, 256)
            parts.append((tag[4:] if is_small else self._take(kept))[:size])
            sizes.append(size)
            self._skip(stored - kept)
        self._skip(length)
        if parts:
            self._check_claim(parts, sizes, inner)

    def words(self, count: int) -> tuple[int, ...]:
        return struct.unpack(f"{self._order}{count}I", self._take(4 * count))

    def _check_claim(self, parts: list[bytes], sizes: list[int], inner: int) -> None:
        def numbers(part: bytes) -> tuple[int, ...]:
            return struct.unpack(f"{self._order}{len(part) // 4}I", part)

        flags = numbers(parts[0])[0]
        kind, is_complex = flags & 0xFF, bool(flags & 0x800)
        if kind == _OPAQUE:
            return
        count = math.prod(numbers(parts[1]))
        if kind == _CELL:
            sound = count == inner
        elif kind in (_STRUCT, _OBJECT):
            fields = sizes[-1] // max(1, numbers(parts[-2])[0])
            sound = count * fields == inner and (fields > 0 or count < _BLOCK)
        elif kind == _CHAR or kind in _NUMERIC:
            # Some writers store no bytes for a text of spaces.
            blank = kind == _CHAR and count < _BLOCK
            sound = not inner and len(sizes) == 4 + is_complex and (count <= sizes[3] or blank)
        else:
            sound = kind in (5, 16)  # sparse arrays and function handles
        if not sound:
            raise ValueError("an array does not have the size that its header claims")

    def _take(self, count: int) -> bytes:
        if self._packed is None:
            return self._file.read(count)
        data = b""
        while len(data) < count:
            data += self._next(count - len(data))
        return data

    def _skip(self, count: int) -> None:
        if self._packed is None:
            self._file.seek(count, 1)
            return
        while count:
            count -= len(self._next(count))

    def _next(self, most: int) -> memoryview:
        assert self._packed is not None
        while not self._block:
            packed = self._unpacker.unconsumed_tail
            if not packed:
                packed = self._file.read(min(self._packed, _BLOCK))
                self._packed -= len(packed)
            self._block = memoryview(self._unpacker.decompress(packed, _BLOCK))
            if not (packed or self._block) or (self._unpacker.eof and not self._block):
                raise ValueError("a header claims more data than follows it")
        taken, self._block = self._block[:most], self._block[most:]
        return taken
