"""Keep NumPy's matrix library to one thread while tables are checked.

Its idle threads spin, and take the cores from ours: validation then needs twice the processor time.
"""

from __future__ import annotations

import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

_first = threading.Lock()


@cache
def _libraries() -> Any:
    from threadpoolctl import ThreadpoolController  # type: ignore[import-untyped]

    return ThreadpoolController()


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """The limit holds for the whole process, so of overlapping calls only one may set it."""
    # The command line has seen to it already, and saves the search for the library.
    if os.environ.get("OPENBLAS_NUM_THREADS") == "1" or not _first.acquire(blocking=False):
        yield
        return
    try:
        with _libraries().limit(limits=1, user_api="blas"):
            yield
    finally:
        _first.release()
