"""Giving any iterable to the checker: ints as an array, all else as a line of text each."""

import operator
import reprlib
import sys
from array import array
from collections.abc import Iterable, Iterator, Mapping
from itertools import chain, islice
from numbers import Real
from typing import Any

import numpy as np

from .._inputs.arguments import MAX_N
from ._checker import CHUNK, Checker
from ._report import Report

MAX_WIDTH = 2 * MAX_N + 2


def check_items(items: Iterable[Any], checker: Checker) -> Report:
    items = iter(items)
    head = list(islice(items, 1))
    items = chain(head, items)
    if not head or not isinstance(head[0], Real):
        return checker.items(_text(_line(item, index) for index, item in enumerate(items)))
    # A mask with over 32 ones is too wide for an array.
    first = _whole(head[0], 0)
    if first.bit_count() > 32:
        width = 2 * first.bit_count()
        masks = (_whole(item, index) for index, item in enumerate(items))
        return checker.items(_text(f"{mask:0{width}b}"[::-1] for mask in masks))
    return checker.array(_words(items), 8)


def _whole(item: Any, index: int) -> int:
    try:
        # NumPy's booleans are neither real numbers nor indices.
        is_number = isinstance(item, Real | np.bool_)
        value = int(item) if is_number and item % 1 == 0 else operator.index(item)
    except TypeError:
        value = -1
    if value < 0:
        raise ValueError(f"item {index}: {reprlib.repr(item)} is not a whole number from 0 up")
    return int(value)


def _words(numbers: Iterator[Any]) -> Iterator[bytes]:
    offset = 0
    while batch := list(islice(numbers, CHUNK // 8)):
        try:
            words = array("Q", batch)
        except (TypeError, OverflowError):
            values = (_whole(item, index) for index, item in enumerate(batch, offset))
            words = array("Q", (min(value, 2**64 - 1) for value in values))
        if sys.byteorder == "big":
            words.byteswap()
        offset += len(batch)
        yield words.tobytes()


def _line(item: Any, index: int) -> str:
    if isinstance(item, bytes):
        item = item.decode(errors="replace")
    if isinstance(item, str):
        line = " ".join(item.split())
    elif isinstance(item, Iterable) and not isinstance(item, Mapping):
        line = _row(item, index)
    else:
        line = str(min(_whole(item, index), 2**64))
    if not line:
        raise ValueError(f"item {index} is empty")
    return line


def _row(item: Any, index: int) -> str:
    cells = list(islice(item.tolist() if hasattr(item, "tolist") else item, MAX_WIDTH + 1))
    if len(cells) > MAX_WIDTH:
        raise ValueError(f"item {index} has over {MAX_WIDTH} entries: n is at most {MAX_N}")
    if isinstance(item, set | frozenset):
        cells = sorted(_whole(cell, index) for cell in cells)
    if any(type(cell) is not int or cell >> 64 for cell in cells):
        cells = [
            " ".join(cell.split()) if isinstance(cell, str) else min(_whole(cell, index), 2**64)
            for cell in cells
        ]
    return " ".join(map(str, cells))


def _text(lines: Iterable[str]) -> Iterator[bytes]:
    batch, size = [], 0
    for line in lines:
        batch.append(line)
        size += len(line) + 1
        if size >= CHUNK:
            yield "\n".join([*batch, ""]).encode(errors="replace")
            batch, size = [], 0
    yield "\n".join([*batch, ""]).encode(errors="replace")
