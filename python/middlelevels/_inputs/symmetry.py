"""Whether a matrix is symmetric but for rounding."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

# Two entries are the same if this share of their digits agree. For float64 that is nine digits,
# which allows for a matrix that was printed and read again.
_AGREEING_DIGITS = 0.6
# An entry that should be zero holds the rounding errors of the numbers that it was computed from.
# It is noise if it lies this share of the digits below both its row and its column.
_DIGITS_ABOVE_NOISE = 0.75


def asymmetries(matrix: NDArray[Any], diagonal: NDArray[Any], precision: float) -> NDArray[Any]:
    """Where an entry differs from its mirror image. The diagonal has been taken out."""
    if matrix.dtype.kind != "f":
        return np.asarray(matrix != matrix.T)
    # Halves, so that no difference overflows.
    half = matrix / 2
    sizes = np.maximum(abs(half), abs(half.T))
    # The diagonal tells the scale of a row that is all noise, unless it is a huge placeholder.
    rows = sizes + np.diag(np.minimum(abs(diagonal) / 2, sizes.max()))
    scales = (rows / len(rows)).sum(axis=1)
    noise = precision**_DIGITS_ABOVE_NOISE * np.minimum.outer(scales, scales)
    return np.asarray(abs(half - half.T) > np.maximum(precision**_AGREEING_DIGITS * sizes, noise))


def symmetrised(matrix: NDArray[Any]) -> NDArray[Any]:
    if matrix.dtype.kind != "f":
        return matrix
    return np.where(matrix == matrix.T, matrix, matrix / 2 + matrix.T / 2)
