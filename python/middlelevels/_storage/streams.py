"""Writing to what cannot be replaced: pipes, devices and open descriptors."""

from __future__ import annotations

import errno
import os
import re
import sys
from contextlib import suppress
from io import FileIO
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer

#: Linux follows no more than this.
_MOST_LINKS = 40


class ReaderGoneError(BrokenPipeError):
    """Nobody reads our output any more. Any other broken pipe is a failure."""


def write_all(file: Any, data: ReadableBuffer) -> int:
    """Write to an unbuffered file, which may take only a part, or nothing for now."""
    unwritten = whole = memoryview(data).cast("B")
    try:
        while unwritten:
            if (taken := file.write(unwritten)) is None:
                import select

                select.select([], [file.fileno()], [])
            unwritten = unwritten[taken:]
    except OSError as error:
        if error.errno == errno.EPIPE or (error.errno == errno.EINVAL and sys.platform == "win32"):
            raise ReaderGoneError(errno.EPIPE, os.strerror(errno.EPIPE)) from None
        raise
    return len(whole)


class Unbuffered(FileIO):
    """Holds nothing back that could block or fail on closing, or that a fork could repeat."""

    def write(self, data: ReadableBuffer, /) -> int:
        return write_all(super(), data)


def is_special(path: str | os.PathLike[str]) -> bool:
    """Whether something other than a regular file is at ``path``."""
    return os.path.exists(path) and not os.path.isfile(path)


def open_stream(path: str | os.PathLike[str]) -> Unbuffered | None:
    """Open the pipe, device or descriptor that ``path`` names; None if it names a plain file."""
    match _descriptor(os.fsdecode(path)):
        case number, True:
            # Opening it anew would lose its offset and its mode, and fails for a socket.
            for stream in sys.stdout, sys.stderr:
                with suppress(AttributeError, ValueError):
                    if stream.fileno() == number:
                        stream.flush()
            return Unbuffered(number, "w", closefd=False)
        case _, False:
            return Unbuffered(path, "a")
    return Unbuffered(path, "w") if is_special(path) else None


def _descriptor(path: str) -> tuple[int, bool] | None:
    """The open descriptor that ``path`` leads to, and whether it is this process's own."""
    # `realpath` would go one link too far, to the file behind the descriptor.
    for _ in range(_MOST_LINKS):
        folder, name = os.path.split(path)
        folder = os.path.realpath(folder)
        place = re.fullmatch(r"/dev/fd|(/proc/\d+)(?:/task/\d+)?/fd", folder)
        if place and name.isdecimal() and os.path.lexists(path):
            return int(name), place[1] in (None, os.path.realpath("/proc/self"))
        if not os.path.islink(path):
            break
        path = os.path.join(folder, os.readlink(path))
    return None
