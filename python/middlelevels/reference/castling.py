"""Necks, and the castling that takes germs to them."""

from collections import Counter
from itertools import accumulate
from reprlib import repr as brief
from typing import TypeAlias

from . import _checks
from .dyck import DyckWord, _partners, is_dyck
from .order import Entries, Germ, _germ, tight
from .trees import parents

Neck: TypeAlias = tuple[int, ...]


def _numbers(word: DyckWord) -> dict[int, int]:
    """For each node, the number of the edge above it: breadth first, from right to left."""
    depth = {0: 0}
    for node, parent in parents(word).items():
        depth[node] = depth[parent] + 1
    return {node: i for i, node in enumerate(sorted(depth, key=lambda node: (depth[node], -node)))}


def neck(word: DyckWord) -> Neck:
    """A 0, then the word with both bits of each edge replaced by that edge's number.

    >>> neck("00101101")
    (0, 2, 4, 4, 3, 3, 2, 1, 1)
    """
    number = _numbers(word)
    entries = [0] * len(word)
    edges = ((index, other) for index, other in enumerate(_partners(word)) if index < other)
    for node, (opening, closing) in enumerate(edges, 1):
        entries[opening] = entries[closing] = number[node]
    return (0, *entries)


def neck_word(entries: Entries) -> DyckWord:
    """The Dyck word of a neck: a number opens an edge the first time, and closes it the second.

    Raises ValueError for what is no neck.

    >>> neck_word("024433211")
    '00101101'
    """
    entries = _checks.entries(entries, "a neck")
    first: dict[int, int] = {}
    word = "".join(
        "0" if first.setdefault(entry, i) == i else "1" for i, entry in enumerate(entries[1:])
    )
    if not word or not is_dyck(word) or entries[0] != 0:
        raise ValueError(f"{brief(entries)} is not a neck: that is a 0, then each of 1..n twice")
    if neck(word) != entries:
        raise ValueError(
            f"{brief(entries)} is not a neck: its edges must be numbered breadth first, "
            f"from right to left, which gives {brief(neck(word))}"
        )
    return word


def castle(germ: Entries) -> Neck:
    """F: the neck of a germ, for n ≤ 10,000.

    From the root's neck 0 1 ... n n ... 1, each rise of b_i by one turns W X Y Z into W Y X Z.
    W and Z have i entries, and Y begins at the first entry that is one more than X's first.

    >>> castle((0, 0, 0)), castle("101")
    ((0, 1, 2, 3, 4, 4, 3, 2, 1), (0, 2, 4, 4, 3, 3, 2, 1, 1))
    """
    germ = _germ(germ)
    n = _checks.size(len(germ) + 1, most=10_000)
    entries = [*range(n + 1), *range(n, 0, -1)]
    for i, b in zip(range(n - 1, 0, -1), germ, strict=True):
        # The b castlings at one i all turn the same middle part, so they are done as one.
        middle = entries[i:-i]
        cut = middle.index(middle[0] + b)
        entries[i:-i] = middle[cut:] + middle[:cut]
    return tuple(entries)


def uncastle(neck: Entries) -> Germ:
    """The inverse of `castle`: b_i is the number of edges below an edge less than i, minus i.

    >>> uncastle((0, 2, 4, 4, 3, 3, 2, 1, 1))
    (1, 0, 1)
    """
    word = neck_word(neck)
    number = _numbers(word)
    children = Counter(number[parent] for parent in parents(word).values())
    totals = accumulate(children[edge] for edge in range(len(word) // 2 - 1))
    return tuple(total - i for i, total in enumerate(totals, 1))[::-1]


def tight_neck(neck: Entries) -> Neck:
    """The neck of the germ's tight RGS: without the pairs that leading zeros insert.

    >>> tight_neck((0, 2, 3, 4, 4, 3, 2, 1, 1))
    (0, 2, 2, 1, 1)
    """
    entries = _checks.entries(neck, "a neck")
    n = len(tight(uncastle(entries))) + 1
    return tuple(entry for entry in entries if entry <= n)
