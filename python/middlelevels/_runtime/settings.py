"""How the engine runs. No setting changes what it gives."""

import os
import sys
from _thread import RLock, _local, get_ident
from collections.abc import Callable
from typing import Any, Generic, Literal, NamedTuple, Self, SupportsIndex, TypeVar

from .._inputs.arguments import check_int
from .._native import fastest_backend, usable_cores
from .._storage import formats
from .forks import in_child

Task = TypeVar("Task")
Result = TypeVar("Result")

#: Enough for the block of n = 16.
_USUAL_REPLAY_BYTES = 128 << 20


class _Pair(NamedTuple):
    #: The most memory that a view may take to keep its first block and replay it.
    replay_bytes: int
    #: ``"avx2"`` or ``"portable"``.
    backend: str


class Settings(_Pair):
    """The settings in force. As a tuple it is ``(replay_bytes, backend)``.

    ``threads`` can be read only by its name, like the later fields of ``os.stat_result``.
    """

    #: None stands for the default, which depends on where it is asked for.
    _threads: int | None = None

    def __new__(cls, replay_bytes: int, backend: str, threads: int | None = None) -> Self:
        self = super().__new__(cls, replay_bytes, backend)
        self._threads = threads
        return self

    @property
    def threads(self) -> int:
        """The most threads that a count or a search among splits takes."""
        return self._threads or _usual_threads()

    def _replace(self, **changes: Any) -> Self:
        threads = changes.pop("threads", self._threads)
        changed = super()._replace(**changes)
        changed._threads = threads
        return changed

    def __repr__(self) -> str:
        pair = super().__repr__()
        return pair if self._threads is None else f"{pair[:-1]}, threads={self._threads})"

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self)._unpickle, (formats.SETTINGS_PICKLE, *self), self.__dict__

    @classmethod
    def _unpickle(cls, version: int, *state: Any) -> Self:
        if version != 1:
            formats.check_version(version, formats.SETTINGS_PICKLE, "this pickle")
        return cls(*state)


class _Change:
    """What ``configure`` returns: as a context manager, it undoes the change at the end."""

    def __init__(self, previous: Settings, names: set[str]) -> None:
        self._previous, self._names = previous, names

    def __enter__(self) -> Settings:
        return settings()

    def __exit__(self, *_: object) -> None:
        """What this thread changed within the block is undone too, and what others did stays."""
        previous = {**self._previous._asdict(), "threads": self._previous._threads}
        with _changing:
            own = {name for name, thread in _changed_by.items() if thread == get_ident()}
            _change({name: previous[name] for name in self._names | own})

    def __repr__(self) -> str:
        return repr(settings())


_current: Settings | None = None
#: For each setting, the thread that set it last.
_changed_by: dict[str, int] = {}
#: Re-entrant, as a signal's handler may configure while its thread does.
_changing = RLock()
#: ``in_map`` is true while this thread does a part of ``map``.
_this_thread = _local()


@in_child
def _stop_waiting() -> None:
    global _changing
    _changing = RLock()


def settings() -> Settings:
    """The settings in force.

    They begin as ``MIDDLELEVELS_REPLAY_BYTES``, ``MIDDLELEVELS_BACKEND`` and
    ``MIDDLELEVELS_THREADS`` say, or else as 128 MiB, the fastest back end and all usable cores.
    """
    global _current
    if _current is None:
        first = _from_environment()
        with _changing:
            _current = _current or first
    return _current


def configure(
    *,
    replay_bytes: SupportsIndex | None = None,
    backend: str | None = None,
    threads: SupportsIndex | Literal["auto"] | None = None,
) -> _Change:
    """Change the settings of this process: for good, or for a ``with`` block.

    ``backend`` is ``"auto"``, ``"portable"``, or ``"avx2"`` where the CPU has it. ``threads`` is
    for counts and searches among splits; ``"auto"`` is the number of cores that the process may
    use, and one inside a worker of ``map``.

    >>> with configure(replay_bytes=0, backend="portable", threads=1):
    ...     settings()
    Settings(replay_bytes=0, backend='portable', threads=1)
    """
    changes: dict[str, object] = {}
    if replay_bytes is not None:
        changes["replay_bytes"] = _budget(replay_bytes)
    if backend is not None:
        changes["backend"] = _backend(backend, "backend")
    if threads is not None:
        changes["threads"] = _thread_count(threads, "threads")
    return _Change(_change(changes), set(changes))


def portable() -> bool:
    return settings().backend == "portable"


def on_one_thread(func: Callable[[Task], Result]) -> Callable[[Task], Result]:
    """``func`` for a worker of ``map``, beside which the cores are busy. It still pickles."""
    return _OnOneThread(func)


class _OnOneThread(Generic[Task, Result]):
    def __init__(self, func: Callable[[Task], Result]) -> None:
        self.func = func

    def __call__(self, task: Task) -> Result:
        before = getattr(_this_thread, "in_map", False)
        try:
            _this_thread.in_map = True
            return self.func(task)
        finally:
            _this_thread.in_map = before


def _change(changes: dict[str, Any]) -> Settings:
    """Give the settings as they were before."""
    global _current
    with _changing:
        previous = settings()
        _current = previous._replace(**changes)
        _changed_by.update(dict.fromkeys(changes, get_ident()))
    return previous


def _from_environment() -> Settings:
    budget = os.environ.get("MIDDLELEVELS_REPLAY_BYTES") or str(_USUAL_REPLAY_BYTES)
    if not budget.isdecimal():
        raise ValueError(f"MIDDLELEVELS_REPLAY_BYTES must be a whole number, not {budget!r}")
    backend = os.environ.get("MIDDLELEVELS_BACKEND") or "auto"
    threads = os.environ.get("MIDDLELEVELS_THREADS") or "auto"
    return Settings(
        _budget(int(budget)),
        _backend(backend, "MIDDLELEVELS_BACKEND"),
        _thread_count(int(threads) if threads.isdecimal() else threads, "MIDDLELEVELS_THREADS"),
    )


def _budget(replay_bytes: object) -> int:
    return min(check_int(replay_bytes, "replay_bytes", 0), sys.maxsize)


def _backend(backend: object, name: str) -> str:
    choices = {"auto": fastest_backend(), "portable": "portable"}
    choices[fastest_backend()] = fastest_backend()
    if not isinstance(backend, str) or backend not in choices:
        raise ValueError(f"{name} must be one of {list(choices)} on this CPU, not {backend!r}")
    return choices[backend]


def _thread_count(threads: object, name: str) -> int | None:
    if not isinstance(threads, str):
        return min(check_int(threads, name, 1), sys.maxsize)
    if threads != "auto":
        raise ValueError(f"{name} must be a whole number from 1, or 'auto', not {threads!r}")
    return None


def _usual_threads() -> int:
    return 1 if getattr(_this_thread, "in_map", False) else usable_cores()
