import json
import os
import signal
import subprocess
import sys
import time
from types import SimpleNamespace

import pytest
from support import COMMAND, command

import middlelevels as ml
from middlelevels import certificate
from middlelevels.cli import main


@pytest.mark.parametrize("n", [*range(1, 13), 16])
def test_cycles_are_certified(n, backend):
    result = ml.certify(n, -2)
    assert result
    assert (result.shift, result.steps) == (2 * n - 1, ml.Cycle(n).block_size)


@pytest.mark.parametrize(
    ("check", "damage"),
    [
        ("star_transpositions", lambda piece: {"adjacent": False}),
        ("pieces_meet", lambda piece: {"rotation": None}),
        ("one_loop", lambda piece: {"end": piece.cut}),
        ("length", lambda piece: {"steps": piece.steps + 2}),
        ("shift", lambda piece: {"rotation": piece.rotation + 1}),
        ("narayana", lambda piece: {"upper": piece.upper[::-1]}),
        ("memoryless_rule", lambda piece: {"follows_rule": False}),
    ],
)
def test_each_check_can_fail(check, damage, monkeypatch):
    walk = certificate._walk_piece

    def faulty(*arguments):
        piece = walk(*arguments)
        return piece._replace(**damage(piece)) if piece.cut == 1 else piece

    monkeypatch.setattr(certificate, "_walk_piece", faulty)
    result = ml.certify(10)
    assert not result
    assert not result.checks[check]


def test_a_piece_that_walks_too_far_fails_the_command(monkeypatch, capsys):
    real = certificate.pieces.cuts(10, certificate.pieces.draws(10))

    class Faulty:
        combination = real.combination

        def __len__(self):
            return len(real)

        def piece(self, cut, *options):
            # The steps still add up, so only the flips themselves can give this away.
            end, steps, *rest = real.piece(cut, *options)
            return end, steps + {0: 2, 1: -2}.get(cut, 0), *rest

    monkeypatch.setattr(certificate.pieces, "cuts", lambda *_: Faulty())
    assert main(["certify", "10", "--json"]) == 1
    printed = json.loads(capsys.readouterr().out)
    assert (printed["certified"], printed["checks"]["pieces_meet"]) == (False, False)
    assert printed["checks"]["length"]


def test_a_journal_cut_at_any_byte_resumes(tmp_path):
    path = tmp_path / "journal"
    first = ml.certify(6, journal=path)
    whole = path.read_bytes()
    for size in range(len(whole) + 1):
        path.write_bytes(whole[:size])
        again = ml.certify(6, journal=path)
        assert (again.checks, again.steps) == (first.checks, first.steps)
        assert again.resumed == max(whole[:size].count(b"\n") - 1, 0)
        assert sorted(path.read_bytes().splitlines()) == sorted(whole.splitlines())


def test_a_killed_run_resumes(tmp_path):
    path = tmp_path / "journal"
    words = ["certify", "17", "--json", "--journal", str(path)]
    with subprocess.Popen([*COMMAND, *words, "--jobs", "1"]) as process:
        while process.poll() is None and not (path.exists() and path.stat().st_size > 1000):
            time.sleep(0.005)
        process.kill()
    printed = json.loads(command(*words).stdout)
    assert printed["certified"]
    assert 0 < printed["resumed"] < printed["pieces"] == path.read_text().count("\n") - 1


def test_other_files_are_refused_and_left_alone(tmp_path):
    path = tmp_path / "journal"
    ml.certify(8, journal=path)
    journal = path.read_bytes()
    cases = [
        (journal, (9, 1), r"another run \(n = 8, shift = 1\)"),
        (journal, (8, 2), "another run"),
        (b"my notes", (8, 1), "not a middlelevels journal"),
        (journal.replace(b'"version":1', b'"version":9'), (8, 1), "version 9"),
        (journal.replace(b'"steps":', b'"steps":1', 1), (8, 1), "damaged at line 2"),
    ]
    for content, arguments, words in cases:
        path.write_bytes(content)
        with pytest.raises(ValueError, match=words):
            ml.certify(*arguments, journal=path)
        assert path.read_bytes() == content


def test_windows_locks_the_journal(tmp_path, monkeypatch):
    owners = {}

    def locking(descriptor, mode, count):
        place = os.lseek(descriptor, 0, os.SEEK_CUR)
        if owners.setdefault(place, descriptor) != descriptor:
            raise PermissionError
        if mode == "unlock":
            del owners[place]

    msvcrt = SimpleNamespace(locking=locking, LK_NBLCK="lock", LK_UNLCK="unlock")
    monkeypatch.setitem(sys.modules, "msvcrt", msvcrt)
    monkeypatch.setattr(sys, "platform", "win32")
    with (
        certificate.Journal(tmp_path / "journal", {"n": 6, "shift": 1}, 4),
        pytest.raises(ValueError, match="in use by another run"),
    ):
        ml.certify(6, journal=tmp_path / "journal")
    assert ml.certify(6, journal=tmp_path / "journal")
    assert not owners


@pytest.mark.posix
def test_a_full_disk_names_the_journal_and_loses_no_piece(tmp_path):
    import resource

    def limit_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (400, 400))

    done = command("certify", 8, "--journal", "j", cwd=tmp_path, preexec_fn=limit_files)
    assert (done.returncode, done.stderr) == (2, b"middlelevels: j: File too large\n")
    whole_lines = (tmp_path / "j").read_text().count("\n")
    result = ml.certify(8, journal=tmp_path / "j")
    assert (result.certified, result.resumed) == (True, whole_lines - 1)


@pytest.mark.posix
@pytest.mark.parametrize("job", [ml.certify, ml.Checkpoints.build])
def test_ctrl_c_is_answered_while_the_cuts_are_drawn(job, monkeypatch):
    drawn = []

    def interrupted(n, draws):
        signal.setitimer(signal.ITIMER_VIRTUAL, 0.05)
        # No signal handler runs between the return of a native call and `extend`.
        drawn.extend(map(certificate._native.Cuts, [n], [draws]))

    monkeypatch.setattr(certificate.pieces, "cuts", interrupted)
    previous = signal.signal(signal.SIGVTALRM, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):
        job(31)
    signal.signal(signal.SIGVTALRM, previous)
    assert not drawn


def test_the_command_in_words():
    done = command("certify", 7, "--shift", 2, "--jobs", 3)
    assert done.returncode == 0
    for words in (b"858 in 4 pieces", b"tau 2", b"Narayana", b"Hamiltonian with shift 2"):
        assert words in done.stdout
