"""The items that are split, and finding them by label."""

import operator
import reprlib
from collections.abc import Hashable, Iterable
from itertools import compress, islice
from typing import Any, Generic, SupportsIndex, TypeVar

from .._access.sizes import describe
from .._native import MAX_ITEMS
from .arguments import check_int

Item = TypeVar("Item")


class Items(Generic[Item]):
    """From 2 to 64 different things, in order."""

    def __init__(self, items: Any) -> None:
        self.all: tuple[Item, ...] = _listed(items)
        self._numbers: dict[Hashable, int] = {}
        self._unhashable: list[tuple[object, int]] = []
        for number, item in enumerate(self.all):
            if self.number(item) is not None:
                raise ValueError(
                    f"the item {reprlib.repr(item)} comes twice; to split values that repeat, "
                    f"use Splits({len(self.all)}) and give them as weights"
                )
            try:
                self._numbers[item] = number
            except TypeError:
                self._unhashable.append((item, number))

    def number(self, label: object) -> int | None:
        try:
            return self._numbers.get(label)
        except TypeError:
            equal = (k for item, k in self._unhashable if item is label or (item == label) is True)
            return next(equal, None)

    def halves(self, combination: str) -> tuple[tuple[Item, ...], tuple[Item, ...]]:
        """Of an odd number, element 0 is no item."""
        inside = [bit == "1" for bit in combination[len(self.all) % 2 :]]
        outside = map(operator.not_, inside)
        return tuple(compress(self.all, inside)), tuple(compress(self.all, outside))

    def combination(self, half: object) -> str:
        """That of the split named by either half, by both, or by a half's mask."""
        count = len(self.all)
        numbers = self._numbers_in(half)
        if len(numbers) not in (count // 2, (count + 1) // 2):
            sizes = " or ".join(map(str, sorted({count // 2, (count + 1) // 2})))
            raise ValueError(f"half has {len(numbers)} items; a half of {count} has {sizes}")
        is_first = len(numbers) == count // 2 if count % 2 else 0 in numbers
        return "1" * (count % 2) + "".join("01"[(e in numbers) == is_first] for e in range(count))

    def _numbers_in(self, half: Any) -> set[int]:
        count = len(self.all)
        if isinstance(half, SupportsIndex) and not getattr(half, "ndim", 0):
            mask = check_int(half, "half", 0)
            if mask >> count:
                raise ValueError(f"half is the mask {describe(mask)}, which has over {count} bits")
            return {e for e in range(count) if mask >> e & 1}
        if not isinstance(half, Iterable):
            raise TypeError(f"half must be a collection of items, not {type(half).__name__}")
        members = list(islice(half, MAX_ITEMS + 1))
        if len(members) == 2 and all(self._is_collection(member) for member in members):
            first, second = map(self._each_once, members)
            if first & second or len(first) + len(second) != count:
                raise ValueError("these two halves do not hold each item once")
            return first
        return self._each_once(members)

    def _is_collection(self, member: object) -> bool:
        return isinstance(member, Iterable) and self.number(member) is None

    def _each_once(self, members: Iterable[object]) -> set[int]:
        numbers: set[int] = set()
        for member in members:
            number = self.number(member)
            if number is None or number in numbers:
                fault = ", which is no item" if number is None else " twice"
                raise ValueError(f"half holds {reprlib.repr(member)}{fault}")
            numbers.add(number)
        return numbers


def _listed(items: Any) -> tuple[Any, ...]:
    if isinstance(items, set | frozenset):
        raise TypeError("items must have an order, which a set lacks; give sorted(items)")
    if getattr(items, "ndim", 0) > 1:
        raise TypeError("items must have one dimension; of a table, give its index or a column")
    if isinstance(items, SupportsIndex) and not getattr(items, "ndim", 0):
        count = check_int(items, "the number of items")
        found, said = tuple(range(min(count, MAX_ITEMS + 1))), describe(count)
    elif isinstance(items, Iterable):
        found = tuple(islice(items.tolist() if hasattr(items, "tolist") else items, MAX_ITEMS + 1))
        said = str(len(found)) if len(found) <= MAX_ITEMS else "more"
    else:
        raise TypeError(f"items must be a sequence or their number, not {type(items).__name__}")
    if not 2 <= len(found) <= MAX_ITEMS:
        raise ValueError(f"splits are of 2 to {MAX_ITEMS} items, not {said}")
    return found
