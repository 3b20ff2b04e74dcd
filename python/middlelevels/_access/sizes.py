"""How long a cycle is: exactly, up to a cap, and in words."""

import math
from functools import lru_cache

from .._native import catalan_factors

#: The engine counts in 64 bits, which no walk can use up.
ENDLESS = 2**64 - 1
_MOST_DIGITS = 30


@lru_cache(maxsize=64)
def block_size(n: int) -> int:
    """Twice the Catalan number. Multiplying in a balanced tree is what makes large n feasible."""
    factors = [2, *catalan_factors(n)]
    while len(factors) > 1:
        factors = [math.prod(factors[i : i + 2]) for i in range(0, len(factors), 2)]
    return factors[0]


def size(n: int) -> int:
    return (2 * n + 1) * block_size(n)


def capped(n: int, blocks: int, cap: int) -> int:
    """The size of that many blocks, or ``cap`` if it is less. A block has at least 2^n flips."""
    return cap if cap.bit_length() <= n else min(cap, blocks * block_size(n))


def log10_size(n: int, blocks: float = 1) -> float:
    """The logarithm of the size of that many blocks, without working it out."""
    catalan = math.lgamma(2 * n + 1) - math.lgamma(n + 1) - math.lgamma(n + 2)
    return catalan / math.log(10) + math.log10(2 * blocks)


def printable_size(n: int, blocks: int) -> int | None:
    """The size of that many blocks, if it is short enough to print."""
    return blocks * block_size(n) if log10_size(n, blocks) < _MOST_DIGITS else None


def describe_size(n: int, blocks: int) -> str:
    exact = printable_size(n, blocks)
    return f"about 10^{round(log10_size(n, blocks))}" if exact is None else f"{exact:,}"


def describe(number: int) -> str:
    """An int of any size, for a message."""
    if abs(number) < 10**_MOST_DIGITS:
        return f"{number:,}"
    return f"about {'-' * (number < 0)}10^{round(math.log10(abs(number)))}"


def describe_bytes(log10_bytes: float) -> str:
    """A number of bytes, given by its logarithm."""
    units = ["bytes", "kB", "MB", "GB", "TB", "PB", "EB"]
    power = int(log10_bytes + 1e-3) // 3
    if power >= len(units):
        return f"about 10^{round(log10_bytes)} bytes"
    return f"{10 ** (log10_bytes - 3 * power):.3g} {units[power]}"
