"""Progress bars, on standard error."""

import sys
from _thread import RLock
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

from .forks import in_child

#: tqdm's own lock is shared with forked children, so that either can hang the other.
_drawing = RLock()


@contextmanager
def progress_bar(
    total: int | None, unit: str, show: bool | None = None
) -> Iterator[Callable[[int], object]]:
    """Give a function that advances a bar. With ``show=None`` it is drawn on a terminal only."""
    if show is None:
        show = sys.stderr is not None and sys.stderr.isatty()
    if not show:
        yield lambda count: None
        return
    if total is not None and total > 10**24:
        total = None  # tqdm works in floats, and such a bar would never move.
    with _bar_class()(total=total, unit=unit, unit_scale=True, leave=False, miniters=1) as bar:
        yield bar.update


@cache
def _bar_class() -> Any:
    """Threads that come at once may each make a class, so the lock is made outside."""
    from tqdm import tqdm

    # A bar with `miniters=1` needs no thread to watch it.
    bars: Any = type("Bar", (tqdm,), {"monitor_interval": 0})
    bars.set_lock(_drawing)
    return bars


@in_child
def _stop_waiting() -> None:
    global _drawing
    _drawing = RLock()
    _bar_class.cache_clear()
