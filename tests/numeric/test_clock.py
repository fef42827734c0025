import numpy as np
import pytest

from locostd.numeric import ClockError, check_clock, clock_faults, runs, stretches, usual_step_s


def test_each_fault_is_named_with_its_row():
    time_s = np.array([0, 1, 1, 2, 1.5, 3, np.nan, 5])
    faults = clock_faults(time_s)
    assert (list(faults.repeated), list(faults.backward), list(faults.missing)) == ([2], [4], [6])
    with pytest.raises(ClockError, match=r"missing at row 6.*repeats.*row 2.*backward.*row 4"):
        check_clock(time_s)


@pytest.mark.parametrize("time_s", [[np.nan], [0, 1, np.inf], [-np.inf, 0]])
def test_a_time_must_be_finite(time_s):
    with pytest.raises(ClockError):
        check_clock(np.array(time_s))


@pytest.mark.parametrize(("rate_hz", "decimals"), [(100, 2), (120, 3), (60, 2), (600, 3), (800, 3)])
def test_usual_step_survives_rounded_times_and_a_gap(rate_hz, decimals):
    time_s = np.round(np.arange(3000) / rate_hz, decimals)
    time_s[2000:] += 5
    assert 1 / usual_step_s(time_s) == pytest.approx(rate_hz, rel=1e-3)


def test_usual_step_ignores_a_few_lost_samples():
    assert usual_step_s(np.delete(np.arange(1000) / 100, [10, 500, 700])) == pytest.approx(0.01)
    assert np.isnan(usual_step_s(np.array([3.0])))


def test_stretches_end_at_gaps_and_at_nan():
    time_s = np.array([0.0, 1, 2, 3, 10, 11, 12])
    values = np.ones((7, 2))
    values[1, 1] = np.nan
    assert stretches(time_s, max_step_s=1.5) == [slice(0, 4), slice(4, 7)]
    assert stretches(time_s, values, max_step_s=1.5) == [slice(0, 1), slice(2, 4), slice(4, 7)]
    assert stretches(np.empty(0), np.empty(0), max_step_s=1) == []
    assert runs(np.array([True, False, True, True])) == [slice(0, 1), slice(2, 4)]
