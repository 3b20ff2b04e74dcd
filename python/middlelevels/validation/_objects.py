"""Choosing how to read whatever ``validate`` was given."""

import io
import os
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from ._arrays import check_batches, in_batches
from ._checker import Checker
from ._files import check_file
from ._items import check_items
from ._report import Report


def check_object(items: Any, checker: Checker) -> Report:
    if any(kind.__module__.startswith("middlelevels") for kind in type(items).__mro__):
        from ._own import check_own

        if (report := check_own(items, checker)) is not None:
            return report
    if isinstance(items, os.PathLike) or (isinstance(items, str) and os.path.isfile(items)):
        raise TypeError(f"validate takes the items; for a file use validate_file({items!r})")
    if isinstance(items, str | bytes | bytearray):
        items = io.StringIO(items) if isinstance(items, str) else io.BytesIO(items)
    if isinstance(items, io.IOBase):
        return check_file(items, checker)  # type: ignore[arg-type]
    if hasattr(items, "__array__") and (array := np.asarray(items)).ndim:
        # Only as text does a data frame keep the names of its columns.
        if hasattr(items, "to_csv") and array.ndim == 2 and (checker.column or array.dtype == "O"):
            return checker.text([items.to_csv(index=False, sep="\t").encode()], "row")
        return check_batches(in_batches(array), checker)
    if not isinstance(items, Iterable) or isinstance(items, set | frozenset | Mapping):
        wanted = "a Cycle, a view, or items in their order, such as a list of flips or bit strings"
        raise TypeError(f"validate takes {wanted}; not {type(items).__name__}")
    return check_items(items, checker)
