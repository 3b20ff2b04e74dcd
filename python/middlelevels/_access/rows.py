"""Positions among splits: a row is every other combination of block 0, and a lane turns it."""

from __future__ import annotations

from typing import TypeAlias

from .. import _native
from .._inputs.shifts import rotated
from .._runtime.settings import portable
from . import tables
from .positions import NoCheckpointsError, Order, Positions
from .sizes import block_size

#: The combination in lane 0 of a split's row, and the split's lane.
Place: TypeAlias = tuple[str, int]

#: A search notes a row at least this near before each split that it finds.
_ROWS_AFTER_A_NOTE = 1 << 18


class Rows(Order[Place]):
    """Positions counted from one split. With n = 0 there is one split, and no cycle."""

    def __init__(self, start: Place) -> None:
        self._start = start
        #: Rows by their distance from the first.
        self._noted: dict[int, str] = {}
        self._lanes = len(start[0]) - 1
        self._steps = Positions(_native.Cycle(self.n, 1).starting_at(start[0])) if self.n else None

    @classmethod
    def of(cls, items: int) -> Rows:
        n = (items - 1) // 2
        return cls(("1" + "0" * (n + 1) + "1" * n, 0))

    @property
    def n(self) -> int:
        return self._lanes // 2

    @property
    def start(self) -> Place:
        return self._start

    def at(self, place: Place) -> Rows:
        return Rows(place)

    def note(self, position: int, later: Place, distance: int = 0) -> None:
        """Let splits be looked up from ``position``, which is ``distance`` before ``later``."""
        if not tables.is_at_hand(self.n):
            (row, _), _ = Rows(later).jump(-distance)
            self._noted[(position + self._start[1]) // self._lanes] = row

    def place(self, position: int) -> Place:
        row, lane = self._start
        rows, lane = divmod(position + lane, self._lanes)
        if not self._steps:
            return row, lane
        try:
            return self._steps.place(2 * rows), lane
        except NoCheckpointsError:
            noted = max((index for index in list(self._noted) if index <= rows), default=None)
            if noted is None or rows - noted > _ROWS_AFTER_A_NOTE:
                raise
        engine = self._steps.engine.starting_at(self._noted[noted])
        return engine.after(2 * (rows - noted), portable()), lane

    def jump(self, position: int) -> tuple[Place, int]:
        row, lane = self._start
        rows, lane = divmod(position + lane, self._lanes)
        row, steps = self._steps.jump(2 * rows) if self._steps else (row, 0)
        return (row, 0), steps // 2 * self._lanes + lane

    def previous(self, place: Place) -> Place:
        row, lane = place
        if self._steps and not lane:
            row = self._steps.engine.predecessor(self._steps.engine.predecessor(row))
        return row, (lane - 1) % self._lanes

    def index(self, combination: str, among: int | None) -> int | None:
        """For a split before the start, a position that is below zero or past the last split."""
        if not self._steps:
            return 0
        # Each row takes two steps, and the items may begin and end in mid-row.
        reach = None if among is None else 2 * (among // self._lanes + 2)
        found = self._steps.index(combination, reach)
        if found is None:
            return None
        lane, steps = divmod(found, block_size(self.n))
        return steps // 2 * self._lanes + lane - self._start[1]


def combination_at(place: Place) -> str:
    return rotated(*place)
