"""Every division of some items into halves."""

from __future__ import annotations

import math
import reprlib
from collections.abc import Hashable, Iterable, Iterator
from typing import TYPE_CHECKING, Any, Self, SupportsIndex, TypeVar, cast, overload

from ._access.rows import Place, Rows, combination_at
from ._access.span import Span
from ._inputs.items import Items
from .scores import Halves, Scores, Scoring

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import DTypeLike, NDArray

Item = TypeVar("Item")


class Splits(Span[tuple[tuple[Item, ...], tuple[Item, ...]], "Splits[Item]"]):
    """Each division of 2 to 64 items into halves, once. An int stands for its ``range``.

    The first half is the one with the first item, or, of an odd number, the smaller. A slice or a
    part is a ``Splits`` too.

    >>> splits = Splits("abcde")
    >>> splits.size, splits[0]
    (10, (('d', 'e'), ('a', 'b', 'c')))

    Raises ``TypeError`` or ``ValueError`` for items that are too few, too many, repeated or in no
    order.
    """

    __slots__ = ("_items",)
    _items: Items[Item]

    @overload
    def __new__(cls, items: Iterable[Item]) -> Splits[Item]: ...
    @overload
    def __new__(cls, items: SupportsIndex) -> Splits[int]: ...
    def __new__(cls, items: Iterable[Item] | SupportsIndex) -> Splits[Any]:
        self = super().__new__(cls)
        self._items = Items(items)
        self._locate(Rows.of(len(self.items)), 0, _size(len(self.items)))
        return self

    @property
    def items(self) -> tuple[Item, ...]:
        """The items, in the order given."""
        return self._items.all

    @property
    def offset(self) -> int:
        """The position of the first split among all."""
        return self._offset

    def masks(self) -> Scores[int, np.uint64]:
        """Ints in which bit e is set if item e is in the first half."""
        return self._view(Scoring("masks"))

    def sums(self, weights: Any, dtype: DTypeLike | None = None) -> Scores[Any, Any]:
        """The total weight of the first half; for weights in several columns, a row of totals.

        What carries the items as labels is matched by label. Whole numbers give ``int64``, and
        floats ``float64``; another ``dtype`` must hold every score exactly.

        >>> list(Splits("abcd").sums({"d": 8, "c": 4, "b": 2, "a": 1}))
        [9, 3, 5]

        Raises ``TypeError`` or ``ValueError`` for a wrong shape or label, for anything but finite
        numbers, and where a total might not fit.
        """
        from ._inputs.weights import as_weights, precision_of

        return self._scores("sums", as_weights(weights, self._items), precision_of(weights), dtype)

    def gaps(self, weights: Any, dtype: DTypeLike | None = None) -> Scores[Any, Any]:
        """The absolute difference between the halves' totals; of several columns, the greatest.

        Weights, types and errors are those of ``sums``.

        >>> splits = Splits("abcd")
        >>> list(splits.gaps([1, 2, 4, 3]))
        [2, 4, 0]
        >>> splits[splits.gaps([[1, 9], [2, 5], [4, 9], [3, 4]]).argmin()]
        (('a', 'd'), ('b', 'c'))
        """
        from ._inputs.weights import as_weights, precision_of

        return self._scores("gaps", as_weights(weights, self._items), precision_of(weights), dtype)

    def cuts(
        self, matrix: Any, dtype: DTypeLike | None = None, *, weight: Hashable = "weight"
    ) -> Scores[Any, Any]:
        """The total of ``matrix[a][b]``, for a in the first half and b in the second.

        The matrix is symmetric, and may be a DataFrame, a sparse matrix or a NetworkX graph. Its
        diagonal does not count. ``weight`` names a graph's edge attribute, and None counts each
        edge once. Types and errors are those of ``sums``.

        >>> list(Splits(4).cuts([[0, 1, 0, 0], [1, 0, 1, 0], [0, 1, 0, 1], [0, 0, 1, 0]]))
        [2, 1, 3]
        """
        from ._inputs.weights import as_matrix, precision_of

        array = as_matrix(matrix, self._items, weight)
        return self._scores("cuts", array, precision_of(matrix, weight), dtype)

    def index(self, half: Any, start: SupportsIndex = 0, stop: SupportsIndex | None = None) -> int:
        """The position of the split that either half names, or both, or a half's mask.

        >>> Splits("abcde").index("cab")
        0

        Raises ``ValueError`` if there is no such split here. Above 50 items this and ``splits[i]``
        can raise ``NoCheckpointsError``; see ``Checkpoints``.
        """
        return self._index(half, start, stop)

    def __iter__(self) -> Halves[Item]:
        return Halves(self._items, Scoring("masks"), cast(Rows, self._first), self.size)

    def __reversed__(self) -> Iterator[tuple[tuple[Item, ...], tuple[Item, ...]]]:
        place = self._place(self.size)
        for _ in range(self.size):
            place = cast(Rows, self._first).previous(place)
            yield self._item(place)

    def __repr__(self) -> str:
        count = len(self.items)
        whole = f"Splits({count if self._is_numbered() else reprlib.repr(list(self.items))})"
        return whole if self._is_whole() else f"{whole}[{self.offset}:{self.offset + self.size}]"

    def _is_numbered(self) -> bool:
        return all(type(item) is int and item == e for e, item in enumerate(self.items))

    def _scores(
        self, name: str, array: NDArray[Any], precision: float, dtype: DTypeLike | None
    ) -> Scores[Any, Any]:
        import numpy as np

        wanted = array.dtype if dtype is None else np.dtype(dtype)
        if wanted.char not in np.typecodes["AllInteger"] + "fd" or not wanted.isnative:
            raise TypeError(
                f"dtype must be a native integer type, float32 or float64, not {wanted}"
            )
        numbers = array.dtype.str, array.shape, array.tobytes()
        return self._view(Scoring(name, wanted.str[1:], numbers, precision))

    def _view(self, scoring: Scoring) -> Scores[Any, Any]:
        view: Scores[Any, Any] = Scores(self._items, scoring, cast(Rows, self._first), self.size)
        view._whole = cast(Rows, self._whole), self._offset
        return view

    def _item(self, place: Place) -> tuple[tuple[Item, ...], tuple[Item, ...]]:
        return self._items.halves(combination_at(place))

    def _combination_of(self, x: object) -> str:
        return self._items.combination(x)

    def _blank_part(self) -> Splits[Item]:
        part = object.__new__(type(self))
        part._items = self._items
        return part

    def _is_whole(self) -> bool:
        return self.size == _size(len(self.items))

    def _state(self) -> tuple[tuple[Item, ...], int, int, Place]:
        return self.items, self.offset, self.size, self._first.start

    @classmethod
    def _restore(cls, state: tuple[Any, ...]) -> Self:
        self = object.__new__(cls)
        self._items = Items(state[0])
        whole, (offset, size, first) = Rows.of(len(self.items)), state[1:]
        self._locate(whole, offset, size, whole.at(first))
        return self


def _size(items: int) -> int:
    return math.comb((items - 1) | 1, (items - 1) // 2)
