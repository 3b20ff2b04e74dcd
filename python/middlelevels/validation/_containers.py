"""Compressed files, archives and workbooks, as streams that are read once."""

import errno
import io
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib import import_module
from itertools import chain
from types import SimpleNamespace
from typing import IO, Any

from .._runtime.extras import require
from ._checker import CHUNK

# The most compressed bytes in a row that may unpack to nothing.
MAX_BARREN = 1 << 20
# What cannot be streamed is read in place from a file, or else held.
MAX_HELD = 1 << 28
# What is parsed whole: a workbook, or several arrays.
MAX_PARSED = 1 << 24
MAX_NOTE_ROWS = 10
PACKINGS = {
    "gzip": rb"\x1f\x8b\x08",
    "bz2": rb"BZh\d(1AY&SY|\x17rE8P)",
    "xz": rb"\xfd7zXZ",
    "zip": rb"PK\x03\x04|PK\x05\x06",
}


class Stream:
    """The bytes that ``read_some(count)`` gives, until it gives none."""

    def __init__(self, read_some: Callable[[int], bytes]) -> None:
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


def unpacked(packed: Stream, name: str) -> Stream:
    barren = 0

    def read_packed(count: int) -> bytes:
        nonlocal barren
        barren += len(data := packed.read(count))
        if barren > MAX_BARREN:
            raise ValueError(f"over {MAX_BARREN >> 20} MiB of the {name} data unpack to nothing")
        return data

    def read_some(count: int) -> bytes:
        nonlocal barren
        barren = 0
        with damaged(f"the {name} data"):
            return bytes(file.read1(count))

    file = import_module("lzma" if name == "xz" else name).open(SimpleNamespace(read=read_packed))
    return Stream(read_some)


def open_zip(stream: Stream, on_disk: IO[bytes] | None) -> Any:
    if on_disk is None and len(stream.peek(MAX_HELD + 1)) > MAX_HELD:
        raise ValueError(f"a zip archive of over {MAX_HELD >> 20} MiB is read only from a file")
    with damaged("the zip archive"):
        return import_module("zipfile").ZipFile(on_disk or io.BytesIO(stream.read(MAX_HELD)))


def member(archive: Any, name: str) -> Stream:
    # The zip module unpacks the other methods without a bound on the output.
    if archive.getinfo(name).compress_type not in (0, 8):
        raise ValueError(f"{name!r} in the zip archive is neither stored nor deflated; unpack it")
    with damaged("the zip archive"):
        return Stream(damaged("the zip archive")(archive.open(name).read1))


def workbook_text(archive: Any) -> str:
    """The longest sheet, with tabs between its cells; then the others, as comments."""
    openpyxl, room, sheets = require("openpyxl", "excel"), MAX_PARSED, list[list[str]]()
    with damaged("the workbook"), warnings.catch_warnings(action="ignore"):
        for sheet in openpyxl.load_workbook(archive.fp, read_only=True, data_only=True).worksheets:
            sheet.reset_dimensions()
            sheets.append([])
            for row in sheet.values:
                cells = (" ".join(str(cell).split()) if cell is not None else "" for cell in row)
                sheets[-1].append("\t".join(cells).rstrip())
                # Empty cells and shared strings take no room in the file.
                if (room := room - len(row) - 4 - len(sheets[-1][-1])) < 0:
                    raise ValueError(f"its text is over {MAX_PARSED >> 20} MiB long")
    longest, *others = sorted(sheets, key=lambda lines: -len("".join(lines)))
    notes = [f"# {line}" for lines in others for line in lines if line]
    if len(notes) > MAX_NOTE_ROWS:
        raise ValueError("the workbook has several sheets of data; save the listing's alone")
    return "\n".join([*longest, *notes])
