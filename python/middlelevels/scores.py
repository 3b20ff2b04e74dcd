"""The views of splits: their halves, and their scores."""

from __future__ import annotations

import math
from array import array
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import (
    TYPE_CHECKING,
    Any,
    Generic,
    NamedTuple,
    Self,
    SupportsFloat,
    SupportsIndex,
    TypeAlias,
    TypeVar,
)

from . import _native
from ._access.rows import Place, Rows, combination_at
from ._inputs.arguments import check_int
from ._inputs.items import Items
from ._runtime.memory import memory_limit
from ._runtime.progress import progress_bar
from ._runtime.settings import portable, settings
from ._storage import formats
from .views import Item_co, Scalar, View

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import ArrayLike, NDArray

Item = TypeVar("Item")
#: An int, a float, a ``Fraction``, a ``Decimal`` or a number of NumPy.
Bound: TypeAlias = SupportsFloat

#: The fewest rows that a thread is given, or None for the engine's choice. Tests lower it.
_LEAST_PART: int | None = None
#: A position and a score, both in the engine and in the arrays that are returned.
_BYTES_FOR_EACH_BEST = 32
#: No whole score is this far from zero.
_BEYOND_WHOLE_SCORES = 2.0**65
#: A key gets batches of this many rows, which repay NumPy's cost for each call, ...
_KEY_ROWS = 1 << 16
#: ... but of no more than this many bytes.
_KEY_BYTES = 1 << 20
#: Room for a batch and for the arrays that a key makes of it.
_KEY_WORKSPACE = 8 * _KEY_BYTES


class _Effort(NamedTuple):
    """How the engine is to go through the scores."""

    threads: int
    least_part: int | None
    #: It is told now and then how many more splits are done.
    advance: Callable[[int], object]


class Scoring(NamedTuple):
    """What a view adds up, in a form that pickles."""

    #: ``"masks"``, ``"sums"``, ``"gaps"`` or ``"cuts"``.
    name: str
    #: The type of the scores, as NumPy's letter and the number of bytes.
    dtype: str = "u8"
    #: The weights: their type, their shape and their bytes.
    numbers: tuple[str, tuple[int, ...], bytes] | None = None
    #: The machine epsilon of the type that the weights came in. Version 1 did not store it.
    precision: float = 0.0

    def has_floats(self) -> bool:
        return self.numbers is not None and "f" in self.numbers[0]

    def weights(self, items: int) -> _native.Weights:
        numbers = None
        if self.numbers is not None:
            import numpy as np

            dtype, shape, data = self.numbers
            numbers = np.frombuffer(data, dtype).reshape(shape).astype(dtype[1:])
        kind, size = self.dtype[0], int(self.dtype[1:])
        weights = _native.Weights(items, self.name, numbers, self.precision, kind, size)
        if not weights.fit():
            import numpy as np

            usual = "float64" if self.has_floats() else "int64"
            raise ValueError(
                f"dtype {np.dtype(self.dtype)} might not hold every score exactly; use {usual}"
            )
        return weights


class _OfSplits(View[Item_co, Scalar]):
    __slots__ = ("_items", "_scoring", "_weights")
    _order: Rows
    _VERSION = formats.SCORES_PICKLE

    def __init__(
        self, items: Items[Any], scoring: Scoring, rows: Rows, count: int, position: int = 0, /
    ) -> None:
        self._items, self._scoring = items, scoring
        self._weights = scoring.weights(len(items.all))
        super().__init__(rows, count, position)

    @property
    def current(self) -> tuple[tuple[Any, ...], tuple[Any, ...]]:
        """The split of the next item."""
        return self._items.halves(combination_at(self._where()[0]))

    def _open(self, order: Any, position: int, count: int) -> None:
        items, halves = self._items.all, isinstance(self, Halves)
        self._begin_splits(items, order.start, position, count, self._weights, halves, portable())

    def _describe(self) -> str:
        name = "splits" if isinstance(self, Halves) else self._scoring.name
        return f"{name} of {len(self._items.all)} items"

    def _state(self) -> tuple[Any, ...]:
        return self._items.all, tuple(self._scoring), self._count, *self._where()

    @classmethod
    def _migrate(cls, version: int, state: tuple[Any, ...]) -> tuple[Any, ...]:
        """What version 1 lacks is the last field of ``Scoring``, which has a default."""
        return state

    @classmethod
    def _restore(cls, state: tuple[Any, ...]) -> Self:
        place: Place
        items, scoring, count, place, position = state
        return cls(Items(items), Scoring(*scoring), Rows(place), count, position)


class Halves(_OfSplits[tuple[tuple[Item, ...], tuple[Item, ...]], "np.uint64"], Generic[Item]):
    """Pairs of halves. Its arrays are masks of the first."""

    __slots__ = ()


class Scores(_OfSplits[Item_co, Scalar]):
    """A number for each split, or a row of numbers.

    ``argmin``, ``argmax``, ``count``, ``nsmallest`` and ``nlargest`` use up the view. Without a
    ``key`` they run on the threads that ``configure`` allows, and an error such as Ctrl-C leaves
    the view as it was.
    """

    __slots__ = ("_whole",)
    #: The order of all splits, and where in it the view's position 0 lies. A copy has none.
    _whole: tuple[Rows, int]

    def argmin(
        self, key: Callable[[NDArray[Scalar]], ArrayLike] | None = None, progress: bool = False
    ) -> int:
        """Use up the view, and give the ``position`` that it had at its first least item.

        ``key`` maps a batch to one number for each of its rows.

        >>> from middlelevels import Splits
        >>> splits = Splits("abcd")
        >>> splits[splits.sums([1, 2, 4, 3]).argmin(lambda s: abs(2 * s - 10))]
        (('a', 'c'), ('b', 'd'))

        Raises ``ValueError`` if no item is left, if there are several columns and no key, or if
        the key gives NaN or another shape.
        """
        return self._alone(partial(self._extreme, key, progress, greatest=False))

    def argmax(
        self, key: Callable[[NDArray[Scalar]], ArrayLike] | None = None, progress: bool = False
    ) -> int:
        """As ``argmin``, for the first greatest item."""
        return self._alone(partial(self._extreme, key, progress, greatest=True))

    def count(
        self, at_least: Bound | None = None, at_most: Bound | None = None, progress: bool = False
    ) -> int:
        """Use up the view, and give how many of its scores lie within these bounds.

        Whole numbers are compared exactly. A float counts if it misses a bound only by rounding.

        >>> from middlelevels import Splits
        >>> Splits(4).sums([0.1] * 4).count(at_least=0.1 + 0.1)
        3

        Raises ``TypeError`` or ``ValueError`` if a bound is no real number, or if there are several
        columns.
        """
        self._check_one_column("count needs one number for each split, such as gaps() gives")
        whole = not self._scoring.has_floats()
        low = _bound(at_least, "at_least", math.ceil if whole else None)
        high = _bound(at_most, "at_most", math.floor if whole else None)
        with self._effort(progress) as effort:
            return self._count_between(low, high, effort)

    def nsmallest(
        self, k: SupportsIndex, progress: bool = False
    ) -> tuple[NDArray[np.int64], NDArray[Scalar]]:
        """Use up the view, and give the positions and the scores of its ``k`` least items.

        The least comes first, and equal scores come in the order of their positions. There are
        fewer if fewer remain.

        >>> from middlelevels import Splits
        >>> Splits("abcd").gaps([1, 2, 4, 3]).nsmallest(2)
        (array([2, 0]), array([0, 2]))

        Raises ``ValueError`` for several columns, and ``MemoryError`` if ``k`` is too large.
        """
        return self._alone(partial(self._ranked, k, progress, greatest=False))

    def nlargest(
        self, k: SupportsIndex, progress: bool = False
    ) -> tuple[NDArray[np.int64], NDArray[Scalar]]:
        """As ``nsmallest``, for the greatest items, with the greatest first."""
        return self._alone(partial(self._ranked, k, progress, greatest=True))

    def _extreme(self, key: Callable[[Any], Any] | None, progress: bool, greatest: bool) -> int:
        if key is None:
            self._check_one_column("give a key that makes them one, or use gaps()")
        elif not callable(key):
            raise TypeError(f"key must be a function of a batch, not {type(key).__name__}")
        if not self._remaining():
            raise ValueError("this view has no items left to choose from")
        if key is not None:
            return self._extreme_by(key, progress, greatest)
        # These need no NumPy.
        positions, scores, start = array("q", [0]), array("q", [0]), self.position
        self._search(positions, scores, progress, greatest)
        return start + positions[0]

    def _ranked(self, k: object, progress: bool, greatest: bool) -> tuple[Any, Any]:
        import numpy as np

        self._check_one_column("only one number for each split has an order, such as gaps() gives")
        count, start = min(check_int(k, "k", 0), self._remaining()), self.position
        dtype = np.dtype(self._scoring.dtype)
        too_many = MemoryError(
            f"the best {count:,} scores would not fit in memory; ask for fewer, or use count()"
        )
        if count * _BYTES_FOR_EACH_BEST > memory_limit():
            raise too_many
        try:
            positions, scores = np.empty(count, np.int64), np.empty(count, f"{dtype.kind}8")
        except MemoryError:
            raise too_many from None
        self._search(positions, scores, progress, greatest)
        positions += start
        return positions, scores.astype(dtype, copy=False)

    def _search(self, positions: object, scores: object, progress: bool, greatest: bool) -> None:
        """Fill two buffers of 8-byte numbers with the best. Positions count from the next item."""
        start = self.position
        with self._effort(progress) as effort:
            landmarks = self._find_best(positions, scores, greatest, effort)
        for position, place in landmarks:
            self._note(start + position, place)

    def _extreme_by(self, key: Callable[[Any], Any], progress: bool, greatest: bool) -> int:
        best: tuple[Any, int, tuple[Place, int]] | None = None
        position = self.position
        with progress_bar(self._remaining(), "split", bool(progress)) as advance:
            for batch in self._batches_by_columns():
                value, row = _judge(key, batch, greatest)
                if best is None or (value > best[0] if greatest else value < best[0]):
                    best = value, position + row, self._where()
                position += len(batch)
                advance(len(batch))
        assert best is not None
        _, found, (later, position) = best
        self._note(found, later, position - found)
        return found

    def _batches_by_columns(self) -> Iterator[NDArray[Any]]:
        """In column-major order, in which NumPy works across a few columns ten times as fast."""
        import numpy as np

        dtype, columns = self._layout()
        rows = max(1, min(_KEY_ROWS, _KEY_BYTES // self._item_bytes()))
        if self._remaining() > rows:
            # glibc gives freed memory back to the system unless it has seen a larger block freed.
            # The key's temporaries would then be paged in for each batch, which triples the time.
            np.empty(_KEY_WORKSPACE, np.uint8)
        while count := min(rows, self._remaining()):
            batch = np.empty((columns or 1, count), dtype)
            batch = batch[:, : self._fill_columns(batch)]
            yield batch.T if columns else batch[0]

    def _check_one_column(self, advice: str) -> None:
        if (columns := self._layout()[1] or 1) > 1:
            raise ValueError(f"each score has {columns} columns; {advice}")

    @contextmanager
    def _effort(self, progress: bool) -> Iterator[_Effort]:
        with progress_bar(self._remaining(), "split", bool(progress)) as advance:
            yield _Effort(settings().threads, _LEAST_PART, advance)

    def _note(self, position: int, later: Place, distance: int = 0) -> None:
        """Let what was found be looked up, even where the splits have no checkpoints."""
        if hasattr(self, "_whole"):
            order, offset = self._whole
            order.note(offset + position, later, distance)


def _judge(key: Callable[[Any], Any], batch: NDArray[Any], greatest: bool) -> tuple[Any, int]:
    """The first extreme key of a batch, and its row."""
    import numpy as np

    given = key(batch)
    values = np.asarray(given)
    if values.shape != (len(batch),):
        raise ValueError(
            f"key must give one number for each row: for shape {batch.shape} it gave {values.shape}"
        )
    if values.dtype.kind not in "biuf":
        raise TypeError(f"key must give real numbers, not {values.dtype}")
    # NumPy takes a NaN for the extreme, so one look finds any.
    row = int(values.argmax() if greatest else values.argmin())
    value = values[row].item()
    if value != value or (given is not values and np.ma.is_masked(given)):
        raise ValueError("key gave NaN or a masked value, which is neither least nor greatest")
    return value, row


def _bound(bound: Any, name: str, to_whole: Callable[[Any], int] | None) -> float | None:
    """A bound as the engine takes it. For whole scores it is rounded exactly, by ``to_whole``."""
    from decimal import Decimal
    from fractions import Fraction
    from numbers import Integral, Real

    if bound is None:
        return None
    if getattr(bound, "shape", None) == () and not isinstance(bound, Real):
        bound = bound[()]
    if isinstance(bound, bool) or not isinstance(bound, Real | Decimal):
        raise TypeError(f"{name} must be a real number, not {type(bound).__name__}")
    exact: Any = int(bound) if isinstance(bound, Integral) else bound
    try:
        number = float(exact)
    except OverflowError:
        number = math.inf if exact > 0 else -math.inf
    if math.isnan(number):
        raise ValueError(f"{name} is NaN, which no score is above or below")
    if to_whole is None or abs(number) > _BEYOND_WHOLE_SCORES:
        return number
    # NumPy's floats would be rounded by way of float64.
    return to_whole(Fraction(*exact.as_integer_ratio()) if hasattr(exact, "dtype") else exact)
