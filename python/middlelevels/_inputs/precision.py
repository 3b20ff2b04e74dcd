"""How finely the numbers were given, before they all became ``float64``."""

from collections.abc import Hashable, Iterable, Mapping
from numbers import Integral
from typing import Any

import numpy as np

from .graphs import DEFAULT_WEIGHT, edges, is_graph

# Every finer type is rounded to this one.
_FLOAT64 = float(np.finfo(np.float64).eps)


def precision_of(weights: Any, weight: Hashable = DEFAULT_WEIGHT) -> float:
    """The machine epsilon of the coarsest float type in the input, or 0.0 for whole numbers.

    The input is one that ``as_weights`` or ``as_matrix`` has taken, with the same ``weight``.

    >>> precision_of([1, 2]), precision_of({"a": 0.1, "b": np.float16(0.2)})
    (0.0, 0.0009765625)
    """
    if is_graph(weights):
        return _coarsest(number for _, _, number in edges(weights, weight))
    if hasattr(weights, "iloc") and weights.ndim == 2:
        return _coarsest(column for _, column in weights.items())
    if hasattr(weights, "toarray"):
        return _of_type(weights.dtype)
    if isinstance(weights, Mapping):
        return _coarsest(weights.values())
    if hasattr(weights, "shape"):
        array = np.asarray(weights)
        return _coarsest(array.flat) if array.dtype.kind == "O" else _of_type(array.dtype)
    if isinstance(weights, Iterable) and not isinstance(weights, str):
        return _coarsest(weights)
    return 0.0 if isinstance(weights, Integral) else _FLOAT64


def _coarsest(parts: Iterable[Any]) -> float:
    return max(map(precision_of, parts), default=0.0)


def _of_type(dtype: np.dtype[Any]) -> float:
    return max(float(np.finfo(dtype).eps), _FLOAT64) if dtype.kind == "f" else 0.0
