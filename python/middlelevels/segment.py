"""Stretches of a cycle, and their six views."""

from __future__ import annotations

from typing import Any, Self, SupportsIndex

from . import _native
from ._access.positions import Positions
from ._access.sizes import describe
from ._access.span import MAX_PARTS as MAX_PARTS
from ._access.span import Span
from ._inputs.arguments import CombinationLike, as_combination
from .views import Combinations, Flips, Masks, Subsets, Swaps, Vertices


class Stretch(Span[str, "Segment"]):
    """What a cycle and a segment have in common."""

    __slots__ = ()
    _first: Positions
    _whole: Positions

    @property
    def n(self) -> int:
        """The items are subsets of n+1 out of 2n+2 elements."""
        return self._first.engine.n

    @property
    def shift(self) -> int:
        """What each block adds to the flips of the one before, from 1 to 2n."""
        return self._first.engine.shift

    @property
    def start(self) -> str:
        """The first combination."""
        return self._first.engine.start

    def combinations(self) -> Combinations:
        """Strings of 2n+2 bits, element 0 on the left."""
        return Combinations(self._first.engine, self._size)

    def vertices(self) -> Vertices:
        """The combinations without their first bit."""
        return Vertices(self._first.engine, self._size)

    def subsets(self) -> Subsets:
        """Sorted tuples of elements from 0 to 2n+1."""
        return Subsets(self._first.engine, self._size)

    def masks(self) -> Masks:
        """Ints in which bit i is element i."""
        return Masks(self._first.engine, self._size)

    def flips(self) -> Flips:
        """Ints from 1 to 2n+1. Flip i leads from combination i to the next."""
        return Flips(self._first.engine, self._size)

    def swaps(self) -> Swaps:
        """``(removed, added)`` for each flip; one of the two is 0."""
        return Swaps(self._first.engine, self._size)

    def index(
        self, x: CombinationLike, start: SupportsIndex = 0, stop: SupportsIndex | None = None
    ) -> int:
        """The position of ``x``: the inverse of ``cycle[i]``.

        >>> from middlelevels import Cycle
        >>> Cycle(2).index("100101")
        2

        Raises ``ValueError`` if ``x`` is not among the combinations. Above n = 18 both can raise
        ``NoCheckpointsError``; see ``Checkpoints``.
        """
        return self._index(x, start, stop)

    def __iter__(self) -> Combinations:
        return self.combinations()

    def _item(self, place: str) -> str:
        return place

    def _combination_of(self, x: object) -> str:
        return as_combination(x, self.n, "x")

    def _blank_part(self) -> Segment:
        return Segment.__new__(Segment)


class Segment(Stretch):
    """Consecutive items of a cycle, made by slicing or splitting it.

    A segment carries its first combination, so it can be walked anywhere without checkpoints.

    >>> from middlelevels import Cycle
    >>> segment = Cycle(2)[4:7]
    >>> segment.offset, segment.size, list(segment)
    (4, 3, ['110001', '010011', '110010'])
    """

    __slots__ = ()

    def __init__(self) -> None:
        raise TypeError("a Segment is made by slicing or splitting a Cycle")

    @property
    def offset(self) -> int:
        """The position of the first item in the cycle."""
        return self._offset

    def __repr__(self) -> str:
        where = f"{describe(self.size)} items from position {describe(self.offset)}"
        return f"<Segment of {where}, n = {self.n}, shift {self.shift}>"

    def _state(self) -> tuple[int, int, str, int, int, str]:
        return self.n, self.shift, self._whole.start, self.offset, self.size, self.start

    @classmethod
    def _restore(cls, state: tuple[Any, ...]) -> Self:
        n, shift, start, *where = state
        self = cls.__new__(cls)
        self._locate(Positions(_native.Cycle(n, shift).starting_at(start)), *where)
        return self
