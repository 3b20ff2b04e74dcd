"""Progress bars, on standard error."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager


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
    from tqdm import tqdm

    if total is not None and total > 10**24:
        total = None  # tqdm works in floats, and such a bar would never move.
    with tqdm(total=total, unit=unit, unit_scale=True, leave=False) as bar:
        yield bar.update
