"""What a careful user of NumPy would write instead of ``Splits``, for an even number of items.

A split joins a subset of the front half of the items with one of the back half. So both halves are
tabulated, and broadcasting or a matrix product goes through the pairs, in tiles that fit the cache.
Each function yields the tiles of one score, in no useful order.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

#: The scores in a tile of sums or gaps.
TILE = 1 << 15
#: The shape of a tile of cuts.
PRODUCT_ROWS, PRODUCT_COLUMNS = 128, 512


def subsets(items: int, dtype: np.dtype[Any]) -> Iterator[tuple[Array, Array]]:
    """Rows of bits for the front and the back, of which every pair is a half that holds item 0."""
    width = items // 2
    masks = np.arange(1 << width)
    bits = (masks[:, None] >> np.arange(width) & 1).astype(dtype)
    ones = bits.sum(1)
    for in_front in range(1, width + 1):
        yield bits[(ones == in_front) & (masks % 2 == 1)], bits[ones == width - in_front]


def pairs(weights: Array, outside: int) -> Iterator[tuple[Array, Array]]:
    """For each column of weights, a column and a row of totals that add up to a tile.

    An item counts once if it is in the half, and ``outside`` times if not.
    """
    for tables in subsets(len(weights), weights.dtype):
        totals = (
            np.ascontiguousarray(((bits + outside * (1 - bits)) @ part).T)
            for bits, part in zip(tables, np.split(weights, 2), strict=True)
        )
        # NumPy is fastest along a long last axis.
        short, long = sorted(totals, key=np.size)
        height = max(1, TILE // long.shape[1])
        for top in range(0, short.shape[1], height):
            yield short[:, top : top + height, None], long


def tile(buffer: Array, column: Array, row: Array) -> Array:
    out = buffer[: column.size * row.size].reshape(column.size, row.size)
    return np.add(column, row, out=out)


def sums(weights: Array) -> Iterator[Array]:
    buffer = np.empty(2 * TILE, weights.dtype)
    for columns, rows in pairs(weights[:, None], outside=0):
        yield tile(buffer, columns[0], rows[0])


def gaps(weights: Array) -> Iterator[Array]:
    first, other = np.empty((2, 2 * TILE), weights.dtype)
    for columns, rows in pairs(weights, outside=-1):
        greatest = tile(first, columns[0], rows[0])
        np.abs(greatest, out=greatest)
        for column, row in zip(columns[1:], rows[1:], strict=True):
            difference = tile(other, column, row)
            np.maximum(greatest, np.abs(difference, out=difference), out=greatest)
        yield greatest


def cuts(matrix: Array) -> Iterator[Array]:
    """A cut is that of the front subset, plus that of the back one, less twice the edges between.

    With two more columns on each side, one product by BLAS adds up all three.
    """
    width = len(matrix) // 2

    def cut_of(bits: Array, first: int) -> Array:
        rows = matrix[first : first + width]
        return bits @ rows.sum(1) - (bits @ rows[:, first : first + width] * bits).sum(1)

    for front, back in subsets(len(matrix), matrix.dtype):
        between = front @ matrix[:width, width:]
        left = np.column_stack([-2 * between, cut_of(front, 0), np.ones(len(front), matrix.dtype)])
        right = np.column_stack([back, np.ones(len(back), matrix.dtype), cut_of(back, width)])
        for start in range(0, len(right), PRODUCT_COLUMNS):
            factor = np.ascontiguousarray(right[start : start + PRODUCT_COLUMNS].T)
            for top in range(0, len(left), PRODUCT_ROWS):
                yield left[top : top + PRODUCT_ROWS] @ factor
