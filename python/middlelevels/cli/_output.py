"""Standard output and standard error, as the subcommands see them."""

import errno
import os
from io import TextIOBase, UnsupportedOperation
from typing import Any, TextIO

from .._storage.streams import write_all


class Output(TextIOBase):
    """Stands in for a standard stream, which is None if it is closed.

    Writing text never raises, so a subcommand always gets to return its verdict: the first error is
    kept in ``failure``. Nothing is left in a buffer, where it would fail again as Python exits.
    """

    def __init__(self, stream: TextIO | None) -> None:
        self._stream = stream
        self.failure: OSError | None = None

    @property
    def encoding(self) -> str:  # type: ignore[override]
        return getattr(self._stream, "encoding", None) or "utf-8"

    @property
    def buffer(self) -> Any:
        """The unbuffered file underneath, for ``write_all``. Its errors are raised."""
        stream = self._open()
        stream.flush()
        return getattr(stream.buffer, "raw", stream.buffer)

    def fileno(self) -> int:
        if self._stream is None:
            raise UnsupportedOperation("fileno")
        return self._stream.fileno()

    def isatty(self) -> bool:
        return self._stream is not None and self._stream.isatty()

    def write(self, text: str, /) -> int:
        try:
            if self.failure is None:
                self._send(text)
        except OSError as error:
            self.failure = error
        return len(text)

    def _send(self, text: str) -> None:
        if hasattr(self._stream, "buffer"):
            # What is quoted from a file may not fit the terminal's encoding.
            data = text.replace("\n", os.linesep).encode(self.encoding, "backslashreplace")
            write_all(self.buffer, data)
        else:
            self._open().write(text)

    def _open(self) -> TextIO:
        if self._stream is None:
            raise OSError(errno.EBADF, "standard output is closed")
        return self._stream
