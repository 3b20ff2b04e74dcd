"""From positions to combinations and back: by symmetry, by walking, or by a table."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import Generic, TypeVar

from .. import _native
from .._inputs.shifts import rotated
from .._runtime.settings import portable
from . import tables
from .sizes import ENDLESS, block_size, capped, describe_size, size

Place = TypeVar("Place")

#: Without a table, positions this far from a block boundary are walked to.
NEAR = 1_000_000


class NoCheckpointsError(RuntimeError):
    """A position is far from every block boundary, and its n has no table of checkpoints."""


class Order(ABC, Generic[Place]):
    """Positions counted from one place. A *place* is all that it takes to walk on from an item."""

    @property
    @abstractmethod
    def n(self) -> int: ...

    @property
    @abstractmethod
    def start(self) -> Place: ...

    @abstractmethod
    def at(self, place: Place) -> Order[Place]:
        """The same order, counted from ``place``."""

    @abstractmethod
    def place(self, position: int) -> Place:
        """Raises ``NoCheckpointsError`` where that would be a long walk."""

    @abstractmethod
    def jump(self, position: int) -> tuple[Place, int]:
        """The cheapest way to any position: a place, and the items to pass from there."""

    @abstractmethod
    def previous(self, place: Place) -> Place: ...

    @abstractmethod
    def index(self, combination: str) -> int: ...


class Positions(Order[str]):
    """Those of a cycle, in either direction. A place is a combination."""

    def __init__(self, engine: _native.Cycle) -> None:
        self.engine = engine
        self._origin: tuple[_native.Table, int] | None = None

    @property
    def n(self) -> int:
        return self.engine.n

    @property
    def start(self) -> str:
        return self.engine.start

    def at(self, place: str) -> Positions:
        return Positions(self.engine.starting_at(place))

    def previous(self, place: str) -> str:
        return self.engine.predecessor(place)

    def place(self, position: int) -> str:
        n = self.engine.n
        blocks, steps = _nearest_boundary(n, position)
        if abs(steps) > tables.LEAST_SPACING:
            table = tables.table(n)
            # Past the usual spacing, a walk from the boundary can still be the shorter one.
            if table is not None and (abs(steps) > NEAR or abs(steps) * len(table) > block_size(n)):
                place = (self._origin_in(table) + position) % size(n)
                return table.combination(self.engine, place, portable())
            if abs(steps) > NEAR:
                raise _no_checkpoints(n)
        return self._walk(blocks, steps)

    def jump(self, position: int) -> tuple[str, int]:
        n = self.engine.n
        blocks, steps = _nearest_boundary(n, position)
        # Building a table costs less than a block, and serves every later jump too.
        if n in tables.KEPT or (tables.is_at_hand(n) and abs(steps) > block_size(n) // 8):
            return self.place(position), 0
        return self._walk(blocks, max(min(steps, 0), -ENDLESS)), max(steps, 0)

    def _walk(self, blocks: int, steps: int) -> str:
        """The combination that many blocks and steps on. Whole blocks are a rotation."""
        move = self.engine.after if steps > 0 else self.engine.before
        found = move(abs(steps), portable()) if steps else self.engine.start
        return rotated(found, blocks * self.engine.shift)

    def index(self, combination: str) -> int:
        n, engine = self.engine.n, self.engine
        table = tables.table(n)
        if table is not None:
            place = table.position(engine, combination, portable())
            return (place - self._origin_in(table)) % size(n)
        if found := engine.distance(combination, NEAR, portable()):
            blocks, steps = found
        elif found := engine.starting_at(combination).distance(engine.start, NEAR, portable()):
            blocks, steps = -found[0], -found[1]
        else:
            raise _no_checkpoints(n)
        if blocks == 0 and 0 <= steps < capped(n, 1, steps + 1):
            return steps
        return (blocks * block_size(n) + steps) % size(n)

    def _origin_in(self, table: _native.Table) -> int:
        if self._origin is None or self._origin[0] is not table:
            self._origin = table, table.position(self.engine, self.engine.start, portable())
        return self._origin[1]


def _nearest_boundary(n: int, position: int) -> tuple[int, int]:
    """A position as whole blocks and the fewest further steps, which may be negative."""
    if capped(n, 1, 2 * abs(position)) == 2 * abs(position):
        return 0, position
    half = block_size(n) // 2
    blocks, steps = divmod(position + half, block_size(n))
    return blocks, steps - half


def _no_checkpoints(n: int) -> NoCheckpointsError:
    reason = (
        f"this position is more than {NEAR:,} steps from a block boundary, so it needs "
        f"checkpoints; building them for n = {n} walks {describe_size(n, 1)} steps"
    )
    if n > _native.MAX_CUT_N:
        return NoCheckpointsError(
            f"{reason}, and Checkpoints.build stops at n = {_native.MAX_CUT_N}. "
            "To begin at a known combination, use Cycle(n, shift, start)"
        )
    seconds = block_size(n) / 1e9
    cost = f"{seconds:,.0f} core-seconds" if seconds < 7200 else f"{seconds / 3600:,.0f} core-hours"
    return NoCheckpointsError(
        f"{reason}, about {cost} at 10^9 steps a second. Call "
        f"middlelevels.Checkpoints.build({n}, progress=True), or Checkpoints.load(path)"
    )
