import pytest
from threadpoolctl import threadpool_info, threadpool_limits

from locostd.engine.blas import _libraries, one_blas_thread


def threads():
    return {pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"}


def test_the_callers_threads_come_back_even_if_calls_overlap(monkeypatch):
    monkeypatch.delenv("OPENBLAS_NUM_THREADS", raising=False)
    _libraries.cache_clear()  # other tests may have loaded SciPy's own copy since
    with threadpool_limits(2):
        if threads() != {2}:
            pytest.skip("NumPy's matrix library has no threads to limit here")
        one, other = one_blas_thread(), one_blas_thread()
        one.__enter__()
        other.__enter__()
        assert threads() == {1}
        one.__exit__(None, None, None)
        other.__exit__(None, None, None)
        assert threads() == {2}
