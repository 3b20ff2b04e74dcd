"""Tables of checkpoints, which give random access."""

import hashlib
import os
import struct
from io import BytesIO
from typing import Any, BinaryIO, Self, SupportsIndex

from . import _native
from ._access import pieces, tables
from ._access.sizes import block_size
from ._inputs.arguments import check_int, check_n
from ._runtime.parallel import Workers
from ._runtime.settings import portable
from ._storage import formats
from ._storage.files import replacing

_MAGIC = b"middlelevels checkpoints\n"
#: The magic, the format version, n, the number of records, and their SHA-256.
_HEADER = struct.Struct(f"<{len(_MAGIC)}sIIQ32s")
#: A position in 8 bytes and a plane tree in 8, little-endian, and a rotation in 1.
_RECORD = struct.Struct("<QQB")

_MOST_COUNT = 1 << 27


class Checkpoints:
    """Known positions along the block of one n, for every shift and start.

    Once built or loaded, a table is kept for the process, and every cycle of that n uses it. The
    package comes with a coarse table for each n up to 24; of the two, the finer is used.

    >>> Checkpoints.build(10).n
    10
    """

    _n: int
    _table: _native.Table

    def __init__(self) -> None:
        raise TypeError("use Checkpoints.build(n) or Checkpoints.load(path)")

    @classmethod
    def build(
        cls,
        n: SupportsIndex,
        *,
        executor: Workers = None,
        progress: bool = False,
        spacing: SupportsIndex | None = None,
    ) -> Self:
        """Walk one block, in pieces, on threads or on ``executor``.

        ``spacing`` is the number of steps between checkpoints, and so about the cost of a look-up.
        By default it is 2,048, or what keeps the table to two million checkpoints.
        """
        number = pieces.check_walkable(n, "building checkpoints")
        if number < pieces.LEAST_CUT_N:
            raise ValueError(f"n = {number} needs no checkpoints; they are for n from 4 on")
        steps = block_size(number)
        if spacing is None:
            spacing = tables.usual_spacing(number)
        gap = min(check_int(spacing, "spacing", 1 + steps // _MOST_COUNT), steps)
        return cls._keep(number, tables.build(number, gap, executor, bool(progress)))

    @classmethod
    def load(cls, path: str | os.PathLike[str], n: SupportsIndex | None = None) -> Self:
        """Read a saved table. One that is damaged, foreign or not for ``n`` is a ``ValueError``."""
        wanted = None if n is None else check_n(n)
        with open(os.fspath(path), "rb") as file:
            return cls._read(file, os.fspath(path), wanted)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the table to a file, whole or not at all."""
        with replacing(os.fspath(path)) as file:
            file.write(self._to_bytes())

    @property
    def n(self) -> int:
        return self._n

    @property
    def nbytes(self) -> int:
        """About how much memory the table takes."""
        return self._table.memory()

    def __len__(self) -> int:
        return len(self._table)

    def __repr__(self) -> str:
        return f"<{len(self):,} checkpoints for n = {self.n}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self)._unpickle, (self._to_bytes(),)

    @classmethod
    def _unpickle(cls, data: bytes) -> Self:
        return cls._read(BytesIO(data), "this pickle", None)

    def _to_bytes(self) -> bytes:
        records = self._table.to_bytes()
        digest = hashlib.sha256(records).digest()
        return _HEADER.pack(_MAGIC, formats.CHECKPOINTS, self.n, len(self), digest) + records

    @classmethod
    def _read(cls, file: BinaryIO, name: str, wanted: int | None) -> Self:
        header = file.read(_HEADER.size)
        if len(header) < _HEADER.size or not header.startswith(_MAGIC):
            raise ValueError(f"{name} is not a table of middlelevels checkpoints")
        _, version, n, count, digest = _HEADER.unpack(header)
        formats.check_version(version, formats.CHECKPOINTS, name)
        damaged = f"{name} is damaged; build the checkpoints again"
        if not pieces.LEAST_CUT_N <= n <= _native.MAX_CUT_N or count > 2 * _MOST_COUNT:
            raise ValueError(damaged)
        if wanted not in (None, n):
            raise ValueError(f"{name} holds checkpoints for n = {n}, not for n = {wanted}")
        records = file.read(count * _RECORD.size + 1)
        if len(records) != count * _RECORD.size or hashlib.sha256(records).digest() != digest:
            raise ValueError(damaged)
        try:
            table = _native.Table(n, [(block_size(n), 0, records)])
            # A checksum cannot tell whose cycle this is. The way on from just past the last
            # checkpoint must meet the first.
            cycle = _native.Cycle(n, 1)
            last = _RECORD.unpack(records[-_RECORD.size :])[0] + 1
            if (
                table.position(cycle, table.combination(cycle, last, portable()), portable())
                != last
            ):
                raise ValueError
        except ValueError:
            raise ValueError(f"{name} does not describe this package's cycle for n = {n}") from None
        return cls._keep(n, table)

    @classmethod
    def _keep(cls, n: int, table: _native.Table) -> Self:
        self = cls.__new__(cls)
        self._n, self._table = n, table
        tables.KEPT[n] = table
        return self
