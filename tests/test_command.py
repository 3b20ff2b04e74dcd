import json
import os
import signal
import subprocess
import sys
import time

import numpy as np
import pytest
from support import COMMAND, command

import middlelevels as ml
from middlelevels.cli import generate

posix = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX")


def expected(segment, form):
    if form == "binary":
        flips = segment.flips().take(segment.size)
        return flips.astype(flips.dtype.newbyteorder("<")).tobytes()
    items = getattr(segment, form)()
    lines = (" ".join(map(str, item)) if form == "subsets" else item for item in items)
    return "".join(f"{line}\n" for line in lines).encode()


@pytest.mark.parametrize("form", generate.FORMATS)
def test_formats(form, tmp_path):
    whole = command("generate", 8, "--format", form)
    assert (whole.stdout, whole.stderr, whole.returncode) == (expected(ml.Cycle(8), form), b"", 0)
    assert len(whole.stdout) == round(ml.Cycle(8).size * generate._mean_bytes(8, form))
    cycle = ml.Cycle(5, -1, "11111100000")
    options = ["--format", form, "--shift", -1, "--start", "11111100000"]
    assert command("generate", 5, *options, "--block").stdout == expected(cycle[:84], form)
    for n, limit in [(20, 9000), (200, 700), (40_000, 3), (3, 0)]:
        command("generate", n, "--format", form, "--limit", limit, "-o", tmp_path / "out")
        assert (tmp_path / "out").read_bytes() == expected(ml.Cycle(n)[:limit], form)


def test_all_of_n_15_in_binary():
    total, tail = 0, b""
    words = [*COMMAND, "generate", "15", "--format", "binary"]
    with subprocess.Popen(words, stdout=subprocess.PIPE) as process:
        while chunk := process.stdout.read(1 << 22):
            total, tail = total + len(chunk), chunk
    assert (total, process.returncode) == (601_080_390, 0)
    assert np.array_equal(bytearray(tail), ml.Cycle(15)[-len(tail) :].flips().take(len(tail)))


def test_a_closed_pipe_ends_it_quietly():
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*COMMAND, "generate", "1000"], **pipes) as process:
        assert process.stdout.readline().decode().strip() == ml.Cycle(1000).start
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


@posix
def test_a_closed_pipe_keeps_a_verdict(tmp_path, monkeypatch):
    monkeypatch.delenv("PYTHONUNBUFFERED", raising=False)
    (tmp_path / "short").write_text("100011\n000111\n")
    reader, writer = os.pipe()
    os.close(reader)
    assert subprocess.run([*COMMAND, "validate", tmp_path / "short"], stdout=writer).returncode == 1
    os.close(writer)


@posix
@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGHUP"])
def test_a_stopped_run_leaves_the_old_file_and_dies_of_the_signal(name, tmp_path):
    number = getattr(signal, name)
    options = {"cwd": tmp_path, "preexec_fn": lambda: signal.signal(number, signal.SIG_DFL)}
    (tmp_path / "out").write_text("old")
    words = [*COMMAND, "generate", "30", "--format", "binary", "--limit", "2000000000", "-o", "out"]
    with subprocess.Popen(words, stderr=subprocess.PIPE, **options) as process:
        while process.poll() is None and not any(f.stat().st_size for f in tmp_path.glob(".*")):
            time.sleep(0.002)
        process.send_signal(number)
        assert (process.stderr.read(), process.wait()) == (b"", -number)
    assert {file.name: file.read_text() for file in tmp_path.iterdir()} == {"out": "old"}


@posix
def test_a_failed_write_leaves_the_old_file(tmp_path):
    import resource

    def limit_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))

    (tmp_path / "out").write_text("old")
    done = command("generate", 9, "-o", "out", cwd=tmp_path, preexec_fn=limit_files)
    assert (done.returncode, done.stderr) == (2, b"middlelevels: out: File too large\n")
    assert {file.name: file.read_text() for file in tmp_path.iterdir()} == {"out": "old"}


@posix
def test_links_modes_and_devices_are_kept(tmp_path):
    (tmp_path / "real").touch(0o600)
    (tmp_path / "link").symlink_to("real")
    command("generate", 1, "--format", "binary", "-o", tmp_path / "link")
    assert (tmp_path / "real").read_bytes() == bytes([1, 3, 2, 1, 3, 2])
    assert (tmp_path / "link").is_symlink()
    assert (tmp_path / "real").stat().st_mode & 0o777 == 0o600
    assert command("generate", 2, "-o", "/dev/stdout").stdout == expected(
        ml.Cycle(2), "combinations"
    )


@posix
def test_a_redirected_listing_that_cannot_fit_is_refused(tmp_path):
    with open(tmp_path / "out", "wb") as out:
        done = subprocess.run([*COMMAND, "generate", "25"], stdout=out, stderr=subprocess.PIPE)
    assert (done.returncode, os.path.getsize(tmp_path / "out")) == (2, 0)


@posix
def test_a_terminal_gets_a_progress_bar(tmp_path):
    import termios

    ours, theirs = os.openpty()
    termios.tcsetwinsize(theirs, (24, 80))
    subprocess.run([*COMMAND, "generate", "5", "-o", tmp_path / "out"], stderr=theirs, check=True)
    assert b"/924" in os.read(ours, 1000)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("", "required"),
        ("generate two", "invalid int"),
        ("generate 0", "from 1 to 1,000,000"),
        ("generate 4 --shift 3", "valid shifts are 1, 2, 4"),
        ("generate 2 --start 49", "only 0 and 1"),
        ("generate 2 --limit -1", "--limit must be at least 0"),
        ("generate 2 -o missing/out", "missing/out: No such file"),
        ("generate 2 -o missing/", "names no file"),
        ("generate 2 -o .", "directory"),
        ("generate 25 -o out", "the listing takes 26.3 PB"),
        ("generate 1000000 -o out", "takes about 10^602064 bytes"),
        ("info -5", "from 1 to 1,000,000"),
        ("certify 40", "n up to 31"),
        ("certify 5 --jobs 0", "--jobs must be"),
        ("certify 5 --journal .", "no regular file"),
        ("certify 5 --scheduler nonsense://", "cannot reach a Dask scheduler"),
    ],
)
def test_bad_usage(words, message, tmp_path):
    done = command(*words.split(), cwd=tmp_path, text=True)
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr
    assert "Traceback" not in done.stderr
    assert not list(tmp_path.iterdir())


def test_info():
    fields = json.loads(command("info", 22, "--json").stdout)
    assert (fields["block_size"], fields["switches"]) == (182_965_127_280, [3, 5])
    assert (fields["size"], fields["shifts"]) == (ml.Cycle(22).size, ml.shifts(22))
    assert b"about 10^602057" in command("info", 10**6).stdout
