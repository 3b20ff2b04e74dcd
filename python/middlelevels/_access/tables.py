"""The process's tables of checkpoints, and building one."""

from __future__ import annotations

from _thread import RLock
from functools import partial
from typing import TYPE_CHECKING

from .. import _native
from .._runtime.forks import in_child
from .._runtime.settings import portable
from . import pieces
from .sizes import block_size

if TYPE_CHECKING:
    from .._runtime.parallel import Workers

#: Up to this n, a table is built when it is first needed.
AUTOMATIC_N = 18
LEAST_SPACING = 2048
_USUAL_COUNT = 1 << 21

#: By n.
KEPT: dict[int, _native.Table] = {}
#: Re-entrant, as a signal handler may look something up while its thread builds.
_building = RLock()


@in_child
def _stop_waiting() -> None:
    global _building
    _building = RLock()


def is_at_hand(n: int) -> bool:
    """Whether look-ups work without the user's building a table."""
    return n <= AUTOMATIC_N or n in KEPT


def table(n: int) -> _native.Table | None:
    if n not in KEPT and pieces.LEAST_CUT_N <= n <= AUTOMATIC_N:
        with _building:
            if n not in KEPT:
                KEPT[n] = build(n, usual_spacing(n), None, False)
    return KEPT.get(n)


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
