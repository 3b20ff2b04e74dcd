"""Running tasks on threads, on any Executor or on a Dask client."""

import os
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import (
    FIRST_COMPLETED,
    Executor,
    Future,
    ThreadPoolExecutor,
    wait,
)
from contextlib import contextmanager
from itertools import islice
from typing import Any, Protocol, TypeAlias, TypeVar

from .cancellation import raise_if_cancelled, this_thread

Task = TypeVar("Task")
Result = TypeVar("Result")


class DaskClient(Protocol):
    """What is used of ``distributed.Client``."""

    def get_executor(self, **options: Any) -> Any: ...
    def nthreads(self) -> Any: ...


#: An executor, a Dask client, or None for a thread on each core.
Workers: TypeAlias = Executor | DaskClient | None


class Threads(ThreadPoolExecutor):
    """A pool whose running tasks stop too, at their next bulk call, when it is left."""

    def __init__(self, count: int) -> None:
        self._stop = threading.Event()
        super().__init__(count, initializer=setattr, initargs=(this_thread, "stop", self._stop))

    def __exit__(self, *_: object) -> None:
        self._stop.set()
        self.shutdown(wait=False, cancel_futures=True)


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def worker_count(workers: Workers) -> int:
    """How many tasks run at once. An executor that does not tell is taken to use each core."""
    # The executor of a Dask client has no size of its own.
    client: Any = getattr(workers, "_client", None) if isinstance(workers, Executor) else workers
    if hasattr(client, "get_executor"):
        return max(1, sum(client.nthreads().values()))
    if workers is None or isinstance(workers, Executor):
        return getattr(workers, "_max_workers", None) or cores()
    raise TypeError(
        "executor must be a concurrent.futures.Executor or a Dask client, "
        f"not {type(workers).__name__}"
    )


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
        # A second task keeps a worker busy while a result travels. But a pool of processes cannot
        # take back what it has queued.
        per_worker = 2
        if isinstance(executor, ThreadPoolExecutor):
            func = _until_an_error(func)
        elif hasattr(executor, "_max_workers"):
            per_worker = 1
        try:
            while True:
                raise_if_cancelled()
                # Asked each time, as a cluster can grow on the way.
                free = per_worker * worker_count(workers) - len(running)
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


def _until_an_error(func: Callable[[Task], Result]) -> Callable[[Task], Result]:
    """A thread whose task fails would begin the next before the caller could cancel it."""
    errors: list[BaseException] = []

    def guarded(task: Task) -> Result:
        if errors:
            raise errors[0]
        try:
            return func(task)
        except BaseException as error:
            errors.append(error)
            raise

    return guarded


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
