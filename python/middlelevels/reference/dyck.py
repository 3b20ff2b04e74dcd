"""Dyck words, which are rooted trees: 0 opens an edge and 1 closes it."""

from collections.abc import Iterator
from math import comb
from reprlib import repr as brief
from typing import TypeAlias

from . import _checks

DyckWord: TypeAlias = str


def catalan(n: int) -> int:
    """C_n, the number of Dyck words of n edges.

    >>> [catalan(n) for n in range(6)]
    [1, 1, 2, 5, 14, 42]
    """
    n = _checks.size(n, least=0)
    return comb(2 * n, n) // (n + 1)


def dyck_words(n: int) -> Iterator[DyckWord]:
    """The Dyck words of n edges in lexicographic order, lazily.

    >>> list(dyck_words(3))
    ['000111', '001011', '001101', '010011', '010101']
    """
    return _words(_checks.size(n, least=0))


def _words(n: int) -> Iterator[DyckWord]:
    word = "0" * n + "1" * n
    while True:
        yield word
        # The last 0 that may become a 1 is the one in the last 011.
        at = word.rfind("011")
        if at < 0:
            return
        head = word[:at] + "1"
        word = head + "0" * (n - head.count("0")) + "1" * (n - head.count("1"))


def is_dyck(word: object) -> bool:
    """Whether ``word`` has as many 0s as 1s, and no prefix with more 1s.

    >>> is_dyck("0011"), is_dyck("0110")
    (True, False)
    """
    try:
        _partners(word)  # type: ignore[arg-type]
    except (TypeError, ValueError):
        return False
    return True


def _partners(word: DyckWord) -> list[int]:
    """For each bit the index of its edge's other bit. This is also the check of a word."""
    _checks.bits(word, "a Dyck word")
    partner = [0] * len(word)
    opened = []
    for index, bit in enumerate(word):
        if bit == "0":
            opened.append(index)
        elif opened:
            partner[index] = other = opened.pop()
            partner[other] = index
        else:
            raise ValueError(
                f"{brief(word)} is not a Dyck word: the 1 at position {index + 1} closes no 0"
            )
    if opened:
        raise ValueError(
            f"{brief(word)} is not a Dyck word: the 0 at position {opened[-1] + 1} is never closed"
        )
    return partner


def split(word: DyckWord) -> tuple[DyckWord, DyckWord]:
    """The words u and v of ``u0v1``.

    >>> split("01001011")
    ('01', '0101')
    """
    partner = _partners(word)
    if not word:
        raise ValueError("the empty word has no edge to split at")
    return word[: partner[-1]], word[partner[-1] + 1 : -1]


def subtrees(word: DyckWord) -> list[DyckWord]:
    """The subtrees t_1, ..., t_k of the root: the prime factors, from right to left.

    >>> subtrees("01001011")
    ['001011', '01']
    """
    partner = _partners(word)
    factors = []
    end = len(word)
    while end:
        factors.append(word[partner[end - 1] : end])
        end = partner[end - 1]
    return factors


def rotate(word: DyckWord, times: int = 1) -> DyckWord:
    """ρ: move the root to its rightmost child, so that ``u0v1`` becomes ``0u1v``.

    >>> rotate("010011"), rotate("001101", -1)
    ('001101', '010011')
    """
    partner = _partners(word)
    times = _checks.integer(times, "times")
    cut = -times % len(word) if word else 0
    # The bits from the cut on move to the front; an edge that spans the cut turns round.
    front = ["0" if partner[i] < cut else word[i] for i in range(cut, len(word))]
    back = ["1" if partner[i] >= cut else word[i] for i in range(cut)]
    return "".join(front + back)
