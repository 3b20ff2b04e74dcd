"""Writing a file whole or not at all."""

import os
import stat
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
                    os.chmod(draft, stat.S_IMODE(os.stat(target).st_mode))
                yield file
                os.fsync(file.fileno())
            os.replace(draft, target)
    except BaseException:
        with suppress(OSError):
            os.unlink(draft)
        raise
