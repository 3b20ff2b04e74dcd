"""Choosing how to read whatever ``validate`` was given."""

import io
import os
import re
from collections.abc import Iterable, Mapping
from typing import Any

from ._arrays import check_batches, in_batches, unmasked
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
    if _needs_its_names(items, checker):
        rows = items.itertuples(index=False, name=None)
        return checker.table(rows, [str(name) for name in items.columns], [])
    if hasattr(items, "__array__") and (array := unmasked(items)).ndim:
        return check_batches(in_batches(array), checker)
    if not isinstance(items, Iterable) or isinstance(items, set | frozenset | Mapping):
        wanted = "a Cycle, a view, or items in their order, such as a list of flips or bit strings"
        raise TypeError(f"validate takes {wanted}; not {type(items).__name__}")
    return check_items(items, checker)


def _needs_its_names(items: Any, checker: Checker) -> bool:
    """Whether this is a data frame that is more than an array, which is faster to read."""
    if not hasattr(items, "itertuples"):
        return False
    # Names such as 0, 1, 2 or e0, e1, e2 or a, b, c tell no column from another.
    families = {re.sub(r"^\D$|\d+$", "", str(name)) for name in items.columns}
    are_numbers = all(getattr(kind, "kind", "O") in "buif" for kind in items.dtypes)
    return bool(checker.column) or len(families) > 1 or not are_numbers
