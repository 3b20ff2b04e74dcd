"""Running tasks on threads, on any Executor or on a Dask client."""

import os
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from contextlib import contextmanager, suppress
from itertools import islice
from threading import Event
from typing import Any, Protocol, TypeAlias, TypeVar

from .cancellation import raise_if_cancelled
from .memory import memory_limit
from .threads import Threads

Task = TypeVar("Task")
Result = TypeVar("Result")

#: Windows interrupts only a wait that has a time limit.
_WAIT_SECONDS = 0.2


class DaskClient(Protocol):
    """What is used of ``distributed.Client``."""

    def get_executor(self, **options: Any) -> Any: ...
    def nthreads(self) -> Any: ...


#: An executor, a Dask client, or None for a thread on each core.
Workers: TypeAlias = Executor | DaskClient | None


class _SkippedError(Exception):
    """A task did not begin, because another had failed."""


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
    failed = Event()
    if workers is None:
        _import_for(func)
    with _executor(workers) as executor:
        # A second task keeps a worker busy while a result travels. But a pool of processes cannot
        # take back what it has queued.
        per_worker = 2
        if isinstance(executor, Threads) or _is_a(executor, "ThreadPoolExecutor"):
            func = _until_an_error(func, failed)
        elif hasattr(executor, "_max_workers"):
            per_worker = 1
        try:
            while True:
                raise_if_cancelled()
                # Asked each time, as a cluster can grow on the way.
                free = 0 if failed.is_set() else per_worker * worker_count(workers) - len(running)
                for number, task in islice(numbered, max(free, 0)):
                    running[executor.submit(func, task)] = number
                if not running:
                    return
                for future in wait(running, _WAIT_SECONDS, FIRST_COMPLETED).done:
                    number = running.pop(future)
                    # The task that failed is still among those that run, and will raise its error.
                    if not isinstance(future.exception(), _SkippedError):
                        finished(number, future.result())
        finally:
            for future in running:
                future.cancel()


def _import_for(func: object) -> None:
    """Import now what our threads would, since a fork during an import can hang the child.

    The package's own tasks import nothing. A user's may ask a view for an array.
    """
    module = getattr(getattr(func, "func", func), "__module__", None) or ""
    if not module.startswith("middlelevels."):
        with suppress(ImportError):  # A task that needs it will say so.
            import numpy  # noqa: F401

            memory_limit()


def _until_an_error(func: Callable[[Task], Result], failed: Event) -> Callable[[Task], Result]:
    """A thread whose task fails would begin the next before the caller could cancel it."""

    def guarded(task: Task) -> Result:
        if failed.is_set():
            raise _SkippedError
        try:
            return func(task)
        except BaseException:
            failed.set()
            raise

    return guarded


def _is_a(executor: Executor, kind: str) -> bool:
    """By name, as the standard pools cannot be imported once the main thread has ended."""
    return any(base.__name__ == kind for base in type(executor).__mro__)


@contextmanager
def _executor(workers: Workers) -> Iterator[Executor]:
    if workers is None:
        with Threads(cores()) as threads:
            yield threads
    elif isinstance(workers, Executor):
        if _is_a(workers, "InterpreterPoolExecutor"):
            raise TypeError(
                "executor cannot be an InterpreterPoolExecutor, because neither the engine of "
                "middlelevels nor NumPy loads in a subinterpreter; use a ProcessPoolExecutor, or "
                "the default threads"
            )
        yield workers
    else:
        worker_count(workers)
        yield workers.get_executor(pure=False)
