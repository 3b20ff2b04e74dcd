"""Numbers of any type as ``int64`` or ``float64``, and how finely they were given."""

import math
import reprlib
from collections.abc import Mapping, Sequence
from decimal import Decimal
from numbers import Integral, Rational, Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

_INT64 = range(-(2**63), 2**63)
_FLOAT64 = np.finfo(np.float64)


def as_numbers(array: NDArray[Any], name: str, items: Sequence[Any], labelled: int) -> NDArray[Any]:
    """The first ``labelled`` axes are the items. The array may be overwritten."""
    floats = array.dtype.kind == "f"
    if floats:
        suspects = ~(abs(array) <= _FLOAT64.max) | np.isinf(array)
    else:
        suspects = np.full(array.shape, array.dtype.kind == "O")
    labels = [reprlib.repr(item) for item in items] if suspects.any() else []
    for index in map(tuple, np.argwhere(suspects).tolist()):
        where = "".join(f"[{labels[k] if axis < labelled else k}]" for axis, k in enumerate(index))
        array[index] = number = as_number(array[index], name + where)
        floats |= isinstance(number, float)
    # As Python's ints, because NumPy 1 compares uint64 with int64 by way of floats.
    if not floats and (int(array.min()) not in _INT64 or int(array.max()) not in _INT64):
        raise ValueError(
            f"{name} holds a number that does not fit int64; scale down, or give floats"
        )
    try:
        return np.ascontiguousarray(array, np.float64 if floats else np.int64)
    except OverflowError:
        raise ValueError(f"{name} holds a number that does not fit float64") from None


def as_number(value: Any, name: str) -> int | float:
    if _is_whole(value):
        return int(value)
    if isinstance(value, Real | Decimal):
        try:
            number = math.nan if isinstance(value, Decimal) and value.is_nan() else float(value)
        except OverflowError:
            number = math.inf
        if not math.isfinite(number):
            raise ValueError(f"{name} is {'NaN' if math.isnan(number) else 'infinite'}")
        return number
    if value is None or type(value).__name__ in ("NAType", "NaTType", "MaskedConstant"):
        raise ValueError(f"{name} is masked or missing")
    if isinstance(value, list | tuple | Mapping | np.ndarray):
        raise ValueError(f"{name} is a sequence where a number should be: the rows differ in shape")
    raise TypeError(f"{name} must be a real number, not {type(value).__name__}")


def precision(array: NDArray[Any]) -> float:
    """The machine epsilon of the coarsest float type in it, or 0.0 for whole numbers."""
    if array.dtype.kind != "O":
        types = {array.dtype.type} if array.dtype.kind == "f" else set()
    else:
        numbers = (value for value in array.flat if isinstance(value, Real | Decimal))
        types = {type(number) for number in numbers if not _is_whole(number)}
    return max(map(_epsilon, types), default=0.0)


def _epsilon(kind: type) -> float:
    """Every finer type is rounded to ``float64``."""
    own = np.finfo(kind).eps if issubclass(kind, np.floating) else 0
    return max(float(own), float(_FLOAT64.eps))


def _is_whole(value: Any) -> bool:
    if isinstance(value, Integral | np.bool_):
        return True
    is_exact = isinstance(value, Rational) or (isinstance(value, Decimal) and value.is_finite())
    return bool(is_exact and _INT64.start <= value < _INT64.stop and value == int(value))
