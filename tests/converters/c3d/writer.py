"""Writes C3D files byte by byte, so that tests do not depend on the library that reads them."""

import struct

import numpy as np

BLOCK = 512
DESCRIPTION = b""  # of every group and parameter


def _record(name, group, body):
    body += bytes([len(DESCRIPTION)]) + DESCRIPTION
    return (
        struct.pack("bb", len(name), group)
        + name.encode()
        + struct.pack("<H", len(body) + 2)
        + body
    )


def _value(value):
    if isinstance(value, str):
        return struct.pack("bBB", -1, 1, len(value.encode())) + value.encode()
    if isinstance(value, list) and value and isinstance(value[0], str):
        texts = [text.encode() for text in value]
        width = max(1, *map(len, texts))
        cells = b"".join(text.ljust(width) for text in texts)
        return struct.pack("bBBB", -1, 2, width, len(texts)) + cells
    array = np.asarray(value)
    kind, dtype = (2, "<u2") if array.dtype.kind == "i" else (4, "<f4")
    shape = bytes(array.shape[::-1])
    return struct.pack("bB", kind, array.ndim) + shape + array.astype(dtype).tobytes()


def _parameter_section(parameters):
    groups, records = {}, b""
    for full_name, value in parameters.items():
        group, name = full_name.split(":")
        if group not in groups:
            groups[group] = len(groups) + 1
            records += _record(group, -groups[group], b"")
        parts = [value]
        if isinstance(value, list) and len(value) > 255:
            parts = [value[at : at + 255] for at in range(0, len(value), 255)]
        for number, part in enumerate(parts, 1):
            records += _record(
                name + (str(number) if number > 1 else ""), groups[group], _value(part)
            )
    blocks = (len(records) + 6) // BLOCK + 1
    return (bytes([1, 0x50, blocks, 84]) + records).ljust(blocks * BLOCK, b"\0")


def write_c3d(
    path, points, analogs=None, *, rate_hz=100.0, first_frame=1, parameters=None, scale=-0.1
):
    """`points` pairs labels with (frames, 3) arrays; `analogs` is (channels, samples), as stored.

    A positive `scale` stores integers. A parameter set to None is left out.
    """
    frames = len(points[0][1])
    analogs = np.zeros((0, frames)) if analogs is None else analogs
    channels, per_frame = len(analogs), analogs.shape[1] // frames
    last_frame = first_frame + frames - 1
    stated = {
        "POINT:USED": len(points),
        "POINT:FRAMES": min(frames, 0xFFFF),
        "POINT:DATA_START": 0,
        "POINT:SCALE": scale,
        "POINT:RATE": float(rate_hz),
        "POINT:UNITS": "mm",
        "POINT:LABELS": [label for label, _ in points],
        "ANALOG:USED": channels,
        "ANALOG:RATE": float(rate_hz * per_frame),
        "ANALOG:GEN_SCALE": 1.0,
        "TRIAL:ACTUAL_START_FIELD": list(divmod(first_frame, 0x10000)[::-1]),
        "TRIAL:ACTUAL_END_FIELD": list(divmod(last_frame, 0x10000)[::-1]),
    }
    if channels:
        stated["ANALOG:LABELS"] = [f"Channel {number}" for number in range(channels)]
        stated["ANALOG:SCALE"] = [1.0] * channels
        stated["ANALOG:OFFSET"] = [0] * channels
    stated = {k: v for k, v in {**stated, **(parameters or {})}.items() if v is not None}
    stated["POINT:DATA_START"] = 2 + len(_parameter_section(stated)) // BLOCK
    header = struct.pack(
        "<BB5HfHHf",
        *(2, 0x50, len(points), channels * per_frame),
        *(min(first_frame, 0xFFFF), min(last_frame, 0xFFFF), 0),
        *(scale, stated["POINT:DATA_START"], per_frame, rate_hz),
    )

    xyz = np.stack([values for _, values in points], axis=1) / (scale if scale > 0 else 1)
    residual = np.where(np.isnan(xyz).any(axis=2, keepdims=True), -1, 0)
    words = np.concatenate([np.nan_to_num(xyz), residual], axis=2).reshape(frames, -1)
    data = np.hstack([words, analogs.T.reshape(frames, -1)])
    data = data.astype("<f4") if scale < 0 else data.round().astype(np.int64).astype("<u2")
    path.write_bytes(header.ljust(BLOCK, b"\0") + _parameter_section(stated) + data.tobytes())
    return path
