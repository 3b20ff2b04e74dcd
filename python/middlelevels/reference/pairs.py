"""Gluing pairs, their 6-cycles, and how two of them meet."""

from collections.abc import Iterable
from reprlib import repr as brief
from typing import Any, NamedTuple

from . import _checks
from .dyck import DyckWord, _partners, dyck_words, rotate, split
from .necklaces import Vertex, _edge
from .trees import star


class Pair(NamedTuple):
    """A gluing pair x = ``u0v011``, y = ``u0v101``. A plain tuple serves wherever one is asked."""

    x: DyckWord
    y: DyckWord


def is_pullable(word: DyckWord) -> bool:
    """Whether the word has the form ``u0v011``.

    >>> is_pullable("010011"), is_pullable("000111")
    (True, False)
    """
    _partners(word)
    return word.endswith("011")


def is_pushable(word: DyckWord) -> bool:
    """Whether the word has the form ``u0v101``.

    >>> is_pushable("001101"), is_pushable("010011")
    (True, False)
    """
    _partners(word)
    return word.endswith("101")


def pull(x: DyckWord) -> DyckWord:
    """Move the rightmost leaf up to the root: ``u0v011`` becomes ``u0v101``.

    >>> pull("01001011")
    '01001101'
    """
    if not is_pullable(x):
        raise ValueError(f"{brief(x)} cannot be pulled: it does not end in 011")
    return x[:-3] + "101"


def push(y: DyckWord) -> DyckWord:
    """The inverse of `pull`.

    >>> push("01001101")
    '01001011'
    """
    if not is_pushable(y):
        raise ValueError(f"{brief(y)} cannot be pushed: it does not end in 101")
    return y[:-3] + "011"


def gluing_pairs(n: int) -> list[Pair]:
    """G_n for n = 4..12: every (x, pull(x)) but the star's.

    >>> [pair.x for pair in gluing_pairs(4)]
    ['00011011', '00110011', '01001011', '01010011']
    """
    n = _checks.size(n, least=4, most=_checks.MAX_LISTED)
    return [Pair(x, pull(x)) for x in dyck_words(n) if is_pullable(x) and x != star(n)]


def _pair(value: Any, n: int | None = None) -> Pair:
    """Check a gluing pair, of n edges if that is given."""
    if not isinstance(value, tuple | list) or len(value) != 2:
        raise TypeError(f"a gluing pair is two Dyck words (x, y), not {brief(value)}")
    x, y = value
    if pull(x) != y:
        raise ValueError(f"{brief((x, y))} is not a gluing pair: pull(x) is {brief(pull(x))}")
    edges = len(x) // 2
    if n not in (None, edges):
        raise ValueError(f"the pair {brief((x, y))} has {edges} edges, but n is {n}")
    if edges < 4:
        raise ValueError(f"a gluing pair has at least 4 edges, but {(x, y)} has {edges}")
    if x == star(edges):
        raise ValueError(f"{brief((x, y))} is not a gluing pair: x is the star rooted at a leaf")
    return Pair(x, y)


def _pairs(values: Any, n: int) -> list[Pair]:
    if isinstance(values, str) or not isinstance(values, Iterable):
        raise TypeError(f"pairs must be an iterable of gluing pairs, not {type(values).__name__}")
    return [_pair(value, n) for value in values]


def _two(first: Any, second: Any) -> tuple[Pair, Pair]:
    first = _pair(first)
    return first, _pair(second, len(first.x) // 2)


def six_cycle(pair: tuple[DyckWord, DyckWord]) -> tuple[Vertex, ...]:
    """C(x, y) = (x^0, y^1, y^0, x^5, x^6, x^1), where x^i = f^i(0x) and y^i = f^i(0y).

    >>> six_cycle(("01010011", "01010101"))
    ('001010011', '001010111', '001010101', '001011101', '001011001', '001011011')
    """
    u, inner = split(_pair(pair).x)
    v = inner[:-2]
    steps = ["0011", "0111", "0101", "1101", "1001", "1011"]
    return tuple(f"0{u}{step[0]}{v}{step[1:]}" for step in steps)


def _f_edges(pair: Pair) -> set[tuple[Vertex, int]]:
    """The three edges of f that the 6-cycle removes, up to rotation."""
    x0, y1, y0, x5, x6, x1 = six_cycle(pair)
    return {_edge(x0, x1), _edge(x5, x6), _edge(y0, y1)}


def compatible(first: tuple[DyckWord, DyckWord], second: tuple[DyckWord, DyckWord]) -> bool:
    """Whether no rotations of the two 6-cycles share an edge of f.

    >>> compatible(("01010011", "01010101"), ("00110011", "00110101"))
    True
    """
    first, second = _two(first, second)
    return _f_edges(first).isdisjoint(_f_edges(second))


def interleaved(first: tuple[DyckWord, DyckWord], second: tuple[DyckWord, DyckWord]) -> bool:
    """Whether the second pair's edge (x^0, x^1) lies on the path that the first reverses.

    That is so if x' = ρ²(x). The order of the arguments counts.

    >>> interleaved(("01001011", "01001101"), ("00011011", "00011101"))
    True
    """
    first, second = _two(first, second)
    return second.x == rotate(first.x, 2)


def nested(first: tuple[DyckWord, DyckWord], second: tuple[DyckWord, DyckWord]) -> bool:
    """Whether the first pair's edge (y^0, y^1) lies on the path that the second reverses.

    That is so if x' = ρ⁻¹(y): one leaf is pulled twice. The order of the arguments counts.

    >>> nested(("00011011", "00011101"), ("00110011", "00110101"))
    True
    """
    first, second = _two(first, second)
    return second.x == rotate(first.y, -1)
