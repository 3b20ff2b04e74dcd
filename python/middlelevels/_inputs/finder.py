"""Finding things by their labels."""

from collections.abc import Hashable
from typing import Generic, TypeVar

from .elements import as_time

Item = TypeVar("Item")


class Finder(Generic[Item]):
    """Things in order, which need not be hashable, and the number of each."""

    def __init__(self, things: tuple[Item, ...]) -> None:
        self.all = things
        self._numbers: dict[Hashable, int] = {}
        self._unhashable: list[tuple[object, int]] = []
        for number, thing in enumerate(things):
            try:
                self._numbers.setdefault(thing, number)
            except TypeError:
                self._unhashable.append((thing, number))

    def number(self, label: object) -> int | None:
        number = self._equal(label)
        if number is not None or (time := as_time(label)) is None:
            return number
        times = enumerate(map(as_time, self.all))
        return next((k for k, other in times if type(other) is type(time) and other == time), None)

    def _equal(self, label: object) -> int | None:
        try:
            return self._numbers.get(label)
        except TypeError:
            equal = (k for item, k in self._unhashable if item is label or (item == label) is True)
            return next(equal, None)
