"""Keeping a forked child from waiting for threads that only its parent has.

Each lock of this package is renewed by a ``@in_child`` function beside it. Python's own locks, such
as those of imports, are left alone.
"""

import os
from collections.abc import Callable


def in_child(renew: Callable[[], object]) -> None:
    """Call ``renew`` in the child of every fork."""
    if hasattr(os, "register_at_fork"):
        os.register_at_fork(after_in_child=renew)
