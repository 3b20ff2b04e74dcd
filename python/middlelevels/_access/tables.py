"""The process's tables of checkpoints, and building one."""

from __future__ import annotations

from _thread import RLock
from functools import cache, partial
from typing import TYPE_CHECKING

from .. import _native
from .._runtime.forks import in_child
from .._runtime.settings import portable
from . import pieces
from .sizes import block_size

if TYPE_CHECKING:
    from .._runtime.parallel import Workers

#: Up to this n a dense table takes little memory, so many look-ups build one by themselves.
AUTOMATIC_N = 18
LEAST_SPACING = 2048
_USUAL_COUNT = 1 << 21

#: The tables that were built or loaded, by n.
KEPT: dict[int, _native.Table] = {}
#: By n, about how many steps the look-ups in a coarse table have walked.
_walked: dict[int, int] = {}
#: Re-entrant, as a signal handler may look something up while its thread builds.
_building = RLock()


@in_child
def _stop_waiting() -> None:
    global _building
    _building = RLock()


def is_at_hand(n: int) -> bool:
    """Whether look-ups work without the user's building a table."""
    return n <= _native.MAX_SHIPPED_N or n in KEPT


def table(n: int) -> _native.Table | None:
    """The finer of the kept table and the shipped one."""
    kept, shipped = KEPT.get(n), _shipped(n)
    if kept is None or shipped is None:
        return kept or shipped
    return kept if len(kept) >= len(shipped) else shipped


def charge(n: int, steps: int) -> None:
    """Count a look-up's steps, and build a dense table once they add up to what that costs.

    So the look-ups never take much more than twice as long as with the better choice made first.
    """
    if n > AUTOMATIC_N or _is_dense(n):
        return
    with _building:
        _walked[n] = _walked.get(n, 0) + steps
        if _walked[n] >= block_size(n) and not _is_dense(n):
            KEPT[n] = build(n, usual_spacing(n), None, False)
            _walked[n] = 0


def _is_dense(n: int) -> bool:
    """Whether building a table would gain nothing. The smallest n need none."""
    finest = table(n)
    # A table's gaps run a few trees over the spacing that it was built with.
    return finest is None or finest.spacing <= 2 * usual_spacing(n)


@cache
def _shipped(n: int) -> _native.Table | None:
    return _native.Table.shipped(n)


def usual_spacing(n: int) -> int:
    return max(LEAST_SPACING, block_size(n) // _USUAL_COUNT)


def build(n: int, spacing: int, workers: Workers, progress: bool) -> _native.Table:
    from .._runtime.parallel import run_tasks
    from .._runtime.progress import progress_bar

    draws = pieces.draws(n)
    ends: dict[int, int] = {}
    walked: dict[int, tuple[int, int, bytes]] = {}
    with progress_bar(block_size(n), "step", progress) as advance:

        def finished(cut: int, piece: tuple[int, int, int, bytes]) -> None:
            ends[cut], walked[cut] = piece[0], piece[1:]
            advance(piece[1])

        tasks = range(len(pieces.cuts(n, draws)))
        run_tasks(partial(_walk_piece, n, draws, spacing), tasks, workers, finished)
    order = pieces.chain(ends)
    if order is None:
        raise RuntimeError("the pieces do not form one loop, so a worker's result is wrong")
    return _native.Table(n, [walked[cut] for cut in order])


def _walk_piece(n: int, draws: int, spacing: int, cut: int) -> tuple[int, int, int, bytes]:
    return pieces.cuts(n, draws).piece(cut, spacing, portable())
