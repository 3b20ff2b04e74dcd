"""Reading a source once, with a look at its beginning."""

import gzip
import zlib
from collections.abc import Callable, Iterator

from ._checker import CHUNK

# The most compressed bytes in a row that may unpack to nothing.
MAX_BARREN = 1 << 20


class Stream:
    """The bytes that ``read_some(count)`` gives, until it gives none."""

    def __init__(self, read_some: Callable[[int], bytes]) -> None:
        self._read_some = read_some
        self._ahead = b""
        self._ended = False

    def _more(self, count: int) -> bytes:
        # A terminal would wait for a second end of input.
        data = b"" if self._ended else self._read_some(count)
        self._ended = not data
        return data

    def peek(self, count: int) -> bytes:
        """The next bytes, fewer than ``count`` only at the end."""
        pieces, length = [self._ahead], len(self._ahead)
        while length < count and (piece := self._more(min(count - length, CHUNK))):
            pieces.append(piece)
            length += len(piece)
        self._ahead = b"".join(pieces)
        return self._ahead[:count]

    def read(self, count: int) -> bytes:
        """As ``peek``, and move on."""
        data = self.peek(count)
        self._ahead = self._ahead[len(data) :]
        return data

    def __iter__(self) -> Iterator[bytes]:
        yield self.read(len(self._ahead))
        while chunk := self._more(CHUNK):
            yield chunk


class Gunzip:
    """The source of a ``Stream`` that unpacks another."""

    def __init__(self, packed: Stream) -> None:
        self._packed = packed
        self._barren = 0
        self._file = gzip.GzipFile(fileobj=self, mode="rb")  # type: ignore[call-overload]

    def read(self, count: int) -> bytes:
        """Packed bytes, for ``GzipFile``."""
        data = self._packed.read(count)
        self._barren += len(data)
        if self._barren > MAX_BARREN:
            raise ValueError(f"over {MAX_BARREN >> 20} MiB of the gzip data unpack to nothing")
        return data

    def __call__(self, count: int) -> bytes:
        self._barren = 0
        try:
            data: bytes = self._file.read1(count)
        except (EOFError, zlib.error, gzip.BadGzipFile) as error:
            raise ValueError(f"the gzip data is damaged: {error}") from None
        return data
