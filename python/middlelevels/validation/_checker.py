"""Calling the native checker, and putting what it says in the user's terms."""

import re
from collections.abc import Callable, Iterable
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
    form: str | None = None
    column: str | None = None
    keep_up_to: int | None = None
    notes: list[str] = field(default_factory=list)
    # The start and the flips of a valid cycle, a byte each, if ``keep_up_to`` is set.
    cycle: tuple[bytes, bytes] | None = None

    def text(self, chunks: Iterable[bytes], unit: str = "line") -> Report:
        """Judge UTF-8 text. Its lines may be the rows of a table, or items, made from the input."""
        return self._run(check.check_text, unit, chunks, unit == "item")

    def array(self, data: Iterable[bytes], size: int, width: int, known: str | None) -> Report:
        """Judge rows of little-endian unsigned ints of ``size`` bytes."""
        return self._run(check.check_array, "item", data, size, width, known)

    def block(self, chunks: Iterable[bytes]) -> Report | None:
        """The report on the cycle that one block implies from ``start``, if it is valid."""
        fields = check.prove_block(chunks, self._settings())
        return self._run(lambda _: fields, "item") if fields else None

    def _settings(self) -> Any:
        return self.n, self.start, memory_limit(), self.keep_up_to, self.form, self.column

    def _run(self, job: Callable[..., Any], unit: str, *arguments: Any) -> Report:
        """Call the checker, which speaks of lines. Rows and items count from 0."""

        def place(line: int) -> str:
            index = line - ["line", "item", "row"].index(unit)
            return f"{unit} {index}" if index >= 0 else "header"

        try:
            fields = job(*arguments, self._settings())
        except check.Refused as refusal:
            line, cause = refusal.args
            raise ValueError(cause if line is None else f"{place(line)}: {cause}") from None
        notes = [re.sub(r"^line (\d+)", lambda it: place(int(it[1])), x) for x in fields["notes"]]
        if (fault := fields["fault"]) and unit != "line":
            fault.update(line=None, earlier_line=None)
        self.cycle, (form, *notes) = fields.pop("cycle"), notes or ["the flips of block 0"]
        fields.update(fault=fault and Fault(**fault), form=form, notes=(*self.notes, *notes))
        return Report(hamiltonian=fault is None, **fields)
