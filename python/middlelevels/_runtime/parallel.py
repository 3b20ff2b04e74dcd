"""Running tasks on threads, on any Executor or on a Dask client."""

import os
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import (
    FIRST_COMPLETED,
    CancelledError,
    Executor,
    Future,
    ThreadPoolExecutor,
    wait,
)
from contextlib import contextmanager
from itertools import islice
from typing import Any, Protocol, TypeAlias, TypeVar

from .._native import set_cancellation_check

Task = TypeVar("Task")
Result = TypeVar("Result")

#: Enough to keep a worker busy while a result travels, and few enough to cancel quickly.
_IN_FLIGHT_PER_WORKER = 2


class DaskClient(Protocol):
    """What is used of ``distributed.Client``."""

    def get_executor(self, **options: Any) -> Any: ...
    def nthreads(self) -> Any: ...


#: An executor, a Dask client, or None for a thread on each core.
Workers: TypeAlias = Executor | DaskClient | None

_thread = threading.local()


def _raise_if_cancelled() -> None:
    stop = getattr(_thread, "stop", None)
    if stop is not None and stop.is_set():
        raise CancelledError


set_cancellation_check(_raise_if_cancelled)


class Threads(ThreadPoolExecutor):
    """A pool whose running tasks stop too, at their next bulk call, when it is left."""

    def __init__(self, count: int) -> None:
        self._stop = threading.Event()
        super().__init__(count, initializer=setattr, initargs=(_thread, "stop", self._stop))

    def __exit__(self, *_: object) -> None:
        self._stop.set()
        self.shutdown(wait=False, cancel_futures=True)


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def worker_count(workers: Workers) -> int:
    if workers is None or isinstance(workers, Executor):
        return getattr(workers, "_max_workers", None) or cores()
    if not hasattr(workers, "get_executor"):
        raise TypeError(
            "executor must be a concurrent.futures.Executor or a Dask client, "
            f"not {type(workers).__name__}"
        )
    return max(1, sum(workers.nthreads().values()))


def run_tasks(
    func: Callable[[Task], Result],
    tasks: Iterable[Task],
    workers: Workers,
    finished: Callable[[int, Result], object],
) -> None:
    """Call ``finished(i, func(task i))`` as results come in. Any error cancels the rest."""
    numbered = enumerate(tasks)
    running: dict[Future[Result], int] = {}
    with _executor(workers) as executor:
        try:
            while True:
                # Asked each time, as a cluster can grow on the way.
                free = _IN_FLIGHT_PER_WORKER * worker_count(workers) - len(running)
                for number, task in islice(numbered, max(free, 0)):
                    running[executor.submit(func, task)] = number
                if not running:
                    return
                # Windows interrupts only a wait that has a time limit.
                for future in wait(running, 0.2, FIRST_COMPLETED).done:
                    finished(running.pop(future), future.result())
        finally:
            for future in running:
                future.cancel()


@contextmanager
def _executor(workers: Workers) -> Iterator[Executor]:
    if workers is None:
        with Threads(cores()) as threads:
            yield threads
    elif isinstance(workers, Executor):
        yield workers
    else:
        worker_count(workers)
        yield workers.get_executor(pure=False)
