"""Where the command's output goes, and its status when that fails."""

import errno
import io
import os
import socket
import subprocess
import sys
from contextlib import redirect_stdout

import pytest
from support import COMMAND

import middlelevels as ml
from middlelevels import certificate
from middlelevels.cli import certify, main

pytestmark = pytest.mark.linux  # For /proc and /dev/full.
LISTING = "".join(f"{line}\n" for line in ml.Cycle(1))
buffering = pytest.mark.parametrize("unbuffered", ["", "1"], ids=["buffered", "unbuffered"])


def shell(line, folder, unbuffered=""):
    (folder / "good").write_text(LISTING)
    (folder / "bad").write_text(LISTING[:10])
    return subprocess.run(
        ["sh", "-c", f'ml() {{ "$0" -m middlelevels "$@"; }}; {line}', sys.executable],
        cwd=folder,
        env=os.environ | {"PYTHONUNBUFFERED": unbuffered},
        capture_output=True,
        text=True,
        timeout=120,
    )


@buffering
@pytest.mark.parametrize(
    ("line", "status"),
    [
        ("validate good >/dev/full 2>&1", 2),
        ("--help >/dev/full", 2),
        ("--version >&-", 2),
        ("generate 2 >/dev/full 2>&-", 2),
        ("generate two 2>&-", 2),
        ("generate two 2>/dev/full", 2),
        ("generate 2 --shift 5 2>&-", 2),
        ("generate 2 -o /dev/stderr 2>&-", 2),
        ("generate 2 -o out <&- >&- 2>&-", 0),
        ("certify 6 >out 2>&-", 0),
    ],
)
def test_statuses_with_closed_and_full_streams(line, status, unbuffered, tmp_path):
    done = shell(f"ml {line}", tmp_path, unbuffered)
    assert (done.returncode, done.stdout) == (status, "")
    assert done.stderr.count("\n") == ("2>" not in line)


class Failing(io.RawIOBase):
    def __init__(self, number):
        self.number = number

    def write(self, data):
        raise OSError(self.number, os.strerror(self.number))

    def writable(self):
        return True


@pytest.mark.parametrize(
    ("platform", "number", "statuses"),
    [
        ("linux", errno.EPIPE, [1, 0, 0]),
        ("win32", errno.EINVAL, [1, 0, 0]),
        ("linux", errno.EINVAL, [2, 2, 2]),
    ],
)
def test_a_closed_pipe_keeps_any_verdict(platform, number, statuses, monkeypatch):
    monkeypatch.setattr(certificate._Tally, "checks", lambda *_: {"length": False})
    monkeypatch.setattr(sys, "platform", platform)
    with redirect_stdout(io.TextIOWrapper(Failing(number), write_through=True)):
        assert [main([name, "5"]) for name in ("certify", "info", "generate")] == statuses


@pytest.mark.parametrize("error", [BrokenPipeError(errno.EPIPE, "oh"), RuntimeError("oh")])
def test_a_run_that_breaks_off_gives_no_verdict(error, monkeypatch, capsys):
    def broken(*_, **__):
        raise error

    monkeypatch.setattr(certify, "certify", broken)
    assert main(["certify", "5"]) == 2
    assert capsys.readouterr().err.endswith("oh\n")


def test_main_leaves_its_caller_as_it_was():
    code = """if True:
        import signal
        from concurrent.futures import ThreadPoolExecutor
        from middlelevels.cli import info, main
        print(ThreadPoolExecutor().submit(main, ["generate", "1", "-o", "/dev/null/x"]).result())
        signal.signal(signal.SIGINT, signal.default_int_handler)
        info.run = lambda _: signal.raise_signal(signal.SIGINT)
        print(main(["info", "1"]), signal.getsignal(signal.SIGTERM).name)
    """
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert (done.stdout, done.returncode) == ("2\n130 SIG_DFL\n", 0)


@pytest.mark.parametrize(
    "name", ["/dev/stdout", "/dev/fd/3", "/proc/thread-self/fd/3", "/proc/$$/fd/3", "link", "fds/1"]
)
def test_a_descriptor_is_written_through(name, tmp_path):
    (tmp_path / "fds").symlink_to("/proc/self/fd")
    (tmp_path / "link").symlink_to("fds/3")
    shell(f"echo old >log; exec 3>>log >&3; ml generate 1 -o {name}; echo new", tmp_path)
    assert (tmp_path / "log").read_text() == f"old\n{LISTING}new\n"


def test_a_descriptor_keeps_its_offset_and_may_be_a_socket(tmp_path):
    table = ml.Checkpoints.build(5)
    table.save(tmp_path / "plain")
    plain = (tmp_path / "plain").read_bytes()
    with open(tmp_path / "log", "wb", buffering=0) as log:
        log.write(b"old")
        table.save(f"/dev/fd/{log.fileno()}")
        log.write(b"new")
    assert (tmp_path / "log").read_bytes() == b"old" + plain + b"new"
    ours, theirs = socket.socketpair()
    with ours, theirs:
        table.save(f"/dev/fd/{theirs.fileno()}")
        assert ours.recv(1000) == plain


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("generate 1 -o /dev/stdin <bad", "/dev/stdin: Bad file descriptor"),
        ("generate 1 -o /dev/fd/77", "/dev/fd/77: No such file"),
        ("generate 25 -o /dev/stdout >>bad", "the listing takes"),
    ],
)
def test_a_descriptor_that_cannot_take_it_is_left_alone(line, message, tmp_path):
    done = shell(f"ulimit -f 100; ml {line}", tmp_path)
    assert (done.returncode, (tmp_path / "bad").read_text()) == (2, LISTING[:10])
    assert message in done.stderr


def test_a_pipe_that_does_not_block_gets_everything():
    reader, writer = os.pipe()
    os.set_blocking(writer, False)
    environment = os.environ | {"PYTHONUNBUFFERED": ""}
    with subprocess.Popen([*COMMAND, "generate", "8"], stdout=writer, env=environment) as process:
        os.close(writer)
        with open(reader, "rb") as pipe:
            assert (len(pipe.read()), process.wait()) == (19 * ml.Cycle(8).size, 0)


def test_a_file_system_that_tells_no_size_is_believed_to_have_room(tmp_path, monkeypatch):
    monkeypatch.setattr(os, "statvfs", lambda _: os.statvfs_result([512, 512, *[0] * 8]))
    assert main(["generate", "1", "-o", str(tmp_path / "out")]) == 0
    assert (tmp_path / "out").read_text() == LISTING
