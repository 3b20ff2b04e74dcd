"""The views of splits: their halves, and their scores."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Generic, NamedTuple, Self, TypeVar

from . import _native
from ._access.rows import Place, Rows, combination_at
from ._inputs.items import Items
from ._runtime.settings import portable
from .views import Item_co, Scalar, View

if TYPE_CHECKING:
    import numpy as np  # noqa: F401
    from numpy.typing import ArrayLike, NDArray

Item = TypeVar("Item")

#: A search without a key moves its bar after this many splits.
_SEARCHED = 1 << 28


class Scoring(NamedTuple):
    """What a view adds up, in a form that pickles."""

    #: ``"masks"``, ``"sums"`` or ``"cuts"``.
    name: str
    #: The type of the scores, as NumPy's letter and the number of bytes.
    dtype: str = "u8"
    #: The weights: their type, their shape and their bytes.
    numbers: tuple[str, tuple[int, ...], bytes] | None = None

    def weights(self, items: int) -> _native.Weights:
        array = None
        if self.numbers is not None:
            import numpy as np

            dtype, shape, data = self.numbers
            array = np.frombuffer(data, dtype).reshape(shape).astype(dtype[1:])
        cuts, kind, size = self.name == "cuts", self.dtype[0], int(self.dtype[1:])
        weights = _native.Weights(items, array, cuts, kind, size)
        if not weights.fit():
            import numpy as np

            usual = "float64" if array is not None and array.dtype.kind == "f" else "int64"
            raise ValueError(
                f"dtype {np.dtype(self.dtype)} might not hold every score exactly; use {usual}"
            )
        return weights


class _OfSplits(View[Item_co, Scalar]):
    __slots__ = ("_items", "_scoring", "_weights")
    _order: Rows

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
    def _restore(cls, state: tuple[Any, ...]) -> Self:
        place: Place
        items, scoring, count, place, position = state
        return cls(Items(items), Scoring(*scoring), Rows(place), count, position)


class Halves(_OfSplits[tuple[tuple[Item, ...], tuple[Item, ...]], "np.uint64"], Generic[Item]):
    """Pairs of halves. Its arrays are masks of the first."""

    __slots__ = ()


class Scores(_OfSplits[Item_co, Scalar]):
    """A number for each split, or a row of numbers."""

    __slots__ = ()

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
        return self._extreme(key, progress, greatest=False)

    def argmax(
        self, key: Callable[[NDArray[Scalar]], ArrayLike] | None = None, progress: bool = False
    ) -> int:
        """As ``argmin``, for the first greatest item."""
        return self._extreme(key, progress, greatest=True)

    def _extreme(self, key: Callable[[Any], Any] | None, progress: bool, greatest: bool) -> int:
        from ._runtime.progress import progress_bar

        if key is not None and not callable(key):
            raise TypeError(f"key must be a function of a batch, not {type(key).__name__}")
        if key is None and (columns := self._layout()[1] or 1) > 1:
            raise ValueError(f"each score has {columns} columns; give a key that makes them one")
        if not self._remaining():
            raise ValueError("this view has no items left to choose from")
        best: tuple[Any, int, tuple[Place, int]] | None = None
        # The native search turns the order round by itself.
        rising = greatest and key is not None
        with progress_bar(self._remaining(), "split", bool(progress)) as advance:
            while self._remaining():
                position = self.position
                value, before = (
                    self._judge(key, greatest)
                    if key is not None
                    else self._search(_SEARCHED, greatest)
                )
                if best is None or (value > best[0] if rising else value < best[0]):
                    best = value, position + before, self._where()
                advance(self.position - position)
        assert best is not None
        _, found, (later, position) = best
        self._order.note(found, later, position - found)
        return found

    def _judge(self, key: Callable[[Any], Any], greatest: bool) -> tuple[Any, int]:
        """The first extreme key of the next batch, and its row."""
        import numpy as np

        batch = self.take(self._usual_batch())
        given = key(batch)
        values = np.asarray(given)
        if values.shape != (len(batch),):
            raise ValueError(
                f"key must give one number for each row: "
                f"for shape {batch.shape} it gave {values.shape}"
            )
        if values.dtype.kind not in "biuf":
            raise TypeError(f"key must give real numbers, not {values.dtype}")
        # NumPy takes a NaN for the extreme, so one look finds any.
        row = int(values.argmax() if greatest else values.argmin())
        if np.isnan(values[row]) or np.ma.is_masked(given):
            raise ValueError("key gave NaN or a masked value, which is neither least nor greatest")
        return values[row].item(), row
