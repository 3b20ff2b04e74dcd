"""The memory limit, on made-up machines."""

import io
import os
import sys
from types import SimpleNamespace

import psutil
import pytest

from middlelevels._runtime.memory import memory_limit

V1, V2, UNLIMITED = "memory.limit_in_bytes", "memory.max", 2**63 - 4096


@pytest.mark.linux
@pytest.mark.parametrize(
    ("groups", "mount", "files"),
    [
        ("0::/", "", {f"/sys/fs/cgroup/{V2}": 5000}),
        ("", "", {f"/sys/fs/cgroup/memory/{V1}": 5000}),
        ("0::/a/b", "", {f"/sys/fs/cgroup/a/b/{V2}": 5000, f"/sys/fs/cgroup/a/{V2}": 6000}),
        (
            "0::/job:1/step/task",
            r"/ /my\040groups rw shared:4 - cgroup2 cgroup2 rw",
            {f"/my groups/job:1/{V2}": 5000, f"/my groups/job:1/step/{V2}": "max"},
        ),
        (
            "5:cpu:/other\n4:memory:/slurm/job\n0::/",
            "",
            {
                f"/sys/fs/cgroup/memory/slurm/{V1}": 5000,
                f"/sys/fs/cgroup/memory/slurm/job/{V1}": UNLIMITED,
                f"/sys/fs/cgroup/memory/other/{V1}": 10,
            },
        ),
        (
            "4:cpu,memory:/docker/abc/inner",
            "/docker/abc /groups ro - cgroup cgroup rw,cpu,memory",
            {f"/groups/{V1}": 6000, f"/groups/inner/{V1}": 5000},
        ),
    ],
)
def test_the_tightest_control_group_binds(groups, mount, files, monkeypatch):
    files = files | {"/proc/self/cgroup": groups, "/proc/self/mountinfo": f"30 20 0:26 {mount}"}

    def made_up(path, mode):
        if path not in files:
            raise FileNotFoundError
        return io.BytesIO(f"{files[path]}\n".encode())

    with monkeypatch.context() as patch:
        patch.setattr("builtins.open", made_up)
        limit = memory_limit.__wrapped__()
    assert limit == 5000


def test_windows_has_a_limit(monkeypatch):
    monkeypatch.setattr(sys, "platform", "win32")
    monkeypatch.delattr(os, "sysconf", raising=False)
    monkeypatch.setattr(psutil, "virtual_memory", lambda: SimpleNamespace(total=5000))
    assert memory_limit.__wrapped__() == 5000
