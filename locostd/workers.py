"""Run the same units of work here, in local worker processes, or on a Dask cluster."""

from __future__ import annotations

import os
import signal
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, Future
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import islice
from typing import Any, TypeVar

from locostd.errors import UsageError

T = TypeVar("T")
R = TypeVar("R")

_CONNECT_TIMEOUT_S = 5
_WAIT_FOR_WORKERS_S = 1800  # a SLURM queue can be slow, but an empty cluster must not hang a job
_QUEUED_PER_WORKER = 8  # enough to ride out one slow item, few enough to keep memory flat


@dataclass(frozen=True)
class Crash:
    """Stands in for the result of an item that killed the process that ran it."""


def usable_cores() -> int:
    """The cores that this process may use, which on a cluster node is not all of them."""
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


def run_each(
    function: Callable[[T], R], items: Sequence[T], *, jobs: int = 0, scheduler: Any = None
) -> Iterator[R | Crash]:
    """Yield `function(item)` for each item, in order. An exception in `function` is raised here.

    `jobs` is the number of worker processes, and 0 runs in this one. `scheduler`, a Dask address
    or `Client`, takes precedence. An item can run twice, so it must not mind, and its paths must
    be absolute.
    """
    if scheduler is not None:
        return _on_cluster(function, items, scheduler)
    if jobs < 0:
        raise UsageError(f"The number of jobs cannot be {jobs}.")
    return _in_processes(function, items, jobs) if jobs else map(function, items)


def _start_worker(parent: int) -> None:
    """Leave Ctrl-C to the parent, and do not outlive it."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if sys.platform != "win32":  # there a parent's ID never changes; idle workers time out
        threading.Thread(target=watch, daemon=True).start()


def _pool(jobs: int) -> Any:
    # Unlike multiprocessing, loky does not run the caller's script again in each worker.
    from loky import get_reusable_executor

    threads = str(max(1, usable_cores() // jobs))
    return get_reusable_executor(
        max_workers=jobs,
        timeout=30,
        initializer=_start_worker,
        initargs=(os.getpid(),),
        env={
            "POLARS_MAX_THREADS": threads,
            "OPENBLAS_NUM_THREADS": "1",
            "PYTHONFAULTHANDLER": "",
            "PYTHONPATH": os.pathsep.join(sys.path),  # a changed path needs new workers
        },
    )


def _submit(jobs: int, function: Callable[[T], R], item: T) -> Future[R]:
    future: Future[R] = Future()
    try:
        future = _pool(jobs).submit(function, item)
    except BrokenExecutor as error:
        future.set_exception(error)
    return future


def _broke(future: Future[Any]) -> bool:
    """Wait for a future, and say whether a dead worker ended it."""
    return isinstance(future.exception(), BrokenExecutor)


def _in_processes(function: Callable[[T], R], items: Sequence[T], jobs: int) -> Iterator[R | Crash]:
    waiting = iter(items)
    running: deque[tuple[T, Future[R]]] = deque()
    try:
        while True:
            for item in islice(waiting, _QUEUED_PER_WORKER * jobs - len(running)):
                running.append((item, _submit(jobs, function, item)))
            if not running:
                return
            item, future = running[0]
            if _broke(future):
                # One death fails every running item. Run this one alone to see if it is to blame.
                queued = [(other, its, _broke(its)) for other, its in running]
                future = _submit(jobs, function, item)
                future.exception()
                running = deque([(item, future)])
                for other, its, broke in queued[1:]:
                    running.append((other, _submit(jobs, function, other) if broke else its))
            running.popleft()
            yield Crash() if _broke(future) else future.result()
    finally:
        if running:
            _pool(jobs).shutdown(kill_workers=True)


def _knock(address: str) -> None:
    """Dask's own time-out does not cover a port that accepts a connection and then stays silent."""
    import asyncio
    from concurrent.futures import ThreadPoolExecutor

    from distributed import Security
    from distributed.comm import connect

    async def greet() -> None:
        connecting = connect(address, **Security().get_connection_args("client"))
        await (await asyncio.wait_for(connecting, _CONNECT_TIMEOUT_S)).close()

    with ThreadPoolExecutor(1) as thread:  # a notebook's own thread already runs an event loop
        thread.submit(asyncio.run, greet()).result()


@contextmanager
def _connected(scheduler: Any) -> Iterator[Any]:
    try:
        from distributed import Client
    except ImportError:
        raise UsageError(
            'A cluster needs Dask. In the locostd folder, run: pip install ".[cluster]"'
        ) from None
    if not isinstance(scheduler, str):
        yield scheduler
        return
    try:
        _knock(scheduler)
        client = Client(scheduler, timeout=_CONNECT_TIMEOUT_S, set_as_default=False)
    except (OSError, ValueError) as error:
        raise UsageError(
            f"No Dask scheduler answers at {scheduler} ({str(error) or 'timed out'}). "
            "Check the address and that `dask scheduler` is running, or use --jobs."
        ) from None
    with _without_tracebacks(), client:
        yield client


@contextmanager
def _without_tracebacks() -> Iterator[None]:
    """Dask logs one when the scheduler goes away, which we say in a sentence."""
    import logging

    def is_plain(record: logging.LogRecord) -> bool:
        return not record.exc_info

    logger = logging.getLogger("distributed.client")
    logger.addFilter(is_plain)
    try:
        yield
    finally:
        logger.removeFilter(is_plain)


def _on_cluster(
    function: Callable[[T], R], items: Sequence[T], scheduler: Any
) -> Iterator[R | Crash]:
    from concurrent.futures import CancelledError
    from functools import partial

    with _connected(scheduler) as client:
        from distributed import KilledWorker

        if not any(client.nthreads().values()):
            print("Waiting for a Dask worker to join the scheduler...", file=sys.stderr)
            try:
                client.wait_for_workers(1, timeout=_WAIT_FOR_WORKERS_S)
            except TimeoutError:
                raise UsageError("The Dask scheduler has no workers. Start some.") from None
        # Dask would look inside a dataclass argument for futures, and rebuild it.
        calls = [partial(function, item) for item in items]
        futures = deque(client.map(_call, calls, pure=False))
        try:
            while futures:
                try:
                    yield futures.popleft().result()
                except KilledWorker:
                    yield Crash()
                except CancelledError:
                    raise UsageError("The Dask scheduler went away before the end.") from None
        finally:
            if futures and client.status == "running":
                client.cancel(list(futures))


def _call(call: Callable[[], R]) -> R:
    return call()
