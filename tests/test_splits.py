"""Splits: their order, their parts, and every score against brute force."""

import copy
import gc
import math
import pickle
import random
import weakref
from concurrent.futures import ProcessPoolExecutor
from fractions import Fraction
from itertools import combinations, islice

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from split_cases import BACKENDS, KINDS, brute_force, members, numbers, parts, symmetric

import middlelevels as ml
from middlelevels._access import tables

NAMES = st.sampled_from(["sums", "gaps", "cuts"])
COLUMNS = st.sampled_from([None, 1, 2, 3, 9, 150])


def by_definition(count, positions):
    """The masks of these splits, from the cycle."""
    if count == 2:
        return [1 for _ in positions]
    cycle = ml.Cycle((count - 1) // 2)
    places = (divmod(position, 2 * cycle.n + 1) for position in positions)
    found = (cycle[lane * cycle.block_size + 2 * row] for row, lane in places)
    return [int(combination[count % 2 :][::-1], 2) for combination in found]


@pytest.mark.parametrize("count", range(2, 17))
def test_each_division_comes_once_and_in_the_stated_order(count, backend):
    splits = ml.Splits(count)
    masks = splits.masks().take(10**6).tolist()
    assert masks == by_definition(count, range(splits.size)) == list(splits.masks())
    halves = [h for h in combinations(range(count), count // 2) if count % 2 or h[0] == 0]
    assert sorted(masks) == sorted(sum(1 << e for e in half) for half in halves)
    assert [sum(1 << e for e in first) for first, _ in splits] == masks


def in_portions(view, rng):
    """All that a view gives, by a random mix of calls. What is skipped comes from a twin."""
    found = [view.take(0)]
    while view.__length_hint__():
        k, call = int(rng.integers(1, rng.choice([3, 70, 3000]))), rng.integers(5)
        if call == 0:
            found.append(np.array(list(islice(view, k)), found[0].dtype))
        elif call == 1:
            out = np.full((k + 40, *found[0].shape[1:]), 77, found[0].dtype)
            filled = view.fill(out[:k])
            assert (out[filled:] == 77).all()
            found.append(out[:filled])
        elif call == 2:
            found.append(copy.copy(view).take(k))
            assert view.skip(k) == len(found[-1])
        else:
            view = pickle.loads(pickle.dumps(view)) if call == 3 else view
            found.append(view.take(k))
        assert view.position == sum(map(len, found))
    return np.concatenate(found)


@settings(max_examples=300)
@given(parts(), KINDS, NAMES, COLUMNS, BACKENDS, st.integers(0))
def test_scores_equal_brute_force(part, kind, name, columns, backend, seed):
    rng, count = np.random.default_rng(seed), len(part.items)
    with ml.configure(backend=backend):
        masks = in_portions(part.masks(), rng)
        for i in rng.integers(len(masks), size=2 if len(masks) else 0).tolist():
            assert [masks[i]] == by_definition(count, [part.offset + i])
        if name == "cuts":
            weights = symmetric(kind, count, rng)
            terms, largest = count * count // 4, abs(weights).max()
        else:
            weights = numbers(kind, (count, columns) if columns else (count,), rng)
            terms, largest = count // 2, abs(weights).max(0)
        if name == "gaps":
            terms, largest = count, np.max(largest)
        expected = brute_force(name, weights, members(masks, count))
        found = in_portions(getattr(part, name)(weights), rng)
    assert (found.dtype, found.shape) == (expected.dtype, expected.shape)
    error = terms**2 * largest * 2.0**-50 if kind in ("floats", "wild") else 0
    assert (abs(found - expected) <= error).all()
    assert found.tobytes() == getattr(part, name)(weights).take(len(found)).tobytes()


@pytest.mark.parametrize("scale", [1e-320, 1e-300, 0.1, 1, 3e300])
def test_a_float_score_is_within_the_stated_bound(scale):
    weights = np.random.default_rng(1).normal(size=10) * scale
    exact = [Fraction(weight) for weight in weights]
    total = abs(exact[0]) + sum(sorted(map(abs, exact[1:]))[-4:])
    splits = ml.Splits(10)
    for (first, _), score in zip(splits, splits.sums(weights), strict=True):
        assert abs(Fraction(score) - sum(exact[e] for e in first)) <= 5 * total / 2**51


@pytest.mark.parametrize("dtype", ["i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8"])
def test_a_type_is_taken_just_while_every_score_fits(dtype, backend):
    splits, limits = ml.Splits(5), np.iinfo(dtype)
    for extreme, step in [(min(limits.max, 2**63 - 1), 1), (limits.min, -1)]:
        weights = [extreme // 2, 0, extreme - extreme // 2, 0, 0]
        found = splits.sums(weights, dtype).take(10)
        assert found.dtype == dtype
        assert found.tolist() == [sum(weights[e] for e in first) for first, _ in splits]
        weights[0] += step
        with pytest.raises(ValueError, match="might not"):
            splits.sums(weights, dtype)


@pytest.mark.parametrize("dtype", ["f4", "f8"])
def test_a_float_type_is_taken_where_it_is_exact(dtype):
    splits = ml.Splits(12)
    for weights in np.arange(12), np.arange(12) / 4:
        expected = splits.sums(weights).take(500)
        assert np.array_equal(splits.sums(weights, dtype).take(500), expected.astype(dtype))
    with pytest.raises(ValueError, match="float32 might not hold"):
        splits.sums(np.arange(12) / 10, "f4")
    with pytest.raises(ValueError, match="int64 might not hold"):
        splits.sums(np.arange(12) / 10, int)


@settings(max_examples=60)
@given(parts(), st.randoms(use_true_random=True))
def test_a_part_is_a_sequence_of_its_splits(part, rng):
    part, whole = part[:150], ml.Splits(len(part.items))
    listed = list(part)
    assert list(reversed(part)) == listed[::-1]
    assert [split for piece in part.split(3) for split in piece] == listed
    twin = pickle.loads(pickle.dumps(part))
    assert (twin, hash(twin), list(twin)) == (part, hash(part), listed)
    for i in rng.sample(range(len(part)), min(len(part), 2)):
        first, second = part[i]
        assert (first, second) == listed[i] == part[i - len(part)] == whole[part.offset + i]
        names = [first, set(second), (second, first), sum(1 << e for e in first)]
        assert [part.index(name) for name in names] == [i] * 4
        assert first in whole and first in part[i:] and part.count(second) == 1
    if part and len(part.items) < 30:
        assert listed[0] not in part[1:] and listed[-1] not in part[:-1]


def test_a_gap_is_refused_just_if_it_might_not_fit():
    splits = ml.Splits(4)
    assert list(splits.gaps([2**62] * 4, "i1")) == [0, 0, 0]
    assert list(splits.gaps([2**62, 2**62 - 1, 0, 0])) == [1, 2**63 - 1, 1]
    with pytest.raises(ValueError, match="int64"):
        splits.gaps([2**62, 2**62, 0, 0])
    assert list(splits.gaps([-255, 0, 0, 0], "u1")) == [255] * 3
    with pytest.raises(ValueError, match="uint8 might not hold"):
        splits.gaps([-256, 0, 0, 0], "u1")


def test_cuts_take_the_edge_attribute_that_is_named():
    graph, splits = nx.Graph([(0, 1, {"km": 7, "weight": 2}), (2, 3, {"km": 5})]), ml.Splits(4)
    found = [max(splits.cuts(graph, weight=name)) for name in ("km", "weight", None)]
    assert (found, max(splits.cuts(graph))) == ([12, 3, 2], 3)


@pytest.mark.parametrize("make", [iter, ml.Splits.masks])
def test_an_item_that_holds_its_view_is_collected(make):
    class Item:
        pass

    item = Item()
    item.view = make(ml.Splits([item, 1, 2, 3]))
    next(item.view)
    gone = weakref.ref(item)
    del item
    gc.collect()
    assert gone() is None


def test_what_is_no_half_is_named():
    splits = ml.Splits("abcdef")
    for half, words in [
        ("ab", "has 2 items; a half of 6 has 3"),
        ("abz", "'z', which is no item"),
        ("aab", "'a' twice"),
        (("abc", "cde"), "each item once"),
        (1 << 6, "over 6 bits"),
    ]:
        assert half not in splits
        with pytest.raises(ValueError, match=words):
            splits.index(half)
    assert None not in splits
    with pytest.raises(ValueError, match="outside"):
        splits[1:].index(splits[0])


def test_items_can_be_anything():
    for items in [[{"k": k} for k in range(4)], [(0, 1), (1, 0), (0, 0), (1, 1)], np.arange(4) * 2]:
        splits = ml.Splits(items)
        assert splits.items == tuple(items)
        assert [splits.index(split[1]) for split in splits] == [0, 1, 2]
    assert repr(ml.Splits(6)[2:4]) == "Splits(6)[2:4]"
    assert repr(ml.Splits("ab")) == "Splits(['a', 'b'])"


def least_square_sum(part):
    view = part.sums(np.arange(18) ** 2)
    at = copy.copy(view).argmin()
    view.skip(at)
    return next(view), part.offset + at


def test_map_on_threads_and_processes():
    splits = ml.Splits(18)
    expected = least_square_sum(splits)
    assert min(splits.map(least_square_sum)) == expected
    with ProcessPoolExecutor(2) as pool:
        assert min(splits.map(least_square_sum, parts=5, executor=pool)) == expected


def test_far_positions_follow_the_rules_of_the_cycle(monkeypatch):
    monkeypatch.setattr(tables, "KEPT", {})
    splits = ml.Splits(52)
    assert splits.size == math.comb(51, 25)
    with pytest.raises(ml.NoCheckpointsError, match=r"Checkpoints.build\(25"):
        splits[splits.size // 2]
    masks = splits.masks()
    masks.skip(30_000_001)
    twin = splits[19_000_000:].masks()
    twin.skip(11_000_001)
    assert masks.current == twin.current
    masks.skip(splits.size - 30_000_006)
    assert list(masks) == by_definition(52, range(splits.size - 5, splits.size))


@pytest.mark.parametrize("sequence", [ml.Cycle(5), ml.Cycle(5)[7:90], ml.Splits(9)], ids=repr)
def test_the_standard_library_takes_them_for_sequences(sequence):
    listed = list(sequence)
    assert random.Random(1).sample(sequence, 2) == random.Random(1).sample(listed, 2)
    assert sequence.index(listed[5], 5, 6) == sequence.index(listed[5], -len(listed)) == 5
    assert (sequence.count(listed[5]), sequence.count("no")) == (1, 0)
    for bounds in (6,), (0, 5):
        with pytest.raises(ValueError, match="searched"):
            sequence.index(listed[5], *bounds)
