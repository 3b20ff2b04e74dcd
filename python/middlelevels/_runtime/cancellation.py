"""Stopping long native calls on threads, which signals do not reach."""

from _thread import _local

from .._native import set_cancellation_check
from .forks import in_child

#: A thread whose ``stop`` is a set ``threading.Event`` is no longer wanted.
this_thread = _local()


def raise_if_cancelled() -> None:
    stop = getattr(this_thread, "stop", None)
    if stop is not None and stop.is_set():
        # The pool has loaded this before it started the thread.
        from concurrent.futures import CancelledError

        raise CancelledError


@in_child
def _leave_the_pool() -> None:
    this_thread.stop = None


set_cancellation_check(raise_if_cancelled)
