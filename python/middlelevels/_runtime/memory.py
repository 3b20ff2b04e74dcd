"""Refusing an array before it is allocated."""

import math
import os
import sys
from contextlib import suppress
from functools import cache

from .._access.sizes import describe_bytes
from .forks import in_child


@cache
def memory_limit() -> int:
    """The most that this process could hold: the machine's memory, or its control group's share."""
    limits = [sys.maxsize]
    if sys.platform == "win32":
        import psutil

        limits.append(psutil.virtual_memory().total)
    else:
        from . import cgroups

        limits += cgroups.memory_limits()
        with suppress(ValueError, OSError):
            limits.append(os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES"))
    return min(limit for limit in limits if limit > 0)


# A child is often put in a group of its own.
in_child(memory_limit.cache_clear)


def too_big(log10_bytes: float) -> MemoryError:
    return MemoryError(
        f"this array would take {describe_bytes(log10_bytes)}, which does not fit in memory; "
        "go through the view in portions with batches()"
    )


def check_fits(size_in_bytes: int) -> None:
    if size_in_bytes > memory_limit():
        raise too_big(math.log10(size_in_bytes))
