"""Giving NumPy arrays to the checker."""

from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._checker import CHUNK, Checker
from ._items import check_items
from ._report import Report


def in_batches(array: NDArray[Any]) -> Iterator[NDArray[Any]]:
    step = max(1, CHUNK // max(1, array[:1].nbytes))
    return (array[first : first + step] for first in range(0, len(array), step))


def check_batches(
    batches: Iterable[NDArray[Any]], checker: Checker, known: str | None = None
) -> Report:
    """Judge the items in arrays of one type and row shape."""
    batches = iter(batches)
    first = next(batches, np.zeros(0, np.uint8))
    batches = chain([first], batches)
    if first.ndim > 2:
        raise ValueError(f"a listing is an array of 1 or 2 dimensions, not {first.ndim}")
    if first.dtype.kind in "USOT":
        return check_items(chain.from_iterable(batch.tolist() for batch in batches), checker)
    if first.dtype.kind not in "buif":
        raise ValueError(f"an array of {first.dtype} holds no listing; give numbers or strings")
    size = 8 if first.dtype.kind == "f" else first.dtype.itemsize
    columns = first.shape[1] if first.ndim == 2 else 1
    return checker.array(_unsigned(batches, size), size, columns, known)


def _unsigned(batches: Iterable[NDArray[Any]], size: int) -> Iterator[bytes]:
    offset = 0
    for batch in batches:
        with np.errstate(invalid="ignore"):
            whole = batch.astype(f"<u{size}", copy=False)
            wrong = (batch < 0) | (whole != batch) if batch.dtype.kind in "if" else np.False_
        if wrong.any():
            place = tuple(np.argwhere(wrong)[0])
            raise ValueError(
                f"item {offset + place[0]}: {batch[place]} is not a whole number from 0 up"
            )
        offset += len(batch)
        yield whole.tobytes()
