"""A simulated Mobilise-D participant: a lower-back sensor on a straight walk, with references."""

from pathlib import Path

import numpy as np
from scipy.io import savemat

from tests.samples import Sample

G = 9.80665
STEP_S = 0.55
FIRST_CONTACT_S = 1.0
EMPTY = np.empty((0, 0))


def walk(duration_s=8.0, rate_hz=100, step_s=STEP_S, seed=0):
    """Acceleration (m/s²) and angular velocity (deg/s) with x up, y right and z forward.

    The left foot lands first. The trunk is lowest at each contact, and fastest there.
    """
    time_s = np.arange(round(duration_s * rate_hz)) / rate_hz
    # MATLAB's time of a sample is one step later than its position.
    step = 2 * np.pi * (time_s + 1 / rate_hz - FIRST_CONTACT_S) / step_s
    acc = np.column_stack([G + 2 * np.cos(step), np.sin(step / 2), -1.4 * np.sin(step)])
    gyr = np.column_stack([20 * np.sin(step / 2), 8 * np.sin(step), 10 * np.cos(step / 2)])
    noise = np.random.default_rng(seed).normal(scale=0.02, size=(2, *acc.shape))
    return acc + noise[0], gyr + noise[1]


def bout(contacts=10, first_s=FIRST_CONTACT_S, samples_at_hz=None, **fields):
    """One bout's struct. With `samples_at_hz` its strides are in samples, as INDIP's are."""
    times_s = np.round(first_s + STEP_S * np.arange(contacts), 6)
    strides = np.column_stack([times_s[:-2], times_s[2:]])
    if samples_at_hz:
        strides = np.round(strides * samples_at_hz).astype(np.uint16)
    each = np.ones(contacts - 2)
    return {
        "Start": times_s[0],
        "End": times_s[-1],
        "Duration": times_s[-1] - times_s[0],
        "NumberStrides": float(contacts - 2),
        "Length": 0.66 * (contacts - 1),
        "WalkingSpeed": 1.2,
        "Cadence": 60 / STEP_S,
        "AverageStrideLength": 1.32,
        "TerminationReason": "Pause",
        "Turn_Start": EMPTY,
        "Turn_End": EMPTY,
        "Turn_Duration": EMPTY,
        "Turn_Angle": EMPTY,
        "InitialContact_Event": times_s,
        "InitialContact_LeftRight": np.resize(np.array(["Left", "Right"], object), contacts),
        "Stride_InitialContacts": strides,
        "Stride_Duration": 2 * STEP_S * each,
        "Stride_Length": 1.32 * each,
        "Stride_Speed": 1.2 * each,
        "Stance_Duration": 0.7 * each,
        "Swing_Duration": 0.4 * each,
    } | fields


def struct_array(structs):
    array = np.empty((1, len(structs)), dtype=[(name, object) for name in structs[0]])
    for index, struct in enumerate(structs):
        for name, value in struct.items():
            array[name][0, index] = value
    return array


def sensor(duration_s=8.0, rate_hz=100, seed=0):
    acc, gyr = walk(duration_s, rate_hz, seed=seed)
    return {
        "Acc": acc / G,
        "Gyr": gyr,
        "Timestamp": np.round(1.6e9 + np.arange(len(acc)) / rate_hz, 3)[:, None],
        "Fs": {"Acc": float(rate_hz), "Gyr": float(rate_hz)},
    }


def recording(rate_hz=100, seed=0):
    indip, cameras = bout(samples_at_hz=100), bout(contacts=6)
    return {
        "StartDateTime": "2020-09-13T14:26:40.000+02:00",
        "TimeZone": "Europe/Berlin",
        "SU": {"LowerBack": sensor(rate_hz=rate_hz, seed=seed)},
        "Standards": {
            "INDIP": {"Fs": 100.0, "ContinuousWalkingPeriod": indip, "MicroWB": bout(contacts=5)},
            "Stereophoto": {"Fs": 100.0, "ContinuousWalkingPeriod": cameras, "MicroWB": EMPTY},
        },
    }


def save(path, variables, version="5"):
    path.parent.mkdir(parents=True, exist_ok=True)
    if version == "7.3":
        import hdf5storage

        hdf5storage.savemat(str(path), variables, appendmat=False, store_python_metadata=False)
    else:
        savemat(path, variables, do_compression=version == "7", long_field_names=True)
    return path


def write_participant(folder, visit=None, version="7", **measures):
    """`visit` is the content of data.TimeMeasure1. Returns the two files."""
    visit = visit or {"Test5": {"Trial1": recording()}}
    info = {"Height": 172.0, "Weight": 68.5, "SensorHeight": 98.0} | measures
    return (
        save(folder / "data.mat", {"data": {"TimeMeasure1": visit}}, version),
        save(folder / "infoForAlgo.mat", {"infoForAlgo": {"TimeMeasure1": info}}, version),
    )


def write_sample(folder: Path) -> Sample:
    files = write_participant(folder / "HA" / "1091")
    return Sample("mobilised", files, {"task": "level_walking"})
