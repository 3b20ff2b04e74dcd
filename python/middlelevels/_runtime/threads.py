"""The default pool of threads.

``ThreadPoolExecutor`` takes no work once the main thread has ended, although other threads may run
on for hours, and from then on it cannot even be imported.
"""

import sys
from collections.abc import Callable
from concurrent.futures import Executor, Future
from contextlib import suppress
from functools import partial
from queue import SimpleQueue
from threading import Event, Thread
from typing import Any, ParamSpec, TypeVar

from .cancellation import this_thread

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


class Threads(Executor):
    """A pool for one ``with`` block, to which one thread submits.

    When it is left, waiting tasks are cancelled, and running ones stop at their next bulk call.
    Where no thread can be started, as during the interpreter's exit, ``submit`` does the work.
    """

    def __init__(self, count: int) -> None:
        # The standard pools tell their size by this name.
        self._max_workers = count
        self._started = 0
        self._stop = Event()
        #: None comes after the last task.
        self._waiting: SimpleQueue[tuple[Future[Any], Callable[[], Any]] | None] = SimpleQueue()

    def submit(
        self, fn: Callable[Arguments, Result], /, *args: Arguments.args, **kwargs: Arguments.kwargs
    ) -> Future[Result]:
        future: Future[Result] = Future()
        call = partial(fn, *args, **kwargs)
        # Python 3.11 would wait for ever for a thread that it starts while it is finalizing.
        if self._started < self._max_workers and not sys.is_finalizing():
            with suppress(RuntimeError):
                Thread(target=self._work, name=f"middlelevels-{self._started}").start()
                self._started += 1
        if self._started:
            self._waiting.put((future, call))
        else:
            _settle(future, call)
        return future

    def __exit__(self, *_: object) -> None:
        self._stop.set()
        self._waiting.put(None)

    def _work(self) -> None:
        this_thread.stop = self._stop
        while task := self._waiting.get():
            future, call = task
            if self._stop.is_set():
                future.cancel()
            _settle(future, call)
        self._waiting.put(None)  # For the next thread.


def _settle(future: Future[Result], call: Callable[[], Result]) -> None:
    if not future.set_running_or_notify_cancel():
        return
    try:
        result = call()
    except BaseException as error:
        future.set_exception(error)
    else:
        future.set_result(result)
