"""The elements of an array or a column as plain values, with dates still dates."""

from collections.abc import Iterable
from datetime import date, timedelta
from typing import Any


def elements(data: Any) -> Iterable[Any]:
    if hasattr(data, "dims") and hasattr(data, "to_numpy"):
        data = data.to_numpy()
    if hasattr(data, "to_pylist"):
        return list(data.to_pylist())
    if not hasattr(data, "tolist"):
        plain: Iterable[Any] = data
        return plain
    listed: list[Any] = data.tolist()
    if getattr(getattr(data, "dtype", None), "kind", None) in ("M", "m"):
        # A time that is too fine for Python's types has become an int.
        pairs = zip(data, listed, strict=True)
        return [given if isinstance(value, int) else value for given, value in pairs]
    return listed


def as_time(value: Any) -> Any:
    """NumPy's form of a date or a duration, in which all libraries agree; else None."""
    if type(value).__name__ in ("datetime64", "timedelta64"):
        return value
    if not isinstance(value, date | timedelta) or getattr(value, "tzinfo", None):
        return None
    if hasattr(value, "to_numpy"):
        return value.to_numpy()
    import numpy as np

    return np.datetime64(value) if isinstance(value, date) else np.timedelta64(value)
