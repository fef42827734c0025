"""The analog channels in their physical units."""

from __future__ import annotations

import numpy as np

from locostd.numeric.arrays import Floats

from .layout import Layout
from .native import NativeFile

_WORD = 0x10000


def read_analogs(file: NativeFile, layout: Layout, frames: int) -> Floats:
    """(channels, samples) for the first `frames` frames."""
    channels = len(file.analogs)
    if not channels:
        return np.zeros((0, 0))
    offsets = file.numbers("ANALOG:OFFSET")[:channels]
    # Older files mark unsigned counts only by an offset near the middle of their range.
    unsigned = file.text("ANALOG:FORMAT").upper() == "UNSIGNED" or any(abs(offsets) > _WORD / 4)
    if layout.word_type is None or not (unsigned or any(offsets < 0)):
        return file.analogs[:, : frames * layout.analog_words // channels]

    # ezc3d drops an offset's sign and takes all counts as signed, so these are scaled here.
    width = layout.point_words + layout.analog_words
    word_type = "<u2" if unsigned and layout.word_type == "<i2" else layout.word_type
    words = np.fromfile(file.path, word_type, count=frames * width, offset=layout.data_at)
    counts = words.reshape(frames, width)[:, layout.point_words :].reshape(-1, channels)
    scales = file.numbers("ANALOG:SCALE")[:channels] * (file.number("ANALOG:GEN_SCALE") or 1)
    return np.asarray(((counts - (offsets % _WORD if unsigned else offsets)) * scales).T)
