"""Vertices of the middle levels, their frames and their necklaces.

A vertex has m = 2n+1 bits at positions 1..m. A lower one has n ones, an upper one n+1.
"""

from itertools import accumulate
from reprlib import repr as brief
from typing import NamedTuple, TypeAlias

from . import _checks
from .dyck import DyckWord

Vertex: TypeAlias = str


class Frame(NamedTuple):
    """σ^ell of the vertex reads ``0`` + word if it is lower, and word + ``1`` if it is upper."""

    word: DyckWord
    ell: int


def is_lower(vertex: Vertex) -> bool:
    """Whether the vertex has n ones rather than n+1. What is no vertex raises a ValueError.

    >>> is_lower("00011"), is_lower("10011")
    (True, False)
    """
    _checks.bits(vertex, "a vertex")
    n, ones = len(vertex) // 2, vertex.count("1")
    if len(vertex) % 2 == 0 or n == 0:
        raise ValueError(f"a vertex has 2n+1 ≥ 3 bits, but {brief(vertex)} has {len(vertex)}")
    if ones not in (n, n + 1):
        raise ValueError(
            f"a vertex of {len(vertex)} bits has {n} or {n + 1} ones, "
            f"but {brief(vertex)} has {ones}"
        )
    return ones == n


def _wrap(position: int, m: int) -> int:
    """``position`` modulo m, written in 1..m."""
    return (position - 1) % m + 1


def flip(vertex: Vertex, position: int) -> Vertex:
    """The neighbour that differs at ``position``.

    >>> flip("00011", 1)
    '10011'
    """
    new = "1" if is_lower(vertex) else "0"
    position = _checks.within(position, "a flip", 1, len(vertex))
    if vertex[position - 1] == new:
        raise ValueError(f"flip {position} of {brief(vertex)} leaves the middle levels")
    return vertex[: position - 1] + new + vertex[position:]


def neighbours(vertex: Vertex) -> dict[int, Vertex]:
    """The n+1 neighbours in M_n, by the flip that leads to each.

    >>> neighbours("001")
    {1: '101', 2: '011'}
    """
    old = "0" if is_lower(vertex) else "1"
    _checks.size(len(vertex) // 2, most=10_000)
    return {p: flip(vertex, p) for p, bit in enumerate(vertex, 1) if bit == old}


def sigma(vertex: Vertex, times: int = 1) -> Vertex:
    """σ: rotate the bits to the right.

    >>> sigma("11000"), sigma("11000", -1)
    ('01100', '10001')
    """
    is_lower(vertex)
    cut = -_checks.integer(times, "times") % len(vertex)
    return vertex[cut:] + vertex[:cut]


def frame(vertex: Vertex) -> Frame:
    """The Dyck word t(x) of a vertex, and the rotation ℓ(x) that shows it.

    >>> frame("11000"), frame("10011")
    (Frame(word='0011', ell=3), Frame(word='0011', ell=4))
    """
    lower, m = is_lower(vertex), len(vertex)
    deficiency = list(accumulate([1 if bit == "0" else -1 for bit in vertex], initial=0))
    # The cycle lemma: cut at the last lowest point of a lower vertex, the first of an upper one.
    least = min(deficiency)
    cut = m - deficiency[::-1].index(least) if lower else deficiency.index(least)
    framed = vertex[cut:] + vertex[:cut]
    return Frame(framed[1:] if lower else framed[:-1], -cut % m)


def necklace(vertex: Vertex) -> Vertex:
    """The rotation that stands for the necklace ⟨x⟩: the vertex in its frame.

    >>> necklace("11000"), necklace("10011")
    ('00011', '00111')
    """
    return sigma(vertex, frame(vertex).ell)


def _in_frame(vertex: Vertex, position: int) -> tuple[Vertex, int]:
    """A vertex and a flip, both moved into the frame: the same for all their rotations."""
    ell = frame(vertex).ell
    return sigma(vertex, ell), _wrap(position + ell, len(vertex))


def _turn(source: Vertex, target: Vertex) -> int | None:
    """The k with target = σ^k(source), if they share a necklace."""
    k = (target + target).find(source)
    return None if k < 0 else k


def _difference(one: Vertex, other: Vertex) -> int:
    """The flip between two neighbours."""
    return next(p for p in range(len(one)) if one[p] != other[p]) + 1


def _edge(one: Vertex, other: Vertex) -> tuple[Vertex, int]:
    """An edge of M_n up to rotation: its lower end and its flip, in the frame."""
    return _in_frame(one if is_lower(one) else other, _difference(one, other))


def mirror(vertex: Vertex) -> Vertex:
    """Reverse and complement: the symmetry of M_n that swaps the two levels.

    >>> mirror("0010011")
    '0011011'
    """
    is_lower(vertex)
    return vertex[::-1].translate(str.maketrans("01", "10"))


def fold(vertex: Vertex) -> DyckWord:
    """The vertex's node in the dihedral quotient: its word, an upper vertex being mirrored first.

    >>> fold("0010011"), fold("0011011")
    ('010011', '010011')
    """
    return frame(vertex if is_lower(vertex) else mirror(vertex)).word
