from examples.simulate import Gait, write_opensim
from tests.samples import Sample


def write_sample(folder):
    gait = Gait(1)
    files = write_opensim(folder, "walk", gait, duration_s=3)
    return Sample("opensim", tuple(files), {"task": "level_walking", "weight_kg": gait.mass_kg})
