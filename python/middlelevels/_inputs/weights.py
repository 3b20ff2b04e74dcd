"""Weights and matrices, from whatever holds them to an array in the order of the items."""

import reprlib
from collections.abc import Hashable, Mapping
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .containers import Contents, read, shape_of
from .finder import Finder
from .graphs import DEFAULT_WEIGHT, adjacency, edges, is_graph
from .items import Items
from .labels import (
    Kind,
    Order,
    are_the_items,
    order_of,
    order_of_rows,
    order_without_labels,
    warn,
    warn_of_default_index,
)
from .reals import as_number, as_numbers, precision
from .symmetry import asymmetries, symmetrised


def as_weights(weights: Any, items: Items[Any]) -> NDArray[Any]:
    """``int64`` or ``float64``, with a row for each item, in one or two dimensions."""
    count, name = len(items.all), "weights"
    contents = _read(weights, name, count)
    order = order_of_rows(contents.rows, items, name)
    values = contents.values
    if values.ndim > 2 or not values.size:
        raise ValueError(f"weights must have shape ({count},) or ({count}, d), not {values.shape}")
    if values.ndim == 2:
        values = _with_columns_aligned(contents)
        if _is_transposed(contents, items):
            warn(
                "the columns of weights are labelled by the items, but each row is taken as an "
                "item, by position; give the transpose, or label the rows"
            )
    return as_numbers(values[order], name, items.all, 1)


def as_matrix(matrix: Any, items: Items[Any], weight: Hashable = DEFAULT_WEIGHT) -> NDArray[Any]:
    """``int64`` or ``float64``, exactly symmetric, with a diagonal of zeros."""
    count, name = len(items.all), "matrix"
    if is_graph(matrix):
        return _symmetric(adjacency(matrix, items, weight), items, precision_of(matrix, weight))
    if not (isinstance(weight, str) and weight == DEFAULT_WEIGHT):
        kind = type(matrix).__name__
        raise TypeError(f"weight names an edge attribute, so matrix must be a graph, not {kind}")
    # Before a sparse matrix is made dense.
    _check_square(tuple(getattr(matrix, "shape", (count, count))), count)
    contents = _read(matrix, name, count)
    rows = order_of(contents.rows, items, name)
    columns = _column_orders(contents, items, name, "items")
    _check_square(contents.values.shape, count)
    if rows is None and not any(columns):
        warn_of_default_index(contents.rows, items, name)

    found, faults = [], []
    for values in _readings(contents, rows, columns, items):
        try:
            found.append(_symmetric(values, items, precision(contents.values)))
        except ValueError as fault:
            faults.append(fault)
    if not found:
        raise faults[0]
    if not np.array_equal(found[0], found[-1]):
        warn(
            "only one axis of matrix has labels, and the other is taken to be in the same order. "
            "It would be symmetric in the order of the items too; label both axes to say which"
        )
    return found[0]


def precision_of(weights: Any, weight: Hashable = DEFAULT_WEIGHT) -> float:
    """The machine epsilon of the coarsest float type in the input, or 0.0 for whole numbers.

    The input is one that ``as_weights`` or ``as_matrix`` has taken, with the same ``weight``.

    >>> precision_of([1, 2]), precision_of({"a": 0.1, "b": np.float16(0.2)})
    (0.0, 0.0009765625)
    """
    if is_graph(weights):
        weights = [value for _, _, value in edges(weights, weight)]
    return precision(read(weights, "weights").values)


def _read(data: Any, name: str, count: int) -> Contents:
    shape = shape_of(data, name)
    # What a mapping lacks is better said by its labels.
    has_keys = isinstance(data, Mapping) and not hasattr(data, "shape")
    if shape[:1] != (count,) and not has_keys:
        hint = ", so you may want its transpose" if shape[1:] == (count,) else ""
        raise ValueError(
            f"{name} must have a row for each of {count} items; its shape is {shape}{hint}"
        )
    return read(data, name)


def _check_square(shape: tuple[int, ...], count: int) -> None:
    if shape != (count, count):
        raise ValueError(f"matrix must have shape ({count}, {count}), not {shape}")


def _is_transposed(contents: Contents, items: Items[Any]) -> bool:
    """Whether the items label the columns and not the rows. Labels that count up say nothing."""
    columns = [labels for labels in contents.columns[0] if not labels.count_up()]
    rows = [labels for labels in contents.rows if labels.kind is not Kind.DEFAULT]
    in_columns = any(are_the_items(labels, items) for labels in columns)
    return in_columns and not any(are_the_items(labels, items) for labels in rows)


def _with_columns_aligned(contents: Contents) -> NDArray[Any]:
    """Rows with labels of their own are put in the order of the first such row."""
    labelled = [
        axis[0].values for axis in contents.columns if axis and axis[0].kind is not Kind.EXTRA
    ]
    if all(labels == labelled[0] for labels in labelled):
        return contents.values
    keys: Finder[Any] = Finder(labelled[0])
    if all(keys.number(label) is None for labels in labelled[1:] for label in labels):
        warn("the rows of weights have different labels, so their entries are read by position")
        return contents.values
    orders = _column_orders(contents, keys, "a row of weights", "first row's labels")
    return _reordered(contents, orders, keys)


def _column_orders(
    contents: Contents, items: Finder[Any], name: str, noun: str
) -> list[Order | None]:
    """One for each row. The rows of a table share their labels, which are matched once."""
    axes = {id(axis): axis for axis in contents.columns}
    orders = {key: order_of(axis, items, name, noun) for key, axis in axes.items()}
    return [orders[id(axis)] for axis in contents.columns]


def _reordered(contents: Contents, orders: list[Order | None], items: Finder[Any]) -> NDArray[Any]:
    whole = [
        order or order_without_labels(axis, items)
        for order, axis in zip(orders, contents.columns, strict=True)
    ]
    return np.take_along_axis(contents.values, np.array(whole), axis=1)


def _readings(
    contents: Contents, rows: Order | None, columns: list[Order | None], items: Items[Any]
) -> list[NDArray[Any]]:
    """An axis without labels is in the order of the other axis, or else in that of the items."""
    apart = _reordered(contents, columns, items)[rows or order_without_labels(contents.rows, items)]
    if rows and None in columns:
        return [_reordered(contents, [order or rows for order in columns], items)[rows], apart]
    if not rows and columns[0] and all(order == columns[0] for order in columns):
        return [_reordered(contents, columns, items)[columns[0]], apart]
    return [apart]


def _symmetric(values: NDArray[Any], items: Items[Any], epsilon: float) -> NDArray[Any]:
    diagonal = np.zeros(len(values))
    for k, value in enumerate(values.diagonal()):
        # The diagonal does not count, so it may hold anything.
        with suppress(TypeError, ValueError, OverflowError):
            diagonal[k] = as_number(value, "the diagonal")
    np.fill_diagonal(values, 0)
    matrix = as_numbers(values, "matrix", items.all, 2)
    unequal = asymmetries(matrix, diagonal, epsilon)
    if unequal.any():
        a, b = (reprlib.repr(items.all[k]) for k in np.argwhere(unequal)[0])
        raise ValueError(
            f"matrix is not symmetric: [{a}][{b}] differs from [{b}][{a}]; "
            "to count both directions, add its transpose"
        )
    return symmetrised(matrix)
