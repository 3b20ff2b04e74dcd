"""The verdict on a listing."""

from dataclasses import dataclass, field
from html import escape
from typing import Any, Literal

from .._storage.formats import REPORT, check_version

_NO_SHIFT = "none; the blocks are not shifted copies"


class _Versioned:
    """Pickles as a version and named fields."""

    def __getstate__(self) -> tuple[int, dict[str, Any]]:
        return REPORT, vars(self)

    def __setstate__(self, state: tuple[int, dict[str, Any]]) -> None:
        version, fields = state
        check_version(version, REPORT, "this pickled report")
        vars(self).update(fields)


@dataclass(frozen=True)
class Fault(_Versioned):
    """The first place at which a listing is wrong.

    ``index`` counts combinations from 0 and names the first that is wrong or missing; flip i leads
    to combination i+1. ``line`` counts the lines of a text file from 1. For a repeat,
    ``combination`` stood before at index ``earlier``, on ``earlier_line``; for a listing that is
    too short, ``combination`` is one that it lacks.
    """

    # Pickles name the public module, so that this one can move.
    __module__ = "middlelevels.validation"

    kind: Literal["repeat", "not-adjacent", "weight", "short", "long", "not-closed"]
    index: int
    reason: str
    line: int | None = None
    earlier: int | None = None
    earlier_line: int | None = None
    combination: str | None = field(default=None, repr=False)

    def __str__(self) -> str:
        line = "" if self.line is None else f", line {self.line}"
        earlier = "" if self.earlier_line is None else f", line {self.earlier_line}"
        return f"{self.kind} at index {self.index}{line}: {self.reason}{earlier}"


@dataclass(frozen=True)
class Report(_Versioned):
    """The verdict on a listing; true if it is a Hamilton cycle.

    ``steps`` is the length of the cycle, or else the number of sound steps before the ``fault``.
    ``shift`` is Knuth's shift, or None where the blocks are not shifted copies. With ``implied``,
    the input was one block and the verdict is on the cycle that it implies. ``form`` and ``notes``
    tell people how the input was read; their wording may change.
    """

    __module__ = "middlelevels.validation"

    n: int
    steps: int
    hamiltonian: bool
    shift: int | None
    implied: bool
    fault: Fault | None
    form: str
    notes: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return self.hamiltonian

    def __str__(self) -> str:
        headline, *rows = self._summary()
        return "\n".join([": ".join(headline), *(f"  {name}: {text}" for name, text in rows)])

    def _repr_html_(self) -> str:
        cell = '<{0} style="text-align: left">{1}</{0}>'.format
        rows = (cell("th", escape(key)) + cell("td", escape(text)) for key, text in self._summary())
        return "<table>" + "".join(f"<tr>{row}</tr>" for row in rows) + "</table>"

    def _summary(self) -> list[tuple[str, str]]:
        if self.hamiltonian:
            cycle = f"a Hamilton cycle of {self.steps} steps at n = {self.n}"
            rows = [("valid", f"one block that implies {cycle}" if self.implied else cycle)]
            rows.append(("Knuth's symmetry", f"shift {self.shift}" if self.shift else _NO_SHIFT))
        else:
            rows = [("not valid", f"no Hamilton cycle at n = {self.n}"), ("fault", str(self.fault))]
        return [*rows, ("read as", self.form), *(("note", note) for note in self.notes)]
