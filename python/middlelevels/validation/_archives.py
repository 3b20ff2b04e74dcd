"""Zip archives: one file, several arrays, or a workbook."""

import io
import re
from importlib import import_module
from typing import IO, Any

from ._streams import Stream, damaged

# What cannot be streamed is read in place from a file, or else held.
MAX_HELD = 1 << 28
# What is parsed whole: a workbook, or several arrays.
MAX_PARSED = 1 << 24
# The record that ends an archive, before its comment.
_END_SIGNATURE = b"PK\x05\x06"
_END_LENGTH = 22
# The zip module unpacks other methods than these without a bound on the output.
_STORED, _DEFLATED = 0, 8


def open_zip(stream: Stream, on_disk: IO[bytes] | None) -> Any:
    if on_disk is None and len(stream.peek(MAX_HELD + 1)) > MAX_HELD:
        raise ValueError(f"a zip archive of over {MAX_HELD >> 20} MiB is read only from a file")
    file = on_disk or io.BytesIO(stream.read(MAX_HELD))
    with damaged("the zip archive"):
        archive = import_module("zipfile").ZipFile(file)
        _check_is_alone(archive, file)
    return archive


def _check_is_alone(archive: Any, file: IO[bytes]) -> None:
    """The zip module reads the last archive of a file, and passes over all else."""
    if min((entry.header_offset for entry in archive.infolist()), default=0) > 0:
        raise ValueError("other data comes before it")
    file.seek(-_END_LENGTH - len(archive.comment), io.SEEK_END)
    if file.read(len(_END_SIGNATURE)) != _END_SIGNATURE:
        raise ValueError("other data follows it")
    if len(set(archive.namelist())) < len(archive.namelist()):
        raise ValueError("two of its files have the same name")


def file_names(archive: Any) -> list[str]:
    """Its files, without folders and what macOS adds."""
    return [name for name in archive.namelist() if not re.search(r"/$|__MACOSX|\.DS_Store", name)]


def check_is_small(archive: Any) -> None:
    if sum(entry.file_size for entry in archive.infolist()) > MAX_PARSED:
        raise ValueError(f"it unpacks to over {MAX_PARSED >> 20} MiB; save the listing alone")


def check_method(archive: Any, name: str) -> None:
    if archive.getinfo(name).compress_type not in (_STORED, _DEFLATED):
        raise ValueError(f"{name!r} in the zip archive is neither stored nor deflated; unpack it")


def member(archive: Any, name: str) -> Stream:
    check_method(archive, name)
    with damaged("the zip archive"):
        return Stream(damaged("the zip archive")(archive.open(name).read1))
