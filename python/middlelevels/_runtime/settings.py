"""How the engine runs. No setting changes what it gives."""

import os
import sys
from typing import Any, NamedTuple, Self, SupportsIndex

from .._inputs.arguments import check_int
from .._native import fastest_backend
from .._storage import formats


class Settings(NamedTuple):
    """The settings that new views are made with."""

    #: The most memory that a view may take to keep its first block and replay it.
    replay_bytes: int
    #: ``"avx2"`` or ``"portable"``.
    backend: str

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self)._unpickle, (formats.PICKLE, *self), getattr(self, "__dict__", None)

    @classmethod
    def _unpickle(cls, version: int, *state: Any) -> Self:
        formats.check_version(version, formats.PICKLE, "this pickle")
        return cls(*state)


class _Change:
    """What ``configure`` returns: as a context manager, it undoes the change at the end."""

    def __init__(self, previous: Settings) -> None:
        self._previous = previous

    def __enter__(self) -> Settings:
        return settings()

    def __exit__(self, *_: object) -> None:
        global _current
        _current = self._previous

    def __repr__(self) -> str:
        return repr(settings())


_current: Settings | None = None


def settings() -> Settings:
    """The settings in force.

    They begin as ``MIDDLELEVELS_REPLAY_BYTES`` and ``MIDDLELEVELS_BACKEND`` say, or else as 128 MiB
    and the fastest back end.
    """
    global _current
    if _current is None:
        budget = os.environ.get("MIDDLELEVELS_REPLAY_BYTES") or str(128 << 20)
        if not budget.isdecimal():
            raise ValueError(f"MIDDLELEVELS_REPLAY_BYTES must be a whole number, not {budget!r}")
        backend = os.environ.get("MIDDLELEVELS_BACKEND") or "auto"
        _current = Settings(_budget(int(budget)), _backend(backend, "MIDDLELEVELS_BACKEND"))
    return _current


def configure(*, replay_bytes: SupportsIndex | None = None, backend: str | None = None) -> _Change:
    """Change the settings of this process: for good, or for a ``with`` block.

    ``backend`` is ``"auto"``, ``"portable"``, or ``"avx2"`` where the CPU has it.

    >>> with configure(replay_bytes=0, backend="portable"):
    ...     settings()
    Settings(replay_bytes=0, backend='portable')
    """
    global _current
    previous = settings()
    _current = Settings(
        previous.replay_bytes if replay_bytes is None else _budget(replay_bytes),
        previous.backend if backend is None else _backend(backend, "backend"),
    )
    return _Change(previous)


def portable() -> bool:
    return settings().backend == "portable"


def _budget(replay_bytes: object) -> int:
    return min(check_int(replay_bytes, "replay_bytes", 0), sys.maxsize)


def _backend(backend: object, name: str) -> str:
    choices = {"auto": fastest_backend(), "portable": "portable"}
    choices[fastest_backend()] = fastest_backend()
    if not isinstance(backend, str) or backend not in choices:
        raise ValueError(f"{name} must be one of {list(choices)} on this CPU, not {backend!r}")
    return choices[backend]
