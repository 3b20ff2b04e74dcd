"""Giving any iterable to the checker: ints as an array, all else as a line of text each."""

import operator
import reprlib
from array import array
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from itertools import chain, count, islice
from numbers import Real
from typing import Any

import numpy as np

from .._inputs.arguments import MAX_N
from ._checker import CHUNK, Checker
from ._report import Report

MAX_WIDTH = 2 * MAX_N + 2


def check_items(items: Iterable[Any], checker: Checker) -> Report:
    head = list(islice(items := iter(items), 1))
    items = chain(head, items)
    if not head or not isinstance(head[0], Real):
        return checker.text(_text(map(_line, items, count())), "item")
    # A mask with over 32 ones is too wide for an array.
    if (ones := _whole(head[0], 0).bit_count()) > 32:
        masks = map(_whole, items, count())
        return checker.text(_text(f"{mask:0{2 * ones}b}"[::-1] for mask in masks), "item")
    return checker.array(_words(items), 8, 1, None)


def _whole(item: Any, index: int) -> int:
    # NumPy's booleans are neither real numbers nor indices.
    is_whole = isinstance(item, Real | np.bool_) and item % 1 == 0
    with suppress(TypeError):
        if (value := int(item) if is_whole else operator.index(item)) >= 0:
            return value
    raise ValueError(f"item {index}: {reprlib.repr(item)} is not a whole number from 0 up")


def _words(numbers: Iterator[Any]) -> Iterator[bytes]:
    offset = 0
    while batch := list(islice(numbers, CHUNK // 8)):
        try:
            words = array("Q", batch)
        except (TypeError, OverflowError):
            words = array("Q", (min(it, 2**64 - 1) for it in map(_whole, batch, count(offset))))
        offset += len(batch)
        yield np.asarray(words, "<u8").tobytes()


def _line(item: Any, index: int) -> str:
    item = item.decode(errors="replace") if isinstance(item, bytes) else item
    is_row = isinstance(item, Iterable) and not isinstance(item, str | Mapping)
    row = (item.tolist() if hasattr(item, "tolist") else item) if is_row else [item]
    if len(cells := list(islice(row, MAX_WIDTH + 1))) > MAX_WIDTH:
        raise ValueError(f"item {index} has over {MAX_WIDTH} entries: n is at most {MAX_N}")
    if isinstance(item, set | frozenset):
        cells = sorted(_whole(cell, index) for cell in cells)
    if any(type(cell) is not int or cell >> 64 for cell in cells):
        cells = [it if isinstance(it, str) else min(_whole(it, index), 2**64) for it in cells]
    if not (line := " ".join(" ".join(map(str, cells)).split())):
        raise ValueError(f"item {index} is empty")
    return line


def _text(lines: Iterable[str]) -> Iterator[bytes]:
    batch = bytearray()
    for line in lines:
        batch += f"{line}\n".encode(errors="replace")
        if len(batch) >= CHUNK:
            yield bytes(batch)
            batch.clear()
    yield bytes(batch)
