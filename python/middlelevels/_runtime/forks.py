"""Keeping a forked child from waiting for threads that only its parent has.

Each lock of this package is renewed by a ``@in_child`` function beside it. Here the same is done
for Python's import locks, because the package imports much on first use, on any thread.
"""

import os
import sys
from _thread import get_ident
from collections.abc import Callable
from importlib import import_module


def in_child(renew: Callable[[], object]) -> None:
    """Call ``renew`` in the child of every fork."""
    if hasattr(os, "register_at_fork"):
        os.register_at_fork(after_in_child=renew)


def _is_half_imported(name: str) -> bool:
    return getattr(getattr(sys.modules.get(name), "__spec__", None), "_initializing", False)


@in_child
def _abandon_imports() -> None:
    """Undo other threads' imports as if they had failed, so that they can be tried again."""
    locks = getattr(sys.modules.get("_frozen_importlib"), "_module_locks", {})
    for name, reference in list(locks.items()):
        if getattr(reference(), "owner", None) != get_ident():
            locks.pop(name, None)
            if _is_half_imported(name):
                del sys.modules[name]


def _await_numpy() -> None:
    """NumPy cannot be imported a second time, so a fork waits for the first."""
    if _is_half_imported("numpy"):
        import_module("numpy")


if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=_await_numpy)
