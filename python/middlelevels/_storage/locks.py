"""Opening a file that no other run may have open at the same time."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from threading import RLock

from .._runtime.forks import in_child
from .streams import Unbuffered

#: Windows bars even readers from a locked byte, so it lies far beyond the end.
_LOCKED_BYTE = 1 << 40

_held: set[Unbuffered] = set()
#: No fork may come between opening a file and listing it in `_held`.
_opening = RLock()


@contextmanager
def exclusively(path: str | os.PathLike[str]) -> Iterator[Unbuffered]:
    """Open ``path`` to read and append. The lock ends with the block or with this process."""
    with _opening:
        file = Unbuffered(os.fspath(path), "a+")
        _held.add(file)
    try:
        try:
            _set_lock(file, True)
        except (BlockingIOError, PermissionError):
            raise ValueError(f"{os.fspath(path)} is in use by another run") from None
        except OSError:
            pass  # Some network file systems have no locks.
        yield file
    finally:
        # Closing is not enough while a child that has only just been forked has its copy.
        with suppress(OSError, ValueError):
            _set_lock(file, False)
        _held.discard(file)
        file.close()


def _set_lock(file: Unbuffered, locked: bool) -> None:
    if sys.platform == "win32":
        import msvcrt

        file.seek(_LOCKED_BYTE)
        msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK if locked else msvcrt.LK_UNLCK, 1)
    else:
        import fcntl

        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB if locked else fcntl.LOCK_UN)


@in_child
def _let_go() -> None:
    """A child's copy of the descriptor would keep the lock after its parent's death."""
    global _opening
    _opening = RLock()
    while _held:
        _held.pop().close()


def _resume_opening() -> None:
    # A fork that had begun when another thread imported this module has not taken the lock.
    with suppress(RuntimeError):
        _opening.release()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=lambda: _opening.acquire(), after_in_parent=_resume_opening)
