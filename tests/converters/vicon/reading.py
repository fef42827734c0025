"""Read a file of either format, and compare it with the walk that it was written from."""

import numpy as np

from locostd.recording import Trial
from locostd.standard.units import unit_factor
from locostd_converters.c3d import C3dConverter
from locostd_converters.vicon_csv import ViconCsvConverter
from tests.converters.vicon.walk import LEFTWARD, MASS_KG, plate_time_s, stance_force

LETTER = {"left": "L", "right": "R"}


def read(path, **options):
    converter = C3dConverter() if path.suffix == ".c3d" else ViconCsvConverter()
    (recording,) = converter.read(Trial(path.stem, (path,)), converter.options(**options))
    return recording


def signal(recording, quantity, side):
    return next((s for s in recording.signals if (s.quantity, s.side) == (quantity, side)), None)


def values(recording, quantity, side, unit):
    found = signal(recording, quantity, side)
    return found.values * found.sign * unit_factor(found.unit, unit, MASS_KG)


def notes(recording):
    return " ".join(change.detail for change in recording.changes)


def assert_true_forces(recording, side, numbers, atol_n=1.0):
    """Forward, outward and up are the simulated ones wherever the foot bears a load."""
    letter = LETTER[side]
    stances = [stance_force(letter, number, plate_time_s()) for number in numbers]
    to_standard = [1, LEFTWARD[letter], 1]
    true = sum(force for force, _ in stances) * to_standard
    names = ("anterior", "lateral", "vertical")
    found = np.column_stack([values(recording, f"grf_{name}", side, "N") for name in names])
    step = len(true) // len(found)
    loaded = true[::step, 2] > 60
    np.testing.assert_allclose(found[loaded], true[::step][loaded], atol=atol_n)
    assert (found[true[::step, 2] == 0] == 0).all()


def assert_true_pressure(recording, side, number, atol_m=0.001):
    letter = LETTER[side]
    force, cop = stance_force(letter, number, plate_time_s())
    loaded = force[:, 2] > 200
    for axis, name, sign in ((0, "anterior", 1), (1, "lateral", LEFTWARD[letter])):
        found = values(recording, f"cop_{name}", side, "m")[loaded]
        np.testing.assert_allclose(found, sign * cop[loaded, axis] / 1000, atol=atol_m)
