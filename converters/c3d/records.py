"""Walk the records of a C3D file's parameter section, as far as is needed to trust its sizes."""

from __future__ import annotations

import math
import struct
from collections.abc import Sequence
from dataclasses import dataclass

INTEL, DEC, MIPS = 84, 85, 86
_TEXT, _BYTE, _INTEGER, _FLOAT = -1, 1, 2, 4
# ezc3d crashes on text without a dimension, but reads the same as text of length one.
_ONE_LETTER, _TEXT_OF_ONE = struct.pack("bB", _TEXT, 0), struct.pack("bBB", _TEXT, 1, 1)
_MOST_BYTES = 2**20  # a record's 16-bit length keeps real ones far smaller


@dataclass(frozen=True)
class Record:
    """A group (negative `group`) or a parameter. `title` and `body` are its bytes, less the link
    between them and the description after them. ezc3d fails on one that is not `plain`.
    """

    group: int
    name: str
    title: bytes
    body: bytes
    plain: bool

    def numbers(self, processor: int) -> list[float]:
        """Integers are taken as unsigned. Empty for text."""
        kind, values = self.body[0], self.body[2 + self.body[1] :]
        if kind not in (_INTEGER, _FLOAT):
            return []
        cells = (values[at : at + kind] for at in range(0, len(values), kind))
        return [
            read_float(cell, processor) if kind == _FLOAT else int.from_bytes(cell, "little")
            for cell in cells
        ]


def read_float(raw: bytes, processor: int) -> float:
    if processor == DEC:  # the halves are swapped, and the exponent is two higher
        return float(struct.unpack("<f", raw[2:4] + raw[:2])[0]) / 4
    return float(struct.unpack("<f", raw[:4])[0])


def _body_bytes(section: bytes, at: int) -> int:
    kind, rank = struct.unpack_from("bB", section, at)
    shape = section[at + 2 : at + 2 + rank]
    # An empty dimension takes no room in the file, but the reader loops over the others.
    room = math.prod(filter(None, shape)) * abs(kind)
    if kind not in (_TEXT, _BYTE, _INTEGER, _FLOAT) or room > _MOST_BYTES:
        raise struct.error
    return int(2 + rank + math.prod(shape) * abs(kind))


def read_records(section: bytes) -> list[Record]:
    """Raises struct.error for a record that overruns the next one or the section."""
    records = []
    at = 0
    while at < len(section) and section[at]:
        name_length, group = struct.unpack_from("bb", section, at)
        link = at + 2 + abs(name_length)
        (step,) = struct.unpack_from("<H", section, link)
        end = link + 2 + (0 if group < 0 else _body_bytes(section, link + 2))
        (described,) = struct.unpack_from("B", section, end)
        spare = link + step - (end + 1 + described) if step else 0
        if spare < 0 or group == 0:
            raise struct.error
        name = section[at + 2 : link].decode("latin-1").upper()
        plain = described < 128 and not spare
        body = section[link + 2 : end]
        if body.startswith(_ONE_LETTER):
            body, plain = _TEXT_OF_ONE + body[len(_ONE_LETTER) :], False
        records.append(Record(group, name, section[at:link], body, plain))
        if step == 0:
            break
        at = link + step
    return records


def plain_section(records: Sequence[Record], size: int) -> bytes:
    """The records without descriptions, in `size` bytes. Raises struct.error if they need more."""
    section = b"".join(
        record.title + struct.pack("<H", len(record.body) + 3) + record.body + b"\0"
        for record in records
    )
    if len(section) > size:
        raise struct.error
    return section.ljust(size, b"\0")
