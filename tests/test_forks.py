"""A fork during our work leaves neither the child nor the parent waiting or locked out."""

import subprocess
import sys
import textwrap

import pytest

import middlelevels as ml

pytestmark = pytest.mark.posix

PRELUDE = """
import os, signal, sys, threading, traceback
import middlelevels as ml

def fork_and(work):
    if (child := os.fork()) == 0:
        signal.alarm(30)
        try:
            work()
            os._exit(0)
        finally:
            traceback.print_exc()
            os._exit(1)
    return os.waitpid(child, 0)[1]

def fork_while_a_thread_is_in(function, file, work):
    there, forked = threading.Event(), threading.Event()

    def stall(frame, event, _):
        if frame.f_code.co_name == function and frame.f_code.co_filename.endswith(file):
            sys.setprofile(None)
            there.set()
            forked.wait()

    threading.setprofile(stall)
    thread = threading.Thread(target=work, daemon=True)
    thread.start()
    assert there.wait(30)
    threading.setprofile(None)
    os.register_at_fork(after_in_parent=forked.set)
    assert fork_and(work) == 0
    thread.join()

def build():
    assert ml.Checkpoints.build(12).n == 12

def look_up():
    "Until that has built a table, which happens under a lock."
    from middlelevels._access import tables

    for position in range(100_000, ml.Cycle(12).size, 17):
        assert ml.Cycle(12).index(ml.Cycle(12)[position]) == position
        if 12 in tables.KEPT:
            return
    raise AssertionError("no table was built")
"""


def run(code, *words):
    words = [sys.executable, "-W", "ignore", "-c", PRELUDE + textwrap.dedent(code), *words]
    done = subprocess.run(words, capture_output=True, text=True, timeout=60)
    assert (done.returncode, "Traceback" in done.stderr) == (0, False), done.stderr


@pytest.mark.parametrize(
    ("function", "file", "work"),
    [
        ("run_tasks", "parallel.py", "look_up"),
        ("run_tasks", "parallel.py", "look_up"),
        ("_walk_piece", "tables.py", "build"),
        ("_walk_piece", "certificate.py", "lambda: ml.certify(5)"),
        ("take", "views.py", "lambda: ml.Cycle(3).map(lambda part: part.flips().take(1))"),
        ("_get_free_pos", "tqdm/std.py", "lambda: ml.Cycle(3).map(len, progress=True)"),
    ],
)
def test_a_child_does_what_another_thread_was_doing(function, file, work):
    run(f"fork_while_a_thread_is_in({function!r}, {file!r}, {work})")


@pytest.mark.parametrize("name", ["theirs", "numpy"])
def test_another_threads_import_is_neither_undone_nor_awaited(name, tmp_path):
    (tmp_path / f"{name}.py").write_text("from __main__ import stall\nstall()")
    code = """
        _, folder, name = sys.argv
        there, forked = threading.Event(), threading.Event()
        stall = lambda: (there.set(), forked.wait())
        sys.path.insert(0, folder)
        signal.alarm(30)
        threading.Thread(target=__import__, args=[name]).start()
        there.wait()
        half_imported = sys.modules[name]

        def look():
            assert sys.modules[name] is half_imported

        status = fork_and(look)
        forked.set()
        assert status == 0
    """
    run(code, tmp_path, name)


@pytest.mark.parametrize(
    "work",
    [
        "build()",
        "ml.certify(8)",
        "ml.Cycle(8).map(lambda part: list(part.subsets().batches()))",
    ],
)
def test_our_threads_import_nothing(work):
    run(f"""
        importers = {{}}

        def note(event, arguments):
            if event == "import":
                importers[arguments[0]] = threading.current_thread().name

        sys.addaudithook(note)
        {work}
        assert set(importers.values()) == {{"MainThread"}}, importers
    """)


def test_a_signal_handler_may_look_up_while_a_table_is_built():
    run("""
        from middlelevels._access import pieces

        def interrupted(ends, chain=pieces.chain):
            pieces.chain = chain
            signal.raise_signal(signal.SIGUSR1)
            return chain(ends)

        signal.alarm(30)
        signal.signal(signal.SIGUSR1, lambda *_: look_up())
        pieces.chain = interrupted
        look_up()
        assert pieces.chain is not interrupted
    """)


def test_the_child_of_a_cancelled_thread_is_not_cancelled():
    run("""
        from middlelevels._runtime.threads import Threads

        begun, left = threading.Event(), threading.Event()
        work = lambda: ml.Cycle(3).map(len)
        with Threads(1) as pool:
            status = pool.submit(lambda: (begun.set(), left.wait(), fork_and(work))[2])
            begun.wait()
        left.set()
        assert status.result(60) == 0
    """)


def test_one_pool_serves_a_journal_twice(tmp_path):
    code = """
        from concurrent.futures import ProcessPoolExecutor
        from multiprocessing import get_context

        with ProcessPoolExecutor(2, get_context("fork")) as pool:
            runs = [ml.certify(10, executor=pool, journal=sys.argv[1]) for _ in range(2)]
        assert [(run.certified, run.resumed) for run in runs] == [(True, 0), (True, 4)]
    """
    run(code, tmp_path / "journal")


def test_a_journal_is_locked_by_its_run_and_not_by_the_children(tmp_path):
    code = """if True:
        import os, sys
        from middlelevels._storage.journal import Journal

        with Journal(sys.argv[1], {"n": 6, "shift": 1}, 4):
            if os.fork() == 0:
                print(flush=True)
            sys.stdin.read()
            os._exit(0)
    """
    path, pipes = tmp_path / "journal", {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", code, path], **pipes) as process:
        process.stdout.readline()
        with pytest.raises(ValueError, match="in use by another run"):
            ml.certify(6, journal=path)
        process.kill()
        process.wait()
        assert ml.certify(6, journal=path)
