"""Telling from the head of a file whether it is text, in which encoding, or binary flips."""

import codecs
import re
import struct

from .._inputs.arguments import MAX_N

_MARKS = {"utf-32": rb"\xff\xfe\0\0|\0\0\xfe\xff", "utf-16": rb"\xff\xfe|\xfe\xff"}
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_CODES = {1: "B", 2: "H", 4: "I", 8: "Q"}
# Widths with no more conflicts than the first share are equally good, and the narrowest is taken.
# Above the second share, the ints are no flips.
_FEW_CONFLICTS = 0.05
_MOST_CONFLICTS = 0.2
# The last position at n = 7. No text is made of bytes up to this.
_SMALL_FLIP = 15


def _is_plain(text: bytes) -> bool:
    return 2 * len(text.translate(None, b"0123456789 \t\r\n,;\"'[](){}.")) <= len(text)


def wide_encoding(head: bytes) -> str | None:
    """The encoding of a text in UTF-16 or UTF-32, with or without a byte-order mark."""
    for encoding in ("utf-32", "utf-16", "utf-16-le", "utf-16-be"):
        text = head.decode(encoding, "replace").encode()
        is_text = re.search(rb"(?s)\d.|.\d", text) and not _CONTROL.search(text) and _is_plain(text)
        if re.match(_MARKS[encoding], head) if encoding in _MARKS else is_text:
            return encoding
    return None


def flip_size(head: bytes, n: int | None) -> int | None:
    """The bytes of one flip if this is binary, and None if it is text."""
    controls = len(_CONTROL.findall(head))
    # A title may be in an old code page, and a few flips may happen to be printable characters.
    is_utf8 = "\ufffd" not in codecs.utf_8_decode(head, "replace")[0]
    if not controls and (is_utf8 or 3 * len(re.findall(rb"[\d\s,;]", head)) > len(head)):
        is_text = re.fullmatch(rb"(?s).{,4}|[\w\s]*|[\d\s\W]*|.*\n", head) or _is_plain(head)
        return None if is_text or _conflicts(head, 1, n) else 1
    for size in _CODES:
        if _are_small_flips(head, size):
            return size
    # Narrow flips also pass for wide ones, but not the other way round.
    rate, size = min((max(_FEW_CONFLICTS, _conflicts(head, size, n)), size) for size in _CODES)
    if rate <= _MOST_CONFLICTS:
        return size
    # A text may have a few control characters, such as the colours of a terminal.
    if 10 * controls < len(head):
        return None
    if not 0 < min(head) <= max(head) < 64:
        raise ValueError("the input is neither text, nor a NumPy array file, nor binary flips")
    return 1


def _are_small_flips(head: bytes, size: int) -> bool:
    """So many numbers from so small a range are flips, however wrong. None is an ASCII digit."""
    if not re.fullmatch(rb"(?:[\x01-\x2f]\0{%d})++" % (size - 1), head):
        return False
    numbers = head[::size]
    if max(numbers) <= _SMALL_FLIP and 2 * max(numbers) <= len(numbers):
        return True
    # As the high bytes of wider flips, every other one would hardly vary.
    is_varied = len(set(numbers[1::2])) > len(set(numbers)) // 3 > 1
    return is_varied and max(numbers) <= len(numbers)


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
