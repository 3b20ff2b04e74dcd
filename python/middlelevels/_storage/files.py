"""Writing a file whole or not at all."""

import errno
import os
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO

from .streams import Unbuffered, open_stream


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """Open a file that takes the place of ``path`` only if the block ends without an error.

    A pipe, a device or an open descriptor is written directly.
    """
    if not os.path.basename(path):
        raise ValueError(f"{os.fspath(path)!r} names no file")
    if os.path.isdir(path):  # Windows would only say that permission is denied.
        raise IsADirectoryError(errno.EISDIR, os.strerror(errno.EISDIR), os.fspath(path))
    with naming(path), open_stream(path) or _draft(path) as file:
        yield file


@contextmanager
def naming(path: str | os.PathLike[str], instead_of: str | None = None) -> Iterator[None]:
    """Let errors that name no file, as those of a write do, name ``path``."""
    try:
        yield
    except OSError as error:
        if error.errno and error.filename in (None, instead_of):
            raise type(error)(error.errno, error.strerror, os.fspath(path)) from None
        raise


def free_bytes(file: BinaryIO) -> int | None:
    """The room on the disk that holds ``file``; None if there is no disk, or it does not say."""
    import shutil

    with suppress(OSError, TypeError):
        if stat.S_ISREG(os.fstat(file.fileno()).st_mode):
            # Windows can be asked only by a path.
            disk = shutil.disk_usage(file.fileno() if os.name == "posix" else file.name)
            return disk.free if disk.total else None
    return None


@contextmanager
def _draft(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    target = os.path.realpath(path)
    draft = os.path.join(os.path.dirname(target), f".middlelevels-{os.urandom(6).hex()}.part")
    try:
        with naming(path, instead_of=draft):
            with Unbuffered(draft, "x") as file:
                if os.path.exists(target):
                    # A rename would get round the old file's write protection.
                    os.close(os.open(target, os.O_WRONLY))
                    _inherit_access(file.fileno(), os.stat(target))
                yield file
                os.fsync(file.fileno())
            os.replace(draft, target)
    except BaseException:
        with suppress(OSError):
            os.unlink(draft)
        raise


def _inherit_access(descriptor: int, old: os.stat_result) -> None:
    """Give a new file the permissions of ``old``, and its group and owner where that is allowed."""
    # On Windows the mode says only that the file is writable.
    if sys.platform != "win32":
        # Any member may keep the group, but only root may give a file away.
        with suppress(OSError):
            os.fchown(descriptor, -1, old.st_gid)
        os.fchmod(descriptor, stat.S_IMODE(old.st_mode))
        with suppress(OSError):
            os.fchown(descriptor, old.st_uid, -1)
