"""The cycle."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any, Self, SupportsIndex

from . import _native
from ._access import sizes, tables
from ._access.positions import Positions
from ._inputs.arguments import CombinationLike, as_combination, check_int, check_n
from ._inputs.shifts import check_shift
from ._runtime import memory
from .segment import Stretch
from .views import lane_bytes

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

_LONGEST_SHOWN = 128


class Cycle(Stretch):
    """All (n+1)-subsets of 2n+2 elements, each step swapping element 0 with one other.

    The flips fall into 2n+1 blocks, each the one before plus ``shift``, modulo 2n+1. ``start``
    enters the same cycle at another place: a combination or vertex string, a sequence of bits, a
    collection of n+1 elements, or an int mask. A cycle is immutable, hashable and picklable.

    >>> cycle = Cycle(2)
    >>> list(cycle)[:3], list(cycle.flips())[:8]
    (['100011', '000111', '100101'], [3, 4, 1, 3, 4, 5, 2, 4])

    Raises ``TypeError`` or ``ValueError`` for an n outside 1 to 1,000,000, a shift that is not
    coprime to 2n+1, or a start that is no combination.
    """

    __slots__ = ()

    def __new__(
        cls, n: SupportsIndex, shift: SupportsIndex = 1, start: CombinationLike | None = None
    ) -> Self:
        number = check_n(n)
        engine = _native.Cycle(number, check_shift(shift, number))
        if start is not None:
            engine = engine.starting_at(as_combination(start, number))
        self = super().__new__(cls)
        self._locate(Positions(engine), 0, None)
        return self

    @property
    def size(self) -> int:
        """The number of combinations, C(2n+2, n+1)."""
        return sizes.size(self.n)

    @property
    def block_size(self) -> int:
        """The number of flips in a block: twice the Catalan number of n."""
        return sizes.block_size(self.n)

    @property
    def switches(self) -> tuple[int, ...]:
        """The d of each switch τd that the construction needs for this n."""
        return tuple(self._first.engine.switches)

    def block(self, i: SupportsIndex = 0) -> NDArray[np.unsignedinteger[Any]]:
        """The flips of block ``i`` of the 2n+1, as an array.

        >>> Cycle(2).block(1).tolist()
        [4, 5, 2, 4]
        """
        index, blocks = check_int(i, "i"), 2 * self.n + 1
        if not -blocks <= index < blocks:
            raise IndexError(f"block {sizes.describe(index)} is out of range for {blocks} blocks")
        log10_bytes = sizes.log10_size(self.n, lane_bytes(self.n))
        if log10_bytes > math.log10(memory.memory_limit()):
            raise memory.too_big(log10_bytes)
        size = self.block_size
        return self._part(index % blocks * size, size).flips().take(size)

    def successor(self, x: CombinationLike) -> str:
        """The combination after ``x``, in O(n) time and with no history.

        >>> Cycle(2).successor({0, 4, 5})
        '000111'
        """
        return self._first.engine.successor(as_combination(x, self.n, "x"))

    def predecessor(self, x: CombinationLike) -> str:
        """The combination before ``x``, in O(n) time and with no history."""
        return self._first.engine.predecessor(as_combination(x, self.n, "x"))

    def __repr__(self) -> str:
        n, shift, start = self._state()
        arguments = [str(n)] + [f"shift={shift}"] * (shift != 1)
        if start != "1" + "0" * (n + 1) + "1" * n:
            arguments.append(f"start={_shortened(start)!r}")
        return f"Cycle({', '.join(arguments)})"

    def _repr_html_(self) -> str:
        from html import escape

        n, blocks = self.n, 2 * self.n + 1
        first = self[: sizes.capped(n, 1, 13)].flips()
        flips = [str(flip) for flip in first]
        rows = {
            "subsets": f"{sizes.describe_size(n, blocks)}, of {n + 1} out of {2 * n + 2} elements",
            "blocks": f"{blocks}, of {sizes.describe_size(n, 1)} flips each",
            "shift": str(self.shift),
            "start": _shortened(self.start),
            "block 0": " ".join(flips[:12]) + " ..." * (len(flips) > 12),
        }
        cells = "".join(f"<tr><th>{name}</th><td>{escape(rows[name])}</td></tr>" for name in rows)
        return f"<table><caption>Middle-levels cycle, n = {n}</caption>{cells}</table>"

    def _state(self) -> tuple[int, int, str]:
        return self.n, self.shift, self.start

    def _usual_parts(self, workers: int) -> int:
        """Without a table, only the blocks can be found."""
        return super()._usual_parts(workers) if tables.is_at_hand(self.n) else 2 * self.n + 1

    def _capped(self, cap: int) -> int:
        return sizes.capped(self.n, 2 * self.n + 1, cap)


def _shortened(bits: str) -> str:
    return bits if len(bits) <= _LONGEST_SHOWN else f"{bits[:24]}...{bits[-24:]}"
