import numpy as np
import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from benchmarks.align_to_body import PARTICIPANTS, attempt, recordings
from locostd.frames import align_to_body, rotate_by_mounting
from tests.real_data import needs_real_data
from tests.samples.mobilised import G, walk

WALK = walk(10)[0]
TIME_S = np.arange(len(WALK)) / 100
NOISE = np.random.default_rng(1).normal(scale=0.05, size=WALK.shape)


def table(acc):
    return pl.DataFrame(acc, schema=["acc_x", "acc_y", "acc_z"], orient="row")


@given(st.integers(0, 2**32 - 1), st.sampled_from([25, 100, 204.8]), st.floats(0.4, 1.0))
def test_any_mounting_is_undone_at_any_rate_and_cadence(seed, rate_hz, step_s):
    mounting = Rotation.from_quat(np.random.default_rng(seed).normal(size=4))
    worn = rotate_by_mounting(table(walk(20, rate_hz, step_s)[0]), mounting)
    found = align_to_body(worn, sampling_rate_hz=rate_hz)
    assert np.degrees((found.rotation * mounting).magnitude()) < 5
    assert found.confidence > 0.8


def test_the_mounting_is_given_in_words():
    found = align_to_body(table(WALK * [-1, 1, -1]).to_pandas(), sampling_rate_hz=100)
    assert (found.mounting, found.reason) == ("x:down,y:right,z:backward", None)


def test_gaps_and_lying_down_do_not_mislead():
    lying = np.tile([0, 0, G], (6000, 1))
    gap = np.full((50, 3), np.nan)
    found = align_to_body(
        table(np.vstack([lying, gap, WALK, gap, WALK[:5], gap, lying])), sampling_rate_hz=100
    )
    assert np.degrees(found.rotation.magnitude()) < 5


def test_confidence_grows_with_the_walk():
    short, long = (align_to_body(table(walk(s)[0]), sampling_rate_hz=100) for s in (3, 30))
    assert 0.5 < short.confidence < long.confidence < 1


def running():
    step = 2 * np.pi * 2.7 * TIME_S
    return np.column_stack([G + 11 * np.cos(step), 0 * step, 3 * np.sin(step)])


@pytest.mark.parametrize(
    ("acc", "reason"),
    [
        (WALK[:0], "too little walking"),
        (WALK[:1], "too little walking"),
        (WALK[:150], "too little walking"),
        (WALK * np.nan, "too little walking"),
        (NOISE + np.array([G, 0, 0]), "too little walking"),
        (np.tile([G, 0, 0], (500, 1)), "too little walking"),
        (running(), "too little walking"),
        (WALK / G, "must be in m/s²"),
        (WALK - [G, 0, 0], "gravity left in"),
        (WALK * [1, 0, 0], "which way is forward"),
        (WALK * [1, 0, 0] + NOISE, "which way is forward"),
        (np.vstack([WALK, WALK * [1, -1, -1]]), "which way is forward"),
        (np.vstack([WALK, WALK * [-1, -1, 1]]), "which way is forward"),
    ],
)
def test_it_declines_rather_than_guess(acc, reason):
    found = align_to_body(table(acc), sampling_rate_hz=100)
    assert (found.rotation, found.mounting) == (None, None)
    assert found.confidence < 0.5
    assert reason in found.reason


@needs_real_data
@pytest.mark.parametrize("participant", PARTICIPANTS)
def test_real_recordings_are_aligned_and_no_bout_is_aligned_wrongly(participant):
    mountings = Rotation.create_group("O")
    for acc, bouts in recordings(participant):
        assert {attempt(acc, mounting).outcome for mounting in mountings} == {"right"}
        assert "wrong" not in {attempt(bout, mountings[7]).outcome for bout in bouts}
