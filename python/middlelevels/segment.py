"""Stretches of a cycle, and their six views."""

from __future__ import annotations

from typing import Any, Self, SupportsIndex

from ._access.positions import Positions
from ._access.sizes import describe
from ._access.span import MAX_PARTS as MAX_PARTS
from ._access.span import Span
from ._inputs.arguments import CombinationLike, as_combination
from ._storage import formats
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

        Raises ``ValueError`` if ``x`` is not among the combinations. Above n = 24 both can raise
        ``NoCheckpointsError``; see ``Checkpoints``.
        """
        return self._index(x, start, stop)

    def __iter__(self) -> Combinations:
        return self.combinations()

    def __reversed__(self) -> Combinations:
        return Combinations(self._backwards().engine, self._size)

    def _backwards(self) -> Positions:
        """The order of ``self[::-1]``, without the size, which is slow to get for a large n."""
        # A whole cycle closes up, so its last item is the one before its first.
        return self._first.turned().at(self._place((self._size or 0) - 1))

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

    A slice with step -1 runs backwards, and so has the opposite shift.

    >>> back = segment[::-1]
    >>> back.offset, back.step, back.shift, list(back)
    (6, -1, 4, ['110010', '010011', '110001'])
    """

    __slots__ = ()
    _VERSION = formats.DIRECTED_PICKLE

    def __init__(self) -> None:
        raise TypeError("a Segment is made by slicing or splitting a Cycle")

    @property
    def offset(self) -> int:
        """The position of the first item in the cycle."""
        return self._offset

    @property
    def step(self) -> int:
        """1, or -1 if the segment runs backwards. Item i lies at ``offset + step * i``."""
        return self._first.step

    def __repr__(self) -> str:
        way = "from" if self.step == 1 else "backwards from"
        where = f"{describe(self.size)} items {way} position {describe(self.offset)}"
        return f"<Segment of {where}, n = {self.n}, shift {self.shift}>"

    def _state(self) -> tuple[int, int, str, int, int, str, int]:
        shift, origin = self._whole.engine.shift, self._whole.start
        return self.n, shift, origin, self.offset, self.size, self.start, self.step

    @classmethod
    def _migrate(cls, version: int, state: tuple[Any, ...]) -> tuple[Any, ...]:
        """Version 1 ran only forwards."""
        return (*state, 1)

    @classmethod
    def _restore(cls, state: tuple[Any, ...]) -> Self:
        n, shift, origin, offset, size, start, step = state
        self, whole = cls.__new__(cls), Positions.of(n, shift, origin)
        self._locate(whole, offset, size, (whole if step == 1 else whole.turned()).at(start))
        return self
