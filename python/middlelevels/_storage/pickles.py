"""Pickles that carry a format version."""

from typing import Any, Self

from . import formats


class Stored:
    """Pickles as its version and ``_state()``, from which ``_restore`` makes it again."""

    __slots__ = ()

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self)._unpickle, (formats.PICKLE, *self._state())

    @classmethod
    def _unpickle(cls, version: int, *state: Any) -> Self:
        formats.check_version(version, formats.PICKLE, "this pickle")
        return cls._restore(state)

    def _state(self) -> tuple[Any, ...]:
        raise NotImplementedError

    @classmethod
    def _restore(cls, state: tuple[Any, ...]) -> Self:
        return cls(*state)
