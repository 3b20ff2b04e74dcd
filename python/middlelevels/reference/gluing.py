"""Gluing: the symmetric difference of the cycle factor with the 6-cycles of some pairs."""

from collections.abc import Iterable

from . import _checks
from .dyck import DyckWord, dyck_words
from .factor import _backward, _forward
from .necklaces import Vertex, _difference, _in_frame, _wrap, flip, frame, is_lower, sigma
from .pairs import Pair, _pairs, six_cycle
from .paths import PeriodicPath


def glue(n: int, pairs: Iterable[tuple[DyckWord, DyckWord]]) -> list[PeriodicPath]:
    """The periodic paths that these pairs make of the cycle factor, for n ≤ 12.

    There is one path for each cycle in N_n. It starts at ``0t`` with t its least lower word, and
    runs the way in which most of its edges of f point. Loops, parallel arcs, interleaved and
    nested pairs are all allowed.

    Raises ValueError for a malformed pair, and names two pairs that collide, that is, whose
    6-cycles share an edge. A pair collides with a second copy of itself.

    >>> [(len(path), path.lam) for path in glue(4, [("00110011", "00110101")])]
    [(24, 3), (4, 2)]
    """
    n = _checks.size(n, most=_checks.MAX_LISTED)
    toggled = _toggled_flips(_pairs(pairs, n))
    paths: list[PeriodicPath] = []
    visited: set[Vertex] = set()
    for word in dyck_words(n):
        if "0" + word not in visited:
            paths.append(_follow("0" + word, toggled, visited))
    return paths


def _toggled_flips(pairs: list[Pair]) -> dict[Vertex, set[int]]:
    """For each necklace on a 6-cycle, the flips in its frame that 6-cycles add or remove."""
    owner: dict[tuple[Vertex, int], int] = {}
    toggled: dict[Vertex, set[int]] = {}
    for index, pair in enumerate(pairs):
        cycle = six_cycle(pair)
        for one, other in zip(cycle, cycle[1:] + cycle[:1], strict=True):
            ends = [_in_frame(end, _difference(one, other)) for end in (one, other)]
            if (earlier := owner.setdefault(min(ends), index)) != index:
                raise ValueError(
                    f"pairs {earlier} and {index} collide: the 6-cycles of "
                    f"{tuple(pairs[earlier])} and {tuple(pair)} share an edge"
                )
            for framed, position in ends:
                toggled.setdefault(framed, set()).add(position)
    return toggled


def _follow(start: Vertex, toggled: dict[Vertex, set[int]], visited: set[Vertex]) -> PeriodicPath:
    """Walk from ``start`` until its necklace comes back, and mark the necklaces as visited.

    Gives that path or its reverse, whichever takes more steps of f.
    """
    flips: list[int] = []
    vertex, with_f, against_f = start, 0, 0
    while True:
        t, ell = frame(vertex)
        if (framed := sigma(vertex, ell)) in visited:
            break
        visited.add(framed)
        lower = is_lower(vertex)
        forward, backward = _forward(t, lower), _backward(t, lower)
        edges = {forward, backward} ^ toggled.get(framed, set())
        onward = min({_wrap(p - ell, len(vertex)) for p in edges} - set(flips[-1:]))
        with_f += onward == _wrap(forward - ell, len(vertex))
        against_f += onward == _wrap(backward - ell, len(vertex))
        flips.append(onward)
        vertex = flip(vertex, onward)
    path = PeriodicPath(start, flips)
    return path if with_f >= against_f else path.rev()
