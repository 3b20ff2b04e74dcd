"""The rule for labels: they are matched with the items, or the call says why not."""

import re
import reprlib
import sys
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto
from numbers import Integral
from typing import Any, TypeAlias

from .finder import Finder

# Libraries differ on whether they print it after a date.
_MIDNIGHT = re.compile(r"(?<=\d{4}-\d\d-\d\d)[T ]00:00:00(\.0+)?$")


class Kind(Enum):
    """Where labels come from, which decides what happens if they are not the items."""

    #: A mapping's keys or a graph's nodes. Others are refused, but 0, 1, … may number the items.
    KEYS = auto()
    #: A pandas index. As keys, but 0, 1, … must be in order, since the rows have an order too.
    INDEX = auto()
    #: The index 0, 1, … that pandas makes up.
    DEFAULT = auto()
    #: Coordinates, or names of columns or fields. Unrelated ones give way to the order of the
    #: rows, with a warning.
    NAMES = auto()
    #: Further xarray coordinates, which may describe the rows in any way.
    EXTRA = auto()


@dataclass(frozen=True)
class Labels:
    values: tuple[Any, ...]
    kind: Kind

    def count_up(self) -> bool:
        return _numerals(self.values) == list(range(len(self.values)))


#: The labels along one axis. xarray allows several sets, and a plain array has none.
Axis: TypeAlias = tuple[Labels, ...]
#: For each item, where it stands along an axis.
Order: TypeAlias = list[int]


def order_of(axis: Axis, items: Finder[Any], name: str, noun: str = "items") -> Order | None:
    """The order that the labels give, or None if they give none, as a default index does."""
    if is_default(axis):
        return None
    for labels in axis:
        if are_the_items(labels, items):
            return _matched_order(labels, items, name)
    if not axis or axis[0].kind is Kind.EXTRA:
        return None

    labels, count = axis[0], len(items.all)
    numerals = _numerals(labels.values)
    if numerals == _in_turn(items):
        return None
    if sorted(numerals) == _in_turn(items) and labels.kind is Kind.KEYS:
        return _inverse(numerals)
    if sorted(numerals) == _in_turn(items) and labels.kind is Kind.INDEX:
        raise ValueError(
            f"{name} has the labels 0 to {count - 1} out of order, so they could mean "
            f"rows or {noun}; label it by the {noun}, or give its .to_numpy()"
        )

    numbers = _numbers(labels, items)
    fault = _fault(labels, numbers, items, name, noun)
    # Items that only count up are no names, so a label that is among them is a coincidence.
    is_unrelated = set(numbers) == {None} or _numerals(items.all) == _in_turn(items)
    if labels.kind is not Kind.NAMES or not is_unrelated:
        raise ValueError(fault)
    warn(f"{fault}, so it is read by position; give a plain array or list if you mean that")
    return None


def _matched_order(labels: Labels, items: Finder[Any], name: str) -> Order:
    """Keys that are the ints from 0 number the items in turn, even if items print as them."""
    order, keys = _inverse(_numbers(labels, items)), labels.values
    are_ints = labels.kind is Kind.KEYS and all(isinstance(key, Integral) for key in keys)
    if not are_ints or sorted(keys) != _in_turn(items) or None not in map(items.number, keys):
        return order
    if order != _inverse(keys):
        warn(
            f"the keys of {name} are read as the positions of the items, though other items "
            "print as them; use the items themselves as keys"
        )
    return _inverse(keys)


def order_of_rows(axis: Axis, items: Finder[Any], name: str) -> Order:
    """The order of an axis that has no second axis to follow."""
    warn_of_default_index(axis, items, name)
    return order_of(axis, items, name) or order_without_labels(axis, items)


def order_without_labels(axis: Axis, items: Finder[Any]) -> Order:
    """By position, but the numbers of a default index are labels if they are the items."""
    numbers = [items.number(number) for number in range(len(items.all))]
    return _inverse(numbers) if is_default(axis) and None not in numbers else _in_turn(items)


def warn_of_default_index(axis: Axis, items: Finder[Any], name: str) -> None:
    """Warn if a default index gives one result as labels, and another as positions."""
    if not is_default(axis) or not are_the_items(axis[0], items):
        return
    order = _inverse(_numbers(axis[0], items))
    moved = next((number for number, row in enumerate(order) if row != number), None)
    if moved is None:
        return
    taken = "position" if order_without_labels(axis, items) == _in_turn(items) else "label"
    warn(
        f"{name} has the default index, and the items are the same numbers in another order. "
        f"By label the item {items.all[moved]!r} has row {order[moved]}, and by position row "
        f"{moved}. It is read by {taken}. Give its .to_numpy() to go by position, or an index "
        "of the items with a name, as from .set_index() or .rename_axis(), to go by label"
    )


def is_default(axis: Axis) -> bool:
    return bool(axis) and axis[0].kind is Kind.DEFAULT


def are_the_items(labels: Labels, items: Finder[Any]) -> bool:
    count = len(items.all)
    return len(labels.values) == count and set(_numbers(labels, items)) == set(range(count))


def warn(message: str) -> None:
    """Point at the first caller outside this package, so that each of its lines is warned."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("middlelevels."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)


def _numbers(labels: Labels, items: Finder[Any]) -> list[int | None]:
    """For each label, the item that equals it, or else the only one that prints as it."""
    numbers = [items.number(label) for label in labels.values]
    if None not in numbers:
        return numbers
    printed: dict[str, int | None] = {}
    for number, text in enumerate(map(_printed, items.all)):
        printed[text] = None if text in printed else number
    return [
        printed.get(_printed(label)) if number is None else number
        for label, number in zip(labels.values, numbers, strict=True)
    ]


def _printed(value: object) -> str:
    return _MIDNIGHT.sub("", str(value))


def _numerals(values: Sequence[object]) -> list[int]:
    """The values as ints if all are ints or print as such, and else nothing."""
    texts = [str(int(value) if isinstance(value, bool) else value) for value in values]
    return [int(text) for text in texts] if all(map(str.isdecimal, texts)) else []


def _in_turn(items: Finder[Any]) -> Order:
    return list(range(len(items.all)))


def _inverse(numbers: Sequence[int | None]) -> Order:
    places = {number: place for place, number in enumerate(numbers)}
    return [places[number] for number in range(len(numbers))]


def _fault(
    labels: Labels, numbers: list[int | None], items: Finder[Any], name: str, noun: str
) -> str:
    if None in numbers:
        label = reprlib.repr(labels.values[numbers.index(None)])
        return f"{name} has the label {label}, which is not one of the {noun}"
    number = next(number for number in _in_turn(items) if numbers.count(number) != 1)
    fault = "repeats" if number in numbers else "lacks"
    return f"{name} {fault} the label {reprlib.repr(items.all[number])}"
