"""The command as a process: its descriptors, and the signals that stop it."""

import os
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import NoReturn

#: Shells report a death by signal s as this plus s.
SIGNALLED = 128
_KILLS = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]


@contextmanager
def unwinding_on_kill() -> Iterator[None]:
    """Turn a plain kill into ``SystemExit``, so that unfinished files are removed."""
    taken: list[int] = []

    def unwind(number: int, _: object) -> None:
        # A closing terminal sends two, and the second must not break off the cleaning up.
        for kill in taken:
            signal.signal(kill, lambda *_: None)
        sys.exit(SIGNALLED + number)

    try:
        with suppress(ValueError):  # Only the main thread has signals.
            for kill in _KILLS:
                if signal.getsignal(kill) == signal.SIG_DFL:
                    signal.signal(kill, unwind)
                    taken.append(kill)
        yield
    finally:
        for kill in taken:
            signal.signal(kill, signal.SIG_DFL)


def run_process(main: Callable[[], int]) -> NoReturn:
    """Run ``main`` as all that this process does, and die of the signal that stopped it, if any.

    A shell leaves a loop only if its command died of Ctrl-C, and not if it merely exited.
    """
    _occupy_closed_outputs()
    status: str | int | None
    try:
        status = main()
    except SystemExit as end:
        status = end.code
    if os.name == "posix" and isinstance(status, int) and status > SIGNALLED:
        signal.signal(status - SIGNALLED, signal.SIG_DFL)
        signal.raise_signal(status - SIGNALLED)
    sys.exit(status)


def _occupy_closed_outputs() -> None:
    """Else the next file to be opened gets that number, and with it what libraries print."""
    for number, stream in (1, sys.stdout), (2, sys.stderr):
        # Read-only, so that writing to it still fails.
        if stream is None and (null := os.open(os.devnull, os.O_RDONLY)) != number:
            os.dup2(null, number)
            os.close(null)
