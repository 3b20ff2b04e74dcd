"""Runs of consecutive items: indexing, slices, parts, and work shared among them."""

from __future__ import annotations

import sys
from abc import abstractmethod
from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, Generic, SupportsIndex, TypeVar, overload

from .._inputs.arguments import check_int
from .._runtime.settings import on_one_thread
from .._storage.pickles import Stored
from .positions import NoCheckpointsError, Order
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

    #: Positions counted from this span's first item, in its direction, and those of the whole.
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

            run_tasks(on_one_thread(func), self._parts(count), executor, finished)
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
            return self._slice(key)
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

    def _locate(
        self, whole: Order[Any], offset: int, size: int | None, first: Order[Any] | None = None
    ) -> None:
        self._whole, self._offset, self._size = whole, offset, size
        self._first = whole if first is None else first

    def _slice(self, key: slice) -> Part:
        step = 1 if key.step is None else check_int(key.step, "a slice's step")
        if step == 1:
            start = 0 if key.start is None else self._clamp(key.start)
            stop = self.size if key.stop is None else self._clamp(key.stop)
            return self._part(start, max(stop - start, 0))
        if step != -1:
            raise ValueError("a slice's step must be 1 or -1: only neighbours differ by one swap")
        # These are the items from `low` up to but not including `high`, last first.
        high = self.size if key.start is None else self._after(key.start)
        low = 0 if key.stop is None else self._after(key.stop)
        return self._part(max(high - 1, 0), max(high - low, 0), self._first.turned())

    def _index(self, x: object, start: SupportsIndex, stop: SupportsIndex | None) -> int:
        found = self._find(self._combination_of(x))
        if found is None or found < self._clamp(start):
            raise ValueError("this item lies outside the positions that were searched")
        if stop is not None and found >= self._clamp(stop):
            raise ValueError("this item lies after the positions that were searched")
        return found

    def _find(self, combination: str) -> int | None:
        found = self._first.index(combination, self._size)
        return found if found is not None and 0 <= found < self._capped(found + 1) else None

    def _clamp(self, bound: object) -> int:
        index = check_int(bound, "a slice's bound")
        return max(self.size + index, 0) if index < 0 else self._capped(index)

    def _after(self, bound: object) -> int:
        """The position after the item that ``bound`` names, from 0 to the size."""
        index = check_int(bound, "a slice's bound")
        return self.size if index == -1 else self._clamp(index + 1)

    def _in_whole(self, index: int) -> int:
        return self._offset + self._first.step * index

    def _place(self, index: int) -> Any:
        try:
            return self._first.place(index)
        except NoCheckpointsError:
            return self._whole.place(self._in_whole(index))

    def _part(self, index: int, size: int, order: Order[Any] | None = None) -> Part:
        """``size`` items from ``index`` on, in this span's direction or in that of ``order``."""
        part, first = self._blank_part(), (order or self._first).at(self._place(index))
        part._locate(self._whole, self._in_whole(index), size, first)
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
