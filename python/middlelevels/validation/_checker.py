"""Calling the native checker, and putting what it says in the user's terms."""

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from .._native import check
from .._runtime import memory
from ._report import Fault, Report

MAX_MEMORY = 8 << 30
# The bytes that cross to the native side at once; few enough to stay in the cache.
CHUNK = 1 << 17


def memory_limit() -> int:
    """The bytes that the marks of a check may take."""
    return min(MAX_MEMORY, memory.memory_limit() // 2)


@dataclass
class Checker:
    """One check. The steps that unwrap the input leave their notes here."""

    n: int | None
    start: str | None
    progress: bool | None = False
    keep_up_to: int | None = None
    notes: list[str] = field(default_factory=list)
    # The start and the flips of a valid cycle, a byte each, if ``keep_up_to`` is set.
    cycle: tuple[bytes, bytes] | None = None

    def text(self, chunks: Iterable[bytes]) -> Report:
        """Judge the lines of a UTF-8 text."""
        with _naming(lambda line: f"line {line}"):
            return self._report(check.check_text(chunks, False, self._settings()), lines=True)

    def items(self, chunks: Iterable[bytes]) -> Report:
        """Judge Python objects that were written one to a line."""
        with _naming(_item):
            fields = check.check_text(chunks, True, self._settings())
        fields["notes"] = [
            re.sub(r"line (\d+)", lambda line: _item(int(line[1])), note)
            for note in fields["notes"]
        ]
        return self._report(fields)

    def array(
        self, chunks: Iterable[bytes], size: int, columns: int = 1, known: str | None = None
    ) -> Report:
        """Judge rows of little-endian unsigned ints of ``size`` bytes."""
        with _naming(_item):
            return self._report(check.check_array(chunks, size, columns, known, self._settings()))

    def block(self, chunks: Iterable[bytes]) -> Report | None:
        """The report on the cycle that one block implies from ``start``, if it is valid."""
        with _naming(_item):
            fields = check.prove_block(chunks, self._settings())
        return self._report({**fields, "notes": ["the flips of block 0"]}) if fields else None

    def _settings(self) -> tuple[int | None, str | None, int, int | None]:
        return self.n, self.start, memory_limit(), self.keep_up_to

    def _report(self, fields: dict[str, Any], lines: bool = False) -> Report:
        self.cycle = fields["cycle"]
        form, *notes = fields["notes"]
        fault = fields["fault"]
        if fault and not lines:
            fault.update(line=None, earlier_line=None)
        return Report(
            n=fields["n"],
            steps=fields["steps"],
            hamiltonian=fault is None,
            shift=fields["shift"],
            implied=fields["implied"],
            fault=Fault(**fault) if fault else None,
            form=form,
            notes=(*self.notes, *notes),
        )


def _item(line: int) -> str:
    return f"item {line - 1}"


@contextmanager
def _naming(place: Callable[[int], str]) -> Iterator[None]:
    try:
        yield
    except check.Refused as refusal:
        line, cause = refusal.args
        raise ValueError(cause if line is None else f"{place(line)}: {cause}") from None
