"""Argument checks and size limits that every subject shares."""

import operator
from collections.abc import Iterable
from math import gcd
from reprlib import repr as brief
from typing import Any

# The largest n for which one word is made, and for which all C_n of them are held at once.
MAX_N = 100_000
MAX_LISTED = 12


def integer(value: Any, name: str) -> int:
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise TypeError(f"{name} must be an integer, not {type(value).__name__}")
    return operator.index(value)


def integers(values: Any, name: str) -> tuple[int, ...]:
    if isinstance(values, str | bytes) or not isinstance(values, Iterable):
        raise TypeError(f"{name} must be a sequence of integers, not {type(values).__name__}")
    return tuple(integer(value, f"each entry of {name}") for value in values)


def entries(value: Any, name: str) -> tuple[int, ...]:
    """A sequence of integers, or a string with one digit for each, as the paper writes them."""
    if not isinstance(value, str):
        return integers(value, name)
    if stray := value.strip("0123456789"):
        raise ValueError(
            f"{name} as a string has one digit for each entry, but {brief(value)} has "
            f"{stray[0]!r}; for entries above 9 give a tuple"
        )
    return tuple(map(int, value))


def within(value: Any, name: str, least: int, most: int) -> int:
    number = integer(value, name)
    if not least <= number <= most:
        raise ValueError(f"{name} must be from {least} to {most}, not {number}")
    return number


def size(n: Any, least: int = 1, most: int = MAX_N) -> int:
    number = integer(n, "n")
    if number < least:
        raise ValueError(f"n must be at least {least}, not {number}")
    if number > most:
        raise ValueError(f"n = {number} is too big to build; the limit here is n = {most}")
    return number


def seed(value: Any) -> int | None:
    """Python's generator would take -1 as 1."""
    number = None if value is None else integer(value, "seed")
    if number is not None and number < 0:
        raise ValueError(f"seed must be at least 0, not {number}")
    return number


def unit(value: Any, name: str, m: int) -> int:
    """``value`` modulo ``m``, to which it must be coprime."""
    number = integer(value, name)
    if gcd(number, m) != 1:
        raise ValueError(f"{name} must be coprime to 2n+1 = {m}, as 1 and 2 are; {number} is not")
    return number % m


def bits(value: Any, name: str) -> None:
    if not isinstance(value, str):
        raise TypeError(f"{name} must be a string of 0s and 1s, not {type(value).__name__}")
    if stray := value.strip("01"):
        raise ValueError(f"{name} must consist of 0s and 1s, but {brief(value)} has {stray[0]!r}")
