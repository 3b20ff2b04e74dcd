"""NumPy arrays, and streaming what ``numpy.save`` writes. Nothing is ever unpickled."""

import io
import math
import warnings
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import IO, Any

import numpy as np
from numpy.lib import format as npy

from .._inputs.arguments import MAX_N
from ._archives import MAX_HELD
from ._checker import CHUNK, Checker
from ._items import check_items
from ._report import Report
from ._streams import Stream, damaged

# NumPy's own limit on the header of an array file.
MAX_HEADER = 10_000
# The widest combination and a row number, in the widest ints.
MAX_ROW_BYTES = 8 * (2 * MAX_N + 3)
Array = np.ndarray[Any, Any]


def in_batches(array: Array) -> Iterator[Array]:
    step = max(1, CHUNK // max(1, array[:1].nbytes))
    return (array[first : first + step] for first in range(0, len(array), step))


def unmasked(items: Any) -> Array:
    """The array that ``items`` is. A masked entry is missing, whatever lies under the mask."""
    mask = getattr(items, "mask", None)
    if isinstance(mask, np.ndarray) and mask.dtype == bool and mask.any():
        index = np.argwhere(np.atleast_1d(mask))[0][0]
        raise ValueError(f"item {index} is masked; fill it in or take it out")
    return np.asarray(items)


def check_batches(batches: Iterable[Array], checker: Checker, known: str | None = None) -> Report:
    """Judge the items in arrays of one type and row shape."""
    first = next(batches := iter(batches), np.zeros(0, np.uint8))
    batches = chain([first], batches)
    if first.ndim > 2:
        raise ValueError(f"a listing is an array of 1 or 2 dimensions, not {first.ndim}")
    if first.dtype.kind in "USOT":
        return check_items(chain.from_iterable(batch.tolist() for batch in batches), checker)
    if first.dtype.kind not in "buif":
        raise ValueError(f"an array of {first.dtype} holds no listing; give numbers or strings")
    size = 8 if first.dtype.kind == "f" else first.dtype.itemsize
    return checker.array(_unsigned(batches, size), size, math.prod(first.shape[1:]), known)


def _unsigned(batches: Iterable[Array], size: int) -> Iterator[bytes]:
    offset = 0
    for batch in batches:
        with np.errstate(invalid="ignore"):
            whole = batch.astype(f"<u{size}", copy=False)
            wrong = (batch < 0) | (whole != batch) if batch.dtype.kind in "if" else np.False_
        if wrong.any():
            index, value = offset + np.argwhere(wrong)[0][0], batch[wrong][0]
            raise ValueError(f"item {index}: {value} is not a whole number from 0 up")
        offset += len(batch)
        yield whole.tobytes()


def read_npy(stream: Stream, on_disk: IO[bytes] | None, axes: int) -> tuple[Any, Any, Any]:
    """The shape and type of an array file with at least ``axes`` axes, and its rows in batches."""
    head = io.BytesIO(stream.peek(MAX_HEADER))
    with damaged("the header of the array file"), warnings.catch_warnings(action="ignore"):
        if (version := npy.read_magic(head)) not in ((1, 0), (2, 0), (3, 0)):
            raise ValueError(f"NumPy has no format version {version}")
        read = npy.read_array_header_1_0 if version == (1, 0) else npy.read_array_header_2_0
        shape, by_columns, dtype = read(head)
    offset = len(stream.read(head.tell()))
    count, row_size = shape[0] if shape else 1, dtype.itemsize * math.prod(shape[1:])
    if dtype.hasobject:
        raise ValueError("the array holds pickled Python objects, which are never loaded")
    if len(shape) < axes or min((0, *shape)) < 0 or row_size == 0:
        raise ValueError(f"an array of shape {shape} and type {dtype} holds no listing")
    if row_size > MAX_ROW_BYTES:
        limits = f"n is at most {MAX_N}, and a table by columns is read only up to n = 9"
        raise ValueError(f"the rows of an array of shape {shape} are too long: {limits}")
    if by_columns and on_disk is None and count * row_size > MAX_HELD:
        limit = f"is stored by columns and is over {MAX_HELD >> 20} MiB"
        raise ValueError(f"the array {limit}, so it can be read only from an uncompressed file")

    def expect(found: int, size: int) -> None:
        if found < size:
            raise ValueError("the array file ends before the array does")
        if found > size:
            raise ValueError("more data follows the array; save the listing as one array")

    def batches() -> Iterator[Array]:
        if by_columns and on_disk is not None:
            expect(on_disk.seek(0, 2), offset + count * row_size)
            yield from in_batches(np.memmap(on_disk, dtype, "r", offset, shape, "F"))
            return
        step = max(1, count if by_columns else CHUNK // row_size)
        for first in range(0, count, step):
            rows = min(step, count - first)
            # Looking past the last row also has a container check its sum.
            data = stream.read(rows * row_size + (first + step >= count))
            expect(len(data), rows * row_size)
            array = np.ndarray((rows, *shape[1:]), dtype, data, order="F" if by_columns else "C")
            yield from in_batches(array)

    return shape, dtype, batches()
