"""Views beside signals' handlers and the interpreter's exit."""

import pickle
import signal
import subprocess
import sys
from contextlib import contextmanager
from itertools import islice

import numpy as np
import pytest

import middlelevels as ml

pytestmark = pytest.mark.posix

VIEWS = {
    "flips": ml.Cycle(40).flips,
    "replayed flips": ml.Cycle(15).flips,
    "subsets": ml.Cycle(20).subsets,
    "cuts": lambda: ml.Splits(64).cuts(np.add.outer(np.arange(64), np.arange(64)), "i4"),
}
views = pytest.mark.parametrize("make", VIEWS.values(), ids=VIEWS)


@contextmanager
def timer(handler):
    """Run ``handler`` after a moment of work, and again for as long as it returns true."""

    def handle(*_):
        if handler():
            signal.setitimer(signal.ITIMER_PROF, 0.002)

    previous = signal.signal(signal.SIGPROF, handle)
    signal.setitimer(signal.ITIMER_PROF, 0.002)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
        signal.signal(signal.SIGPROF, previous)


def at(make, position):
    view = make()
    view.skip(position)
    return view


@views
def test_a_handler_sees_the_view_as_it_was_before_the_call(make):
    view, saved, given = make(), [], 0
    out = make().take(1 << 21)

    def save():
        saved.append((given, view.position, pickle.dumps(view)))
        return len(saved) < 6

    with timer(save):
        while len(saved) < 6:
            given += view.fill(out)
    assert np.array_equal(out, at(make, given - len(out)).take(len(out)))
    # Only a signal in the few instructions between the call and the sum finds the two apart.
    assert sum(seen == position for seen, position, _ in saved) >= 4
    for _, position, data in saved:
        twin = pickle.loads(data)
        assert twin.position == position and position % len(out) == 0
        assert np.array_equal(twin.take(99), at(make, position).take(99))


@views
@pytest.mark.parametrize("call", ["next", "skip"])
def test_a_handler_sees_the_progress_of_a_loop_or_a_skip(make, call):
    view, saved = make(), []

    def save():
        saved.append((view.position, view.current))
        return len(saved) < 3

    with timer(save):
        while len(saved) < 3:
            max(islice(view, 50_000)) if call == "next" else view.skip(1000)
    for position, current in saved:
        assert at(make, position).current == current


@views
def test_a_call_that_a_handler_breaks_gives_nothing_and_loses_nothing(make):
    view = at(make, 5)
    with pytest.raises(SystemExit), timer(sys.exit):
        view.take(50_000_000)
    assert (view.position, view.current) == (5, at(make, 5).current)
    assert np.array_equal(view.take(5000), at(make, 5).take(5000))


@pytest.mark.parametrize("move", [next, lambda view: view.take(1), lambda view: view.skip(10**6)])
def test_a_handler_cannot_move_a_view_under_a_call(move):
    view = ml.Cycle(40).flips()
    with pytest.raises(RuntimeError, match="middle of a call"), timer(lambda: move(view)):
        view.take(10**9)
    assert (view.position, next(view)) == (0, next(ml.Cycle(40).flips()))


# The exit begins before the threads first look for a signal, and lasts until they have.
DAEMONS = """
import functools, sys, threading, time, middlelevels as ml
sys.slow = type("Slow", (), {"__del__": staticmethod(functools.partial(time.sleep, 0.2))})()
cycle = ml.Cycle(40)
for steps in 10**15, cycle.size - 10**15:
    threading.Thread(target=cycle.flips().skip, args=[steps], daemon=True).start()
time.sleep(0.01)
"""


def test_daemon_threads_end_quietly():
    done = subprocess.run([sys.executable, "-c", DAEMONS], capture_output=True, timeout=60)
    assert (done.returncode, done.stderr) == (0, b"")
