import copy
import operator
import os
import pickle
import signal
import sys
import threading
from array import array
from itertools import islice, pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import VIEWS, as_items, by_successor, cycles, item, vectors

import middlelevels as ml

CALLS = st.lists(
    st.tuples(
        st.sampled_from(["next", "take", "fill", "skip", "batch", "copy", "pickle"]),
        st.integers(0, 6) | st.integers(0, 150),
    ),
    max_size=10,
)
AT_SWITCHES = st.sampled_from(
    [
        ml.Cycle(case["n"], case["shift"], case["start"])
        for case in vectors("windows")
        if "switch" in case["where"]
    ]
)


@settings(max_examples=400)
@given(
    cycles(most=5) | cycles(most=140) | AT_SWITCHES,
    st.sampled_from(VIEWS),
    CALLS,
    st.sampled_from(["auto", "portable"]),
    st.sampled_from([0, 1 << 20]),
)
def test_any_mix_of_calls(cycle, name, calls, backend, replay_bytes):
    total = min(sum(k for _, k in calls), cycle.size)
    combinations = by_successor(cycle, total)
    expected = [item(name, *step) for step in pairwise(combinations)]
    with ml.configure(backend=backend, replay_bytes=replay_bytes):
        view, at = getattr(cycle, name)(), 0
        for call, k in calls:
            wanted = expected[at : at + k]
            if call == "copy":
                original, view = view, copy.copy(view)
                next(original, None)
                wanted = []
            elif call == "pickle":
                view, wanted = pickle.loads(pickle.dumps(view)), []
            elif call == "skip":
                assert view.skip(k) == len(wanted)
            elif call == "next" or (name == "masks" and cycle.n > 31):
                assert list(islice(view, k)) == wanted
            elif call == "fill":
                empty = view.take(0)
                out = np.full((k, *empty.shape[1:]), 77, empty.dtype)
                assert view.fill(out) == len(wanted)
                assert as_items(name, out[: len(wanted)]) == wanted
                assert (out[len(wanted) :] == 77).all()
            else:
                found = (
                    next(view.batches(k), view.take(0)) if call == "batch" and k else view.take(k)
                )
                assert as_items(name, found) == wanted
            at += len(wanted)
            assert (view.position, view.current) == (at, combinations[at])
            assert operator.length_hint(view) == min(cycle.size - at, sys.maxsize)


@pytest.mark.parametrize("name", VIEWS)
@pytest.mark.parametrize("n", [7, 15, 16, 31])
def test_long_arrays_equal_plain_iteration(n, name, backend):
    cycle = ml.Cycle(n, 2)
    found = getattr(cycle, name)().take(12_000)
    assert as_items(name, found) == list(islice(getattr(cycle, name)(), 12_000))


@settings(max_examples=30)
@given(cycles(9, 12), st.data())
def test_current_is_right_anywhere_in_a_replay(cycle, data):
    flips, count = cycle.flips(), data.draw(st.integers(0, cycle.size))
    found = flips.take(count)
    with ml.configure(replay_bytes=0):
        plain = cycle.flips()
        assert np.array_equal(plain.take(count), found)
    assert flips.current == plain.current


@pytest.mark.parametrize(
    ("n", "number"), [(127, "uint8"), (128, "uint16"), (32767, "uint16"), (32768, "uint32")]
)
def test_types_and_shapes(n, number):
    cycle = ml.Cycle(n)
    expected = {
        "flips": (number, (3,)),
        "swaps": (number, (3, 2)),
        "subsets": (number, (3, n + 1)),
        "combinations": ("uint8", (3, 2 * n + 2)),
        "vertices": ("uint8", (3, 2 * n + 1)),
    }
    for name, (dtype, shape) in expected.items():
        found = getattr(cycle, name)().take(3)
        assert (found.dtype, found.shape) == (dtype, shape)
        assert as_items(name, found) == list(islice(getattr(cycle, name)(), 3))


@pytest.mark.parametrize("name", VIEWS)
def test_a_view_stays_exhausted(name):
    cycle = ml.Cycle(3)
    view = getattr(cycle, name)()
    assert iter(view) is view
    assert [len(batch) for batch in view.batches(30)] == [30, 30, 10]
    assert (list(view), len(view.take(5)), view.skip(5)) == ([], 0, 0)
    assert (view.position, view.current) == (70, cycle.start)


def test_fill_takes_any_buffer():
    out = bytearray(4)
    assert (ml.Cycle(2).flips().fill(out), list(out)) == (4, [3, 4, 1, 3])
    masks = array("Q", [0, 0])
    assert (ml.Cycle(2).masks().fill(masks), list(masks)) == (2, [49, 56])


def read_only(array):
    array.flags.writeable = False
    return array


@pytest.mark.parametrize(
    ("name", "out", "error", "words"),
    [
        ("flips", [0] * 4, TypeError, "array of uint8 .* not list"),
        ("flips", np.zeros(4), TypeError, "uint8.*float64"),
        ("flips", np.zeros(4, np.int8), TypeError, "uint8.*int8"),
        ("flips", np.zeros(4, bool), TypeError, "uint8.*bool"),
        ("flips", np.zeros(4, "M8[s]"), TypeError, "uint8"),
        ("masks", np.zeros(4, ">u8"), TypeError, "uint64"),
        ("masks", np.zeros(33, np.uint8)[1:].view(np.uint64), ValueError, "aligned"),
        ("flips", np.zeros((), np.uint8), ValueError, r"shape \(k,\)"),
        ("swaps", np.zeros((4, 3), np.uint8), ValueError, r"\(k, 2\).*\(4, 3\)"),
        ("flips", np.zeros(8, np.uint8)[::2], ValueError, "contiguous"),
        ("swaps", np.zeros((4, 2), np.uint8, order="F"), ValueError, "contiguous"),
        ("flips", read_only(np.zeros(4, np.uint8)), ValueError, "writable"),
    ],
)
def test_a_bad_buffer_is_refused_and_nothing_is_lost(name, out, error, words):
    view = getattr(ml.Cycle(4), name)()
    with pytest.raises(error, match=words):
        view.fill(out)
    assert view.position == 0


@pytest.mark.parametrize("call", ["take", "skip", "batches"])
def test_a_bad_count_is_refused_at_the_call(call):
    with pytest.raises(ValueError, match="k must be at least"):
        getattr(ml.Cycle(4).flips(), call)(-1)
    with pytest.raises(TypeError, match="k must be an integer"):
        getattr(ml.Cycle(4).flips(), call)(2.0)


def test_arrays_that_cannot_exist_are_refused():
    with pytest.raises(MemoryError, match=r"1 PB.*batches"):
        ml.Cycle(40).flips().take(10**15)
    with pytest.raises(MemoryError, match=r"about 10\^602052 bytes.*batches"):
        ml.Cycle(10**6).block()
    with pytest.raises(ValueError, match="n up to 31"):
        ml.Cycle(32).masks().batches()
    assert len(ml.Cycle(3).flips().take(10**100)) == 70


def test_a_pickle_is_small_at_any_position():
    flips = ml.Cycle(100).flips()
    flips.skip(7 * ml.Cycle(100).block_size + 12345)
    data = pickle.dumps(flips)
    assert len(data) < 500
    twin = pickle.loads(data)
    assert (twin.position, twin.take(50).tolist()) == (flips.position, flips.take(50).tolist())


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
@pytest.mark.parametrize("name", ["flips", "masks"])
def test_ctrl_c_leaves_a_view_consistent(name):
    cycle, refusals = ml.Cycle(40), []
    view = getattr(cycle, name)()

    def meddle():
        # This runs only because the walk has let go of the GIL.
        while not refusals:
            try:
                view.position  # noqa: B018
            except RuntimeError as error:
                refusals.append(str(error))
            threading.Event().wait(0.01)
        os.kill(os.getpid(), signal.SIGINT)

    threading.Timer(0.05, meddle).start()
    with pytest.raises(KeyboardInterrupt):
        view.skip(10**15)
    assert "in use by another thread" in refusals[0]
    twin = cycle.flips()
    twin.skip(view.position)
    assert view.current == twin.current
    assert next(view) == item(name, twin.current, cycle.successor(twin.current))


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_ctrl_c_stops_a_loop_that_runs_in_c():
    flips = ml.Cycle(40).flips()
    previous = signal.signal(signal.SIGVTALRM, signal.default_int_handler)
    signal.setitimer(signal.ITIMER_VIRTUAL, 0.05)
    with pytest.raises(KeyboardInterrupt):
        max(islice(flips, 10**9))
    signal.signal(signal.SIGVTALRM, previous)
    assert flips.position < 10**9


@pytest.mark.parametrize("n", [1, 2, 4, 5, 15, 16, 31, 32, 49, 50, 63, 64, 127, 128, 500, 32768])
def test_subsets_are_the_ones_of_the_combinations(n, backend):
    count = 20 if n > 500 else min(3000, ml.Cycle(n).size)
    for start in None, range(n + 1), range(n + 1, 2 * n + 2):
        cycle = ml.Cycle(n, 2, start)
        expected = cycle.combinations().take(count).nonzero()[1].reshape(-1, n + 1)
        view = cycle.subsets()
        found = [view.take(count // 3), list(islice(view, 1)), view.take(count - count // 3 - 1)]
        assert np.array_equal(np.concatenate(found), expected)

        lines, text = ml._native.View(), bytearray(8 * expected.size)
        lines._begin(cycle._first.engine, 0, len(expected), "lines of subsets", 0, False)
        written = text[: lines._write(text)].decode()
        assert written == "".join(" ".join(map(str, row)) + "\n" for row in expected.tolist())


def test_a_subset_that_is_kept_is_never_filled_anew():
    cycle, kept = ml.Cycle(300)[:500], {}
    for i, subset in enumerate(cycle.subsets()):
        if i % 3 == 0:
            kept[subset] = i
    rows = as_items("subsets", cycle.subsets().take(500))
    assert kept == {rows[i]: i for i in range(0, 500, 3)}
    assert list(map(hash, cycle.subsets())) == list(map(hash, rows))
