"""Judging this package's own cycles and views, whose form is known."""

import operator
from collections.abc import Generator
from contextlib import closing
from typing import Any

import numpy as np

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
_VIEWS = views.Flips, views.Swaps, views.Combinations, views.Vertices, views.Subsets, views.Masks


def check_own(items: Any, checker: Checker) -> Report | None:
    """The report on a Cycle, a segment, a view or a periodic path; None for anything else."""
    if isinstance(items, Cycle):
        return check_cycle(items, checker)
    if isinstance(items, (Segment, *_VIEWS)):
        return check_view(items.combinations() if isinstance(items, Segment) else items, checker)
    if isinstance(items, views.View | Splits):
        raise TypeError("splits and their views are no listings; validate a Cycle or its views")
    from ..reference import PeriodicPath

    if not isinstance(items, PeriodicPath):
        return None
    _adopt(items.n, as_combination(items.start, items.n), "flips", checker)
    return check_batches([np.array(items.flips)], checker, "flips")


def check_cycle(cycle: Cycle, checker: Checker) -> Report:
    """Prove the cycle from block 0, which is neither kept nor written to the disk."""
    _adopt(cycle.n, cycle.start, "flips", checker)
    if checker.keep_up_to is None:
        if cycle.n > (most := check.largest_n(memory_limit())[1]):
            limit = f"a proof takes a bit for each necklace, and the memory allows n = {most}"
            raise ValueError(f"n = {cycle.n} is too large to validate: {limit}")
        with closing(_batches(cycle.flips(), cycle.block_size, CHUNK, checker)) as batches:
            if report := checker.block(batch.tobytes() for batch in batches):
                return report
    # The proof cannot place a fault, nor give the rows.
    return check_view(cycle.flips(), checker)


def check_view(view: Any, checker: Checker) -> Report:
    """Judge what is left of a view, and use it up."""
    form = next(kind for kind in _VIEWS if isinstance(view, kind)).__name__.lower()
    n, length = view.n, operator.length_hint(view)
    _adopt(n, view.current, form, checker)
    if (most := check.largest_n(memory_limit())[0]) < n <= MASK_N and length > block_size(n):
        limit = f"the memory allows a bit for each combination up to n = {most}; a Cycle needs less"
        raise ValueError(f"the view is too long to check at n = {n}: {limit}")
    if form == "masks" and n > MASK_N:
        return check_items(view, checker)
    step = max(1, CHUNK // (2 * n + 2 if form in ("combinations", "vertices", "subsets") else 8))
    with closing(_batches(view, length, step, checker)) as batches:
        return check_batches(batches, checker, form)


def _adopt(n: int, start: str, form: str, checker: Checker) -> None:
    if checker.form not in (None, form) or checker.column:
        raise ValueError(f"this listing is known to be {form}; give it no other form or column")
    if checker.n not in (None, n):
        raise ValueError(f"the listing has n = {n}, not the given n = {checker.n}")
    if checker.start not in (None, start):
        raise ValueError("the listing does not begin at the given start")
    checker.n, checker.start = n, start


def _batches(view: Any, length: int, step: int, checker: Checker) -> Generator[Any, None, None]:
    with progress_bar(length, "step", checker.progress) as advance:
        for done in range(0, length, step):
            yield view.take(count := min(step, length - done))
            advance(count)
