"""The order of the cycle: expected values, the checker, the successor and the reference."""

from hashlib import sha256
from itertools import islice, pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from support import by_successor, cycles, flipped, item, vectors

import middlelevels as ml
from middlelevels import reference


def numbers(text):
    return [int(word) for word in text.split()]


def test_blocks(backend):
    for case in vectors("blocks"):
        assert ml.Cycle(case["n"], case["shift"]).block().tolist() == numbers(case["flips"])


def test_digests(backend):
    for case in vectors("digests"):
        assert sha256(ml.Cycle(case["n"], case["shift"]).block()).hexdigest() == case["sha256"]


def test_windows(backend):
    for case in vectors("windows"):
        cycle, expected = ml.Cycle(case["n"], case["shift"], case["start"]), numbers(case["flips"])
        assert cycle.flips().take(len(expected)).tolist() == expected, case["where"]


def test_windows_by_successor_predecessor_and_walking_back():
    for case in vectors("windows"):
        cycle = ml.Cycle(case["n"], case["shift"], case["start"])
        here, flips = cycle.start, numbers(case["flips"])
        for flip in flips:
            there = flipped(here, flip)
            assert (cycle.successor(here), cycle.predecessor(there)) == (there, here)
            here = there
        assert ml.Cycle(cycle.n, cycle.shift, here)[-len(flips)] == cycle.start


def test_the_block_in_the_survey():
    block = ml.Cycle(4, start="1111100000").block()
    assert "".join(map(str, block)) == "6294864851832579573214684621"


@pytest.mark.parametrize("n", range(1, 14))
def test_whole_cycles_validate(n, replay):
    for shift in ml.shifts(n) if n <= 8 else ml.shifts(n)[2:3]:
        cycle = ml.Cycle(n, shift)
        report = ml.validate(cycle.flips().take(cycle.size), n=n, start=cycle.start)
        assert (report.hamiltonian, report.implied) == (True, False)
        assert (report.shift, report.steps) == (shift, cycle.size)


@pytest.mark.parametrize("n", [16, 17])
def test_a_block_with_a_switch_meets_every_necklace_once(n):
    cycle = ml.Cycle(n, 2)
    report = ml.validate(cycle)
    assert cycle.switches
    assert (report.hamiltonian, report.shift, report.steps) == (True, 2, cycle.size)


def test_the_switches():
    expected = {4: (), 7: (2,), 16: (11,), 17: (7,), 19: (13,), 22: (3, 5)}
    assert {n: ml.Cycle(n).switches for n in expected} == expected


@settings(max_examples=60)
@given(cycles(most=70))
def test_engine_successor_and_reference_agree(cycle):
    count = min(6 * cycle.n, cycle.size)
    expected = list(islice(reference.flips(cycle.n, cycle.shift, cycle.start[1:]), count))
    assert cycle.flips().take(count).tolist() == expected
    assert [item("flips", *step) for step in pairwise(by_successor(cycle, count))] == expected


@settings(max_examples=20)
@given(cycles(71, 2000))
def test_engine_and_successor_agree_at_large_n(cycle):
    combinations = cycle.combinations()
    for expected in by_successor(cycle, 5 * cycle.n):
        assert next(combinations) == expected


@given(cycles(most=9))
def test_each_block_is_the_first_plus_the_shift(cycle):
    modulus, first = 2 * cycle.n + 1, cycle.block().astype(int)
    whole = cycle.flips().take(cycle.size).reshape(modulus, -1)
    for i in (1, cycle.n, -1):
        assert np.array_equal(whole[i], (first + i * cycle.shift - 1) % modulus + 1)
        assert np.array_equal(cycle.block(i), whole[i])


def test_the_greatest_n():
    cycle = ml.Cycle(10**6)
    assert repr(cycle) == "Cycle(1000000)"
    flips = cycle.flips()
    first = flips.take(1000)
    assert first.dtype == np.uint32
    assert flipped(cycle.start, first[0]) == cycle.successor(cycle.start)
    assert cycle.successor(flips.current) == flipped(flips.current, next(flips))
