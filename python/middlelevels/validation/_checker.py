"""Calling the native checker."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from .._native import check
from .._runtime import memory
from ._report import Fault, Report

MAX_MEMORY = 8 << 30
# The bytes that cross to the native side at once; few enough to stay in the cache.
CHUNK = 1 << 17


def memory_limit() -> int:
    """The bytes that the marks of a check may take."""
    return min(MAX_MEMORY, memory.memory_limit() // 2)


class Settings(NamedTuple):
    """What the native side is told."""

    n: int | None
    start: str | None
    memory: int
    keep_up_to: int | None
    form: str | None
    column: str | None
    explain: Callable[[str], object] | None


@dataclass
class Checker:
    """One check. The steps that open the input leave their notes here."""

    n: int | None
    start: str | None
    progress: bool | None = False
    form: str | None = None
    column: str | None = None
    # Keep the flips of a valid cycle, and refuse a listing whose n is above this.
    keep_up_to: int | None = None
    # Called with the plan in words, also if the listing is refused afterwards.
    explain: Callable[[str], object] | None = None
    notes: list[str] = field(default_factory=list)
    # The start and the flips of a valid cycle, a byte each, if ``keep_up_to`` is set.
    cycle: tuple[bytes, bytes] | None = None

    def text(self, chunks: Iterable[bytes]) -> Report:
        """Judge UTF-8 text."""
        return self._report(check.check_text(chunks, self._settings()))

    def array(self, data: Iterable[bytes], size: int, width: int, known: str | None) -> Report:
        """Judge rows of little-endian unsigned ints of ``size`` bytes."""
        return self._report(check.check_array(data, size, width, known, self._settings()))

    def items(self, items: Iterable[Any]) -> Report:
        """Judge items that are numbers, strings or collections of those."""
        return self._report(check.check_items(items, self._settings()))

    def table(
        self, rows: Iterable[Iterable[Any]], names: list[str] | None, remarks: list[str]
    ) -> Report:
        """Judge rows of cells, in which an empty string is a missing cell.

        Without ``names`` the rows are a sheet, which may have titles and a header. The
        ``remarks`` stand beside the table, and may state its n, count, shift or start.
        """
        return self._report(check.check_table(rows, names, remarks, self._settings()))

    def block(self, chunks: Iterable[bytes]) -> Report | None:
        """The report on the cycle that one block implies from ``start``, if it is valid."""
        fields = check.prove_block(chunks, self._settings())
        return self._report(fields | {"notes": ["the flips of block 0"]}) if fields else None

    def _settings(self) -> Settings:
        return Settings(
            n=self.n,
            start=self.start,
            memory=memory_limit(),
            keep_up_to=self.keep_up_to,
            form=self.form,
            column=self.column,
            explain=self.explain,
        )

    def _report(self, fields: dict[str, Any]) -> Report:
        self.cycle = fields["cycle"]
        form, *notes = fields["notes"]
        return Report(
            n=fields["n"],
            steps=fields["steps"],
            hamiltonian=fields["fault"] is None,
            shift=fields["shift"],
            implied=fields["implied"],
            fault=fields["fault"] and Fault(**fields["fault"]),
            form=form,
            notes=(*self.notes, *notes),
        )
