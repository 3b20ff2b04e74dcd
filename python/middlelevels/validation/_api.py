"""The public functions."""

from __future__ import annotations

import os
from typing import IO, TYPE_CHECKING, Any

from .._inputs.arguments import as_combination, check_n
from ._checker import Checker
from ._files import check_file
from ._report import Report

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

MAX_ROWS_N = 10
FORMS = ("combinations", "vertices", "subsets", "masks", "flips", "swaps")


def validate(
    items: Any,
    n: int | None = None,
    start: Any = None,
    *,
    form: str | None = None,
    column: int | str | None = None,
    progress: bool | None = False,
) -> Report:
    """Judge a Cycle, the rest of a view, or any iterable or array of items.

    The items may be flips, bit strings, rows of bits, subsets, masks or swaps. ``n`` and ``start``
    are worked out unless given, and so are ``form``, which is the name of a view, and ``column``:
    a name, a number from 1 or a range such as ``"2-5"``. A wrong listing gives a report; items
    that cannot be read, or lie past a limit, raise ``ValueError``. ``progress`` draws a bar for a
    Cycle or a view: always if true, and on a terminal if None.

    >>> report = validate([3, 4, 1, 3])
    >>> report.hamiltonian, report.n, report.shift, report.implied
    (True, 2, 1, True)
    >>> print(validate(["1001", "0011", "1001"]).fault)
    repeat at index 2: 1001 stood before at index 0
    """
    from ._objects import check_object

    return check_object(items, make_checker(n, start, progress, form, column))


def validate_file(
    path: str | os.PathLike[str] | IO[Any],
    n: int | None = None,
    start: Any = None,
    *,
    form: str | None = None,
    column: int | str | None = None,
    progress: bool | None = False,
) -> Report:
    """Judge the listing in a file, given by its path or open, as :func:`validate` does.

    The file may be text, NumPy arrays, binary flips or a workbook, and may be compressed. It is
    read once, up to the first fault. A line that cannot be read raises a ``ValueError``.
    """
    return check_path(path, make_checker(n, start, progress, form, column))


def check_path(path: str | os.PathLike[str] | IO[Any], checker: Checker) -> Report:
    if hasattr(path, "read") and not isinstance(path, os.PathLike):
        return check_file(path, checker)  # type: ignore[arg-type]
    if not isinstance(path, str | bytes | os.PathLike):
        hint = "validate takes the items themselves"
        raise TypeError(f"validate_file takes a path or a file, not {type(path).__name__}; {hint}")
    with open(path, "rb") as file:
        try:
            return check_file(file, checker)
        except ValueError as error:
            raise ValueError(f"{os.fsdecode(path)}: {error}") from None


def read_listing(
    items: Any,
    n: int | None = None,
    start: Any = None,
    *,
    form: str | None = None,
    column: int | str | None = None,
) -> tuple[Report, NDArray[np.uint8] | None]:
    """Judge as :func:`validate` does, and give the whole cycle as rows of 2n+2 bits.

    The rows are None if the listing is not valid. An n above 10 raises ``ValueError``.

    >>> report, rows = read_listing(["001", 1, 3])
    >>> rows.shape, rows[1].tolist()
    ((6, 4), [0, 1, 0, 1])
    """
    import numpy as np

    from ._objects import check_object

    checker = make_checker(n, start, False, form, column)
    checker.keep_up_to = MAX_ROWS_N
    report = check_object(items, checker)
    if checker.cycle is None:
        return report, None
    first, flips = (np.frombuffer(data, np.uint8) for data in checker.cycle)
    changes = np.zeros((report.steps, len(first)), np.uint8)
    changes[np.arange(1, report.steps), flips[:-1]] = 1
    changes[1:, 0], changes[0] = 1, first
    return report, np.bitwise_xor.accumulate(changes)


def make_checker(
    n: int | None, start: Any, progress: bool | None, form: Any, column: Any
) -> Checker:
    if form not in (None, *FORMS):
        raise ValueError(f"form must be one of {', '.join(FORMS)}; not {form!r}")
    n = None if n is None else check_n(n)
    if start is not None:
        n = n or check_n(_n_of(start))
        start = as_combination(start, n)
    return Checker(n, start, progress, form, None if column is None else str(column))


def _n_of(start: Any) -> int:
    """The n that a start implies."""
    if hasattr(start, "__len__"):
        is_row = len(start) > 2 and all(value in (0, 1) for value in start)
        n = (len(start) - 1) // 2 if is_row or isinstance(start, str | bytes) else len(start) - 1
    elif hasattr(start, "__index__"):
        n = int(start).bit_count() - 1
    else:
        raise TypeError(f"start must be a combination such as '100011', not {type(start).__name__}")
    if n < 1:
        raise ValueError(f"start must be a combination such as '100011', not {start!r}")
    return n
