"""Cutting the block into pieces that can be walked apart, and chaining them again."""

from collections.abc import Mapping
from functools import lru_cache

from .. import _native
from .._inputs.arguments import check_n
from .sizes import block_size, describe_size

LEAST_CUT_N = 4


def check_walkable(n: object, job: str) -> int:
    number = check_n(n)
    if number > _native.MAX_CUT_N:
        raise ValueError(
            f"{job} walks a whole block, so it takes n up to {_native.MAX_CUT_N}; "
            f"for n = {number} a block has {describe_size(number, 1)} steps"
        )
    return number


def draws(n: int) -> int:
    """How many cuts to draw: enough to balance the load, and for pieces of a second or so."""
    steps = block_size(n)
    return max(min(max(steps >> 20, 4), 256), min(steps >> 28, 1 << 20))


@lru_cache(maxsize=2)
def cuts(n: int, count: int) -> _native.Cuts:
    """Each process works the cuts out for itself, so a task need only carry their number."""
    return _native.Cuts(n, count)


def chain(ends: Mapping[int, int]) -> list[int] | None:
    """The pieces in order from piece 0, given where each ends; None unless they form one loop."""
    order = [0]
    while ends.get(order[-1], 0) != 0 and len(order) <= len(ends):
        order.append(ends[order[-1]])
    return order if len(order) == len(ends) and ends.get(order[-1]) == 0 else None
