"""Telling from its first bytes what a file holds."""

import codecs
import re
import struct

from .._inputs.arguments import MAX_N

HEAD = 1 << 12
GZIP = b"\x1f\x8b\x08"
NPY = b"\x93NUMPY"

_FOREIGN = {
    rb"PK\x03\x04": "a zip archive, such as .xlsx or .npz; save the listing as CSV or .npy",
    rb"\xd0\xcf\x11\xe0": "an Office document; save the listing as CSV",
    rb"%PDF-": "a PDF; copy the listing into a text file",
    rb"PAR1": "a Parquet file; save the listing as CSV",
    rb"\x89HDF": "an HDF5 file; save the listing as text or .npy",
    rb"\x80(?:[\x04\x05]\x95|[\x02\x03][\](c])": "a pickle, which is never loaded; use numpy.save",
    rb"BZh\d1AY&SY|\xfd7zXZ|\x28\xb5\x2f\xfd": "compressed, but not with gzip; unpack it first",
    re.escape(GZIP): "compressed twice; unpack it first",
}
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_CODES = {1: "B", 2: "H", 4: "I", 8: "Q"}


def refuse_foreign(head: bytes) -> None:
    """Name a format that is known, but holds no listing that can be read."""
    for signature, description in _FOREIGN.items():
        if re.match(signature, head):
            raise ValueError(f"the input is {description}")


def wide_encoding(head: bytes) -> str | None:
    """The encoding of a text in UTF-16 or UTF-32, with or without a byte-order mark."""
    for mark, encoding in _MARKS.items():
        if head.startswith(mark):
            return encoding
    for encoding in ("utf-16-le", "utf-16-be"):
        text = head[: len(head) // 2 * 2].decode(encoding, "replace")
        plain = len(re.findall(r"[\d\s,;\"'\[\](){}.]", text, re.ASCII))
        if (
            2 * plain > len(text) > 1
            and re.search(r"\d", text)
            and not _CONTROL.search(text.encode())
        ):
            return encoding
    return None


def flip_size(head: bytes, n: int | None) -> int | None:
    """The bytes of one flip if this is binary, and None if it is text."""
    controls = len(_CONTROL.findall(head))
    if not controls and _is_plain_text(head):
        return 1 if _are_printable_flips(head, n) else None
    # So many bytes from so small a range are flips, however wrong.
    if head and 0 < min(head) <= max(head) <= min(15, len(head) // 2):
        return 1
    # Narrow flips also pass for wide ones, but not the other way round.
    rates = {size: max(0.05, _conflict_rate(head, size, n)) for size in _CODES}
    size = min(rates, key=rates.__getitem__)
    if rates[size] <= 0.2:
        return size
    if 10 * controls < len(head):
        return None
    if 0 < min(head) <= max(head) < 64:
        return 1
    raise ValueError("the input is neither text, nor a NumPy array file, nor binary flips")


def _is_plain_text(head: bytes) -> bool:
    try:
        codecs.getincrementaldecoder("utf-8")().decode(head)
    except UnicodeDecodeError:
        # A title may be in an old code page.
        return 3 * len(re.findall(rb"[\d\s,;]", head)) > len(head)
    return True


def _are_printable_flips(head: bytes, n: int | None) -> bool:
    """Whether what reads as text is a few flips that happen to be printable characters."""
    is_text = re.fullmatch(rb"[\w\s]*|[\d\s\W]*|.*\n", head, re.DOTALL)
    is_sparse = 2 * len(re.findall(rb"[\d\s,;\"'\[\](){}]", head)) < len(head)
    return len(head) >= 5 and is_sparse and not is_text and _conflict_rate(head, 1, n) == 0


def _conflict_rate(head: bytes, size: int, n: int | None) -> float:
    """The share of these ints that cannot be flips: those of a position set and clear by turns."""
    if len(head) % size:
        return 1.0
    flips = struct.unpack(f"<{len(head) // size}{_CODES[size]}", head)
    # The high bytes of wide ints are zero; a listing that counts from 0 has few zeros.
    if 2 * flips.count(0) >= len(flips):
        return 1.0
    last: dict[int, int] = {}
    conflicts = 0
    for step, flip in enumerate(flips):
        gap = step - last.get(flip, step - 3)
        conflicts += flip > 2 * (n or MAX_N) + 1 or gap == 1 or gap % 2 == 0
        last[flip] = step
    return conflicts / len(flips)
