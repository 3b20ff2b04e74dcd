"""The bijection f, which splits N_n into one cycle for each plane tree."""

from . import _checks
from .dyck import split, subtrees
from .necklaces import Vertex, _wrap, flip, frame, is_lower
from .paths import PeriodicPath
from .trees import period, plane_trees


def _forward(word: str, lower: bool) -> int:
    """The flip of f, in the frame."""
    return len(split(word)[0]) + 2 if lower else len(word) + 1


def _backward(word: str, lower: bool) -> int:
    """The flip of f⁻¹, in the frame."""
    return 1 if lower else len(subtrees(word)[-1])


def _f_flip(vertex: Vertex) -> int:
    word, ell = frame(vertex)
    return _wrap(_forward(word, is_lower(vertex)) - ell, len(vertex))


def f(vertex: Vertex) -> Vertex:
    """In the frame, take lower ``0u0v1`` to ``0u1v1``, and upper ``t1`` to ``t0``.

    >>> f("0010011"), f("0011011")
    ('0011011', '0011010')
    """
    return flip(vertex, _f_flip(vertex))


def f_inverse(vertex: Vertex) -> Vertex:
    """The vertex that f takes to this one.

    >>> f_inverse("0011011")
    '0010011'
    """
    word, ell = frame(vertex)
    return flip(vertex, _wrap(_backward(word, is_lower(vertex)) - ell, len(vertex)))


def periodic_path(vertex: Vertex) -> PeriodicPath:
    """P(x): follow f until the necklace comes back, after κ(x) = 2λ(t) steps. For n ≤ 1000.

    >>> periodic_path("0010101")
    PeriodicPath(start='0010101', flips=(6, 7, 1, 6))
    """
    word = frame(vertex).word
    _checks.size(len(word) // 2, most=1000)
    flips, current = [], vertex
    for _ in range(2 * period(word)):
        flips.append(_f_flip(current))
        current = flip(current, flips[-1])
    return PeriodicPath(vertex, flips)


def cycle_factor(n: int) -> dict[str, PeriodicPath]:
    """F_n for n ≤ 12: the path P(0t) of each plane tree t.

    >>> {tree: len(path) for tree, path in cycle_factor(4).items()}
    {'01010101': 4, '00110101': 16, '00110011': 8}
    """
    return {tree: periodic_path("0" + tree) for tree in plane_trees(n)}
