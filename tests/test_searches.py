"""Counts and searches among scores, against brute force."""

import copy
import math
import os
import pickle
import signal
import subprocess
import sys
import time
from contextlib import contextmanager
from decimal import Decimal
from fractions import Fraction
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from split_cases import BACKENDS, brute_force, members, numbers, parts

import middlelevels as ml
from middlelevels._access import tables

THREADS = st.sampled_from([1, 2, 5])
#: The score, and the columns of its weights.
SCORES = st.sampled_from(
    [("sums", 1), ("cuts", 1), *(("gaps", columns) for columns in (1, 2, 3, 5, 8, 40))]
)
#: Many ties; each type of lane; a large common part; and what the sieve cannot tell apart.
WHOLE_KINDS = st.sampled_from([1, 100, 3000, 10**6, 10**15, "offset", "one huge"])


@st.composite
def long_parts(draw):
    """Runs of many portions, so that the sieve has a bar to work with."""
    splits = ml.Splits(draw(st.integers(18, 64)))
    start = draw(st.integers(0, 10_000))
    return splits[start : start + draw(st.integers(20_000, 90_000))]


def weights_for(name, columns, kind, count, rng):
    shape = (count, count) if name == "cuts" else (count, columns)
    weights = numbers({"offset": 50, "one huge": 20}.get(kind, kind), shape, rng)
    if kind == "offset":
        weights += 10**12
    if kind == "one huge":
        weights[0, -1] = 10**14
    return np.triu(weights, 1) + np.triu(weights, 1).T if name == "cuts" else weights


@contextmanager
def shared(backend, threads):
    """Settings under which even a small job is shared among threads."""
    with (
        ml.configure(backend=backend, threads=threads),
        patch("middlelevels.scores._LEAST_PART", 3),
    ):
        yield


def check_best(make, scores, k):
    for name, order in ("nsmallest", scores), ("nlargest", scores.max(initial=0) - scores):
        view = make()
        positions, found = getattr(view, name)(k)
        assert positions.tolist() == np.argsort(order, kind="stable")[:k].tolist()
        assert (found.dtype, found.tolist()) == (scores.dtype, scores[positions].tolist())
        assert (view.position, view.__length_hint__()) == (len(scores), 0)
    if len(scores):
        assert (make().argmin(), make().argmax()) == (scores.argmin(), scores.argmax())


def check_counts(count, scores, rng):
    """The bounds are scores, so each has ties: in the middle, and in either tail."""
    ranked = np.sort(scores).tolist() or [0]
    for at in rng.integers(len(ranked)), min(9, len(ranked) - 1), -min(9, len(ranked)):
        bound, other = ranked[at], ranked[rng.integers(len(ranked))]
        assert count(bound, None) == (scores >= bound).sum()
        assert count(None, bound) == (scores <= bound).sum()
        assert count(bound, bound) == (scores == bound).sum()
        assert count(bound, other) == ((scores >= bound) & (scores <= other)).sum()


@settings(max_examples=150)
@given(parts() | long_parts(), SCORES, WHOLE_KINDS, BACKENDS, THREADS, st.integers(0))
def test_answers_for_whole_numbers_equal_brute_force(part, score, kind, backend, threads, seed):
    rng, (name, columns), count = np.random.default_rng(seed), score, len(part.items)
    weights = weights_for(name, columns, kind, count, rng)
    scores = brute_force(name, weights, members(part.masks().take(part.size), count)).ravel()
    view = getattr(part, name)(weights)
    with shared(backend, threads):
        check_best(lambda: copy.copy(view), scores, int(rng.choice([0, 1, 7, 100, 10**5])))
        check_counts(lambda low, high: copy.copy(view).count(low, high), scores, rng)


@settings(max_examples=80)
@given(parts() | long_parts(), SCORES, st.sampled_from(["f8", "f4"]), BACKENDS, THREADS, st.data())
def test_decimal_weights_tie_as_whole_numbers_do(part, score, dtype, backend, threads, data):
    rng = np.random.default_rng(data.draw(st.integers(0)))
    (name, columns), count = score, len(part.items)
    # The tolerance of float32 stays below a tenth only for small weights.
    tenths = weights_for(name, columns, 1000 if dtype == "f8" else 3, count, rng)
    scores = brute_force(name, tenths, members(part.masks().take(part.size), count)).ravel()
    view = getattr(part, name)((tenths / 10).astype(dtype))

    def count_between(*bounds):
        return copy.copy(view).count(*(None if bound is None else bound / 10 for bound in bounds))

    with shared(backend, threads):
        check_counts(count_between, scores, rng)
        floats = copy.copy(view).take(part.size).ravel()
        for name, sign in ("nsmallest", 1), ("nlargest", -1):
            positions, found = getattr(copy.copy(view), name)(20)
            assert positions.tolist() == np.argsort(sign * floats, kind="stable")[:20].tolist()
            assert found.tolist() == floats[positions].tolist()


@settings(max_examples=40)
@given(parts(), BACKENDS, THREADS, st.integers(0))
def test_masks_are_ordered_without_a_sign_and_the_view_ends_in_its_place(
    part, backend, threads, seed
):
    walked, searched = part.masks(), part.masks()
    masks = walked.take(part.size)
    with shared(backend, threads):
        check_best(part.masks, masks, 5)
        rng = np.random.default_rng(seed)
        check_counts(lambda low, high: part.masks().count(low, high), masks, rng)
        assert searched.count() == part.size
    assert (searched.current, pickle.dumps(searched)) == (walked.current, pickle.dumps(walked))


@pytest.mark.parametrize("threads", [1, 3])
def test_threads_that_jump_to_their_parts_miss_nothing(threads):
    """Of 32 items, the halves with item 0 and a given number of the items 1 to 9 can be counted."""
    splits, weights = ml.Splits(32), [0] + [1] * 9 + [0] * 22
    with ml.configure(threads=threads):
        assert splits.sums(weights).count(4, 4) == math.comb(9, 4) * math.comb(22, 11)
        best = splits.sums(np.arange(32)).argmax()
    assert splits[best][0] == (0, *range(17, 32))


@pytest.mark.parametrize("threads", [1, 3])
def test_a_search_passes_over_the_rest_once_nothing_can_be_better(threads):
    """Going through these 10^12 splits would take minutes."""
    splits = ml.Splits(44)
    view = splits.gaps(np.arange(44))
    first = np.flatnonzero(copy.copy(view).take(10**6) == 0)[0]
    with ml.configure(threads=threads):
        assert (view.argmin(), view.position) == (first, splits.size)
        assert splits.gaps(np.arange(44)).count(at_most=-1) == 0
    assert view.current == splits[splits.size :].masks().current


def test_a_search_counts_positions_as_the_view_does():
    splits, weights = ml.Splits(13), np.arange(13) ** 3
    gaps = splits.gaps(weights, "i2").take(splits.size)
    view = splits.gaps(weights, "i2")
    view.skip(100)
    positions, found = view.nsmallest(3)
    assert positions.tolist() == (100 + np.argsort(gaps[100:], kind="stable")[:3]).tolist()
    assert (positions.dtype, found.dtype) == (np.int64, np.int16)
    assert (view.count(), view.nlargest(3)[0].size) == (0, 0)


def test_floats_that_tie_are_counted_and_others_are_not():
    splits = ml.Splits(4)
    assert splits.sums([0.1] * 4).count(at_least=0.1 + 0.1) == 3
    assert splits.gaps([0.1, 0.2, 0.3, 0]).count(at_most=0) == 1
    assert splits.sums([0.1] * 4).count(at_least=0.2 + 1e-14) == 0
    coarse = splits.sums(np.full(4, 0.1, "f4"))
    assert pickle.loads(pickle.dumps(coarse)).count(at_most=0.2) == 3
    assert coarse.count(at_most=0.2 - 1e-6) == 0


@pytest.mark.parametrize(
    ("at_least", "expected"),
    [
        (2**60 + 2, 2),
        (np.uint64(2**60 + 3), 1),
        (np.array(2**60 + 2), 2),
        (float(2**60), 3),
        (Fraction(2**61 + 3, 2), 2),
        (Decimal(2**60 + 2) + Decimal("0.01"), 1),
        (np.float32(0.5), 3),
        (10**400, 0),
        (-(10**400), 3),
        (math.inf, 0),
        (-math.inf, 3),
    ],
)
def test_whole_numbers_are_compared_exactly_with_any_bound(at_least, expected):
    assert ml.Splits(4).sums([2**60, 1, 2, 3]).count(at_least) == expected


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda view: view.count(math.nan), ValueError, "at_least is NaN"),
        (lambda view: view.count(at_most="3"), TypeError, "at_most must be a real number"),
        (lambda view: view.count([1, 2]), TypeError, "at_least must be a real number"),
        (lambda view: view.nsmallest(-1), ValueError, "k must be at least 0"),
        (lambda view: view.nlargest(2.0), TypeError, "k must be an integer"),
        (lambda view: view.nsmallest(10**17), MemoryError, "would not fit in memory"),
    ],
)
def test_a_bad_question_is_refused_and_the_view_is_kept(call, error, words):
    view = ml.Splits(64).gaps(np.arange(64))
    with pytest.raises(error, match=words):
        call(view)
    assert view.position == 0


@pytest.mark.parametrize("name", ["count", "nsmallest", "nlargest"])
def test_several_columns_have_no_order(name):
    with pytest.raises(ValueError, match=r"2 columns.*gaps"):
        getattr(ml.Splits(6).sums(np.arange(12).reshape(6, 2)), name)(1)


@pytest.mark.parametrize("dtype", ["i8", "i4", "i1", "f8", "f4"])
@pytest.mark.parametrize("columns", [1, 3, 50])
def test_a_key_gets_every_score_in_column_major_batches(dtype, columns, backend):
    part, batches = ml.Splits(21)[5:70_000], []
    weights = np.random.default_rng(1).integers(-9, 10, (21, columns))
    weights = weights / 2.0 ** np.arange(columns) if dtype[0] == "f" else weights
    part.sums(weights, dtype).argmin(lambda batch: batches.append(batch) or batch[:, 0])
    assert all(batch.flags.f_contiguous and batch.dtype == dtype for batch in batches)
    assert np.array_equal(np.concatenate(batches), part.sums(weights).take(part.size))


def test_argmin_gives_the_position_of_the_first_extreme():
    splits, weights = ml.Splits(21), np.arange(42).reshape(21, 2) % 5
    keys = abs(splits.sums(weights).take(splits.size) @ [3, -2])
    for start in 0, 100_001:
        for name in "argmin", "argmax":
            view = splits.sums(weights)
            view.skip(start)
            found = getattr(view, name)(lambda s: abs(s @ [3, -2]))
            assert (found, view.position) == (start + getattr(keys[start:], name)(), splits.size)


def test_a_long_search_keeps_the_first_of_equals(capsys):
    splits, weights = ml.Splits(26), np.arange(26) % 3
    sums = splits.sums(weights).take(splits.size)
    assert splits.sums(weights).argmin(progress=True) == sums.argmin()
    assert splits.sums(weights).argmax() == sums.argmax()
    assert splits.sums(np.ones(26)).argmax() == 0
    assert "split" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("key", "error", "words"),
    [
        (None, ValueError, "2 columns; give a key"),
        (3, TypeError, "key must be a function"),
        (abs, ValueError, r"one number for each row.*\(10, 2\)"),
        (lambda s: np.where(s[:, 0] > 9, np.nan, 1), ValueError, "NaN"),
        (lambda s: s[:, 0] * 1j, TypeError, "real numbers"),
    ],
)
def test_a_bad_key_is_refused(key, error, words):
    with pytest.raises(error, match=words):
        ml.Splits(6).sums(np.arange(12).reshape(6, 2)).argmin(key)


def test_an_empty_view_has_no_extreme():
    with pytest.raises(ValueError, match="no items left"):
        ml.Splits(6)[3:3].masks().argmax()


@pytest.mark.parametrize("how", ["argmax", "key", "nlargest"])
def test_what_a_search_finds_can_be_looked_up_without_a_table(how, monkeypatch):
    monkeypatch.setattr(tables, "KEPT", {})
    monkeypatch.setattr("middlelevels._access.positions.NEAR", 10_000)
    splits, position = ml.Splits(53), 25_000_001
    part = splits[7:30_000_000]
    masks = part.masks()
    masks.skip(position)
    mask = next(masks)
    view = part.sums([mask >> e & 1 for e in range(53)])
    with pytest.raises(ml.NoCheckpointsError):
        part[position]
    with ml.configure(threads=2):
        if how == "nlargest":
            positions, sums = view.nlargest(30)
            assert [sum(mask >> e & 1 for e in part[at][0]) for at in positions] == sums.tolist()
            found = positions[0]
        else:
            found = view.argmax() if how == "argmax" else view.argmin(np.negative)
    assert (found, next(part[found:].masks())) == (position, mask)
    assert splits[part.offset + found] == part[found]


@pytest.mark.skipif(sys.platform != "linux", reason="counts threads in /proc")
@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize("name", ["argmin", "argmax", "count", "nsmallest", "nlargest"])
def test_ctrl_c_leaves_the_view_as_it_was_and_no_thread(name, threads):
    view, seen = ml.Splits(64).gaps(np.random.default_rng(1).random((64, 3))), []
    view.skip(5)
    twin, before = copy.copy(view), len(os.listdir("/proc/self/task"))

    def interrupt(*_):
        seen.append(view.position)
        raise KeyboardInterrupt

    previous = signal.signal(signal.SIGPROF, interrupt)
    try:
        with pytest.raises(KeyboardInterrupt), ml.configure(threads=threads):
            signal.setitimer(signal.ITIMER_PROF, 0.05)
            getattr(view, name)(*([] if name.startswith("arg") else [1]))
    finally:
        signal.signal(signal.SIGPROF, previous)
    assert (seen, view.position, view.take(99).tolist()) == ([5], 5, twin.take(99).tolist())
    # The system lists a thread for a moment after it has been joined.
    time.sleep(0.02)
    assert len(os.listdir("/proc/self/task")) <= before


# A child is forked in the middle of a search, and another search begins after the main thread.
GUEST = """
import os, threading, middlelevels as ml
ml.configure(threads=2)
def count():
    return ml.Splits(30).sums([1] * 30).count(15, 15)
expected = count()
def outlive():
    threading.main_thread().join()
    print(count() == expected)
busy = threading.Thread(target=lambda: [count() for _ in range(5)])
busy.start()
if not (child := os.fork()):
    os._exit(count() != expected)
print(os.waitpid(child, 0)[1] == 0)
threading.Thread(target=outlive).start()
"""


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_threads_work_in_a_forked_child_and_after_the_main_thread():
    done = subprocess.run([sys.executable, "-c", GUEST], capture_output=True, timeout=120)
    assert done.stdout.split() == [b"True", b"True"], done.stderr
