"""Judging this package's own cycles and views, whose form is known."""

import operator
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import views
from .._access.sizes import block_size
from .._inputs.arguments import as_combination
from .._native import check
from .._runtime.progress import progress_bar
from ..cycle import Cycle
from ..segment import Segment
from ..splits import Splits
from ._arrays import check_batches
from ._checker import CHUNK, Checker, memory_limit
from ._items import check_items
from ._report import Report

MASK_N = 31
_FORMS: dict[type, str] = {
    views.Flips: "flips",
    views.Swaps: "swaps",
    views.Combinations: "combinations",
    views.Vertices: "vertices",
    views.Subsets: "subsets",
    views.Masks: "masks",
}


def check_own(items: Any, checker: Checker) -> Report | None:
    """The report on a Cycle, a segment, a view or a periodic path; None for anything else."""
    if isinstance(items, Cycle):
        return check_cycle(items, checker)
    if isinstance(items, Segment):
        return check_view(items.combinations(), checker)
    if isinstance(items, views.View | Splits):
        return check_view(items, checker)
    from ..reference import PeriodicPath

    if not isinstance(items, PeriodicPath):
        return None
    _adopt(items.n, as_combination(items.start, items.n), "flips", checker)
    return check_batches([np.array(items.flips)], checker, "flips")


def check_cycle(cycle: Cycle, checker: Checker) -> Report:
    """Prove the cycle from block 0, which is neither kept nor written to the disk."""
    _adopt(cycle.n, cycle.start, "flips", checker)
    if checker.keep_up_to is None:
        most = check.largest_n(memory_limit())[1]
        if cycle.n > most:
            raise ValueError(
                f"n = {cycle.n} is too large to validate: a proof takes one bit for each necklace, "
                f"and the memory allows that up to n = {most}"
            )
        with progress_bar(cycle.block_size, "step", checker.progress) as advance:
            batches = _batches(cycle.flips(), cycle.block_size, CHUNK, advance)
            if report := checker.block(batch.tobytes() for batch in batches):
                return report
    # The proof cannot place a fault, nor give the rows.
    return check_view(cycle.flips(), checker)


def check_view(view: Any, checker: Checker) -> Report:
    """Judge what is left of a view, and use it up."""
    form = next((form for kind, form in _FORMS.items() if isinstance(view, kind)), None)
    if form is None:
        raise TypeError("splits and their views are no listings; validate a Cycle or its views")
    n, length = view.n, operator.length_hint(view)
    _adopt(n, view.current, form, checker)
    most = check.largest_n(memory_limit())[0]
    if most < n <= MASK_N and length > block_size(n):
        raise ValueError(
            f"the view is too long to check at n = {n}: the memory allows one bit for each "
            f"combination only up to n = {most}; a Cycle needs less"
        )
    if form == "masks" and n > MASK_N:
        return check_items(view, checker)
    step = max(1, CHUNK // (2 * n + 2 if form in ("combinations", "vertices", "subsets") else 8))
    with progress_bar(length, "step", checker.progress) as advance:
        return check_batches(_batches(view, length, step, advance), checker, form)


def _adopt(n: int, start: str, form: str, checker: Checker) -> None:
    if checker.form not in (None, form) or checker.column:
        raise ValueError(f"this listing is known to be {form}; give it no other form or column")
    if checker.n not in (None, n):
        raise ValueError(f"the listing has n = {n}, not the given n = {checker.n}")
    if checker.start not in (None, start):
        raise ValueError("the listing does not begin at the given start")
    checker.n, checker.start = n, start


def _batches(
    view: Any, length: int, step: int, advance: Callable[[int], object]
) -> Iterator[NDArray[Any]]:
    for done in range(0, length, step):
        batch = view.take(min(step, length - done))
        advance(len(batch))
        yield batch
