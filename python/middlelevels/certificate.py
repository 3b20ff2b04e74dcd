"""Showing, from one block walked in pieces, that a cycle is Hamiltonian."""

import os
from contextlib import ExitStack
from dataclasses import astuple, dataclass
from functools import partial
from itertools import pairwise
from math import comb
from typing import Any, NamedTuple, SupportsIndex

from . import _native
from ._access import pieces
from ._access.sizes import ENDLESS, block_size
from ._inputs.shifts import check_shift, rotated
from ._runtime.parallel import Workers, run_tasks
from ._runtime.progress import progress_bar
from ._runtime.settings import portable
from ._storage.journal import Journal
from ._storage.pickles import Stored
from .views import Combinations

#: How many steps of each piece are compared with the memoryless rule.
_SAMPLED_STEPS = 512


@dataclass(frozen=True)
class Certificate(Stored):
    """What a walk of block 0 found. It is true if every check holds."""

    n: int
    shift: int
    block_size: int
    #: The steps in all pieces, those of earlier runs with the same journal included.
    steps: int
    pieces: int
    #: How many of the pieces came from the journal.
    resumed: int
    switches: tuple[int, ...]
    #: Whether each check holds, by name.
    checks: dict[str, bool]

    @property
    def certified(self) -> bool:
        return all(self.checks.values())

    def __bool__(self) -> bool:
        return self.certified

    def _state(self) -> tuple[Any, ...]:
        return astuple(self)


class _Piece(NamedTuple):
    """A piece, as its flips show it. The fields are those of a journal's records."""

    cut: int
    end: int
    steps: int
    #: Whether every flip was a star transposition.
    adjacent: bool
    #: How far the last vertex is rotated from that of cut ``end``; None if it is no rotation of it.
    rotation: int | None
    follows_rule: bool
    #: The vertices met on each level, by the number of leaves of their words.
    lower: list[int]
    upper: list[int]


def certify(
    n: SupportsIndex,
    shift: SupportsIndex = 1,
    *,
    executor: Workers = None,
    journal: str | os.PathLike[str] | None = None,
    progress: bool = False,
) -> Certificate:
    """Walk block 0 in pieces, in little memory, and check that the cycle is Hamiltonian.

    The pieces run on threads, or on any ``concurrent.futures.Executor`` or Dask client. With a
    ``journal``, a run that was stopped goes on where it was.

    >>> certificate = certify(7, shift=4)
    >>> certificate.certified, certificate.steps, certificate.switches
    (True, 858, (2,))
    """
    number = pieces.check_walkable(n, "certify")
    engine = _native.Cycle(number, check_shift(shift, number))
    with ExitStack() as stack:
        log = None
        if journal is not None:
            run = {"n": number, "shift": engine.shift}
            log = stack.enter_context(Journal(journal, run, pieces.draws(number)))
        draws = log.draws if log else pieces.draws(number)
        count = len(pieces.cuts(number, draws)) if number >= pieces.LEAST_CUT_N else 1
        tally = _Tally(number)
        for record in log.records if log else ():
            try:
                tally.add(_Piece(**record))
            except (TypeError, ValueError):
                raise ValueError(f"{journal} holds a record that is no piece of this run") from None
        resumed = len(tally.ends)
        advance = stack.enter_context(progress_bar(block_size(number), "step", bool(progress)))
        advance(tally.steps)

        def finished(_: int, piece: _Piece) -> None:
            if log:
                log.add(piece._asdict())
            tally.add(piece)
            advance(piece.steps)

        waiting = [cut for cut in range(count) if cut not in tally.ends]
        run_tasks(partial(_walk_piece, number, engine.shift, draws), waiting, executor, finished)
    checks = tally.checks(engine.shift)
    switches = tuple(engine.switches)
    return Certificate(
        number, engine.shift, block_size(number), tally.steps, count, resumed, switches, checks
    )


class _Tally:
    """The sums over the pieces so far."""

    def __init__(self, n: int) -> None:
        self.n = n
        self.ends: dict[int, int] = {}
        self.steps = self.rotation = 0
        self.adjacent = self.meeting = self.follows_rule = True
        self.lower = self.upper = [0] * (n + 1)

    def add(self, piece: _Piece) -> None:
        if piece.cut in self.ends:
            return
        self.ends[piece.cut] = piece.end
        self.steps += piece.steps
        self.rotation += piece.rotation or 0
        self.adjacent &= piece.adjacent
        self.meeting &= piece.rotation is not None
        self.follows_rule &= piece.follows_rule
        self.lower = [a + b for a, b in zip(self.lower, piece.lower, strict=True)]
        self.upper = [a + b for a, b in zip(self.upper, piece.upper, strict=True)]

    def checks(self, shift: int) -> dict[str, bool]:
        n = self.n
        narayana = [0] + [comb(n, k) * comb(n, k - 1) // n for k in range(1, n + 1)]
        return {
            "star_transpositions": self.adjacent,
            "pieces_meet": self.meeting,
            "one_loop": pieces.chain(self.ends) is not None,
            "length": self.steps == 2 * comb(2 * n, n) // (n + 1),
            "shift": self.rotation % (2 * n + 1) == shift,
            "narayana": self.lower == self.upper == narayana,
            "memoryless_rule": self.follows_rule,
        }


def _walk_piece(n: int, shift: int, draws: int, cut: int) -> _Piece:
    """The descent says where the piece ends; the flips that users get must then arrive there."""
    engine = _native.Cycle(n, shift)
    if n < pieces.LEAST_CUT_N:
        end, steps, target = 0, block_size(n), engine.start
    else:
        cuts = pieces.cuts(n, draws)
        end, steps, _, _ = cuts.piece(cut, ENDLESS, portable())
        engine = engine.starting_at(cuts.combination(engine, cut))
        target = cuts.combination(engine, end)
    last, lower, upper = engine.audit(steps // 2, portable())
    rotation = next((k for k in range(2 * n + 1) if rotated(target, k) == last), None)
    sample = Combinations(engine, min(steps, _SAMPLED_STEPS) + 1)
    follows_rule = all(engine.successor(x) == y for x, y in pairwise(sample))
    return _Piece(cut, end, steps, last is not None, rotation, follows_rule, lower, upper)
