"""Stretches of a cycle: their views, their slices, and work shared among them."""

from __future__ import annotations

import sys
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any, Self, SupportsIndex, TypeVar, overload

from . import _native
from ._access import tables
from ._access.positions import NEAR, NoCheckpointsError, Positions
from ._access.sizes import describe
from ._inputs.arguments import as_combination, check_int, is_combination
from ._storage import formats
from .views import Combinations, Flips, Masks, Subsets, Swaps, Vertices

if TYPE_CHECKING:
    from ._runtime.parallel import Workers

Result = TypeVar("Result")

MAX_PARTS = 1_000_000
#: By default `map` makes parts of about this many items, up to `_USUAL_PARTS` of them.
_PART_SIZE = 1 << 27
_USUAL_PARTS = 4096


class Stretch(ABC):
    """What a cycle and a segment have in common."""

    __slots__ = ("_first", "_offset", "_whole")

    #: Positions counted from this stretch's first combination, and from the cycle's start.
    _first: Positions
    _whole: Positions
    _offset: int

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

    @property
    @abstractmethod
    def size(self) -> int:
        """The number of items."""

    def combinations(self) -> Combinations:
        """Strings of 2n+2 bits, element 0 on the left."""
        return Combinations(self._first.engine, self._count())

    def vertices(self) -> Vertices:
        """The combinations without their first bit."""
        return Vertices(self._first.engine, self._count())

    def subsets(self) -> Subsets:
        """Sorted tuples of elements from 0 to 2n+1."""
        return Subsets(self._first.engine, self._count())

    def masks(self) -> Masks:
        """Ints in which bit i is element i."""
        return Masks(self._first.engine, self._count())

    def flips(self) -> Flips:
        """Ints from 1 to 2n+1. Flip i leads from combination i to the next."""
        return Flips(self._first.engine, self._count())

    def swaps(self) -> Swaps:
        """``(removed, added)`` for each flip; one of the two is 0."""
        return Swaps(self._first.engine, self._count())

    def split(self, k: SupportsIndex) -> list[Segment]:
        """``k`` segments, in order, whose sizes differ by at most one.

        >>> from middlelevels import Cycle
        >>> [(part.offset, part.size) for part in Cycle(2).split(3)]
        [(0, 6), (6, 7), (13, 7)]
        """
        return list(self._parts(_check_parts(k, "k")))

    def map(
        self,
        func: Callable[[Segment], Result],
        *,
        parts: SupportsIndex | None = None,
        executor: Workers = None,
        progress: bool = False,
    ) -> list[Result]:
        """``func(segment)`` for segments that cover this once, with the results in order.

        It runs on threads, or on any ``concurrent.futures.Executor`` or Dask client. The first
        error, or Ctrl-C, cancels the rest.

        >>> from middlelevels import Cycle
        >>> Cycle(2).map(lambda part: sum(part.flips()), parts=2)
        [32, 28]
        """
        from ._runtime.parallel import run_tasks, worker_count
        from ._runtime.progress import progress_bar

        if not callable(func):
            raise TypeError(f"func must be a function of one segment, not {type(func).__name__}")
        workers = worker_count(executor)
        count = self._usual_parts(workers) if parts is None else _check_parts(parts, "parts")
        results: dict[int, Result] = {}
        with progress_bar(count, "part", bool(progress)) as advance:

            def finished(number: int, result: Result) -> None:
                results[number] = result
                advance(1)

            run_tasks(func, self._parts(count), executor, finished)
        return [results[number] for number in range(count)]

    def __iter__(self) -> Combinations:
        return self.combinations()

    def __reversed__(self) -> Iterator[str]:
        combination, given = self._combination(self._count() or 0), 0
        while self._capped(given + 1) > given:
            combination = self._first.engine.predecessor(combination)
            given += 1
            yield combination

    def __bool__(self) -> bool:
        return self._capped(1) == 1

    def __len__(self) -> int:
        length = self._capped(sys.maxsize + 1)
        if length > sys.maxsize:
            raise OverflowError("there are too many items for len(); .size gives their number")
        return length

    @overload
    def __getitem__(self, key: SupportsIndex) -> str: ...
    @overload
    def __getitem__(self, key: slice) -> Segment: ...
    def __getitem__(self, key: SupportsIndex | slice) -> str | Segment:
        if isinstance(key, slice):
            if key.step is not None and check_int(key.step, "a slice's step") != 1:
                raise ValueError("a slice's step must be 1: only neighbours differ by one swap")
            start = 0 if key.start is None else self._clamp(key.start)
            stop = self.size if key.stop is None else self._clamp(key.stop)
            return self._segment(start, max(stop - start, 0))
        index = check_int(key, "an index")
        needed = -index if index < 0 else index + 1
        if self._capped(needed) < needed:
            raise IndexError(
                f"index {describe(index)} is out of range for {describe(self.size)} items"
            )
        # A whole cycle closes up, so it can count back from its start and need not know its size.
        return self._combination(index + (self._count() or 0) if index < 0 else index)

    @abstractmethod
    def _count(self) -> int | None:
        """The size, or None for that of the whole cycle, which can be costly to work out."""

    @abstractmethod
    def _capped(self, cap: int) -> int:
        """The size, or ``cap`` if that is less."""

    def _clamp(self, bound: object) -> int:
        index = check_int(bound, "a slice's bound")
        return max(self.size + index, 0) if index < 0 else self._capped(index)

    def _combination(self, index: int) -> str:
        try:
            return self._first.combination(index)
        except NoCheckpointsError:
            return self._whole.combination(self._offset + index)

    def _segment(self, index: int, size: int) -> Segment:
        return Segment._at(self._whole, self._offset + index, size, self._combination(index))

    def _parts(self, count: int) -> Iterator[Segment]:
        size = self.size
        for part in range(count):
            start, stop = size * part // count, size * (part + 1) // count
            yield self._segment(start, stop - start)

    def _usual_parts(self, workers: int) -> int:
        if self._count() is None and not tables.is_at_hand(self.n):
            return 2 * self.n + 1
        by_size = self._capped(_PART_SIZE * _USUAL_PARTS) // _PART_SIZE
        return max(self._capped(max(16 * workers, by_size)), 1)


class Segment(Stretch):
    """Consecutive items of a cycle, made by slicing or splitting it.

    A segment carries its first combination, so it can be walked anywhere without checkpoints.

    >>> from middlelevels import Cycle
    >>> segment = Cycle(2)[4:7]
    >>> segment.offset, segment.size, list(segment)
    (4, 3, ['110001', '010011', '110010'])
    """

    __slots__ = ("_size",)
    _size: int

    def __init__(self) -> None:
        raise TypeError("a Segment is made by slicing or splitting a Cycle")

    @property
    def offset(self) -> int:
        """The position of the first item in the cycle."""
        return self._offset

    @property
    def size(self) -> int:
        """The number of items."""
        return self._size

    def __contains__(self, x: object) -> bool:
        if not is_combination(x, self.n):
            return False
        try:
            return self._first.index(as_combination(x, self.n)) < self._size
        except NoCheckpointsError:
            # The search has walked this far from the start, and not met it.
            if self._size <= NEAR:
                return False
            raise

    def __eq__(self, other: object) -> bool:
        return self._state() == other._state() if isinstance(other, Segment) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._state())

    def __repr__(self) -> str:
        where = f"{describe(self.size)} items from position {describe(self.offset)}"
        return f"<Segment of {where}, n = {self.n}, shift {self.shift}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return Segment._unpickle, (formats.PICKLE, *self._state())

    @classmethod
    def _unpickle(cls, version: int, *state: Any) -> Self:
        formats.check_version(version, formats.PICKLE, "this pickle")
        n, shift, start, offset, size, first = state
        return cls._at(Positions(_native.Cycle(n, shift).starting_at(start)), offset, size, first)

    @classmethod
    def _at(cls, whole: Positions, offset: int, size: int, first: str) -> Self:
        self = cls.__new__(cls)
        self._whole, self._offset, self._size = whole, offset, size
        self._first = Positions(whole.engine.starting_at(first))
        return self

    def _state(self) -> tuple[int, int, str, int, int, str]:
        return self.n, self.shift, self._whole.engine.start, self.offset, self.size, self.start

    def _count(self) -> int:
        return self._size

    def _capped(self, cap: int) -> int:
        return min(self._size, cap)


def _check_parts(parts: object, name: str) -> int:
    count = check_int(parts, name, 1)
    if count > MAX_PARTS:
        raise ValueError(f"{name} must be at most {MAX_PARTS:,}, not {describe(count)}")
    return count
