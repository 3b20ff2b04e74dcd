"""Opening a file: its container, then an array, binary flips or text in some encoding."""

import codecs
import io
import os
import re
import stat
import struct
from typing import IO, Any

from .._inputs.arguments import MAX_N
from .._runtime.progress import progress_bar
from . import _containers, _fields, _printed
from ._checker import Checker
from ._containers import MAX_PARSED, PACKINGS, Stream
from ._report import Report

_HEAD = 1 << 12
_FOREIGN = {
    rb"\xd0\xcf\x11\xe0": "an old Office document; save the listing as CSV or .xlsx",
    rb"%PDF-": "a PDF; copy the listing into a text file",
    rb"PAR1": "a Parquet file; save the listing as CSV",
    rb"\x89HDF|MATLAB \d|SQLite format": "a database; save the listing as text or .npy",
    rb"\x80(?:[\x04\x05]\x95|[\x02\x03][\](c])": "a pickle, which is never loaded; use numpy.save",
    rb"\x28\xb5\x2f\xfd|7z\xbc\xaf|Rar!|(?s:.{257})ustar": "zstd, 7z, rar or tar; unpack it first",
    b"|".join(PACKINGS.values()): "compressed twice; unpack it first",
}
_MARKS = {"utf-32": rb"\xff\xfe\0\0|\0\0\xfe\xff", "utf-16": rb"\xff\xfe|\xfe\xff"}
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_CODES = {1: "B", 2: "H", 4: "I", 8: "Q"}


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
        packing = next((it for it in PACKINGS if re.match(PACKINGS[it], stream.peek(10))), None)
        if packing == "zip":
            return _check_zip(_containers.open_zip(stream, on_disk), checker)
        if packing:
            checker.notes.append(f"the input is compressed with {packing}")
            stream, on_disk = _containers.unpacked(stream, packing), None
        return _check_stream(stream, on_disk, checker)


def _check_zip(archive: Any, checker: Checker) -> Report:
    names = [name for name in archive.namelist() if not re.search(r"/$|__MACOSX|\.DS_Store", name)]
    if len(names) == 1:
        checker.notes.append(f"the input is {names[0]!r} in a zip archive")
        checker.column = None if f"{checker.column}.npy" == names[0] else checker.column
        return _check_stream(_containers.member(archive, names[0]), None, checker)
    is_workbook = "xl/workbook.xml" in names
    if not (is_workbook or (names and all(name.endswith(".npy") for name in names))):
        raise ValueError(f"the zip archive holds {len(names)} files; unpack the listing")
    if sum(entry.file_size for entry in archive.infolist()) > MAX_PARSED:
        raise ValueError(f"it unpacks to over {MAX_PARSED >> 20} MiB; save the listing alone")
    members = {name.removesuffix(".npy"): _containers.member(archive, name) for name in names}
    if is_workbook:
        checker.notes.append("the input is a workbook")
        return checker.text([_containers.workbook_text(archive).encode(errors="replace")])
    from ._arrays import read_npy

    arrays = {name: read_npy(data, None, 0)[2] for name, data in members.items()}
    rows = {name: [row for part in it for row in part.tolist()] for name, it in arrays.items()}
    return _fields.check_fields(rows, checker)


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
    if encoding := b"\0" in head and _wide_encoding(head):
        checker.notes.append(f"the text is in {encoding[:6].upper()}")
        pieces = codecs.iterdecode(stream, encoding, "replace")
        return _check_text(Stream(lambda _: next(pieces, "").encode()), checker)
    if size := _flip_size(head, checker.n):
        checker.notes.append(f"the input is binary, {8 * size} bits to a number")
        return checker.array(stream, size, 1, None if checker.form else "any flips")
    return _check_text(stream, checker)


def _check_text(stream: Stream, checker: Checker) -> Report:
    """Undo a printer's work, unless the text begins as plain numbers or is too long for print."""
    head, limit = stream.peek(_HEAD), _printed.MAX_TEXT
    if re.fullmatch(rb"[\d\s,;]*", head) or len(stream.peek(limit + 1)) > limit:
        if _printed.NEEDS_ALL.search(head):
            raise ValueError(f"this printed form is read only up to {limit >> 20} MiB")
        return checker.text(stream)
    text = stream.read(limit).decode("utf-8-sig", "replace")
    if (value := _fields.parse_json(text)) is not None:
        return _fields.check_fields(value, checker)
    return checker.text([_printed.unwrap(text, checker.notes).encode()])


def _is_plain(text: bytes) -> bool:
    return 2 * len(text.translate(None, b"0123456789 \t\r\n,;\"'[](){}.")) <= len(text)


def _wide_encoding(head: bytes) -> str | None:
    """The encoding of a text in UTF-16 or UTF-32, with or without a byte-order mark."""
    for encoding in ("utf-32", "utf-16", "utf-16-le", "utf-16-be"):
        text = head.decode(encoding, "replace").encode()
        is_text = re.search(rb"(?s)\d.|.\d", text) and not _CONTROL.search(text) and _is_plain(text)
        if re.match(_MARKS[encoding], head) if encoding in _MARKS else is_text:
            return encoding
    return None


def _flip_size(head: bytes, n: int | None) -> int | None:
    """The bytes of one flip if this is binary, and None if it is text."""
    controls = len(_CONTROL.findall(head))
    # A title may be in an old code page, and a few flips may happen to be printable characters.
    is_utf8 = "\ufffd" not in codecs.utf_8_decode(head, "replace")[0]
    if not controls and (is_utf8 or 3 * len(re.findall(rb"[\d\s,;]", head)) > len(head)):
        is_text = re.fullmatch(rb"(?s).{,4}|[\w\s]*|[\d\s\W]*|.*\n", head) or _is_plain(head)
        return None if is_text or _conflicts(head, 1, n) else 1
    # So many numbers from so small a range are flips, however wrong.
    for size in _CODES:
        is_small = re.fullmatch(rb"(?:[\x01-\x0f]\0{%d})++" % (size - 1), head)
        if is_small and 2 * size * max(head) <= len(head):
            return size
    # Narrow flips also pass for wide ones, but not the other way round.
    rate, size = min((max(0.05, _conflicts(head, size, n)), size) for size in _CODES)
    if rate <= 0.2 or 10 * controls < len(head):
        return size if rate <= 0.2 else None
    if not 0 < min(head) <= max(head) < 64:
        raise ValueError("the input is neither text, nor a NumPy array file, nor binary flips")
    return 1


def _conflicts(head: bytes, size: int, n: int | None) -> float:
    """The share of these ints that cannot be flips: those of a position set and clear by turns."""
    flips = struct.unpack_from(f"<{len(head) // size}{_CODES[size]}", head)
    # The high bytes of wide ints are zero; a listing that counts from 0 has few zeros.
    if len(head) % size or 2 * flips.count(0) >= len(flips):
        return 1.0
    last, conflicts = dict[int, int](), 0
    for step, flip in enumerate(flips):
        gap, last[flip] = step - last.get(flip, step - 3), step
        conflicts += flip > 2 * (n or MAX_N) + 1 or gap == 1 or gap % 2 == 0
    return conflicts / len(flips)
