"""Switches: double edges of N_n, which change a path's λ and keep its necklaces."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import combinations
from math import gcd, isqrt, prod
from reprlib import repr as brief

from . import _checks
from .dyck import DyckWord, dyck_words, rotate
from .factor import f
from .necklaces import Vertex, _edge, _turn, _wrap, flip, frame, is_lower, necklace, neighbours
from .pairs import _f_edges, _pairs
from .paths import PeriodicPath


@dataclass(frozen=True)
class Switch:
    """A lower vertex x whose flips p and p' lead to two vertices y and y' of one necklace.

    Raises ValueError if they do not.

    >>> switch = Switch("0000111", 1, 4)
    >>> switch.y, switch.y_prime, switch.lam
    ('1000111', '0001111', 1)
    """

    x: Vertex
    p: int
    p_prime: int

    def __post_init__(self) -> None:
        for name in "p", "p_prime":
            object.__setattr__(self, name, _checks.integer(getattr(self, name), name))
        if not is_lower(self.x):
            raise ValueError(f"a switch needs a lower vertex, but {brief(self.x)} is upper")
        if not _turn(self.y_prime, self.y):
            raise ValueError(
                f"flips {self.p} and {self.p_prime} of {brief(self.x)} are no switch: "
                "they must lead to two different vertices of one necklace"
            )

    @property
    def y(self) -> Vertex:
        """x flipped at p."""
        return flip(self.x, self.p)

    @property
    def y_prime(self) -> Vertex:
        """x flipped at p'."""
        return flip(self.x, self.p_prime)

    @property
    def lam(self) -> int:
        """The switch's shift λ(τ) in 1..2n, for which y = σ^λ(y')."""
        return _turn(self.y_prime, self.y) or 0

    def inverse(self) -> "Switch":
        """τ⁻¹, which swaps y and y' and so negates the shift.

        >>> Switch("0000111", 1, 4).inverse().lam
        6
        """
        return Switch(self.x, self.p_prime, self.p)

    def is_conformal(self) -> bool:
        """Whether y = f(x) or x = f(y'). It is f⁻¹-conformal if its inverse is conformal.

        >>> tau2(4).is_conformal(), tau1(4).is_conformal(), tau1(4).inverse().is_conformal()
        (True, False, True)
        """
        return f(self.x) == self.y or f(self.y_prime) == self.x

    def f_edge(self) -> tuple[Vertex, Vertex] | None:
        """The edge (v, f(v)) that the switch shares with f, if any.

        >>> tau1(3).f_edge()
        ('1000111', '0000111')
        """
        edges = (self.x, self.y), (self.x, self.y_prime), (self.y, self.x), (self.y_prime, self.x)
        return next((edge for edge in edges if f(edge[0]) == edge[1]), None)

    def is_usable(self, pairs: Iterable[tuple[DyckWord, DyckWord]]) -> bool:
        """Whether the switch has an edge of f that gluing these pairs leaves in place.

        >>> tau1(4).is_usable([("00110011", "00110101")])
        True
        """
        checked, edge = _pairs(pairs, len(self.x) // 2), self.f_edge()
        return edge is not None and not any(_edge(*edge) in _f_edges(pair) for pair in checked)

    def is_reversed(self, pairs: Iterable[tuple[DyckWord, DyckWord]]) -> bool:
        """Whether its edge of f lies on the path x^1, ..., x^5 that one of these pairs reverses.

        >>> tau1(4).is_reversed([("00110011", "00110101")])
        True
        """
        checked, edge = _pairs(pairs, len(self.x) // 2), self.f_edge()
        if edge is None:
            return False
        # x^1 and x^2 have the word ρ(x), and x^3 and x^4 have ρ²(x).
        word = frame(edge[0]).word
        return not {rotate(word, -1), rotate(word, -2)}.isdisjoint(pair.x for pair in checked)

    def redirect(self, vertex: Vertex, position: int) -> int:
        """The flip to take instead: the other half of the double edge, if this flip is one half.

        >>> tau1(3).redirect("0000111", 1), tau1(3).redirect("0000111", 2)
        (4, 2)
        """
        m = len(self.x)
        flip(vertex, position)
        if len(vertex) != m:
            raise ValueError(f"the switch has {m} bits, but {brief(vertex)} has {len(vertex)}")
        lower = is_lower(vertex)
        k = _turn(self.x if lower else self.y, vertex)
        if k is None:
            return position
        j = k if lower else k + self.lam
        one, other = _wrap(self.p + k, m), _wrap(self.p_prime + j, m)
        return {one: other, other: one}.get(position, position)

    def apply(self, path: PeriodicPath) -> PeriodicPath:
        """The path through the same necklaces that takes the other half of the double edge.

        λ changes by ±λ(τ). Raises ValueError if the path takes neither half.

        >>> tau1(2).apply(PeriodicPath("00011", [1, 5, 3, 1]))
        PeriodicPath(start='00011', flips=(3, 4, 2, 5))
        """
        if not isinstance(path, PeriodicPath):
            raise TypeError(f"a switch applies to a PeriodicPath, not {type(path).__name__}")
        for i, (vertex, old) in enumerate(zip(path.vertices, path.flips, strict=True)):
            if (new := self.redirect(vertex, old)) != old:
                k = _turn(flip(vertex, old), flip(vertex, new)) or 0
                rest = [_wrap(p + k, len(vertex)) for p in path.flips[i + 1 :]]
                return PeriodicPath(path.start, [*path.flips[:i], new, *rest])
        raise ValueError("the path takes neither edge of the switch")


def tau(n: int, d: int, z: str | None = None) -> Switch:
    """τ(n,d) and τ(n,d,z): a switch with shift d in 1..n, laid along the orbits of +d.

    With g = gcd(2n+1, d), the orbit of position 1 holds a copy of `tau1`, and the orbits of
    2..g are filled with the g−1 bits of z, half of them ones. By default z is ``0..01..1``.

    >>> tau(3, 2), tau(4, 3, "10")
    (Switch(x='0101010', p=1, p_prime=7), Switch(x='010010110', p=1, p_prime=4))
    """
    n = _checks.size(n)
    d = _checks.within(d, "d", 1, n)
    m = 2 * n + 1
    g = gcd(m, d)
    if z is None:
        z = "0" * (g // 2) + "1" * (g // 2)
    _checks.bits(z, "z")
    if not z.count("0") == z.count("1") == g // 2:
        raise ValueError(
            f"gcd({m}, {d}) is {g}, so z must have {g // 2} zeros and {g // 2} ones, "
            f"unlike {brief(z)}"
        )
    orbit = [i * d % m for i in range(m // g)]
    half = len(orbit) // 2
    x = list(("0" + z) * len(orbit))
    for index in orbit[half + 1 :]:
        x[index] = "1"
    return Switch("".join(x), 1, orbit[half] + 1)


def tau1(n: int) -> Switch:
    """τ(n,1), with shift 1.

    >>> tau1(3)
    Switch(x='0000111', p=1, p_prime=4)
    """
    return tau(n, 1)


def tau2(n: int) -> Switch:
    """τ(n,2), with shift 2: ``tau(n, 2)`` in its frame.

    >>> tau2(3)
    Switch(x='0010101', p=2, p_prime=1)
    """
    return Switch("0" + "01" * _checks.size(n), 2, 1)


def switches(n: int) -> list[Switch]:
    """Every switch for n ≤ 11, up to rotation and inverse: x in its frame, and p < p'.

    >>> switches(2)
    [Switch(x='00011', p=1, p_prime=3), Switch(x='00101', p=1, p_prime=2)]
    """
    found = []
    for word in dyck_words(_checks.size(n, most=11)):
        leading_to = defaultdict(list)
        for position, upper in neighbours("0" + word).items():
            leading_to[necklace(upper)].append(position)
        for positions in leading_to.values():
            found += [Switch("0" + word, *two) for two in combinations(positions, 2)]
    return found


def _primes(m: int) -> list[int]:
    divisors = [d for d in range(2, m + 1) if m % d == 0]
    return [d for d in divisors if all(d % k for k in range(2, isqrt(d) + 1))]


def choose_switches(n: int, lam: int, signs: tuple[int, int] = (1, 1)) -> list[Switch]:
    """The switches, at most two, that make λ coprime to 2n+1, for n ≥ 4.

    For n ≤ 10 the choice depends on the direction in which the path meets τ(n,1) and τ(n,2):
    ``signs`` says whether each adds its shift to λ (1), as on the nesting-free tree, or
    subtracts it (−1). For larger n the choice works in either direction.

    >>> [switch.lam for switch in choose_switches(7, 9)]
    [2]
    >>> [switch.lam for switch in choose_switches(22, 30)]
    [3, 5]
    """
    n, lam = _checks.size(n, least=4), _checks.integer(lam, "lam")
    m = 2 * n + 1
    if _checks.integers(signs, "signs") not in ((1, 1), (1, -1), (-1, 1), (-1, -1)):
        raise ValueError(f"signs must be two numbers, each 1 or -1, not {brief(signs)}")
    if gcd(lam, m) == 1:
        return []
    if n <= 10:
        one, two = signs[0], 2 * signs[1]
        options = [(one, [tau1(n)]), (two, [tau2(n)]), (one + two, [tau1(n), tau2(n)])]
        return next(chosen for gain, chosen in options if gcd(lam + gain, m) == 1)
    primes = _primes(m)
    if len(primes) == 1:
        return [tau1(n)]
    if missing := [p for p in primes if lam % p]:
        return [tau(n, prod(missing))]
    # After the first switch the least prime is the only one that still divides λ.
    return [tau(n, primes[0]), tau(n, prod(primes[1:]))]
