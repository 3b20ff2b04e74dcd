"""Runs of consecutive items: indexing, slices, parts, and work shared among them."""

from __future__ import annotations

import sys
from abc import abstractmethod
from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, Generic, SupportsIndex, TypeVar, overload

from .._inputs.arguments import check_int
from .._storage.pickles import Stored
from .positions import NEAR, NoCheckpointsError, Order
from .sizes import describe

if TYPE_CHECKING:
    from .._runtime.parallel import Workers

Item = TypeVar("Item")
Part = TypeVar("Part", bound="Span[Any, Any]")
Result = TypeVar("Result")

MAX_PARTS = 1_000_000
#: By default `map` makes parts of about this many items, up to `_USUAL_PARTS` of them.
_PART_SIZE = 1 << 27
_USUAL_PARTS = 4096


class Span(Stored, Sequence[Item], Generic[Item, Part]):
    """What cycles, segments and splits have in common."""

    __slots__ = ("_first", "_offset", "_size", "_whole")

    #: Positions counted from this span's first item, and from that of the whole.
    _first: Order[Any]
    _whole: Order[Any]
    _offset: int
    #: None for a whole cycle, whose size can be costly to work out.
    _size: int | None

    @property
    def size(self) -> int:
        """The number of items."""
        return self._size or 0

    def split(self, k: SupportsIndex) -> list[Part]:
        """``k`` parts, in order, whose sizes differ by at most one.

        >>> from middlelevels import Cycle
        >>> [(part.offset, part.size) for part in Cycle(2).split(3)]
        [(0, 6), (6, 7), (13, 7)]
        """
        return list(self._parts(_check_parts(k, "k")))

    def map(
        self,
        func: Callable[[Part], Result],
        *,
        parts: SupportsIndex | None = None,
        executor: Workers = None,
        progress: bool = False,
    ) -> list[Result]:
        """``func(part)`` for parts that cover this once, with the results in order.

        It runs on threads, or on any ``concurrent.futures.Executor`` or Dask client. The first
        error, or Ctrl-C, cancels the rest.

        >>> from middlelevels import Cycle
        >>> Cycle(2).map(lambda part: sum(part.flips()), parts=2)
        [32, 28]
        """
        from .._runtime.parallel import run_tasks, worker_count
        from .._runtime.progress import progress_bar

        if not callable(func):
            raise TypeError(f"func must be a function of one part, not {type(func).__name__}")
        workers = worker_count(executor)
        count = self._usual_parts(workers) if parts is None else _check_parts(parts, "parts")
        results: dict[int, Result] = {}
        with progress_bar(count, "part", bool(progress)) as advance:

            def finished(number: int, result: Result) -> None:
                results[number] = result
                advance(1)

            run_tasks(func, self._parts(count), executor, finished)
        return [results[number] for number in range(count)]

    def count(self, value: object) -> int:
        """1 if ``value`` is among the items, and else 0."""
        return int(value in self)

    def __contains__(self, x: object) -> bool:
        try:
            combination = self._combination_of(x)
        except (TypeError, ValueError):
            return False
        return self._is_whole() or self._find(combination) is not None

    def __reversed__(self) -> Iterator[Item]:
        place, given = self._place(self._size or 0), 0
        while self._capped(given + 1) > given:
            place = self._first.previous(place)
            given += 1
            yield self._item(place)

    def __bool__(self) -> bool:
        return self._capped(1) == 1

    def __len__(self) -> int:
        length = self._capped(sys.maxsize + 1)
        if length > sys.maxsize:
            raise OverflowError("there are too many items for len(); .size gives their number")
        return length

    @overload
    def __getitem__(self, key: SupportsIndex) -> Item: ...
    @overload
    def __getitem__(self, key: slice) -> Part: ...
    def __getitem__(self, key: SupportsIndex | slice) -> Item | Part:
        if isinstance(key, slice):
            if key.step is not None and check_int(key.step, "a slice's step") != 1:
                raise ValueError("a slice's step must be 1: only neighbours differ by one swap")
            start = 0 if key.start is None else self._clamp(key.start)
            stop = self.size if key.stop is None else self._clamp(key.stop)
            return self._part(start, max(stop - start, 0))
        index = check_int(key, "an index")
        needed = -index if index < 0 else index + 1
        if self._capped(needed) < needed:
            raise IndexError(
                f"index {describe(index)} is out of range for {describe(self.size)} items"
            )
        # A whole cycle closes up, so it can count back from its start and need not know its size.
        return self._item(self._place(index + (self._size or 0) if index < 0 else index))

    def __eq__(self, other: object) -> bool:
        # The states of different kinds of span differ in length.
        return self._state() == other._state() if isinstance(other, Span) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._state())

    @abstractmethod
    def _item(self, place: Any) -> Item: ...

    @abstractmethod
    def _combination_of(self, x: object) -> str:
        """The combination that ``x`` names, or else a ``TypeError`` or ``ValueError``."""

    @abstractmethod
    def _blank_part(self) -> Part:
        """A part that has yet to be told where it lies."""

    def _is_whole(self) -> bool:
        return self._size is None

    def _capped(self, cap: int) -> int:
        """The size, or ``cap`` if that is less."""
        return min(self.size, cap)

    def _locate(self, whole: Order[Any], offset: int, size: int | None, first: Any = None) -> None:
        self._whole, self._offset, self._size = whole, offset, size
        self._first = whole if first is None else whole.at(first)

    def _index(self, x: object, start: SupportsIndex, stop: SupportsIndex | None) -> int:
        found = self._find(self._combination_of(x))
        if found is None or found < self._clamp(start):
            raise ValueError("this item lies outside the positions that were searched")
        if stop is not None and found >= self._clamp(stop):
            raise ValueError("this item lies after the positions that were searched")
        return found

    def _find(self, combination: str) -> int | None:
        try:
            found = self._first.index(combination)
        except NoCheckpointsError:
            # The search has walked this far from the start, and not met it.
            if self._capped(NEAR + 1) <= NEAR:
                return None
            raise
        return found if 0 <= found < self._capped(found + 1) else None

    def _clamp(self, bound: object) -> int:
        index = check_int(bound, "a slice's bound")
        return max(self.size + index, 0) if index < 0 else self._capped(index)

    def _place(self, index: int) -> Any:
        try:
            return self._first.place(index)
        except NoCheckpointsError:
            return self._whole.place(self._offset + index)

    def _part(self, index: int, size: int) -> Part:
        part = self._blank_part()
        part._locate(self._whole, self._offset + index, size, self._place(index))
        return part

    def _parts(self, count: int) -> Iterator[Part]:
        size = self.size
        for part in range(count):
            start, stop = size * part // count, size * (part + 1) // count
            yield self._part(start, stop - start)

    def _usual_parts(self, workers: int) -> int:
        by_size = self._capped(_PART_SIZE * _USUAL_PARTS) // _PART_SIZE
        return max(self._capped(max(16 * workers, by_size)), 1)


def _check_parts(parts: object, name: str) -> int:
    count = check_int(parts, name, 1)
    if count > MAX_PARTS:
        raise ValueError(f"{name} must be at most {MAX_PARTS:,}, not {describe(count)}")
    return count
