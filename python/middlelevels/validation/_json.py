"""JSON with named fields. Plain lists are text like any other, and are streamed."""

import json
import re
from collections.abc import Iterator
from itertools import chain, pairwise
from typing import Any

from ._checker import CHUNK
from ._streams import Stream

# An object is parsed whole up to this size, which holds combinations and flips at n = 10.
MAX_OBJECT = 32 << 20
# Longer lists of records are streamed, since their keys label each row.
MAX_RECORDS = 4 << 20

_HAS_FIELDS = re.compile(rb'(?:\xef\xbb\xbf)?[\s\[]*+\{\s*"')
_IS_RECORDS = re.compile(rb"[^{]*\[|[^\n]*\}\s*\n\s*\{")
_NUMBERED_KEY = re.compile(rb'"\d+" ?:')
_KEY_END = re.compile(rb'" ?:')
_LIST_FIELD = re.compile(rb'"\s*:\s*\[')


def has_fields(head: bytes) -> bool:
    return bool(_HAS_FIELDS.match(head))


def limit_of(head: bytes) -> int:
    """The most bytes of this JSON that are parsed whole."""
    return MAX_RECORDS if _IS_RECORDS.match(head) and not _NUMBERED_KEY.search(head) else MAX_OBJECT


def parse(text: bytes) -> Any:
    """The value of JSON or JSON lines; None if it can be read as it stands, or is no JSON."""
    is_one_list = text.count(b"{") == 1 and len(_LIST_FIELD.findall(text)) < 2
    if is_one_list and not _NUMBERED_KEY.search(text) and not text.lstrip().startswith(b"["):
        return None
    whole = text.decode("utf-8-sig", "replace")
    value = _loads(whole)
    if value is None:
        value = _loads(f"[{','.join(filter(str.strip, whole.splitlines()))}]")
    return value


def _loads(text: str) -> Any:
    try:
        return json.loads(text, object_pairs_hook=_object)
    except (ValueError, RecursionError):
        return None


def _object(pairs: list[tuple[str, Any]]) -> Any:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        raise ValueError("a key comes twice")
    if not pairs or not all(map(str.isdecimal, fields)):
        return fields
    # Numbers as keys make a list. Some tools sort them as text.
    keys = sorted(fields, key=int) if list(fields) == sorted(fields) else fields
    return [fields[key] for key in keys]


def past_limit(stream: Stream, head: bytes) -> Iterator[bytes]:
    """JSON that is too long to parse, up to where it can no longer be read as one list."""
    limit = f"is read only up to {MAX_OBJECT >> 20} MiB; save the listing as one list"
    if _NUMBERED_KEY.search(head):
        raise ValueError(f"JSON with numbers as keys {limit}")
    chunks = _whole_chunks(stream)
    has_long_list = False
    # A chunk without a key lies within a long list.
    for chunk, ahead in pairwise(chain(chunks, [b""])):
        if _KEY_END.search(chunk) and len(ahead) == CHUNK and not _KEY_END.search(ahead):
            if has_long_list:
                raise ValueError(f"JSON with several long lists {limit}")
            has_long_list = True
        yield chunk


def _whole_chunks(stream: Stream) -> Iterator[bytes]:
    held = bytearray()
    for piece in stream:
        held += piece
        while len(held) >= CHUNK:
            yield bytes(held[:CHUNK])
            del held[:CHUNK]
    yield bytes(held)
