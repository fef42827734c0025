import os
import socket

import pytest

from locostd.errors import UsageError
from locostd.workers import Crash, run_each


def square_unless_unlucky(number):
    if number == 13:
        os._exit(70)
    if number < 0:
        raise ValueError("negative")
    return number * number


@pytest.mark.parametrize("jobs", [0, 2])
def test_results_come_in_order(jobs):
    assert list(run_each(abs, range(0, -40, -1), jobs=jobs)) == list(range(40))


def test_a_dead_worker_costs_only_the_item_that_killed_it():
    results = list(run_each(square_unless_unlucky, [11, 12, 13, 14, 15], jobs=2))
    assert results == [121, 144, Crash(), 196, 225]


def test_an_exception_reaches_the_caller():
    with pytest.raises(ValueError, match="negative"):
        list(run_each(square_unless_unlucky, [1, -1, 2], jobs=1))


def test_a_scheduler_that_does_not_answer_is_named():
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        silent.listen()
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        with pytest.raises(UsageError, match=f"No Dask scheduler answers at {address}"):
            list(run_each(abs, [1], scheduler=address))
