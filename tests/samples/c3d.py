from tests.converters.c3d.trial import write_walk
from tests.converters.vicon.walk import simulate_walk
from tests.samples import Sample


def write_sample(folder):
    path = write_walk(folder / "simulated_walk.c3d", simulate_walk(), first_frame=101)
    return Sample("c3d", (path,), {"task": "level_walking"})
