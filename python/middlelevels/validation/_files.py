"""Opening a file: its container, then an array, binary flips or text in some encoding."""

import codecs
import io
import os
import re
import stat
from typing import IO, Any

from .._runtime.progress import progress_bar
from . import _archives, _json
from ._checker import Checker
from ._fields import check_fields
from ._report import Report
from ._sniffing import flip_size, wide_encoding
from ._streams import SIGNATURE_LENGTH, SIGNATURES, Stream, unpacked

# The bytes that show what a file is.
_HEAD = 1 << 12
_FOREIGN = {
    rb"\xd0\xcf\x11\xe0": "an old Office document; save the listing as CSV or .xlsx",
    rb"%PDF-": "a PDF; copy the listing into a text file",
    rb"PAR1": "a Parquet file; save the listing as CSV",
    rb"\x89HDF|MATLAB \d|SQLite format": "a database; save the listing as text or .npy",
    rb"\x80(?:[\x04\x05]\x95|[\x02\x03][\](c])": "a pickle, which is never loaded; use numpy.save",
    rb"\x28\xb5\x2f\xfd|7z\xbc\xaf|Rar!|(?s:.{257})ustar": "zstd, 7z, rar or tar; unpack it first",
    b"|".join(SIGNATURES.values()): "compressed twice; unpack it first",
}


def check_file(file: IO[Any], checker: Checker) -> Report:
    if isinstance(file.read(0), str):
        return _check_text(Stream(lambda count: file.read(count).encode(errors="replace")), checker)
    # Only a file that is read straight from the disk, from its beginning, has a known size.
    status = isinstance(getattr(file, "raw", file), io.FileIO) and os.fstat(file.fileno())
    size = status.st_size if status and stat.S_ISREG(status.st_mode) and not file.tell() else None
    with progress_bar(size, "B", checker.progress) as advance:

        def read_some(count: int) -> bytes:
            data: bytes = getattr(file, "read1", file.read)(count)
            advance(len(data))
            return data

        stream, on_disk = Stream(read_some), file if size else None
        head = stream.peek(SIGNATURE_LENGTH)
        packing = next((it for it in SIGNATURES if re.match(SIGNATURES[it], head)), None)
        if packing == "zip":
            return _check_zip(_archives.open_zip(stream, on_disk), checker)
        if packing:
            checker.notes.append(f"the input is compressed with {packing}")
            stream, on_disk = unpacked(stream, packing), None
        return _check_stream(stream, on_disk, checker)


def _check_zip(archive: Any, checker: Checker) -> Report:
    names = _archives.file_names(archive)
    if len(names) == 1:
        checker.notes.append(f"the input is {names[0]!r} in a zip archive")
        checker.column = None if f"{checker.column}.npy" == names[0] else checker.column
        return _check_stream(_archives.member(archive, names[0]), None, checker)
    is_workbook = "xl/workbook.xml" in names
    if not (is_workbook or (names and all(name.endswith(".npy") for name in names))):
        raise ValueError(f"the zip archive holds {len(names)} files; unpack the listing")
    _archives.check_is_small(archive)
    for name in names:
        _archives.check_method(archive, name)
    if is_workbook:
        from ._workbooks import check_workbook

        return check_workbook(archive.fp, checker)
    from ._arrays import read_npy

    fields = {}
    for name in names:
        _, _, batches = read_npy(_archives.member(archive, name), None, 0)
        fields[name.removesuffix(".npy")] = [row for batch in batches for row in batch.tolist()]
    return check_fields(fields, checker)


def _check_stream(stream: Stream, on_disk: IO[bytes] | None, checker: Checker) -> Report:
    head = stream.peek(_HEAD)
    for signature, description in _FOREIGN.items():
        if re.match(signature, head):
            raise ValueError(f"the input is {description}")
    if head.startswith(b"\x93NUMPY"):
        from ._arrays import check_batches, read_npy

        shape, dtype, batches = read_npy(stream, on_disk, 1)
        checker.notes.append(f"the input is a NumPy array of {dtype}, shape {shape}")
        return check_batches(batches, checker)
    if encoding := b"\0" in head and wide_encoding(head):
        checker.notes.append(f"the text is in {encoding[:6].upper()}")
        pieces = codecs.iterdecode(stream, encoding, "replace")
        return _check_text(Stream(lambda _: next(pieces, "").encode()), checker)
    if size := flip_size(head, checker.n):
        checker.notes.append(f"the input is binary, {8 * size} bits to a number")
        return checker.array(stream, size, 1, None if checker.form else "any flips")
    return _check_text(stream, checker)


def _check_text(stream: Stream, checker: Checker) -> Report:
    head = stream.peek(_HEAD)
    if not _json.has_fields(head):
        return checker.text(stream)
    limit = _json.limit_of(head)
    text = stream.peek(limit + 1)
    if len(text) > limit:
        return checker.text(_json.past_limit(stream, head))
    value = _json.parse(text)
    return checker.text(stream) if value is None else check_fields(value, checker)
