import numpy as np
import pytest

from benchmarks.strikes import SETS, errors_s
from tests.real_data import needs_real_data


@needs_real_data
@pytest.mark.parametrize("task", SETS)
def test_kinematic_strikes_fall_near_the_recorded_ones(task):
    errors = errors_s(task)
    assert errors.size >= 3
    assert np.abs(errors).max() < 0.08
