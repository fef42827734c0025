import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.interpolate import CubicSpline

from locostd.numeric import derivative, fill_gaps, interpolate, stretches
from locostd.numeric.interpolation import interpolate_channels

seeds = st.integers(0, 2**32 - 1)


@given(seeds, st.integers(4, 1500), st.integers(1, 400), st.sampled_from([0.01, 1, 3]))
def test_blocks_equal_the_global_spline_wherever_their_borders_fall(seed, size, block, unevenness):
    rng = np.random.default_rng(seed)
    time_s = np.cumsum(0.01 * np.exp(rng.uniform(-unevenness, unevenness, size)))
    values = rng.normal(size=(3, size))
    wanted = np.sort(np.r_[time_s[::7], time_s[-1], rng.uniform(time_s[0], time_s[-1], size)])
    result = interpolate_channels(time_s, values, wanted, breaks=[], block_samples=block)
    expected = CubicSpline(time_s, values, axis=1)(wanted)
    np.testing.assert_allclose(result, expected, rtol=0, atol=1e-11 * np.ptp(expected))


def test_threads_give_the_global_spline():
    rng = np.random.default_rng(0)
    time_s = np.cumsum(rng.uniform(0.009, 0.011, 150_000))
    values, wanted = rng.normal(size=(time_s.size, 2)), np.arange(time_s[0], time_s[-1], 0.004)
    result = interpolate(time_s, values, wanted, max_step_s=1)
    np.testing.assert_allclose(result, CubicSpline(time_s, values)(wanted), rtol=0, atol=1e-12)


@given(seeds)
def test_each_stretch_of_each_channel_stands_alone(seed):
    rng = np.random.default_rng(seed)
    time_s = np.cumsum(np.where(rng.random(200) < 0.04, 0.5, 0.01))
    values = rng.normal(size=(200, 4))
    values[rng.random(200) < 0.1, 0] = np.nan
    values[rng.random(200) < 0.05, 1:3] = np.inf
    wanted = rng.permutation(np.r_[time_s, rng.uniform(-0.5, time_s[-1] + 0.5, 2000), np.nan])
    expected = np.full((wanted.size, 4), np.nan)
    for channel in range(4):
        for span in stretches(time_s, values[:, channel], max_step_s=0.015):
            knots, known = time_s[span], values[span, channel]
            inside = (wanted >= knots[0]) & (wanted <= knots[-1])
            expected[inside, channel] = (
                CubicSpline(knots, known)(wanted[inside])
                if knots.size > 3
                else np.interp(wanted[inside], knots, known)
            )
    result = interpolate(time_s, values, wanted, max_step_s=0.015)
    np.testing.assert_allclose(result, expected, atol=1e-11)


def test_rounding_at_an_end_is_forgiven_but_nothing_is_extrapolated():
    time_s = np.arange(10) / 10
    result = interpolate(time_s, 2 * time_s, [-1e-3, -1e-12, 0.9 + 1e-12, 0.901], max_step_s=1)
    np.testing.assert_allclose(result, [np.nan, 0, 1.8, np.nan], atol=1e-9)


def test_linear_and_constant_and_empty():
    time_s = np.arange(6.0)
    assert interpolate(time_s, time_s**2, [2.5], max_step_s=1, kind="linear") == [6.5]
    assert (interpolate(time_s, np.full(6, 0.1), [0.3, 4.7], max_step_s=1) == 0.1).all()
    assert np.isnan(interpolate(np.empty(0), np.empty(0), [1.0], max_step_s=1)).all()
    assert interpolate(time_s, np.ones((6, 2)), [], max_step_s=1).shape == (0, 2)
    with pytest.raises(ValueError, match="6 times but 5 samples"):
        interpolate(time_s, np.ones(5), [1.0], max_step_s=1)


def test_only_short_inner_holes_are_filled():
    time_s = np.arange(40) / 100
    values = time_s**3
    values[[0, 10, 11, 20, 21, 22]] = np.nan
    result, filled = fill_gaps(time_s, values, max_gap_s=0.03)
    assert list(np.flatnonzero(filled)) == [10, 11]
    assert list(np.flatnonzero(np.isnan(result))) == [0, 20, 21, 22]
    np.testing.assert_allclose(result[filled], time_s[filled] ** 3)
    assert np.isnan(values[10])


def test_a_slope_is_not_taken_across_a_gap():
    time_s = np.r_[np.arange(10) / 100, 1, 2 + np.arange(10) / 100]
    values = time_s**2 + 50 * (time_s > 1.5)
    expected = np.where(time_s == 1, np.nan, 2 * time_s)
    np.testing.assert_allclose(derivative(time_s, values, max_step_s=0.015), expected, atol=1e-9)
