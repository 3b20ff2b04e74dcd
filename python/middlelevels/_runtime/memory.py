"""Refusing an array before it is allocated."""

import math
import os
import sys
from contextlib import suppress
from functools import cache

from .._access.sizes import describe_bytes


@cache
def memory_limit() -> int:
    """The most that this process could hold: the machine's memory, or its container's share."""
    limits = [sys.maxsize]
    with suppress(AttributeError, ValueError, OSError):
        limits.append(os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES"))
    for path in ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"):
        with suppress(ValueError, OSError), open(path, "rb") as file:
            limits.append(int(file.read()))
    return min(limit for limit in limits if limit > 0)


def too_big(log10_bytes: float) -> MemoryError:
    return MemoryError(
        f"this array would take {describe_bytes(log10_bytes)}, which does not fit in memory; "
        "go through the view in portions with batches()"
    )


def check_fits(size_in_bytes: int) -> None:
    if size_in_bytes > memory_limit():
        raise too_big(math.log10(size_in_bytes))
