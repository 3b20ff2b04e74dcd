"""Unwrapping a file: gzip, then an array file, binary flips or text in some encoding."""

import codecs
import io
import os
import stat
from typing import IO, Any

from .._runtime.progress import progress_bar
from . import _sniff
from ._checker import CHUNK, Checker
from ._report import Report
from ._stream import Gunzip, Stream


def check_path(path: str | bytes | os.PathLike[str], checker: Checker) -> Report:
    with open(path, "rb") as file:
        try:
            return check_file(file, checker)
        except ValueError as error:
            raise ValueError(f"{os.fsdecode(path)}: {error}") from None


def check_file(file: IO[Any], checker: Checker) -> Report:
    if isinstance(file.read(0), str):
        pieces = iter(lambda: file.read(CHUNK), "")
        return checker.text(piece.encode(errors="replace") for piece in pieces)
    size = _size(file)
    with progress_bar(size, "B", checker.progress) as advance:
        read = getattr(file, "read1", file.read)

        def read_some(count: int) -> bytes:
            data: bytes = read(count)
            advance(len(data))
            return data

        stream = Stream(read_some)
        if stream.peek(len(_sniff.GZIP)) == _sniff.GZIP:
            checker.notes.append("the input is compressed with gzip")
            return _check_stream(Stream(Gunzip(stream)), None, checker)
        return _check_stream(stream, file if size else None, checker)


def _size(file: IO[Any]) -> int | None:
    """The size of a file that is read straight from the disk, from its beginning."""
    if not isinstance(getattr(file, "raw", file), io.FileIO):
        return None
    status = os.fstat(file.fileno())
    return status.st_size if stat.S_ISREG(status.st_mode) and file.tell() == 0 else None


def _check_stream(stream: Stream, on_disk: IO[bytes] | None, checker: Checker) -> Report:
    head = stream.peek(_sniff.HEAD)
    _sniff.refuse_foreign(head)
    if head.startswith(_sniff.NPY):
        from ._npy import check_npy

        return check_npy(stream, on_disk, checker)
    if encoding := _sniff.wide_encoding(head):
        checker.notes.append(f"the text is in {encoding[:6].upper()}")
        return checker.text(
            text.encode() for text in codecs.iterdecode(stream, encoding, "replace")
        )
    if size := _sniff.flip_size(head, checker.n):
        checker.notes.append(f"the input is binary, {8 * size} bits to a number")
        return checker.array(stream, size, known="any flips")
    return checker.text(stream)
