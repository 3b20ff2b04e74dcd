"""The package's cycle, one flip at a time and with no memory."""

from collections.abc import Iterator, Mapping
from functools import cache, lru_cache
from reprlib import repr as brief
from types import MappingProxyType

from . import _checks
from .dyck import DyckWord, catalan, rotate, split
from .factor import _backward, _forward
from .necklaces import Vertex, _in_frame, _wrap, flip, frame, is_lower, necklace
from .pairs import is_pushable, push
from .paths import PeriodicPath, _scale
from .spanning import is_glued
from .switching import Switch, choose_switches

# Below n = 4 there is no gluing; these paths, each with λ = 1, take its place.
_SMALL = {
    1: PeriodicPath("001", [2, 3]),
    2: PeriodicPath("00011", [1, 5, 3, 1]),
    3: PeriodicPath("0000111", [2, 6, 3, 5, 4, 2, 6, 7, 5, 3]),
}


# What a cache keeps is immutable, so threads can share it.
@cache
def _small_flips(n: int) -> Mapping[Vertex, int]:
    return MappingProxyType(dict(map(_in_frame, _SMALL[n].vertices, _SMALL[n].flips)))


def _glued_flip(t: DyckWord, lower: bool) -> int:
    """The flip in the frame once the nesting-free tree is glued.

    A pair (x, y) makes the walk x^0, y^1, ..., y^0, x^5, x^4, ..., x^1, x^6.
    """
    m = len(t) + 1
    if lower:
        if is_glued(t):  # x^0 to y^1
            return m - 2
        if is_pushable(t) and is_glued(push(t)):  # y^0 to x^5
            return len(split(push(t))[0]) + 2
        reverse = is_glued(rotate(t, -1)) or is_glued(rotate(t, -2))  # x^2, x^4
    else:
        if is_glued(rotate(t, -1)):  # x^1 to x^6
            return m - 1
        reverse = is_glued(rotate(t, -2)) or is_glued(rotate(t, -3))  # x^3, x^5
    return _backward(t, lower) if reverse else _forward(t, lower)


def _unswitched_flip(vertex: Vertex) -> int:
    n = len(vertex) // 2
    t, ell = frame(vertex)
    position = _small_flips(n)[necklace(vertex)] if n < 4 else _glued_flip(t, is_lower(vertex))
    return _wrap(position - ell, len(vertex))


@lru_cache(maxsize=64)
def _switches_and_lam(n: int) -> tuple[tuple[Switch, ...], int]:
    """The switches that the cycle takes, and its λ after them."""
    if n < 4:
        return (), _SMALL[n].lam
    lam = catalan(n) % (2 * n + 1)
    chosen = choose_switches(n, lam)
    for switch in chosen:
        # A switch adds its shift where the walk runs from x to y or from y' to x.
        adds = switch.p == _unswitched_flip(switch.x)
        adds |= switch.p_prime == _unswitched_flip(switch.y_prime)
        lam += switch.lam if adds else -switch.lam
    return tuple(chosen), lam


def next_flip(vertex: Vertex, shift: int = 1) -> int:
    """The position that the cycle with this shift flips at ``vertex``, a string of 2n+1 bits.

    Raises ValueError for what is no vertex, or a shift that is not coprime to 2n+1.

    >>> next_flip("00011"), next_flip("111100000")
    (3, 6)
    """
    is_lower(vertex)
    m = len(vertex)
    n, shift = _checks.size(m // 2), _checks.unit(shift, "shift", m)
    chosen, lam = _switches_and_lam(n)
    factor = -shift * pow(lam, -1, m)
    inner = _scale(vertex, pow(factor, -1, m))
    position = _unswitched_flip(inner)
    for switch in chosen:
        position = switch.redirect(inner, position)
    return _wrap(factor * position, m)


def flips(n: int, shift: int = 1, start: str | None = None) -> Iterator[int]:
    """All flips of the cycle, lazily.

    ``start`` is a vertex or a combination, as a string; by default the vertex ``0..01..1``.

    >>> list(flips(2))[:8]
    [3, 4, 1, 3, 4, 5, 2, 4]
    """
    n = _checks.size(n)
    m = 2 * n + 1
    shift = _checks.unit(shift, "shift", m)
    if start is None:
        start = "0" * (n + 1) + "1" * n
    _checks.bits(start, "start")
    combination = len(start) == m + 1 and start.count("1") == n + 1
    if not combination and len(start) != m:
        raise ValueError(
            f"start must be a vertex of {m} bits, or a combination of {m + 1} bits "
            f"with {n + 1} ones, not {brief(start)}"
        )
    is_lower(start[-m:])
    return _walk(start[-m:], shift)


def _walk(start: Vertex, shift: int) -> Iterator[int]:
    vertex = start
    while True:
        position = next_flip(vertex, shift)
        yield position
        vertex = flip(vertex, position)
        if vertex == start:
            return
