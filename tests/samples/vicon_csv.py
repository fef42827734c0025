from tests.converters.vicon.walk import MASS_KG, simulate_walk
from tests.converters.vicon_csv.export import write_export
from tests.samples import Sample


def write_sample(folder):
    walk = simulate_walk(2.2, on_plates=(("R", 0), ("L", 0)))
    path = write_export(folder / "simulated_walk.csv", walk, first_frame=101)
    return Sample("vicon-csv", (path,), {"task": "level_walking", "weight_kg": MASS_KG})
