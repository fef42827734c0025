from itertools import pairwise

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from locostd.numeric import stretches
from locostd.numeric.filtering import design, thinning_design
from locostd.numeric.pipeline import Filter, Grid, Pipeline
from locostd.numeric.streaming import stream


@given(st.floats(0, 1e4), st.floats(0, 100), st.sampled_from([30, 64, 100, 204.8]))
def test_the_grid_is_numpys_in_any_piece(first_s, length_s, rate_hz):
    grid, last_s = Grid(first_s, rate_hz), first_s + length_s
    count = grid.count_before(last_s)
    times = np.r_[grid.times(0, count // 2, last_s), grid.times(count // 2, count, last_s)]
    np.testing.assert_array_equal(times, np.arange(first_s, last_s, 1 / rate_hz).clip(max=last_s))


def test_a_grid_on_unix_time_stays_inside_the_samples():
    for rate_hz in (30, 50, 100, 120, 200):
        grid, last_s = Grid(1.6e9, rate_hz), 1.6e9 + 86_400
        count = grid.count_before(last_s)
        assert (np.diff(times := grid.times(count - 500, count, last_s)) > 0).all()
        assert times[-1] <= last_s


@settings(max_examples=60)
@given(
    seed=st.integers(0, 2**32 - 1),
    cuts=st.lists(st.integers(0, 12_000), max_size=40),
    piece=st.integers(1, 3000),
    rate_hz=st.sampled_from([30, 100, 250]),
    faults=st.integers(0, 6),
)
def test_a_stream_equals_each_whole_stretch_wherever_it_is_cut(seed, cuts, piece, rate_hz, faults):
    rng = np.random.default_rng(seed)
    steps = rng.uniform(0.009, 0.011, 12_000)
    gaps = rng.integers(0, 11_990, faults)
    steps[gaps], steps[gaps[:2] + rng.integers(1, 5)] = 3, 1
    time_s = np.cumsum(steps)
    channels = 9 + rng.normal(size=(3, time_s.size))
    holes = rng.integers(0, 11_990, faults)
    channels[0, np.r_[holes, holes[:2] + 6]] = np.nan
    pipeline = Pipeline(
        rate_hz,
        smooth=2,
        thinning=thinning_design(100, rate_hz),
        negated=(1,),
        filters=(
            Filter(design(4, 2, "lowpass", rate_hz), slice(0, 2), slice(3, 5)),
            Filter(design(4, 2, "highpass", rate_hz), slice(0, 2), slice(0, 2)),
        ),
    )
    times, results, short_s = [], [], []
    for span in stretches(time_s, max_step_s=0.04):
        grid, last_s = Grid(time_s[span][0], rate_hz), time_s[span][-1]
        times.append(grid.times(0, max(1, grid.count_before(last_s)), last_s))
        result, short = pipeline.run(time_s[span], channels[:, span], times[-1])
        results.append(result)
        short_s += [times[-1][one.start] for one in short]

    borders = pairwise([0, *sorted(cuts), time_s.size])
    batches = ((time_s[a:b], channels[:, a:b]) for a, b in borders)
    pieces = list(stream(pipeline, batches, max_step_s=0.04, piece_samples=piece))
    np.testing.assert_array_equal(np.hstack([one.time_s for one in pieces]), np.hstack(times))
    streamed = np.hstack([one.channels for one in pieces])
    np.testing.assert_allclose(streamed, np.hstack(results), rtol=0, atol=1e-10)
    assert [start for one in pieces for start in one.short_s] == short_s


def test_a_stream_reads_only_a_little_ahead():
    read = []

    def batches():
        for number in range(100):
            read.append(number)
            yield (1000 * number + np.arange(1000)) / 100, np.ones((1, 1000))

    for piece in stream(Pipeline(100, smooth=1), batches(), max_step_s=1, piece_samples=1000):
        assert 10 * len(read) - piece.time_s[0] < 35
