"""Shift selection."""

from collections.abc import Iterator
from itertools import islice
from math import gcd
from typing import SupportsIndex

from .._access.sizes import describe
from .arguments import check_int, check_n


def shifts(n: SupportsIndex) -> list[int]:
    """The valid shifts for ``n``: the numbers from 1 to 2n that are coprime to 2n+1.

    >>> shifts(4)
    [1, 2, 4, 5, 7, 8]
    """
    return list(_coprime(2 * check_n(n) + 1))


def check_shift(shift: object, n: int) -> int:
    """The shift, taken modulo 2n+1."""
    number, modulus = check_int(shift, "shift"), 2 * n + 1
    factor = gcd(number, modulus)
    if factor != 1:
        raise ValueError(
            f"shift {describe(number)} shares the factor {factor} with 2n+1 = {modulus}, so the "
            f"blocks would close up too soon; valid shifts are {describe_shifts(n)}"
        )
    return number % modulus


def describe_shifts(n: int, most: int = 10) -> str:
    first = list(islice(_coprime(2 * n + 1), most + 1))
    return ", ".join(map(str, first[:most])) + (", ..." if len(first) > most else "")


def rotated(combination: str, places: int) -> str:
    """All but element 0 rotated to the right, which is what a block does, by its shift."""
    cut = len(combination) - places % (len(combination) - 1)
    return combination[0] + combination[cut:] + combination[1:cut]


def _coprime(modulus: int) -> Iterator[int]:
    return (shift for shift in range(1, modulus) if gcd(shift, modulus) == 1)
