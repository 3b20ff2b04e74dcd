"""Pickles that carry a format version."""

from typing import Any, ClassVar, Self

from . import formats


class Stored:
    """Pickles as its version and ``_state()``, from which ``_restore`` makes it again."""

    __slots__ = ()
    _VERSION: ClassVar[int] = formats.PICKLE

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self)._unpickle, (self._VERSION, *self._state())

    @classmethod
    def _unpickle(cls, version: int, *state: Any) -> Self:
        if version in range(1, cls._VERSION):
            version, state = cls._VERSION, cls._migrate(version, state)
        formats.check_version(version, cls._VERSION, "this pickle")
        return cls._restore(state)

    def _state(self) -> tuple[Any, ...]:
        raise NotImplementedError

    @classmethod
    def _migrate(cls, version: int, state: tuple[Any, ...]) -> tuple[Any, ...]:
        """Today's state, from that of an earlier version."""
        raise NotImplementedError

    @classmethod
    def _restore(cls, state: tuple[Any, ...]) -> Self:
        return cls(*state)
