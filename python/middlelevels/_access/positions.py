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
    def index(self, combination: str, among: int | None) -> int | None:
        """The position of an item. It may be None if that is not ``among`` the first few."""

    def turned(self) -> Order[Place]:
        """The order that runs the other way from the same place."""
        raise ValueError("a slice's step must be 1 for splits; reversed() lists them backwards")

    @property
    def step(self) -> int:
        """1, or -1 if this order has been turned."""
        return 1


class Positions(Order[str]):
    """Those of a cycle, in either direction. A place is a combination."""

    def __init__(self, engine: _native.Cycle) -> None:
        self.engine = engine
        self._origin: tuple[_native.Table, int] | None = None
        #: The latest position that took a table to find, and its combination.
        self._latest: tuple[int, str] | None = None

    @classmethod
    def of(cls, n: int, shift: int, start: str, step: int = 1) -> Positions:
        """``shift`` is that of the cycle in the direction of ``step``."""
        forward = cls(_native.Cycle(n, step * shift % (2 * n + 1)).starting_at(start))
        return forward if step == 1 else forward.turned()

    @property
    def n(self) -> int:
        return self.engine.n

    @property
    def start(self) -> str:
        return self.engine.start

    @property
    def step(self) -> int:
        return self.engine.step

    def at(self, place: str) -> Positions:
        return Positions(self.engine.starting_at(place))

    def turned(self) -> Positions:
        return Positions(self.engine.reversed())

    def place(self, position: int) -> str:
        n = self.n
        blocks, steps = _nearest_boundary(n, position)
        table = tables.table(n) if abs(steps) > tables.LEAST_SPACING else None
        if table is None:
            if abs(steps) > NEAR:
                raise _no_checkpoints(n)
            return self._walk(blocks, steps)
        # A look-up walks from the nearest of a boundary, the latest position and a checkpoint.
        origin, latest = self, self._latest
        if latest and abs((onward := _nearest_boundary(n, position - latest[0]))[1]) < abs(steps):
            origin, (blocks, steps) = self.at(latest[1]), onward
        # On average the nearer checkpoint is a quarter of a gap away, and the next one half a gap.
        by_table = table.spacing // 4 + (0 if self._knows_origin(table) else table.spacing // 2)
        if abs(steps) <= by_table:
            found = origin._walk(blocks, steps)
        else:
            place = (self._origin_in(table) + position) % size(n)
            found = table.combination(self.engine, place, portable())
        self._latest = position, found
        tables.charge(n, min(abs(steps), by_table))
        return found

    def jump(self, position: int) -> tuple[str, int]:
        if tables.is_at_hand(self.n):
            return self.place(position), 0
        blocks, steps = _nearest_boundary(self.n, position)
        return self._walk(blocks, max(min(steps, 0), -ENDLESS)), max(steps, 0)

    def _walk(self, blocks: int, steps: int) -> str:
        """The combination that many blocks and steps on. Whole blocks are a rotation."""
        move = self.engine.after if steps > 0 else self.engine.before
        found = move(abs(steps), portable()) if steps else self.engine.start
        return rotated(found, blocks * self.engine.shift)

    def index(self, combination: str, among: int | None = None) -> int | None:
        n = self.n
        table = tables.table(n)
        if among is not None and among <= (NEAR if table is None else table.spacing):
            tables.charge(n, among // 2)
            return self._search(combination, among)
        # A search on both sides of the start goes first, unless the table is the shorter way.
        if table is None or table.spacing > 2 * NEAR:
            found = self._search(combination, NEAR)
            if found is not None:
                return found
            found = self.turned()._search(combination, NEAR)
            if found is not None:
                return -found % size(n)
        if table is None:
            raise _no_checkpoints(n)
        place = table.position(self.engine, combination, portable())
        found = (place - self._origin_in(table)) % size(n)
        tables.charge(n, table.spacing // 2)
        return found

    def _search(self, combination: str, limit: int) -> int | None:
        """The position of a combination that is at most ``limit`` steps past a block boundary."""
        found = self.engine.distance(combination, limit, portable())
        if found is None:
            return None
        n, (blocks, steps) = self.n, found
        if blocks == 0 and 0 <= steps < capped(n, 1, steps + 1):
            return steps
        return (blocks * block_size(n) + steps) % size(n)

    def _knows_origin(self, table: _native.Table) -> bool:
        return self._origin is not None and self._origin[0] is table

    def _origin_in(self, table: _native.Table) -> int:
        """The position that the table gives the start."""
        # Read once, as another thread may be using another table.
        origin = self._origin
        if origin is None or origin[0] is not table:
            origin = table, table.position(self.engine, self.engine.start, portable())
            self._origin = origin
        return origin[1]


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
        f"checkpoints, and the package has them only up to n = {_native.MAX_SHIPPED_N}. "
        f"A view's skip walks any distance without them. "
        f"Building them for n = {n} walks {describe_size(n, 1)} steps"
    )
    if n > _native.MAX_CUT_N:
        return NoCheckpointsError(
            f"{reason}, and Checkpoints.build stops at n = {_native.MAX_CUT_N}. "
            "To begin at a known combination, use Cycle(n, shift, start)"
        )
    cost = f"{block_size(n) / 1e9 / 3600:,.0f} core-hours"
    return NoCheckpointsError(
        f"{reason}, about {cost} at 10^9 steps a second. Call "
        f"middlelevels.Checkpoints.build({n}, progress=True), or Checkpoints.load(path)"
    )
