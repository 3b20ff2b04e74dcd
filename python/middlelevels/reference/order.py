"""Germs, tight restricted growth strings (RGSs), and their order L.

An n-germ is a tuple b_(n-1), ..., b_1 that starts with 0 or 1 and never rises by more than 1.
Functions also take it as a string, with one digit for each entry.
"""

from collections.abc import Iterator, Sequence
from itertools import dropwhile
from operator import not_
from reprlib import repr as brief
from typing import TypeAlias

from . import _checks
from .dyck import catalan

Germ: TypeAlias = tuple[int, ...]
Entries: TypeAlias = Sequence[int] | str


def _germ(value: Entries) -> Germ:
    germ = _checks.entries(value, "a germ")
    _checks.size(len(germ) + 1)
    for index, (left, entry) in enumerate(zip((0, *germ), germ, strict=False)):
        if not 0 <= entry <= left + 1:
            raise ValueError(
                f"{brief(germ)} is not a germ: the entry at index {index} "
                f"must be from 0 to {left + 1}, not {entry}"
            )
    return germ


def germs(n: int) -> Iterator[Germ]:
    """The C_n germs of length n−1 in the order L, lazily.

    >>> list(germs(3))
    [(0, 0), (0, 1), (1, 0), (1, 1), (1, 2)]
    """
    return _germs(_checks.size(n))


def _germs(n: int) -> Iterator[Germ]:
    rgs = [0] * n
    while True:
        yield tuple(rgs[1:])
        at = next((i for i in range(n - 1, 0, -1) if rgs[i] <= rgs[i - 1]), None)
        if at is None:
            return
        rgs[at:] = [rgs[at] + 1] + [0] * (n - 1 - at)


def tight(germ: Entries) -> Germ:
    """The tight RGS of a germ: the germ without its leading zeros.

    >>> tight((0, 1, 0)), tight((0, 0))
    ((1, 0), ())
    """
    return tuple(dropwhile(not_, _germ(germ)))


def pad(germ: Entries, n: int) -> Germ:
    """The n-germ that has the same tight RGS.

    >>> pad((1, 0), 5)
    (0, 0, 1, 0)
    """
    rgs = tight(germ)
    return (0,) * (_checks.size(n, least=len(rgs) + 1) - 1 - len(rgs)) + rgs


def parent_germ(germ: Entries) -> Germ:
    """The parent in T^n, whose rightmost nonzero entry is one less.

    >>> parent_germ((1, 2, 0))
    (1, 1, 0)
    """
    entries = list(_germ(germ))
    if not any(entries):
        raise ValueError("the zero germ is the root and has no parent")
    entries[max(i for i, entry in enumerate(entries) if entry)] -= 1
    return tuple(entries)


def _below(ways: int, k: int, h: int) -> int:
    """Of the ``ways`` to write k more entries, the first at most h, those with the first below h.

    Both are ballot numbers, so they differ by a simple factor.
    """
    return ways * h * (k + h + 1) // ((h + 1) * (2 * k + h))


def rank(germ: Entries) -> int:
    """The place of a germ or tight RGS in the order L, from 0. Leading zeros do not change it.

    >>> rank((1, 2, 3)), rank((0, 0, 1, 2, 3))
    (13, 13)
    """
    rgs = tight(germ)
    total, ways, h = 0, catalan(len(rgs) + 1), 1
    for k, entry in zip(range(len(rgs), 0, -1), rgs, strict=True):
        while h > entry:
            ways, h = _below(ways, k, h), h - 1
        skipped = _below(ways, k, h)
        total, ways, h = total + skipped, ways - skipped, h + 1
    return total


def unrank(rank: int, n: int | None = None) -> Germ:
    """The tight RGS with this rank in L or, given n, its n-germ.

    >>> unrank(13), unrank(13, 6)
    ((1, 2, 3), (0, 0, 1, 2, 3))
    """
    rank = _checks.integer(rank, "rank")
    if rank < 0:
        raise ValueError("a rank cannot be negative")
    # C_n ≥ 2^(n-1), so this many entries are enough.
    size = min(rank.bit_length() + 1, _checks.MAX_N) if n is None else _checks.size(n)
    ways, h = catalan(size), 1
    if rank >= ways:
        bound = f"C_{size} = {ways}" if size < 50 else f"C_{size}"
        raise ValueError(f"the rank of a germ for n = {size} must be below {bound}")
    entries = []
    for k in range(size - 1, 0, -1):
        while rank < (skipped := _below(ways, k, h)):
            ways, h = skipped, h - 1
        entries.append(h)
        rank, ways, h = rank - skipped, ways - skipped, h + 1
    return tight(entries) if n is None else tuple(entries)
