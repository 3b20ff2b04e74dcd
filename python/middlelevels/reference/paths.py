"""Periodic paths and their flip sequences."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from math import gcd
from reprlib import repr as brief

from . import _checks
from .dyck import catalan
from .necklaces import Vertex, _turn, _wrap, flip, is_lower, necklace, sigma


def _scale(vertex: Vertex, factor: int) -> Vertex:
    """Move the bit at each position p to factor·p."""
    m = len(vertex)
    inverse = pow(factor, -1, m)
    return "".join(vertex[(inverse * p - 1) % m] for p in range(1, m + 1))


def _least_rotation(entries: Sequence[int]) -> tuple[int, ...]:
    """In linear time, by letting two starts compete."""
    length, twice = len(entries), (*entries, *entries)
    best, rival, agreed = 0, 1, 0
    while rival < length and agreed < length:
        ours, theirs = twice[best + agreed], twice[rival + agreed]
        if ours == theirs:
            agreed += 1
            continue
        # Every start within the loser's agreed stretch loses to the same start in the winner's.
        if ours < theirs:
            rival += agreed + 1
        else:
            best = max(best + agreed + 1, rival)
            rival = best + 1
        agreed = 0
    return twice[best : best + length]


@dataclass(frozen=True, init=False)
class PeriodicPath:
    """A path in M_n whose last flip leads back into the necklace of its start.

    Raises ValueError if the flips make no such path.

    >>> path = PeriodicPath("00011", [1, 5, 3, 1])
    >>> path.vertices, path.end
    (('00011', '10011', '10010', '10110'), '00110')
    >>> path.lam, path.shift, path.is_hamiltonian
    (1, 4, True)
    """

    start: Vertex
    flips: tuple[int, ...]

    def __init__(self, start: Vertex, flips: Sequence[int]) -> None:
        is_lower(start)
        object.__setattr__(self, "start", start)
        object.__setattr__(self, "flips", _checks.integers(flips, "flips"))
        if not self.flips:
            raise ValueError("a periodic path needs some flips")
        if len(set(self.vertices)) < len(self.flips):
            raise ValueError("the flips make no path: they meet a vertex twice")
        if _turn(self.end, start) is None:
            raise ValueError(
                f"the flips lead to {brief(self.end)}, which is no rotation of {brief(start)}"
            )

    def __len__(self) -> int:
        return len(self.flips)

    @property
    def n(self) -> int:
        """The path lies in M_n."""
        return len(self.start) // 2

    @property
    def vertices(self) -> tuple[Vertex, ...]:
        """The vertex before each flip."""
        # Not `cached_property`, whose lock a fork can leave held on Python 3.11. Threads that
        # race here each work out the same tuple.
        kept: dict[str, tuple[Vertex, ...]] = vars(self)
        if "vertices" not in kept:
            kept["vertices"] = tuple(accumulate(self.flips[:-1], flip, initial=self.start))
        return kept["vertices"]

    @property
    def end(self) -> Vertex:
        """The vertex after the last flip."""
        return flip(self.vertices[-1], self.flips[-1])

    @property
    def lam(self) -> int:
        """λ in 0..2n, for which start = σ^λ(end)."""
        return _turn(self.end, self.start) or 0

    @property
    def shift(self) -> int:
        """Knuth's shift s = −λ, in 0..2n: what each repetition adds to the flips."""
        return -self.lam % len(self.start)

    @property
    def is_hamiltonian(self) -> bool:
        """Whether this is a Hamilton cycle of N_n. With λ coprime to 2n+1 it gives one of M_n."""
        return len(self) == len(set(map(necklace, self.vertices))) == 2 * catalan(self.n)

    def repeated(self) -> Iterator[int]:
        """The flips of the closed walk in M_n: shifted copies of the path, back to the start.

        >>> list(PeriodicPath("001", [2, 3]).repeated())
        [2, 3, 1, 2, 3, 1]
        """
        m, shift = len(self.start), self.shift
        return (_wrap(p + i * shift, m) for i in range(m // gcd(shift, m)) for p in self.flips)

    def rotated(self, times: int) -> "PeriodicPath":
        """σ^times of the path, which adds ``times`` to each flip and keeps λ.

        >>> PeriodicPath("00011", [1, 5, 3, 1]).rotated(1)
        PeriodicPath(start='10001', flips=(2, 1, 4, 2))
        """
        times = _checks.integer(times, "times")
        start = sigma(self.start, times)
        return PeriodicPath(start, [_wrap(p + times, len(start)) for p in self.flips])

    def rev(self) -> "PeriodicPath":
        """The same cycle of necklaces backwards from the same start, which negates λ.

        >>> PeriodicPath("00011", [1, 5, 3, 1]).rev()
        PeriodicPath(start='00011', flips=(2, 4, 1, 2))
        """
        return PeriodicPath(self.end, self.flips[::-1]).rotated(self.lam)

    def mov(self) -> "PeriodicPath":
        """The same cycle of necklaces from the second vertex on, which keeps λ.

        >>> PeriodicPath("00011", [1, 5, 3, 1]).mov()
        PeriodicPath(start='10011', flips=(5, 3, 1, 5))
        """
        first, *rest = self.flips
        last = _wrap(first + self.shift, len(self.start))
        return PeriodicPath(flip(self.start, first), [*rest, last])

    def scaled(self, factor: int) -> "PeriodicPath":
        """Multiply all positions, and so λ, by a factor coprime to 2n+1.

        >>> PeriodicPath("00011", [1, 5, 3, 1]).scaled(2)
        PeriodicPath(start='00101', flips=(2, 5, 1, 2))
        """
        m = len(self.start)
        factor = _checks.unit(factor, "the factor", m)
        return PeriodicPath(_scale(self.start, factor), [_wrap(factor * p, m) for p in self.flips])

    def with_shift(self, shift: int) -> "PeriodicPath":
        """The scaling trick: the scaled path that has this shift. λ must be coprime to 2n+1.

        >>> PeriodicPath("00011", [1, 5, 3, 1]).with_shift(2).shift
        2
        """
        m = len(self.start)
        lam = _checks.unit(self.lam, "the path's λ", m)
        return self.scaled(-_checks.unit(shift, "shift", m) * pow(lam, -1, m))

    def canonical(self) -> tuple[int, ...]:
        """A value that is equal for two blocks exactly if they make the same cycle.

        The start, the direction, complementing all bits and renumbering the positions do not
        count. It takes time linear in the block. Raises ValueError unless the path has 2·C_n flips
        and a λ coprime to 2n+1.

        >>> path = PeriodicPath("00011", [1, 5, 3, 1])
        >>> path.canonical(), path.rev().mov().scaled(2).canonical()
        ((1, 1, 2, 2), (1, 1, 2, 2))
        """
        m = len(self.start)
        if len(self) != 2 * catalan(self.n):
            raise ValueError(
                f"the path is no block: it has {len(self)} flips, and a block has 2·C_{self.n}"
            )
        # The flips fix the cycle up to complement. With shift 1, the only renumberings that keep
        # the symmetry add a constant, which differences do not show.
        factor = pow(-_checks.unit(self.lam, "the path's λ", m), -1, m)
        flips = *self.flips, self.flips[0] + self.shift
        steps = [factor * (after - before) % m for before, after in pairwise(flips)]
        # Going backwards negates both the differences and the shift, so their order alone changes.
        return min(_least_rotation(steps), _least_rotation(steps[::-1]))
