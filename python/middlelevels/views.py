"""Views: native iterators that also give arrays. The six of a cycle are here."""

from __future__ import annotations

import math
import sys
from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING, Any, ClassVar, Generic, Self, SupportsIndex, TypeVar

from . import _native
from ._access.positions import Order, Positions
from ._access.sizes import ENDLESS, capped, describe, size
from ._inputs.arguments import check_int
from ._runtime import memory
from ._runtime.settings import portable, settings
from ._storage import formats
from ._storage.pickles import Stored

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import DTypeLike, NDArray

Item_co = TypeVar("Item_co", covariant=True)
Scalar = TypeVar("Scalar", bound="np.generic")

_BATCH_BYTES = 1 << 18
#: Setting the engine up anew costs about as much as this many steps, for each of the n.
_JUMP_STEPS = 1024


def lane_bytes(n: int) -> int:
    """The size of the smallest unsigned type that holds 2n+1."""
    return 1 if 2 * n + 1 < 1 << 8 else 2 if 2 * n + 1 < 1 << 16 else 4


class View(Stored, _native.View, Generic[Item_co, Scalar]):
    """An iterator over a cycle, a segment or splits. ``next`` and the bulk calls mix freely.

    >>> from middlelevels import Cycle
    >>> flips = Cycle(2).flips()
    >>> next(flips), flips.take(3).tolist(), flips.position, flips.current
    (3, [4, 1, 3], 4, '110001')
    """

    __slots__ = ("_count", "_order")

    def __init__(self, order: Order[Any], count: int | None, position: int = 0, /) -> None:
        """``order`` starts at item ``position`` of ``count``, or of the whole cycle for None."""
        self._order, self._count = order, count
        self._restart(order, position)

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        if cls.__next__ is _native.View.__next__:
            cls._loop_directly()

    if TYPE_CHECKING:

        def __next__(self) -> Item_co: ...

    @property
    def n(self) -> int:
        return self._order.n

    @property
    def current(self) -> Any:
        """The combination of the next item; for flips and swaps, the one that the flip leaves."""
        return self._where()[0]

    def take(self, k: SupportsIndex) -> NDArray[Scalar]:
        """The next ``k`` items, fewer at the end, as an array.

        Raises ``MemoryError`` if that cannot fit in memory.
        """
        import numpy as np

        dtype, row = self._layout()
        count = self._available(check_int(k, "k", 0), self.position)
        size_in_bytes = count * self._item_bytes()
        memory.check_fits(size_in_bytes)
        try:
            out: NDArray[Scalar] = np.empty(count if row is None else (count, row), dtype)
        except MemoryError:
            raise memory.too_big(math.log10(size_in_bytes)) from None
        filled = self._fill(out)
        return out if filled == count else out[:filled]

    def fill(self, out: NDArray[Scalar] | bytearray | memoryview) -> int:
        """Write the next items into ``out``, and return how many.

        ``out`` is writable and contiguous, with the type and row shape that ``take`` gives.
        """
        return self._fill(out)

    def batches(self, k: SupportsIndex | None = None) -> Iterator[NDArray[Scalar]]:
        """``take(k)`` until the end. By default a batch is about 256 kB."""
        self._layout()  # Some views have no arrays.
        count = self._usual_batch() if k is None else check_int(k, "k", 1)
        memory.check_fits(self._available(count, self.position) * self._item_bytes())
        return self._batches(count)

    def skip(self, k: SupportsIndex) -> int:
        """Advance by ``k`` items, or to the end, and return how far that was."""
        return self._alone(partial(self._skip, check_int(k, "k", 0)))

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        """The remaining items, as ``take`` would give them. The view stays where it is.

        >>> import numpy as np
        >>> from middlelevels import Splits
        >>> int(np.argmin(Splits(4).sums([1, 2, 4, 8])))
        1
        """
        if copy is False:
            raise ValueError("a view makes its items as it goes, so an array of them is a copy")
        twin = self._restore(self._state())
        items = twin.take(size(self.n) if self._count is None else self._count)
        return items if dtype is None else items.astype(dtype, copy=False)

    def __length_hint__(self) -> int:
        return min(self._remaining(), sys.maxsize)

    def __repr__(self) -> str:
        return f"<{self._describe()}, at position {describe(self.position)}>"

    def _describe(self) -> str:
        raise NotImplementedError

    def _open(self, order: Any, position: int, count: int) -> None:
        """Make the native iterator give the first ``count`` items of ``order``."""
        raise NotImplementedError

    def _skip(self, wanted: int) -> int:
        n, position = self.n, self.position
        count = self._available(wanted, position)
        left = count
        if count > _JUMP_STEPS * n:
            place, steps = self._order.at(self._where()[0]).jump(count)
            if steps < count:
                self._restart(self._order.at(place), position + count - steps)
                left = steps
        self._walk(min(left, ENDLESS))
        return count

    def _usual_batch(self) -> int:
        return max(1, _BATCH_BYTES // self._item_bytes())

    def _available(self, wanted: int, position: int) -> int:
        if self._count is None:
            return capped(self.n, 2 * self.n + 1, position + wanted) - position
        return min(wanted, self._count - position)

    def _restart(self, order: Order[Any], position: int) -> None:
        self._open(order, position, self._available(ENDLESS, position))

    def _batches(self, count: int) -> Iterator[NDArray[Scalar]]:
        while len(batch := self.take(count)):
            yield batch


class _OfCycle(View[Item_co, Scalar]):
    __slots__ = ()
    _order: Positions
    _FORMAT: ClassVar[str]
    _VERSION = formats.DIRECTED_PICKLE

    def __init__(self, engine: _native.Cycle, count: int | None, position: int = 0, /) -> None:
        super().__init__(Positions(engine), count, position)

    if TYPE_CHECKING:

        @property
        def current(self) -> str: ...

    def _describe(self) -> str:
        return f"{self._FORMAT} for n = {self.n}"

    def _open(self, order: Positions, position: int, count: int) -> None:
        budget = settings().replay_bytes
        self._begin(order.engine, position, count, self._FORMAT, budget, portable())

    def _state(self) -> tuple[int, int, str, int | None, int, int]:
        current, position = self._where()
        return self.n, self._order.engine.shift, current, self._count, position, self._order.step

    @classmethod
    def _migrate(cls, version: int, state: tuple[Any, ...]) -> tuple[Any, ...]:
        """Version 1 ran only forwards."""
        return (*state, 1)

    @classmethod
    def _restore(cls, state: tuple[Any, ...]) -> Self:
        n, shift, current, count, position, step = state
        return cls(Positions.of(n, shift, current, step).engine, count, position)


class Flips(_OfCycle[int, "np.unsignedinteger[Any]"]):
    """The element, from 1 to 2n+1, that each step swaps with element 0."""

    __slots__ = ()
    _FORMAT = "flips"


class Swaps(_OfCycle[tuple[int, int], "np.unsignedinteger[Any]"]):
    """``(removed, added)`` for each step."""

    __slots__ = ()
    _FORMAT = "swaps"


class Subsets(_OfCycle[tuple[int, ...], "np.unsignedinteger[Any]"]):
    """Sorted tuples of n+1 elements."""

    __slots__ = ()
    _FORMAT = "subsets"


class Combinations(_OfCycle[str, "np.uint8"]):
    """Strings of 2n+2 bits."""

    __slots__ = ()
    _FORMAT = "combinations"


class Vertices(_OfCycle[str, "np.uint8"]):
    """Strings of 2n+1 bits: the combinations without their first."""

    __slots__ = ()
    _FORMAT = "vertices"


class Masks(_OfCycle[int, "np.uint64"]):
    """Ints in which bit i is element i."""

    __slots__ = ()
    _FORMAT = "masks"
