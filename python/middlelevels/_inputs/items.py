"""The items that are split."""

import operator
import reprlib
from collections.abc import Hashable, Iterable, Mapping, Set
from itertools import compress, islice
from typing import Any, SupportsIndex, TypeVar

from .._access.sizes import describe
from .._native import MAX_ITEMS
from .arguments import check_int
from .elements import elements
from .finder import Finder

Item = TypeVar("Item")


class Items(Finder[Item]):
    """From 2 to 64 different things, in order."""

    def __init__(self, items: Any) -> None:
        super().__init__(_listed(items))
        for number, item in enumerate(self.all):
            if self._equal(item) != number:
                raise ValueError(
                    f"the item {reprlib.repr(item)} comes twice; to split values that repeat, "
                    f"use Splits({len(self.all)}) and give them as weights"
                )

    def halves(self, combination: str) -> tuple[tuple[Item, ...], tuple[Item, ...]]:
        """Of an odd number, element 0 is no item."""
        inside = [bit == "1" for bit in combination[len(self.all) % 2 :]]
        outside = map(operator.not_, inside)
        return tuple(compress(self.all, inside)), tuple(compress(self.all, outside))

    def combination(self, half: object) -> str:
        """That of the split named by either half, by both, or by a half's mask or row of bits."""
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
        members = list(islice(elements(half), MAX_ITEMS + 1))
        # A half has fewer members than there are items, so this can only be a row of bits.
        if len(members) == count and not isinstance(half, Set):
            bits = list(half.values()) if isinstance(half, Mapping) else members
            if all(map(_is_bit, bits)):
                return self._ones(half, bits)
        if len(members) == 2 and all(self._is_collection(member) for member in members):
            first, second = (self._each_once(elements(member)) for member in members)
            if first & second or len(first) + len(second) != count:
                raise ValueError("these two halves do not hold each item once")
            return first
        return self._each_once(members)

    def _ones(self, row: object, bits: list[Any]) -> set[int]:
        if not isinstance(row, str | list):
            from .containers import labels_of
            from .labels import order_of_rows

            bits = [bits[place] for place in order_of_rows(labels_of(row)[0], self, "half")]
        return {number for number, bit in enumerate(bits) if int(bit)}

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


def _is_bit(value: object) -> bool:
    return (
        isinstance(value, Hashable) and not isinstance(value, tuple) and value in {0, 1, "0", "1"}
    )


def _listed(items: Any) -> tuple[Any, ...]:
    if isinstance(items, set | frozenset):
        raise TypeError("items must have an order, which a set lacks; give sorted(items)")
    if len(getattr(items, "shape", ())) > 1:
        raise TypeError("items must have one dimension; of a table, give its index or a column")
    if isinstance(items, SupportsIndex) and not getattr(items, "ndim", 0):
        count = check_int(items, "the number of items")
        found, said = tuple(range(min(count, MAX_ITEMS + 1))), describe(count)
    elif isinstance(items, Iterable):
        found = tuple(islice(elements(items), MAX_ITEMS + 1))
        said = str(len(found)) if len(found) <= MAX_ITEMS else "more"
    else:
        raise TypeError(f"items must be a sequence or their number, not {type(items).__name__}")
    if not 2 <= len(found) <= MAX_ITEMS:
        raise ValueError(f"splits are of 2 to {MAX_ITEMS} items, not {said}")
    return found
