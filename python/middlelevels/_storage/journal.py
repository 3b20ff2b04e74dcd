"""The journal from which a killed run of ``certify`` resumes.

It is JSON lines: a header with the format version, n, the shift and the number of cuts drawn, then
``[record, CRC-32]`` for each finished piece.
"""

import json
import os
import zlib
from contextlib import ExitStack
from typing import Any, BinaryIO, Self

from . import formats
from .files import naming
from .locks import exclusively
from .streams import is_special

_KIND = "middlelevels journal"
_LONGEST_LINE = 1 << 14


class Journal:
    """``run`` names the run. An existing journal keeps its own ``draws``, which is only tuning."""

    def __init__(self, path: str | os.PathLike[str], run: dict[str, int], draws: int) -> None:
        self._name = os.fspath(path)
        if is_special(path):
            raise ValueError(f"{self._name} is no regular file, so it cannot be a journal")
        self.draws = draws
        self.records: list[dict[str, Any]] = []
        with ExitStack() as stack:
            self._file = stack.enter_context(exclusively(path))
            with naming(path), open(self._file.fileno(), "rb", closefd=False) as lines:
                lines.seek(0)
                self._read_header(lines, run)
                self._read_records(lines)
            self._close = stack.pop_all().close

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._close()

    def add(self, record: dict[str, Any]) -> None:
        self._append(_line([record, zlib.crc32(_line(record))]))

    def _read_header(self, lines: BinaryIO, run: dict[str, int]) -> None:
        ours = _line({"format": _KIND, "version": formats.JOURNAL, **run, "draws": self.draws})
        line = lines.readline(_LONGEST_LINE)
        if line != ours and ours.startswith(line):
            self._file.truncate(0)
            self._append(ours)
            return
        header = _parse(line)
        if not isinstance(header, dict) or header.get("format") != _KIND:
            raise ValueError(f"{self._name} is not a middlelevels journal; name another file")
        formats.check_version(header.get("version"), formats.JOURNAL, self._name)
        theirs = {key: header.get(key) for key in run}
        if theirs != run:
            described = ", ".join(f"{key} = {value}" for key, value in theirs.items())
            raise ValueError(f"{self._name} is the journal of another run ({described})")
        if header.get("draws") not in range(1, 1 << 24):
            raise ValueError(f"{self._name} is damaged at line 1")
        self.draws = int(header["draws"])

    def _read_records(self, lines: BinaryIO) -> None:
        while line := lines.readline(_LONGEST_LINE):
            match _parse(line):
                case [dict() as record, checksum] if checksum == zlib.crc32(_line(record)):
                    self.records.append(record)
                case _ if lines.read(1):
                    raise ValueError(
                        f"{self._name} is damaged at line {len(self.records) + 2}; "
                        "delete that line, and its piece will be walked again"
                    )
                case _:
                    # The run was killed while it wrote its last record.
                    self._file.truncate(lines.tell() - len(line))

    def _append(self, line: bytes) -> None:
        with naming(self._name):
            self._file.write(line)
            os.fsync(self._file.fileno())


def _line(value: object) -> bytes:
    return json.dumps(value, separators=(",", ":")).encode() + b"\n"


def _parse(line: bytes) -> object:
    try:
        return json.loads(line) if line.endswith(b"\n") else None
    except (ValueError, RecursionError):
        return None
