"""Streaming what ``numpy.save`` writes. Nothing is ever unpickled."""

import io
import math
import warnings
from collections.abc import Iterator
from typing import IO, Any

import numpy as np
from numpy.lib import format as npy
from numpy.typing import NDArray

from .._inputs.arguments import MAX_N
from ._arrays import check_batches, in_batches
from ._checker import CHUNK, Checker
from ._report import Report
from ._stream import Stream

MAX_HEADER = 10_000
# An array that is stored by columns cannot be streamed; it is mapped from a file, or else held.
MAX_HELD = 1 << 28


def check_npy(stream: Stream, on_disk: IO[bytes] | None, checker: Checker) -> Report:
    shape, by_columns, dtype, offset = _read_header(stream)
    if dtype.hasobject:
        raise ValueError(
            "the array holds pickled Python objects, which are never loaded; "
            "save it with a type of numbers or strings"
        )
    row_size = dtype.itemsize * math.prod(shape[1:])
    if not shape or min(shape) < 0 or not 0 < row_size <= 8 * (2 * MAX_N + 3):
        raise ValueError(f"an array of shape {shape} and type {dtype} holds no listing")
    checker.notes.append(f"the input is a NumPy array of {dtype}, shape {shape}")
    size = shape[0] * row_size
    batches: Iterator[NDArray[Any]]
    if not by_columns:
        batches = _rows(stream, shape, dtype, row_size)
    elif on_disk is not None:
        if on_disk.seek(0, 2) < offset + size:
            raise _cut_off()
        batches = in_batches(np.memmap(on_disk, dtype, "r", offset, shape, "F"))
    elif size <= MAX_HELD:
        batches = in_batches(np.frombuffer(_exactly(stream, size), dtype).reshape(shape, order="F"))
    else:
        raise ValueError(
            f"the array is stored by columns and is over {MAX_HELD >> 20} MiB, so it can be read "
            "only from an uncompressed file"
        )
    return check_batches(batches, checker)


def _read_header(stream: Stream) -> tuple[tuple[int, ...], bool, np.dtype[Any], int]:
    lead = stream.peek(12)
    is_first_version = lead[6:7] == b"\x01"
    end = 10 if is_first_version else 12
    length = int.from_bytes(lead[8:end], "little")
    read = npy.read_array_header_1_0 if is_first_version else npy.read_array_header_2_0
    if length > MAX_HEADER:
        raise ValueError(f"the header of the array file is over {MAX_HEADER} bytes long")
    header = io.BytesIO(stream.read(end + length))
    try:
        with warnings.catch_warnings(action="ignore"):
            npy.read_magic(header)
            return *read(header), end + length
    # NumPy parses the header as Python, and lets the parser's many errors through.
    except Exception as error:
        raise ValueError(f"the header of the array file is damaged: {error}") from None


def _rows(
    stream: Stream, shape: tuple[int, ...], dtype: np.dtype[Any], row_size: int
) -> Iterator[NDArray[Any]]:
    step = max(1, CHUNK // row_size)
    for first in range(0, shape[0], step):
        count = min(step, shape[0] - first)
        yield np.ndarray((count, *shape[1:]), dtype, _exactly(stream, count * row_size))
    if stream.peek(1):
        raise ValueError("more data follows the array; save the listing as one array")


def _exactly(stream: Stream, size: int) -> bytes:
    data = stream.read(size)
    if len(data) < size:
        raise _cut_off()
    return data


def _cut_off() -> ValueError:
    return ValueError("the array file ends before the array does")
