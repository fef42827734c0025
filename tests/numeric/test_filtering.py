import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import signal

from locostd.numeric import butterworth, interpolate, lowpass_for_thinning
from locostd.numeric.filtering import design, filter_channels

filters = st.sampled_from(
    [
        ("lowpass", 0.2),
        ("lowpass", 20),
        ("highpass", 0.2),
        ("bandpass", (0.4, 3.5)),
        ("bandstop", (5, 9)),
    ]
)


def reference(values, order=4, cutoff_hz=6, passband="lowpass", axis=0):
    sections = signal.butter(order, cutoff_hz, passband, fs=100, output="sos")
    return signal.sosfiltfilt(sections, values, axis=axis)


@given(filters, st.integers(1, 8), st.integers(60, 2000), st.integers(5, 700), st.booleans())
def test_blocks_equal_sosfiltfilt_wherever_their_borders_fall(chosen, order, size, block, in_place):
    passband, cutoff_hz = chosen
    values = 5 + np.random.default_rng(size).normal(size=(2, size))
    expected = reference(values, order, cutoff_hz, passband, axis=1)
    result = values if in_place else np.empty_like(values)
    filter_channels(
        design(order, cutoff_hz, passband, 100), values, result, breaks=[], block_samples=block
    )
    np.testing.assert_allclose(result, expected, rtol=0, atol=1e-10)


def test_threads_give_sosfiltfilt():
    values = np.random.default_rng(0).normal(size=(200_000, 3))
    result = butterworth(values, rate_hz=100, cutoff_hz=6).values
    np.testing.assert_allclose(result, reference(values), rtol=0, atol=1e-12)


@pytest.mark.parametrize("keep_short", [False, True])
def test_stretches_are_filtered_apart_and_short_ones_reported(keep_short):
    time_s = np.arange(300) / 100 + 5 * (np.arange(300) >= 200)
    values = np.random.default_rng(0).normal(size=(300, 2))
    values[15, 0] = np.nan
    result = butterworth(
        values, rate_hz=100, cutoff_hz=6, time_s=time_s, max_step_s=0.015, keep_short=keep_short
    )
    assert result.short == (slice(0, 15),)
    np.testing.assert_equal(result.values[:16, 0], values[:16, 0] if keep_short else np.nan)
    np.testing.assert_allclose(result.values[16:200, 0], reference(values[16:200, 0]))
    np.testing.assert_allclose(result.values[:200, 1], reference(values[:200, 1]))
    np.testing.assert_allclose(result.values[200:], reference(values[200:]))


def test_a_cutoff_must_suit_the_rate():
    with pytest.raises(ValueError, match="between 0 and 25 Hz"):
        butterworth(np.ones(100), rate_hz=50, cutoff_hz=30)


def test_a_lowpass_before_thinning_stops_aliasing():
    time_s, new_time_s = np.arange(4000) / 1000, np.arange(50, 350) / 100
    values = np.sin(2 * np.pi * 3 * time_s) + np.sin(2 * np.pi * 98 * time_s)
    smooth = lowpass_for_thinning(time_s, values, new_rate_hz=100, max_step_s=0.0015).values
    thinned = interpolate(time_s, smooth, new_time_s, max_step_s=0.0015)
    np.testing.assert_allclose(thinned, np.sin(2 * np.pi * 3 * new_time_s), atol=1e-4)
    same = lowpass_for_thinning(time_s, values, new_rate_hz=1000, max_step_s=0.0015).values
    np.testing.assert_equal(same, values)
