"""Checks of users' arguments, with messages that say what would be right."""

import operator
from collections.abc import Collection, Mapping, Set
from typing import Any, SupportsIndex, TypeAlias

from .._access.sizes import describe
from .._native import MAX_N as MAX_N

#: A combination or vertex string, a sequence or array of bits, n+1 elements, or a mask.
CombinationLike: TypeAlias = str | SupportsIndex | Collection[Any]


def check_int(value: object, name: str, least: int | None = None) -> int:
    """Anything with ``__index__`` but a bool, and no less than ``least``."""
    try:
        # NumPy's bool is no subclass of Python's.
        if type(value).__name__ in ("bool", "bool_"):
            raise TypeError
        number = operator.index(value)  # type: ignore[arg-type]
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {type(value).__name__}") from None
    if least is not None and number < least:
        raise ValueError(f"{name} must be at least {least}, not {describe(number)}")
    return number


def check_n(n: object) -> int:
    number = check_int(n, "n")
    if not 1 <= number <= MAX_N:
        raise ValueError(f"n must be from 1 to {MAX_N:,}, not {describe(number)}")
    return number


def as_combination(x: object, n: int, name: str = "start") -> str:
    """The combination string that ``x`` stands for, in any of its accepted forms."""
    if isinstance(x, str):
        return _from_string(str(x), n, name)
    if hasattr(x, "tolist"):
        x = x.tolist()
    if isinstance(x, SupportsIndex) and not isinstance(x, bool):
        return _from_mask(operator.index(x), n, name)
    if not isinstance(x, Collection) or isinstance(x, Mapping):
        raise TypeError(
            f"{name} must be a string of bits, a sequence of bits, a collection of {n + 1} "
            f"elements or an int mask, not {type(x).__name__}"
        )
    try:
        length = len(x)
    except OverflowError:
        length = -1
    if length == n + 1:
        return _from_elements(x, n, name)
    if isinstance(x, Set) or length not in (2 * n + 1, 2 * n + 2):
        raise ValueError(
            f"{name} has {length if length >= 0 else 'too many'} entries; for n = {n} give "
            f"{n + 1} elements, or a sequence of {2 * n + 2} bits"
        )
    digits = {0: "0", 1: "1"}
    try:
        return _from_string("".join([digits[bit] for bit in x]), n, name)
    except (KeyError, TypeError):
        raise ValueError(f"{name} has {length} entries, so each must be 0 or 1") from None


def _from_string(text: str, n: int, name: str) -> str:
    ones = text.count("1")
    if ones + text.count("0") != len(text):
        raise ValueError(f"{name} may hold only 0 and 1, not {text.lstrip('01')[0]!r}")
    if len(text) == 2 * n + 2:
        if ones != n + 1:
            raise ValueError(f"{name} has {ones} ones; a combination for n = {n} has {n + 1}")
        return text
    if len(text) == 2 * n + 1:
        if ones not in (n, n + 1):
            raise ValueError(f"{name} has {ones} ones; a vertex for n = {n} has {n} or {n + 1}")
        return ("1" if ones == n else "0") + text
    raise ValueError(
        f"{name} has {len(text)} bits; for n = {n} a combination has {2 * n + 2} "
        f"and a vertex {2 * n + 1}"
    )


def _from_mask(mask: int, n: int, name: str) -> str:
    if mask < 0 or mask.bit_length() > 2 * n + 2 or mask.bit_count() != n + 1:
        raise ValueError(
            f"{name} is the mask {describe(mask)}; for n = {n} a mask has {n + 1} of its "
            f"lowest {2 * n + 2} bits set, and no others"
        )
    return format(mask, f"0{2 * n + 2}b")[::-1]


def _from_elements(elements: Collection[object], n: int, name: str) -> str:
    digits = bytearray(b"0" * (2 * n + 2))
    for entry in elements:
        element = check_int(entry, f"each element of {name}")
        if not 0 <= element <= 2 * n + 1:
            raise ValueError(
                f"{name} holds {describe(element)}; for n = {n} elements run from 0 to {2 * n + 1}"
            )
        if digits[element] == ord("1"):
            raise ValueError(f"{name} holds {element} twice; its {n + 1} elements must differ")
        digits[element] = ord("1")
    return digits.decode()
