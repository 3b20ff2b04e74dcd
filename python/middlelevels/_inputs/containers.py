"""The numbers and the labels in a container, both as they were given.

pandas, polars, Arrow, xarray and SciPy are known by their looks, and never imported.
"""

from array import array as stdlib_array
from collections.abc import Iterable, Mapping, Sequence, ValuesView
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .elements import elements
from .labels import Axis, Kind, Labels


@dataclass(frozen=True)
class Contents:
    """``values`` is a copy. It holds objects unless one NumPy type is the type of them all."""

    values: NDArray[Any]
    rows: Axis = ()
    #: For each row, because the rows of a list or a mapping bring labels of their own.
    columns: tuple[Axis, ...] = ()


def shape_of(data: Any, name: str) -> tuple[int, ...]:
    """As much of the shape as is known without reading, which may take too much memory."""
    if hasattr(data, "shape"):
        return tuple(data.shape)
    if not _is_container(data):
        kinds = "a list, an array, a mapping, a column or a table"
        raise TypeError(f"{name} must be {kinds}, not {type(data).__name__}")
    return (len(data),)


def read(data: Any, name: str) -> Contents:
    if hasattr(data, "columns"):
        return _table(data, name)
    values, axes = _values(data, name), labels_of(data)
    if values.ndim == 1 and values.dtype.kind == "O" and any(map(_is_container, values)):
        if not all(map(_is_container, values)):
            raise ValueError(f"the rows of {name} differ in shape")
        rows = _stack([_values(row, name) for row in values], name)
        return Contents(rows, axes[0], tuple(map(_labels_within, values)))
    columns = axes[1] if len(axes) > 1 else ()
    return Contents(values, axes[0], (columns,) * len(values))


def _is_container(data: object) -> bool:
    if hasattr(data, "shape"):
        return len(data.shape) > 0
    if isinstance(data, str | bytes):
        return False
    return isinstance(data, Sequence | Mapping | ValuesView) or hasattr(data, "to_pylist")


def _table(table: Any, name: str) -> Contents:
    if hasattr(table, "iloc"):
        rows, header = labels_of(table)
        if (
            all(isinstance(dtype, np.dtype) for dtype in table.dtypes)
            and table.dtypes.nunique() < 2
        ):
            return Contents(_values(table.to_numpy(), name), rows, (header,) * len(table))
        columns = [column for _, column in table.items()]
    else:
        is_arrow = hasattr(table, "column_names")
        names = tuple(table.column_names if is_arrow else table.columns)
        is_unnamed = names == tuple(f"column_{k}" for k in range(len(names)))
        rows, header = (), () if is_unnamed else (Labels(names, Kind.NAMES),)
        columns = table.columns if is_arrow else [table[column] for column in names]
    values = _stack([_values(column, name) for column in columns], name).T
    return Contents(values, rows, (header,) * len(values))


def labels_of(data: Any) -> list[Axis]:
    """The labels of each axis, and at least of the first."""
    if hasattr(data, "iloc"):
        return [(_index_labels(index),) for index in data.axes]
    if isinstance(data, Mapping) and not hasattr(data, "toarray"):
        return [(Labels(tuple(data), Kind.KEYS),)]
    if hasattr(data, "dims") and hasattr(data, "coords"):
        return [_coordinates(data, dimension) for dimension in data.dims]
    if isinstance(data, tuple) and hasattr(data, "_fields"):
        return [(Labels(data._fields, Kind.NAMES),)]
    return [()]


def _labels_within(row: Any) -> Axis:
    """A Series that is one row of many may have kept the index of the table it was cut from."""
    return tuple(
        Labels(labels.values, Kind.NAMES) if labels.kind is Kind.INDEX else labels
        for labels in labels_of(row)[0]
    )


def _index_labels(index: Any) -> Labels:
    labels = Labels(tuple(index), Kind.INDEX)
    is_default = index.name is None and index.dtype.kind in "iu" and labels.count_up()
    return Labels(labels.values, Kind.DEFAULT) if is_default else labels


def _coordinates(array: Any, dimension: object) -> Axis:
    """Those of an xarray dimension, beginning with its own."""
    along = [name for name, coordinate in array.coords.items() if coordinate.dims == (dimension,)]
    return tuple(
        Labels(tuple(elements(array[name])), Kind.NAMES if name == dimension else Kind.EXTRA)
        for name in sorted(along, key=lambda name: name != dimension)
    )


def _values(data: Any, name: str) -> NDArray[Any]:
    """One level of a container. What is masked or missing becomes None or NaN."""
    if hasattr(data, "toarray"):
        return _dense(data, name)
    if isinstance(data, Mapping):
        return _objects(data.values())
    if hasattr(data, "to_pylist") or hasattr(data, "to_list"):
        listed = list(elements(data))
        # NumPy would make floats of whole numbers beside a missing one, and drop a record's keys.
        if not any(isinstance(value, float | list) for value in listed):
            return _objects(listed)
        # Older pandas gives its nullable floats as objects, which hides their type.
        if hasattr(getattr(data, "dtype", None), "numpy_dtype"):
            data = data.to_numpy(data.dtype.numpy_dtype, na_value=np.nan)
    if not (hasattr(data, "shape") or hasattr(data, "__array__") or isinstance(data, stdlib_array)):
        return _objects(data)
    values = _real(np.asarray(data), name).copy()
    if np.ma.is_masked(data):
        values = _as_objects(values)
        values[data.mask] = None
    return values


def _real(values: NDArray[Any], name: str) -> NDArray[Any]:
    if values.dtype.kind not in "biufO":
        raise TypeError(f"{name} must hold real numbers, not {values.dtype}")
    return values


def _dense(sparse: Any, name: str) -> NDArray[Any]:
    if sparse.dtype.kind not in "iu" or not hasattr(sparse, "tocoo"):
        return _real(np.asarray(sparse.toarray()), name)
    # SciPy adds repeated entries in their own type, which may wrap.
    entries = sparse.tocoo()
    places = entries.coords if hasattr(entries, "coords") else (entries.row, entries.col)
    values = np.zeros(sparse.shape, object)
    np.add.at(values, places, entries.data.astype(object))
    return values


def _stack(parts: list[NDArray[Any]], name: str) -> NDArray[Any]:
    if len({part.shape for part in parts}) > 1:
        raise ValueError(f"the rows of {name} differ in shape")
    # NumPy would turn large whole numbers into floats to find them a common type.
    if len({part.dtype for part in parts}) > 1:
        parts = [_as_objects(part) for part in parts]
    return np.array(parts)


def _as_objects(values: NDArray[Any]) -> NDArray[Any]:
    """Unlike ``astype``, this keeps the type of each number."""
    return np.fromiter(values.flat, object, values.size).reshape(values.shape)


def _objects(values: Iterable[Any]) -> NDArray[Any]:
    return np.fromiter(map(_unwrapped, values), object)


def _unwrapped(value: Any) -> Any:
    """The number in an array of no dimensions, or in an Arrow scalar."""
    if hasattr(value, "as_py"):
        return value.as_py()
    if getattr(value, "shape", None) == ():
        return None if np.ma.is_masked(value) else np.asarray(value)[()]
    return value
