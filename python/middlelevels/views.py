"""The six views: native iterators that also give arrays."""

from __future__ import annotations

import math
import sys
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, ClassVar, Generic, Self, SupportsIndex, TypeVar

from . import _native
from ._access import positions
from ._access.sizes import ENDLESS, capped, describe
from ._inputs.arguments import check_int
from ._runtime import memory
from ._runtime.settings import portable, settings
from ._storage import formats

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

Item_co = TypeVar("Item_co", covariant=True)
Scalar = TypeVar("Scalar", bound="np.generic")

_BATCH_BYTES = 1 << 18
#: The formats of buffers of unsigned integers in this machine's byte order.
_UNSIGNED = {
    order + code for order in ("", "@", "=", "><"[sys.byteorder == "little"]) for code in "BHILQ"
}
#: Setting the engine up anew costs about as much as this many steps, for each of the n.
_JUMP_STEPS = 1024


def lane_bytes(n: int) -> int:
    """The size of the smallest unsigned type that holds 2n+1."""
    return 1 if 2 * n + 1 < 1 << 8 else 2 if 2 * n + 1 < 1 << 16 else 4


class View(_native.View, Generic[Item_co, Scalar]):
    """An iterator over a cycle or a segment. ``next`` and the bulk calls mix freely.

    >>> from middlelevels import Cycle
    >>> flips = Cycle(2).flips()
    >>> next(flips), flips.take(3).tolist(), flips.position, flips.current
    (3, [4, 1, 3], 4, '110001')
    """

    __slots__ = ("_count", "_engine")
    _FORMAT: ClassVar[str]

    def __init__(self, engine: _native.Cycle, count: int | None, position: int = 0, /) -> None:
        """``engine`` starts at item ``position`` of ``count``, or of the whole cycle for None."""
        self._count = count
        self._restart(engine, position)

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        if cls.__next__ is _native.View.__next__:
            cls._loop_directly()

    if TYPE_CHECKING:

        def __next__(self) -> Item_co: ...

    @property
    def n(self) -> int:
        return self._engine.n

    def take(self, k: SupportsIndex) -> NDArray[Scalar]:
        """The next ``k`` items, fewer at the end, as an array.

        Raises ``MemoryError`` if that cannot fit in memory.
        """
        import numpy as np

        itemsize, row = self._layout()
        count = self._available(check_int(k, "k", 0), self.position)
        size_in_bytes = count * itemsize * math.prod(row)
        memory.check_fits(size_in_bytes)
        try:
            out: NDArray[Scalar] = np.empty((count, *row), f"u{itemsize}")
        except MemoryError:
            raise memory.too_big(math.log10(size_in_bytes)) from None
        filled = self.fill(out)
        return out if filled == count else out[:filled]

    def fill(self, out: NDArray[Scalar] | bytearray | memoryview) -> int:
        """Write the next items into ``out``, and return how many.

        ``out`` is writable and contiguous, with the type and row shape that ``take`` gives.
        """
        itemsize, row = self._layout()
        try:
            buffer = memoryview(out)  # type: ignore[arg-type]
        except (TypeError, ValueError):
            raise TypeError(f"out must be {self._wanted()}, not {type(out).__name__}") from None
        with buffer:
            if buffer.itemsize != itemsize or buffer.format not in _UNSIGNED:
                found = getattr(out, "dtype", repr(buffer.format))
                raise TypeError(f"out must be {self._wanted()}; its type is {found}")
            if not buffer.shape or buffer.shape[1:] != row:
                raise ValueError(f"out must be {self._wanted()}; its shape is {buffer.shape}")
            if buffer.readonly:
                raise ValueError("out is read-only; it must be writable")
            if not buffer.c_contiguous:
                raise ValueError("out must be contiguous, row by row, as numpy.empty makes it")
            if not buffer.nbytes:
                return 0
            return self._write(buffer.cast("B")) // (itemsize * math.prod(row))

    def batches(self, k: SupportsIndex | None = None) -> Iterator[NDArray[Scalar]]:
        """``take(k)`` until the end. By default a batch is about 256 kB."""
        itemsize, row = self._layout()
        item_bytes = itemsize * math.prod(row)
        count = max(1, _BATCH_BYTES // item_bytes) if k is None else check_int(k, "k", 1)
        memory.check_fits(self._available(count, self.position) * item_bytes)
        return self._batches(count)

    def skip(self, k: SupportsIndex) -> int:
        """Advance by ``k`` items, or to the end, and return how far that was."""
        n, position = self.n, self.position
        count = self._available(check_int(k, "k", 0), position)
        left = count
        if count > _JUMP_STEPS * n:
            target, left = positions.Positions(self._engine.starting_at(self.current)).jump(count)
            if left < count:
                self._restart(self._engine.starting_at(target), position + count - left)
        self._walk(min(left, ENDLESS))
        return count

    def __length_hint__(self) -> int:
        return min(self._remaining(), sys.maxsize)

    def __repr__(self) -> str:
        return f"<{self._FORMAT} for n = {self.n}, at position {describe(self.position)}>"

    def __reduce__(self) -> tuple[Any, ...]:
        state = (self.n, self._engine.shift, self.current, self._count, self.position)
        return type(self)._unpickle, (formats.PICKLE, *state)

    @classmethod
    def _unpickle(cls, version: int, *state: Any) -> Self:
        formats.check_version(version, formats.PICKLE, "this pickle")
        n, shift, current, count, position = state
        return cls(_native.Cycle(n, shift).starting_at(current), count, position)

    def _layout(self) -> tuple[int, tuple[int, ...]]:
        """The bytes of an entry of the arrays, and the shape of a row."""
        raise NotImplementedError

    def _wanted(self) -> str:
        itemsize, row = self._layout()
        return f"an array of uint{8 * itemsize} with shape (k,{''.join(f' {w}' for w in row)})"

    def _available(self, wanted: int, position: int) -> int:
        if self._count is None:
            return capped(self.n, 2 * self.n + 1, position + wanted) - position
        return min(wanted, self._count - position)

    def _restart(self, engine: _native.Cycle, position: int) -> None:
        self._engine = engine
        count = self._available(ENDLESS, position)
        self._begin(engine, position, count, self._FORMAT, settings().replay_bytes, portable())

    def _batches(self, count: int) -> Iterator[NDArray[Scalar]]:
        while len(batch := self.take(count)):
            yield batch


class Flips(View[int, "np.unsignedinteger[Any]"]):
    """The element, from 1 to 2n+1, that each step swaps with element 0."""

    __slots__ = ()
    _FORMAT = "flips"

    def _layout(self) -> tuple[int, tuple[int, ...]]:
        return lane_bytes(self.n), ()


class Swaps(View[tuple[int, int], "np.unsignedinteger[Any]"]):
    """``(removed, added)`` for each step."""

    __slots__ = ()
    _FORMAT = "swaps"

    def _layout(self) -> tuple[int, tuple[int, ...]]:
        return lane_bytes(self.n), (2,)


class Subsets(View[tuple[int, ...], "np.unsignedinteger[Any]"]):
    """Sorted tuples of n+1 elements."""

    __slots__ = ()
    _FORMAT = "subsets"

    def _layout(self) -> tuple[int, tuple[int, ...]]:
        return lane_bytes(self.n), (self.n + 1,)


class Combinations(View[str, "np.uint8"]):
    """Strings of 2n+2 bits."""

    __slots__ = ()
    _FORMAT = "combinations"

    def _layout(self) -> tuple[int, tuple[int, ...]]:
        return 1, (2 * self.n + 2,)


class Vertices(View[str, "np.uint8"]):
    """Strings of 2n+1 bits: the combinations without their first."""

    __slots__ = ()
    _FORMAT = "vertices"

    def _layout(self) -> tuple[int, tuple[int, ...]]:
        return 1, (2 * self.n + 1,)


class Masks(View[int, "np.uint64"]):
    """Ints in which bit i is element i."""

    __slots__ = ()
    _FORMAT = "masks"

    def _layout(self) -> tuple[int, tuple[int, ...]]:
        if self.n > 31:
            raise ValueError(
                f"arrays of masks are uint64, which holds n up to 31, not {self.n}; "
                "iterate over the masks, or take arrays of combinations()"
            )
        return 8, ()
