"""Giving any iterable to the checker: numbers as an array, and all else as rows."""

import operator
import reprlib
from array import array
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain, count, islice
from numbers import Real
from typing import Any

import numpy as np

from ._checker import CHUNK, Checker
from ._report import Report

_WORD_BYTES = 8
_LARGEST_WORD = 2**64 - 1
# A mask with more ones than this is too wide for a word.
_MAX_ONES = 32


def check_items(items: Iterable[Any], checker: Checker) -> Report:
    head = list(islice(items := iter(items), 1))
    items = chain(head, items)
    if not head or not isinstance(head[0], Real):
        return checker.items(items)
    if (ones := _whole(head[0], 0).bit_count()) > _MAX_ONES:
        masks = map(_whole, items, count())
        return checker.items(f"{mask:0{2 * ones}b}"[::-1] for mask in masks)
    return checker.array(_words(items), _WORD_BYTES, 1, None)


def _whole(item: Any, index: int) -> int:
    # NumPy's booleans are neither real numbers nor indices.
    is_whole = isinstance(item, Real | np.bool_) and item % 1 == 0
    with suppress(TypeError):
        if (value := int(item) if is_whole else operator.index(item)) >= 0:
            return value
    raise ValueError(f"item {index}: {reprlib.repr(item)} is not a whole number from 0 up")


def _words(numbers: Iterator[Any]) -> Iterator[bytes]:
    offset = 0
    while batch := list(islice(numbers, CHUNK // _WORD_BYTES)):
        try:
            words = array("Q", batch)
        except (TypeError, OverflowError):
            values = map(_whole, batch, count(offset))
            words = array("Q", (min(value, _LARGEST_WORD) for value in values))
        offset += len(batch)
        yield np.asarray(words, "<u8").tobytes()
