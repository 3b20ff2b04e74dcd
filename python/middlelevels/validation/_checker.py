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
_LINE = re.compile(r"^line (\d+)")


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

    def text(self, chunks: Iterable[bytes]) -> Report:
        """Judge the lines of a UTF-8 text."""
        return self._run(check.check_text, "line", chunks, False)

    def table(self, text: str) -> Report:
        """Judge a table that was made from the input, so that its lines are not the user's."""
        return self._run(check.check_text, "row", [text.encode(errors="replace")], False)

    def items(self, chunks: Iterable[bytes]) -> Report:
        """Judge Python objects that were written one to a line."""
        return self._run(check.check_text, "item", chunks, True)

    def array(
        self, chunks: Iterable[bytes], size: int, columns: int = 1, known: str | None = None
    ) -> Report:
        """Judge rows of little-endian unsigned ints of ``size`` bytes."""
        return self._run(check.check_array, "item", chunks, size, columns, known)

    def block(self, chunks: Iterable[bytes]) -> Report | None:
        """The report on the cycle that one block implies from ``start``, if it is valid."""
        fields = check.prove_block(chunks, self._settings())
        return self._report({**fields, "notes": ["the flips of block 0"]}) if fields else None

    def _settings(self) -> Any:
        return self.n, self.start, memory_limit(), self.keep_up_to, self.form, self.column

    def _run(self, job: Callable[..., dict[str, Any]], unit: str, *arguments: Any) -> Report:
        """Call the checker, which speaks of lines. Rows and items count from 0."""

        def place(line: int) -> str:
            return f"{unit} {line - {'line': 0, 'item': 1, 'row': 2}[unit]}".replace(
                "row -1", "header"
            )

        try:
            fields = job(*arguments, self._settings())
        except check.Refused as refusal:
            line, cause = refusal.args
            raise ValueError(cause if line is None else f"{place(line)}: {cause}") from None
        notes = (_LINE.sub(lambda line: place(int(line[1])), note) for note in fields["notes"])
        if fields["fault"] and unit != "line":
            fields["fault"].update(line=None, earlier_line=None)
        return self._report({**fields, "notes": notes})

    def _report(self, fields: dict[str, Any]) -> Report:
        self.cycle, fault = fields.pop("cycle"), fields["fault"] and Fault(**fields["fault"])
        form, *notes = fields["notes"]
        fields.update(fault=fault, form=form, notes=(*self.notes, *notes))
        return Report(hamiltonian=fault is None, **fields)
