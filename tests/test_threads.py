"""The default threads, also when the main thread has ended or no thread can be started."""

import subprocess
import sys
import threading

import pytest

import middlelevels as ml
from middlelevels._runtime import parallel
from middlelevels._runtime.threads import Threads

PRELUDE = """
import atexit, sys, threading
import middlelevels as ml

def work():
    cycle = ml.Cycle(12)
    print(
        cycle.index(cycle[100_000]),
        sum(cycle.map(len, progress=True)) == cycle.size,
        ml.Checkpoints.build(11).n,
        ml.certify(9).certified,
    )

def after_the_main_thread():
    threading.main_thread().join()
    work()
"""

MOMENTS = {
    "the first use": "threading.Thread(target=after_the_main_thread).start()",
    "a later use": "ml.certify(5); threading.Thread(target=after_the_main_thread).start()",
    "in the middle of a run": """
begun = threading.Event()

def part(_):
    begun.set()
    threading.main_thread().join()

threading.Thread(target=lambda: (ml.Cycle(6).map(part, parts=1000), work())).start()
begun.wait()
""",
    "atexit": "atexit.register(work)",
    "the last collection": """
import gc
gc.set_threshold(0)  # Nothing is collected before the exit.

class Garbage:
    def __del__(self):
        assert sys.is_finalizing()
        work()

garbage = Garbage()
garbage.itself = garbage
del garbage
""",
}


def run(code):
    words = [sys.executable, "-c", PRELUDE + code]
    return subprocess.run(words, capture_output=True, text=True, errors="replace", timeout=100)


@pytest.mark.parametrize("moment", MOMENTS)
def test_work_goes_on_after_the_main_thread(moment):
    done = run(MOMENTS[moment])
    assert (done.returncode, done.stdout) == (0, "100000 True 11 True\n"), done.stderr


def test_the_run_of_a_daemon_thread_does_not_hold_up_the_exit():
    done = run("""
begun = threading.Event()
endless = lambda _: (begun.set(), threading.Event().wait())
threading.Thread(target=ml.Cycle(3).map, args=[endless], daemon=True).start()
begun.wait()
""")
    assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.parametrize("allowed", [0, 1])
def test_each_part_is_done_once_when_threads_are_refused(allowed, monkeypatch):
    started, done = [], []

    def start(thread, real=threading.Thread.start):
        if len(started) == allowed:
            raise RuntimeError("can't start new thread")
        started.append(thread)
        real(thread)

    monkeypatch.setattr(threading.Thread, "start", start)
    monkeypatch.setattr(parallel, "cores", lambda: 4)
    ml.Cycle(2).map(lambda part: done.append((part.offset, threading.current_thread())), parts=20)
    worker = started[0] if allowed else threading.current_thread()
    assert done == [(offset, worker) for offset in range(20)]


def test_an_error_stops_the_work_on_the_callers_thread(monkeypatch):
    begun = []
    monkeypatch.setattr(sys, "is_finalizing", lambda: True)
    with pytest.raises(ZeroDivisionError):
        ml.Cycle(5).map(lambda part: (begun.append(threading.current_thread()), 1 / 0))
    assert begun == [threading.current_thread()]


def test_the_threads_run_side_by_side_and_end_with_the_pool():
    together, left = threading.Barrier(4, timeout=60), threading.Event()

    def meet():
        together.wait()
        left.wait(60)
        return threading.current_thread()

    with Threads(3) as pool:
        *running, waiting = [pool.submit(meet) for _ in range(4)]
        together.wait()
    left.set()
    for thread in [future.result(60) for future in running]:
        thread.join(60)
        assert not thread.is_alive()
    assert waiting.cancelled()
