"""Write simulated OpenSim trials, changed as other labs' differ, and convert them."""

import numpy as np
from scipy.spatial.transform import Rotation

from examples.simulate import Gait, opensim_columns, write_storage
from locostd.cycles import tabulate
from locostd.errors import SourceError
from locostd_converters.opensim import OpenSimConverter

GAIT = Gait(1)
DURATION_S = 3.7
CONVERTER = OpenSimConverter()
PELVIS = ("pelvis_tilt", "pelvis_list", "pelvis_rotation")


def columns(gait=GAIT):
    return opensim_columns(gait, DURATION_S, force_rate_hz=200)


def write(folder, tables=None, name="walk"):
    tables = columns() if tables is None else tables
    return [
        write_storage(
            folder / f"{name}_{kind}.{'sto' if kind == 'id' else 'mot'}", table, decimals=6
        )
        for kind, table in tables.items()
    ]


def trials(folder):
    return CONVERTER.trials([p for p in sorted(folder.rglob("*.*")) if CONVERTER.detect(p)])


def read(folder, **options):
    (trial,) = trials(folder)
    (recording,) = CONVERTER.read(trial, CONVERTER.options(**{"task": "level_walking"} | options))
    if isinstance(recording, SourceError):
        raise recording
    return recording


def convert(folder, **options):
    task = options.get("task", "level_walking")
    return tabulate(read(folder, **options), task=task, mass_kg=GAIT.mass_kg)


def said(recording):
    return " ".join(change.detail for change in recording.changes)


def assert_same(table, clean, within=1e-5):
    assert table.columns == clean.columns
    for name in clean.columns[2:]:
        np.testing.assert_allclose(table[name], clean[name], atol=within, err_msg=name)


def renamed(table, *pairs):
    def rename(name):
        return next((name.replace(old, new) for old, new in pairs if old in name), name)

    return {rename(name): values for name, values in table.items()}


def with_negative_knees(tables):
    return {
        kind: {name: -values if "knee" in name else values for name, values in table.items()}
        for kind, table in tables.items()
    }


def turned(tables, degrees, travel_m_s=0.0):
    """The same walk in a lab whose x axis points elsewhere. `degrees` may be a function of time."""
    ik, grf = dict(tables["ik"]), dict(tables["grf"])

    def about_y(time_s):
        angles = degrees(time_s) if callable(degrees) else degrees + 0 * time_s
        return Rotation.from_euler("y", angles[:, None], degrees=True)

    pelvis = Rotation.from_euler("ZXY", np.column_stack([ik[n] for n in PELVIS]), degrees=True)
    ik |= zip(PELVIS, (about_y(ik["time"]) * pelvis).as_euler("ZXY", degrees=True).T, strict=True)
    ik["pelvis_tx"] = ik["pelvis_tx"] + travel_m_s * ik["time"]
    vectors = [(ik, "pelvis_t")] + [(grf, name[:-1]) for name in grf if name.endswith("x")]
    for table, prefix in vectors:
        vector = about_y(table["time"]).apply(np.column_stack([table[prefix + a] for a in "xyz"]))
        table |= zip((prefix + axis for axis in "xyz"), vector.T, strict=True)
    return tables | {"ik": ik, "grf": grf}


def model(mass_kg=70.0, knee_range="0 2.09", scale="1.02 1.02 1.02"):
    """A model with only what the converter reads."""
    bodies = "".join(
        f'<Body name="{name}"><attached_geometry><Mesh><scale_factors>{scale}</scale_factors>'
        f"</Mesh></attached_geometry><mass>{mass_kg * share}</mass></Body>"
        for name, share in (("torso", 0.6), ("femur_r", 0.2), ("femur_l", 0.2))
    )
    knees = "".join(
        f'<Coordinate name="knee_angle_{side}"><range>{knee_range}</range></Coordinate>'
        for side in "rl"
    )
    return (
        "<OpenSimDocument><Model><defaults><BodySet><Body><mass>9</mass></Body></BodySet></defaults>"
        f"<BodySet><objects>{bodies}</objects></BodySet><JointSet>{knees}</JointSet>"
        "</Model></OpenSimDocument>"
    )


def external_loads(datafile, **bodies):
    forces = "".join(
        f"<ExternalForce><applied_to_body>{body}</applied_to_body>"
        f"<force_identifier>{name}_v</force_identifier></ExternalForce>"
        for name, body in bodies.items()
    )
    return (
        f"<OpenSimDocument><ExternalLoads><objects>{forces}</objects>"
        f"<datafile>{datafile}</datafile></ExternalLoads></OpenSimDocument>"
    )
