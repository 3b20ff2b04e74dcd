"""The memory limits that Linux's control groups set for this process."""

import os
import re
from collections.abc import Iterator
from contextlib import suppress

#: By the type of file system: version 2, and version 1.
_LIMIT_FILES = {"cgroup2": "memory.max", "cgroup": "memory.limit_in_bytes"}
_USUAL_MOUNTS = [("cgroup2", "/", "/sys/fs/cgroup"), ("cgroup", "/", "/sys/fs/cgroup/memory")]


def memory_limits() -> Iterator[int]:
    """Those of its own group and of every visible ancestor, each of which binds it."""
    groups = dict(_groups())
    for kind, top, folder in {*_USUAL_MOUNTS, *_mounts()}:
        # A container may have only a branch mounted, whose top is `top`.
        steps = os.path.relpath(groups.get(kind, top), top).split("/")
        for depth in range(1 if steps[0] in (".", "..") else len(steps) + 1):
            with suppress(ValueError):  # The file says "max", or is missing.
                yield int(_read("/".join([folder, *steps[:depth], _LIMIT_FILES[kind]])))


def _groups() -> Iterator[tuple[str, str]]:
    for controllers, group in re.findall(r"^\d+:(.*?):(/.*)", _read("/proc/self/cgroup"), re.M):
        if not controllers or "memory" in controllers.split(","):
            yield "cgroup" if controllers else "cgroup2", group


def _mounts() -> Iterator[tuple[str, str, str]]:
    line = r"^(?:\S+ ){3}(\S+) (\S+) .* - (cgroup2?) \S* (\S+)"
    for top, folder, kind, options in re.findall(line, _read("/proc/self/mountinfo"), re.M):
        if kind == "cgroup2" or "memory" in options.split(","):
            yield kind, _unescape(top), _unescape(folder)


def _unescape(path: str) -> str:
    return re.sub(r"\\([0-7]{3})", lambda code: chr(int(code[1], 8)), path)


def _read(path: str) -> str:
    with suppress(OSError), open(path, "rb") as file:
        return os.fsdecode(file.read())
    return ""
