"""The simulated walk as a C3D file."""

import numpy as np

from tests.converters.c3d.writer import write_c3d
from tests.converters.vicon.walk import HEIGHT_MM, MASS_KG, RATE_HZ

SURFACE_MM = np.array([3.0, -2.0, -40.0])  # from the sensors' origin, in the plate's axes
SENSORS_MM = np.array([200.0, 120.0, -40.0])
CALIBRATION = np.diag([3.0, 3, 11, 2000, 1900, 950]) + np.triu(np.full((6, 6), 0.4), 1)


def plate_channels(plate, kind):
    """What a plate of this type would store, as (channels, samples), and its ORIGIN."""
    x, y = plate.corners[0] - plate.corners[1], plate.corners[0] - plate.corners[3]
    axes = np.array([axis / np.linalg.norm(axis) for axis in (x, y, np.cross(x, y))])
    force = plate.force @ axes.T
    cop = (plate.cop - plate.corners.mean(axis=0)) @ axes.T
    if kind == 1:
        return np.vstack([force.T, cop.T]), [0.0, 0.0, 0.0]
    if kind == 3:
        a, b, depth = SENSORS_MM
        fx, fy, fz = force.T
        mx, my, _ = np.cross(cop + np.array([0, 0, depth]), force).T
        corners = [
            (fz + j * mx / b - i * my / a) / 4 for i, j in [(1, 1), (-1, 1), (-1, -1), (1, -1)]
        ]
        return np.array([fx / 2, fx / 2, fy / 2, fy / 2, *corners]), SENSORS_MM
    channels = np.hstack([force, np.cross(cop + SURFACE_MM, force)]).T
    return np.linalg.solve(CALIBRATION, channels) if kind == 4 else channels, SURFACE_MM


def event_parameters(events, start_s=0.0):
    if not events:
        return {}
    contexts, labels, times_s = map(list, zip(*events, strict=True))
    return {
        "EVENT:USED": len(events),
        "EVENT:CONTEXTS": contexts,
        "EVENT:LABELS": labels,
        "EVENT:TIMES": [divmod(start_s + time_s, 60.0) for time_s in times_s],
    }


def write_walk(
    path, walk, *, points=None, kind=2, first_frame=1, parameters=None, store=None, scale=-0.1
):
    """`store` changes the analog channels on their way into the file."""
    stated = {
        "POINT:ANGLE_UNITS": "deg",
        "POINT:MOMENT_UNITS": "Nmm",
        "POINT:POWER_UNITS": "W",
        "POINT:FORCE_UNITS": "N",
        "PROCESSING:Bodymass": MASS_KG,
        "PROCESSING:Height": HEIGHT_MM,
        **event_parameters(walk.events, (first_frame - 1) / RATE_HZ),
    }
    analogs = None
    if walk.plates:
        channels, origins = zip(*(plate_channels(p, kind) for p in walk.plates), strict=True)
        # Stored in reverse, so that only FORCE_PLATFORM:CHANNEL finds them.
        analogs = np.vstack(channels)[::-1]
        count = len(walk.plates)
        stated |= {
            "FORCE_PLATFORM:USED": count,
            "FORCE_PLATFORM:TYPE": [kind] * count,
            "FORCE_PLATFORM:CORNERS": np.array([plate.corners for plate in walk.plates]),
            "FORCE_PLATFORM:ORIGIN": np.array(origins),
            "FORCE_PLATFORM:CHANNEL": np.arange(len(analogs), 0, -1).reshape(count, -1),
            "FORCE_PLATFORM:CAL_MATRIX": np.array([CALIBRATION.T] * count) if kind == 4 else None,
        }
        analogs = store(analogs) if store else analogs
    return write_c3d(
        path,
        points or walk.points,
        analogs,
        rate_hz=RATE_HZ,
        first_frame=first_frame,
        parameters=stated | (parameters or {}),
        scale=scale,
    )
