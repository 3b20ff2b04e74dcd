"""``middlelevels validate``."""

import gzip
import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import middlelevels as ml
from middlelevels.cli import main

from .forms import lines
from .listings import cycle, flips_of

FILES = Path(__file__).parent / "files"
COMMAND = [sys.executable, "-m", "middlelevels", "validate"]
posix = pytest.mark.skipif(os.name != "posix", reason="needs signals and terminals")


def test_statuses_and_messages(capsys):
    for name, status, out, err in [
        ("pandas.csv", 0, "read as: combinations as rows of 8 bits", ""),
        ("jump.txt", 1, "not-adjacent at index 17, line 18", ""),
        ("letter.txt", 2, "", "letter.txt: line 7: cannot read"),
        ("absent.txt", 2, "", "absent.txt: No such file"),
    ]:
        assert main(["validate", str(FILES / name)]) == status
        output = capsys.readouterr()
        assert out in output.out and err in output.err
        assert bool(output.out) != bool(output.err)


def test_json(capsys):
    assert main(["validate", str(FILES / "repeat.txt"), "--json", "--n", "3"]) == 1
    report = json.loads(capsys.readouterr().out)
    fault = report["fault"]
    assert (report["n"], report["hamiltonian"], report["shift"]) == (3, False, None)
    assert (fault["kind"], fault["index"], fault["line"], fault["earlier"]) == (
        "repeat",
        33,
        34,
        31,
    )


def test_form_and_column(tmp_path, capsys):
    path = tmp_path / "table"
    path.write_text(lines([7, flip] for flip in flips_of(cycle(3))))
    assert main(["validate", str(path)]) == 2
    assert "--column" in capsys.readouterr().err
    assert main(["validate", str(path), "--column", "2", "--form", "flips"]) == 0
    assert "column 1 is set aside" in capsys.readouterr().out


def test_explain(capsys):
    assert main(["validate", str(FILES / "pandas.csv"), "--explain"]) == 0
    text = capsys.readouterr().out
    assert text.startswith("plan:\n  header: line 1") and "\nvalid: " in text
    assert "  column 1: row numbers [marked" in text
    assert main(["validate", str(FILES / "jump.txt"), "--explain", "--json"]) == 1
    assert any(line.startswith("n: 3 [") for line in json.loads(capsys.readouterr().out)["plan"])
    assert main(["validate", str(FILES / "letter.txt"), "--explain"]) == 2
    output = capsys.readouterr()
    assert "form: combinations" in output.out and "line 7: cannot read" in output.err


def test_standard_input_and_start():
    items = cycle(3)
    data = gzip.compress(lines(flips_of(items)).encode())
    for start, status in [(items[0], 0), (items[2], 1), ("0101x", 2)]:
        done = subprocess.run([*COMMAND, "-", "--start", start], input=data, capture_output=True)
        assert done.returncode == status
        assert b"Traceback" not in done.stderr


def test_a_title_that_the_terminal_cannot_show():
    data = ("Mütze\n" + lines(cycle(2))).encode()
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    done = subprocess.run([*COMMAND, "-"], input=data, capture_output=True, env=environment)
    assert (done.returncode, done.stderr) == (0, b"")
    assert rb"M\xfctze" in done.stdout


@posix
def test_a_closed_pipe_keeps_the_verdict():
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*COMMAND, FILES / "jump.txt"], stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (1, b"")


@posix
def test_ctrl_c():
    def allow_ctrl_c():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    pipes = {"stdin": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*COMMAND, "-"], preexec_fn=allow_ctrl_c, **pipes) as process:
        # More than a pipe holds, so the check is under way when this returns.
        process.stdin.write(ml.Cycle(13).flips().take(1 << 21).tobytes())
        process.send_signal(signal.SIGINT)
        assert (process.wait(60), process.stderr.read()) == (-signal.SIGINT, b"")


@posix
def test_a_progress_bar_on_a_terminal():
    import pty
    import termios

    screen, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, (24, 80))
    done = subprocess.run([*COMMAND, FILES / "pandas.csv"], stdout=subprocess.PIPE, stderr=terminal)
    os.set_blocking(screen, False)
    assert b"%|" in os.read(screen, 4096)
    assert done.stdout.startswith(b"valid")
    os.close(screen)
    os.close(terminal)
