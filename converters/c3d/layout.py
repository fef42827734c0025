"""Check that a C3D file holds what it claims, before the native reader believes it.

ezc3d reads a cut-off file without a word, and sets memory aside for whatever size is claimed.
"""

from __future__ import annotations

import math
import struct
from dataclasses import dataclass
from pathlib import Path

from locostd.errors import SourceError
from locostd.reading.files import open_bytes

from .records import DEC, INTEL, MIPS, Record, plain_section, read_float, read_records

_BLOCK = 512
_KEY = 0x50
_WORD_MAX = 0xFFFF
_SIZE_GROUPS = ("POINT", "ANALOG", "TRIAL", "ROTATION")


@dataclass(frozen=True)
class Layout:
    """`first_frame` counts from 1, on the clock of the uncropped trial.

    A frame is `point_words` and then `analog_words` of NumPy's `word_type` (None for DEC floats).
    `plain_head` stands in for the bytes before the data, where ezc3d could not read them.
    """

    first_frame: int
    frames: int
    rate_hz: float
    data_at: int
    point_words: int
    analog_words: int
    word_type: str | None
    plain_head: bytes | None


def damaged(path: Path, cause: str) -> SourceError:
    return SourceError(
        path,
        cause,
        fix="Copy it again from the original, or export it again from the lab's software.",
    )


def _size_claims(records: list[Record], processor: int) -> dict[str, list[float]]:
    groups = {-r.group: r.name for r in records if r.group < 0 and r.name in _SIZE_GROUPS}
    found = {
        f"{groups[r.group]}:{r.name}": r.numbers(processor) for r in records if r.group in groups
    }
    return {name: numbers for name, numbers in found.items() if numbers}


def _read_head(path: Path) -> tuple[bytes, int]:
    """The bytes before the data, and the file's size."""
    with open_bytes(path) as file:
        size = path.stat().st_size
        header = file.read(_BLOCK)
        if len(header) < 2 or header[1] != _KEY or header[0] < 2:
            raise SourceError(
                path,
                "This is not a C3D file: it does not start as one.",
                fix="Check that it is the file that the lab's software saved.",
            )
        data_at = (int.from_bytes(header[16:18], "little") - 1) * _BLOCK
        processor_at = (header[0] - 1) * _BLOCK + 3
        head = header + file.read(max(data_at, processor_at + 1, _BLOCK) - _BLOCK)
    if len(head) > processor_at and head[processor_at] == MIPS:
        raise SourceError(
            path,
            "The file is in the byte order of old SGI (MIPS) computers, which cannot be read.",
            fix="Open it in Mokka or the lab's software, and save it for Intel (PC).",
        )
    if size < max(data_at, _BLOCK):
        raise damaged(path, f"The file is cut off: it ends after {size:,} bytes, before its data.")
    if data_at <= processor_at or head[processor_at] not in (INTEL, DEC):
        raise damaged(path, "The header is damaged: it does not lead to the parameters.")
    return head, size


def _long(words: list[float] | None) -> int:
    """A frame number kept in two 16-bit words; 0 if there is none."""
    if not words or not all(0 <= word <= _WORD_MAX for word in words):
        return 0
    return sum(int(word) << (16 * place) for place, word in enumerate(words[:2]))


def check_layout(path: Path) -> Layout:
    head, size = _read_head(path)
    start = (head[0] - 1) * _BLOCK + 4
    processor, plain_head = head[start - 1], None
    try:
        records = read_records(head[start:])
        if not all(record.plain for record in records):
            plain_head = head[:start] + plain_section(records, len(head) - start)
    except struct.error:
        raise damaged(path, "The file's parameters are damaged.") from None
    claimed = _size_claims(records, processor)

    def claim(name: str, otherwise: float) -> float:
        value = claimed.get(name, [otherwise])[0]
        if not math.isfinite(value):
            raise damaged(path, f"{name} is not a number.")
        return value

    points, analogs, first, last = struct.unpack_from("<4H", head, 2)
    scale, header_rate_hz = (read_float(head[at : at + 4], processor) for at in (12, 20))
    rate_hz = claim("POINT:RATE", header_rate_hz)
    channels = claim("ANALOG:USED", 0)
    if rate_hz < 1 or (header_rate_hz and abs(header_rate_hz - rate_hz) > 0.01 * rate_hz):
        raise damaged(path, "The header and POINT:RATE do not agree on a frame rate.")
    if claim("POINT:USED", points) != points:
        raise damaged(path, "The header and POINT:USED disagree on the number of points.")
    if channels * round(claim("ANALOG:RATE", 0) / rate_hz) != analogs:
        raise damaged(path, "The header and the ANALOG parameters disagree on the analog samples.")
    for name in ("ANALOG:SCALE", "ANALOG:OFFSET"):  # ezc3d crashes where either is short
        if sum(len(v) for key, v in claimed.items() if key.rstrip("0123456789") == name) < channels:
            raise damaged(path, f"{name} does not cover every analog channel.")
    if points and (claim("POINT:SCALE", scale) < 0) != (scale < 0):
        raise damaged(path, "The header and POINT:SCALE disagree on how numbers are stored.")

    frames = last - first + 1
    # The header's frame numbers stop at 65535, so long trials keep theirs in parameters.
    true_first = _long(claimed.get("TRIAL:ACTUAL_START_FIELD"))
    true_last = _long(claimed.get("TRIAL:ACTUAL_END_FIELD"))
    if true_last > _WORD_MAX and first in (true_first & _WORD_MAX, _WORD_MAX):
        first, frames = true_first, true_last - true_first + 1
    elif last == _WORD_MAX:
        frames = max(frames, int(claim("POINT:LONG_FRAMES", 0)), int(claim("POINT:FRAMES", 0)))
    frame_bytes = (4 * points + analogs) * (4 if scale < 0 else 2)
    if frames < 1 or frame_bytes == 0:
        raise damaged(path, "The file has no frames.")
    held = (size - len(head)) // frame_bytes
    most = max(frames, int(claim("POINT:FRAMES", 0)))
    if held < most:
        raise damaged(
            path, f"The file is cut off: it claims {most:,} frames, but holds only {held:,}."
        )
    if claim("ROTATION:USED", 0) * max(claim("ROTATION:RATIO", 1), 1) * frames > size:
        raise damaged(path, "ROTATION:USED claims more data than the file holds.")
    word_type = "<i2" if scale >= 0 else "<f4" if processor == INTEL else None
    return Layout(
        max(first, 1), frames, rate_hz, len(head), 4 * points, analogs, word_type, plain_head
    )
