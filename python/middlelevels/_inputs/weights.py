"""Weights and matrices, from whatever holds them to an array in the order of the items.

pandas, SciPy and NetworkX are known by their looks, and never imported.
"""

import math
import reprlib
from collections.abc import Hashable, Iterable, Mapping, Sequence, ValuesView
from decimal import Decimal
from numbers import Integral, Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .graphs import DEFAULT_WEIGHT, edges, is_graph
from .items import Items
from .precision import precision_of

__all__ = ["as_matrix", "as_weights", "precision_of"]

_INT64 = np.iinfo(np.int64)


def as_weights(weights: Any, items: Items[Any]) -> NDArray[Any]:
    """``int64`` or ``float64``, of shape (N,) or (N, d)."""
    count = len(items.all)
    if _is_pandas(weights):
        array = _array(weights, "weights", count)[_order(weights.index, items, "weights", True)]
    elif isinstance(weights, Mapping):
        array = _array(_by_label(weights, items, "weights"), "weights", count)
    else:
        array = _array(weights, "weights", count)
    if array.ndim > 2 or not array.size:
        raise ValueError(f"weights must have shape ({count},) or ({count}, d), not {array.shape}")
    return _numbers(array, "weights", items, 1)


def as_matrix(matrix: Any, items: Items[Any], weight: Hashable = DEFAULT_WEIGHT) -> NDArray[Any]:
    """``int64`` or ``float64``, exactly symmetric, with a diagonal of zeros."""
    count, name = len(items.all), "matrix"
    if is_graph(matrix):
        matrix = _adjacency(matrix, items, weight)
    elif not (isinstance(weight, str) and weight == DEFAULT_WEIGHT):
        kind = type(matrix).__name__
        raise TypeError(f"weight names an edge attribute, so matrix must be a graph, not {kind}")
    elif isinstance(matrix, Mapping) and not hasattr(matrix, "toarray"):
        rows = _by_label(matrix, items, name)
        matrix = [_by_label(row, items, name) if isinstance(row, Mapping) else row for row in rows]
    # Before a sparse matrix is made dense.
    _check_square(getattr(matrix, "shape", (count, count)), count)
    array = _array(matrix, name, count)
    _check_square(array.shape, count)
    if _is_pandas(matrix):
        array = array[np.ix_(*(_order(axis, items, name, True) for axis in matrix.axes))]
    precision = np.finfo(array.dtype if array.dtype.kind == "f" else float).eps
    array[np.diag_indices(count)] = 0
    array = _numbers(array, name, items, 2)

    unequal = array != array.T
    if array.dtype.kind == "f":
        half = array / 2
        # Rounding may have spoilt the last quarter of the digits.
        allowed = float(precision) ** 0.75 * abs(half).max()
        array, unequal = np.where(unequal, half + half.T, array), abs(half - half.T) > allowed
    if unequal.any():
        a, b = (reprlib.repr(items.all[k]) for k in np.argwhere(unequal)[0])
        raise ValueError(
            f"matrix is not symmetric: [{a}][{b}] differs from [{b}][{a}]; "
            "to count both directions, add its transpose"
        )
    return array


def _check_square(shape: tuple[int, ...], count: int) -> None:
    if shape != (count, count):
        raise ValueError(f"matrix must have shape ({count}, {count}), not {shape}")


def _is_pandas(data: object) -> bool:
    return hasattr(data, "iloc")


def _order(labels: Iterable[object], items: Items[Any], name: str, rows: bool = False) -> list[int]:
    """Where each item stands among the labels. With ``rows`` they have an order of their own."""
    given, count = list(labels), len(items.all)
    numbers = [items.number(label) for label in given]
    if None in numbers and all(isinstance(label, Integral) for label in given):
        if given == list(range(count)):
            return list(range(count))
        if sorted(given) == list(range(count)):  # type: ignore[type-var]
            if rows:
                raise ValueError(
                    f"{name} has the labels 0 to {count - 1} out of order, so they could mean "
                    "rows or items; label it by the items, or give its .to_numpy()"
                )
            numbers = given  # type: ignore[assignment]
    if None in numbers:
        label = reprlib.repr(given[numbers.index(None)])
        raise ValueError(f"{name} has the label {label}, which is not one of the items")
    for number, item in enumerate(items.all):
        if numbers.count(number) != 1:
            fault = "repeats" if number in numbers else "lacks"
            raise ValueError(f"{name} {fault} the label {reprlib.repr(item)}")
    return [numbers.index(number) for number in range(count)]


def _by_label(mapping: Mapping[Any, Any], items: Items[Any], name: str) -> list[Any]:
    values = list(mapping.values())
    return [values[at] for at in _order(mapping, items, name)]


def _adjacency(graph: Any, items: Items[Any], weight: Hashable) -> list[list[Any]]:
    """Parallel edges add up."""
    nodes = list(graph)
    numbers = {nodes[at]: number for number, at in enumerate(_order(nodes, items, "the graph"))}
    rows: list[list[Any]] = [[0] * len(nodes) for _ in nodes]
    for a, b, value in edges(graph, weight):
        number = _number(value, f"the weight of the edge {reprlib.repr((a, b))}")
        rows[numbers[a]][numbers[b]] += number
        if not graph.is_directed():
            rows[numbers[b]][numbers[a]] += number
    return rows


def _array(data: Any, name: str, count: int) -> NDArray[Any]:
    """A copy with a row for each item: of numbers, or else of objects, None where masked."""
    if isinstance(data, str | bytes) or not (
        isinstance(data, Sequence | ValuesView) or hasattr(data, "shape")
    ):
        kinds = "a list, an array, a mapping or a pandas object"
        raise TypeError(f"{name} must be {kinds}, not {type(data).__name__}")
    shape = data.shape if hasattr(data, "shape") else (len(data),)
    if tuple(shape[:1]) != (count,):
        raise ValueError(f"{name} must have a row for each of {count} items; its shape is {shape}")
    if hasattr(data, "toarray"):
        data = data.toarray()
    # NumPy would turn large whole numbers into floats to find them a common type.
    if _is_pandas(data) and data.ndim == 2 and len(set(data.dtypes)) > 1:
        return np.array(data.astype(object))
    if hasattr(data, "shape") and not np.ma.is_masked(data):
        array = np.array(data)
        if array.dtype.kind not in "biufO":
            raise TypeError(f"{name} must hold real numbers, not {array.dtype}")
        return array
    rows = data.tolist() if hasattr(data, "tolist") else data
    try:
        return np.array([row.tolist() if hasattr(row, "tolist") else row for row in rows], object)
    except ValueError:
        raise ValueError(f"the rows of {name} differ in shape") from None


def _numbers(array: NDArray[Any], name: str, items: Items[Any], labelled: int) -> NDArray[Any]:
    """The first ``labelled`` axes are the items."""
    floats = array.dtype.kind == "f"
    if array.dtype.kind == "O":
        suspects = np.ones(array.shape, bool)
    else:
        suspects = ~(abs(array) <= np.finfo(float).max) if floats else array > _INT64.max
    labels = [reprlib.repr(item) for item in items.all] if suspects.any() else []
    for index in map(tuple, np.argwhere(suspects).tolist()):
        where = "".join(f"[{labels[k] if axis < labelled else k}]" for axis, k in enumerate(index))
        array[index] = number = _number(array[index], name + where)
        floats |= isinstance(number, float)
    if not floats and (array.max() > _INT64.max or array.min() < _INT64.min):
        raise ValueError(
            f"{name} holds a number that does not fit int64; scale down, or give floats"
        )
    try:
        return np.ascontiguousarray(array, np.float64 if floats else np.int64)
    except OverflowError:
        raise ValueError(f"{name} holds a number that does not fit float64") from None


def _number(value: Any, name: str) -> int | float:
    if isinstance(value, Integral | np.bool_):
        return int(value)
    if isinstance(value, Real | Decimal):
        try:
            number = float(value)
        except OverflowError:
            number = math.inf
        if not math.isfinite(number):
            raise ValueError(f"{name} is {'NaN' if math.isnan(number) else 'infinite'}")
        return number
    if value is None or type(value).__name__ in ("NAType", "NaTType", "MaskedConstant"):
        raise ValueError(f"{name} is masked or missing")
    if isinstance(value, list | tuple):
        raise ValueError(f"{name} is a sequence where a number should be: the rows differ in shape")
    raise TypeError(f"{name} must be a real number, not {type(value).__name__}")
