"""Segments that run backwards."""

import copy
import pickle

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import VIEWS, as_items, command, cycles, item, vectors

import middlelevels as ml


def by_predecessor(cycle, first, count):
    combinations = [first]
    for _ in range(count):
        combinations.append(cycle.predecessor(combinations[-1]))
    return combinations


@settings(max_examples=60)
@given(cycles(most=31) | cycles(32, 1100), st.sampled_from(VIEWS))
def test_every_view_follows_the_memoryless_rule(cycle, name):
    segment = cycle[::-1][:120]
    walk = by_predecessor(cycle, cycle[-1], segment.size)
    expected = [item(name, walk[i], walk[i + 1]) for i in range(segment.size)]
    assert list(getattr(segment, name)()) == expected
    if name != "masks" or cycle.n <= 31:
        assert as_items(name, getattr(segment, name)().take(200)) == expected


@pytest.mark.parametrize("replay_bytes", [0, 1 << 20])
@pytest.mark.parametrize("n", range(1, 11))
def test_a_whole_cycle_backwards_is_valid_with_the_opposite_shift(n, replay_bytes, backend):
    cycle = ml.Cycle(n, 2, range(n + 1))
    with ml.configure(replay_bytes=replay_bytes):
        forwards, backwards = cycle.flips().take(10**6), cycle[::-1].flips().take(10**6)
        report = ml.validate(cycle[::-1])
    # The flip that closes the cycle is the last in both directions.
    assert backwards.tolist() == [*forwards[-2::-1].tolist(), forwards[-1]]
    assert report
    assert report.shift == cycle[::-1].shift == 2 * n - 1


def test_the_known_windows_are_walked_back_across_their_switches(backend):
    for case in vectors("windows"):
        cycle = ml.Cycle(case["n"], case["shift"], case["start"])
        flips = [int(flip) for flip in case["flips"].split()]
        assert cycle[len(flips) : 0 : -1].flips().take(len(flips)).tolist() == flips[::-1]


@given(cycles(most=9), st.sampled_from(VIEWS), st.integers(0, 30_000))
def test_a_view_skips_copies_and_pickles_in_its_own_direction(cycle, name, steps):
    steps %= cycle.size
    view = getattr(cycle[::-1], name)()
    assert (view.skip(steps), view.current) == (steps, cycle[-1 - steps])
    expected = getattr(cycle[-1 - steps :: -1], name)().take(40).tolist()
    for twin in (copy.copy(view), pickle.loads(pickle.dumps(view)), view):
        assert (twin.position, twin.take(40).tolist()) == (steps, expected)


def test_parts_and_map_run_backwards():
    back = ml.Cycle(6, 5)[900:100:-1]
    assert [x for part in back.split(7) for x in part] == list(back)
    assert [x for part in back.map(list, parts=5) for x in part] == list(back)
    assert [part.offset for part in back.split(2)] == [900, 500]
    assert repr(back) == "<Segment of 800 items backwards from position 900, n = 6, shift 8>"


def test_turning_twice_gives_the_same_segment():
    segment = ml.Cycle(40, 2)[10:500]
    assert segment[::-1][::-1] == segment != segment[::-1]
    assert segment[:1] != segment[0::-1]


def test_reversed_is_a_view():
    cycle = ml.Cycle(1000)
    assert as_items("combinations", reversed(cycle).take(2)) == [cycle[-1], cycle[-2]]


def test_splits_say_how_to_go_backwards():
    with pytest.raises(ValueError, match=r"reversed\(\)"):
        ml.Splits(6)[::-1]


@pytest.mark.parametrize("form", ["combinations", "vertices", "flips"])
def test_generate_reverse(form):
    back = ml.Cycle(5, 2, "11111100000")[::-1]
    expected = [str(x) for x in getattr(back, form)()]
    words = "generate", 5, "--shift", 2, "--start", "11111100000", "--format", form, "--reverse"
    assert command(*words, text=True).stdout.split() == expected
    assert command(*words, "--block", text=True).stdout.split() == expected[:84]
