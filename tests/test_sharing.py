"""Threads that share views, tables and settings. Without the GIL they really do run at once."""

import copy
import random
import subprocess
import sys
import sysconfig
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import numpy as np
import pytest
from support import VIEWS, as_items

import middlelevels as ml
from middlelevels._access import tables

THREADS = 4


@pytest.fixture(autouse=True)
def frequent_switches():
    usual = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    yield
    sys.setswitchinterval(usual)


def together(work):
    """The results of ``work(rng)`` on threads that begin at the same moment."""
    barrier = threading.Barrier(THREADS)

    def begin(seed):
        barrier.wait()
        return work(random.Random(seed))

    with ThreadPoolExecutor(THREADS) as pool:
        return list(pool.map(begin, range(THREADS)))


@pytest.mark.skipif(
    not sysconfig.get_config_var("Py_GIL_DISABLED"), reason="has no GIL to leave off"
)
def test_the_import_leaves_the_gil_off(monkeypatch):
    monkeypatch.delenv("PYTHON_GIL", raising=False)
    code = "import sys, middlelevels as m; m.validate(m.Cycle(3)); sys.exit(sys._is_gil_enabled())"
    assert subprocess.run([sys.executable, "-W", "error", "-c", code]).returncode == 0


@pytest.mark.parametrize("name", [*VIEWS, "splits"])
def test_no_item_of_a_shared_view_is_lost_or_given_twice(name):
    make = ml.Splits(18).masks if name == "splits" else getattr(ml.Cycle(7, 2), name)
    view = make()

    def work(rng):
        given = []
        while True:
            try:
                match rng.randrange(8):
                    case 0:
                        given += as_items(name, view.take(rng.randrange(30)))
                    case 1:
                        assert copy.copy(view).position <= view.position
                    case _:
                        given.append(next(view))
            except RuntimeError as error:
                assert "another thread" in str(error)
            except StopIteration:
                return given

    assert sorted(item for given in together(work) for item in given) == sorted(make())


def test_skips_and_takes_in_a_shared_view_add_up():
    cycle = ml.Cycle(12)
    view = cycle.masks()

    def work(rng):
        given, skipped = [], 0
        for _ in range(150):
            with suppress(RuntimeError):
                if rng.random() < 0.5:
                    # The longer ones are jumps.
                    skipped += view.skip(rng.choice([5, 13_000]))
                else:
                    given.append(view.take(rng.choice([5, 20_000])))
        return np.concatenate([np.empty(0, np.uint64), *given]), skipped

    given, skipped = zip(*together(work), strict=True)
    masks = np.concatenate(given)
    assert len(np.unique(masks)) == len(masks) == view.position - sum(skipped)
    assert view.current == cycle[view.position % cycle.size]


def test_a_search_and_takes_share_out_the_scores():
    splits = ml.Splits(22)
    view = splits.sums(range(22))

    def work(rng):
        seen = 0
        while True:
            with suppress(RuntimeError):
                count = view.count() if rng.random() < 0.01 else len(view.take(100))
                if not count:
                    return seen
                seen += count

    assert sum(together(work)) == splits.size


def test_look_ups_agree_while_tables_are_built_and_replaced(monkeypatch):
    monkeypatch.setattr(tables, "KEPT", {})
    monkeypatch.setattr(tables, "_walked", {})
    cycle = ml.Cycle(11, 3)
    masks = cycle.masks().take(cycle.size)

    def work(rng):
        for i in rng.sample(range(cycle.size), 200):
            if rng.random() < 0.03:
                ml.Checkpoints.build(11, spacing=rng.choice([100, 5000]))
            assert (int(cycle[i][::-1], 2), cycle.index(int(masks[i]))) == (masks[i], i)

    together(work)


def test_results_stay_while_other_threads_change_the_settings():
    cycle = ml.Cycle(8)
    expected = cycle.flips().take(cycle.size)

    def work(rng):
        for _ in range(100):
            ml.configure(replay_bytes=rng.choice([0, 1 << 20]))
            ml.configure(backend=rng.choice(["auto", "portable"]))
            assert np.array_equal(cycle.flips().take(cycle.size), expected)

    before = ml.settings()
    try:
        together(work)
    finally:
        ml.configure(replay_bytes=before.replay_bytes, backend=before.backend)


def test_tuples_that_other_threads_hold_never_change():
    cycle, shelf = ml.Cycle(7), [()]
    expected = set(cycle.subsets())

    def work(_):
        for subset in cycle.subsets():
            borrowed, shelf[0] = shelf[0], subset
            noted = list(borrowed)
            assert subset in expected
            assert list(borrowed) == noted

    together(work)
