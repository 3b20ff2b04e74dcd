"""Bytes that are read once, and compressed data as such bytes."""

import errno
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib import import_module
from itertools import chain
from types import SimpleNamespace
from typing import Any

from ._checker import CHUNK

# The most compressed bytes in a row that may unpack to nothing.
MAX_BARREN = 1 << 20
SIGNATURES = {
    "gzip": rb"\x1f\x8b\x08",
    "bz2": rb"BZh\d(1AY&SY|\x17rE8P)",
    "xz": rb"\xfd7zXZ",
    "zip": rb"PK\x03\x04|PK\x05\x06",
}
SIGNATURE_LENGTH = 10

Read = Callable[[int], bytes]


class Stream:
    """The bytes that ``read_some(count)`` gives, until it gives none."""

    def __init__(self, read_some: Read) -> None:
        self._ahead, self._lack = b"", CHUNK
        self._pieces = iter(lambda: read_some(min(self._lack, CHUNK)), b"")

    def peek(self, count: int) -> bytes:
        """The next bytes, fewer than ``count`` only at the end."""
        pieces, self._lack = [self._ahead], count - len(self._ahead)
        while self._lack > 0 and (piece := next(self._pieces, None)):
            pieces.append(piece)
            self._lack -= len(piece)
        self._ahead, self._lack = b"".join(filter(None, pieces)), CHUNK
        return self._ahead[:count]

    def read(self, count: int) -> bytes:
        """As ``peek``, and move on."""
        data, self._ahead = self.peek(count), self._ahead[count:]
        return data

    def unread(self, data: bytes) -> None:
        self._ahead = data + self._ahead

    def __iter__(self) -> Iterator[bytes]:
        return chain([self.read(len(self._ahead))], self._pieces)


@contextmanager
def damaged(what: str) -> Iterator[None]:
    """Libraries raise errors of many types on damaged data; only the system's have a number."""
    try:
        yield
    except Exception as error:
        if getattr(error, "errno", None) not in (None, errno.EINVAL):
            raise
        raise ValueError(f"{what} is damaged: {error}") from None


def unpacked(packed: Stream, packing: str) -> Stream:
    """All that the streams of gzip, bz2 or xz data hold. Anything else after them is refused."""
    barren = 0

    def read_packed(count: int) -> bytes:
        nonlocal barren
        data = packed.read(count)
        barren += len(data)
        if barren > MAX_BARREN:
            raise ValueError(f"over {MAX_BARREN >> 20} MiB of the {packing} data unpack to nothing")
        return data

    def read_some(count: int) -> bytes:
        nonlocal barren
        barren = 0
        with damaged(f"the {packing} data"):
            return read_unpacked(count)

    read_unpacked: Read
    if packing == "gzip":
        read_unpacked = import_module("gzip").open(SimpleNamespace(read=read_packed)).read1
    else:
        read_unpacked = _Streams(read_packed, packing).read
    return Stream(read_some)


class _Streams:
    """bz2 or xz streams, one after another.

    The files of ``bz2`` and ``lzma`` would pass over whatever follows the last stream, and stop at
    the zeros with which xz may pad one.
    """

    # Small reads keep the count of barren bytes close, however short the streams are.
    PIECE = 1 << 13

    def __init__(self, read_packed: Read, packing: str) -> None:
        self._packed = Stream(lambda count: read_packed(min(count, self.PIECE)))
        self._packing = packing
        self._decompressor = self._begin()

    def _begin(self) -> Any:
        if self._packing == "xz":
            return import_module("lzma").LZMADecompressor()
        return import_module("bz2").BZ2Decompressor()

    def read(self, count: int) -> bytes:
        while not self._decompressor.eof or self._begin_next():
            packed = self._packed.read(self.PIECE) if self._decompressor.needs_input else b""
            if self._decompressor.needs_input and not packed:
                raise EOFError("it ends in the middle of a stream")
            data: bytes = self._decompressor.decompress(packed, count)
            if self._decompressor.eof:
                self._packed.unread(self._decompressor.unused_data)
            if data:
                return data
        return b""

    def _begin_next(self) -> bool:
        """Move to the next stream, and tell whether there is one."""
        while self._packed.peek(1) == b"\0":
            self._packed.unread(self._packed.read(self.PIECE).lstrip(b"\0"))
        head = self._packed.peek(SIGNATURE_LENGTH)
        if not head:
            return False
        if not re.match(SIGNATURES[self._packing], head):
            raise ValueError("other data follows its last stream")
        self._decompressor = self._begin()
        return True
