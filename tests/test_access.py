"""Random access, slices and tables of checkpoints."""

import hashlib
import pickle
import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import VIEWS, cycles, vectors

import middlelevels as ml
from middlelevels._access import tables

BOUNDS = st.none() | st.integers(-300, 300) | st.integers(-3, 3)
SLICES = st.builds(slice, BOUNDS, BOUNDS, st.sampled_from([None, 1, -1]))


@pytest.fixture
def no_tables(monkeypatch):
    monkeypatch.setattr(tables, "KEPT", {})
    monkeypatch.setattr(tables, "_walked", {})


@pytest.mark.parametrize("n", range(1, 9))
def test_every_position(n, backend):
    cycle = ml.Cycle(n, -2, range(1, n + 2))
    for i, combination in enumerate(cycle):
        assert (cycle[i], cycle[i - cycle.size]) == (combination, combination)
        assert cycle.index(combination) == i


@pytest.mark.parametrize("n", [11, 13, 16, 17])
def test_look_ups_equal_walking(n):
    rng = random.Random(n)
    cycle = ml.Cycle(n, rng.choice(ml.shifts(n)), rng.sample(range(2 * n + 2), n + 1))
    flips, out = cycle.flips(), bytearray(cycle.block_size // 47)
    for _ in range(60):
        flips.fill(out)
        assert (cycle[flips.position], cycle.index(flips.current)) == (
            flips.current,
            flips.position,
        )


@settings(max_examples=40)
@given(cycles(17, 17), st.integers(2**32, ml.Cycle(17).size - 2))
def test_positions_past_32_bits(cycle, i):
    assert cycle.index(cycle[i]) == i
    assert cycle.successor(cycle[i]) == cycle[i + 1] == cycle[i + 1 - cycle.size]


def test_what_is_out_of_range():
    cycle = ml.Cycle(3)
    for i in (70, -71, 10**5000):
        with pytest.raises(IndexError, match="out of range for 70"):
            cycle[i]
    with pytest.raises(ValueError, match="5 ones"):
        cycle.index("11111000")
    with pytest.raises(TypeError, match="index must be an integer"):
        cycle[1.0]
    with pytest.raises(ValueError, match="step must be 1"):
        cycle[::2]
    with pytest.raises(ValueError, match="at least 1"):
        cycle.split(0)
    with pytest.raises(ValueError, match="at most 1,000,000"):
        cycle.split(10**12)


@settings(max_examples=25)
@given(cycles(25, 40) | cycles(41, 1100), st.integers(0, 38), st.integers(-(10**6), 10**6))
def test_near_a_boundary_any_n_works(cycle, block, steps):
    i = (block * cycle.block_size + steps) % cycle.size
    assert cycle.index(cycle[i]) == i
    first, last = sorted([steps, 0])
    walk = ml.Cycle(cycle.n, cycle.shift, cycle[block * cycle.block_size + first]).flips()
    walk.take(last - first)
    assert walk.current == cycle[block * cycle.block_size + last]


def test_index_across_switches(no_tables):
    for case in vectors("windows"):
        if "switch" in case["where"] and case["n"] > 18:
            cycle = ml.Cycle(case["n"], case["shift"], case["start"])
            found = [cycle.index(x) for x in cycle[:120]]
            assert found == list(range(120))
            assert ml.Cycle(cycle.n, cycle.shift, cycle[120]).index(cycle.start) == cycle.size - 120


def test_far_from_a_boundary_the_error_names_the_cost_and_the_call(no_tables):
    cycle = ml.Cycle(25)
    elsewhere = random.Random(0).sample(range(52), 26)
    for attempt in (
        lambda: cycle[10**6 + 1],
        lambda: cycle.index(elsewhere),
        lambda: cycle.split(2),
    ):
        with pytest.raises(ml.NoCheckpointsError, match=r"skip.*core-hours.*Checkpoints.build\(25"):
            attempt()
    with pytest.raises(ml.NoCheckpointsError, match=r"about 10\^598 steps"):
        ml.Cycle(1000)[10**7]
    assert [part.size for part in cycle.split(51)] == [cycle.block_size] * 51


@pytest.mark.parametrize("step", [1, -1])
def test_membership_in_a_short_segment_needs_no_table(no_tables, step):
    cycle = ml.Cycle(30)
    found = [
        x in cycle[100:501][::step] for x in (cycle[500], cycle[501], cycle[99], range(5, 36), "no")
    ]
    assert found == [True, False, False, False, False]


def test_a_slice_of_a_slice_can_count_from_either_start(no_tables):
    cycle = ml.Cycle(30)
    size = cycle.block_size
    assert cycle[900_000:][900_000] == cycle[900_000:][450_000:][450_000]
    assert cycle[900_000:][size - 900_000] == cycle[size]
    assert cycle[3 * size + 900_000 :: -1][size + 900_000] == cycle[2 * size]


@pytest.mark.parametrize("n", [10, 14, 19, 25, 60])
def test_skip_never_refuses(n, no_tables):
    cycle = ml.Cycle(n, 2)
    for steps in (3_000_001, 5 * cycle.block_size - 3_000_001):
        steps %= cycle.size
        view = cycle.masks()
        next(view)
        assert (view.skip(steps - 1), view.position) == (steps - 1, steps)
        assert view.skip(10**100) == cycle.size - steps
        assert view.current == cycle.start
    walked, skipped = cycle.flips(), cycle.flips()
    assert skipped.skip(3_000_001) == len(walked.take(3_000_001))
    assert skipped.current == walked.current


@given(cycles(most=4), SLICES, SLICES)
def test_slices_behave_as_a_lists(cycle, outer, inner):
    segment, expected = cycle[outer][inner], list(cycle)[outer][inner]
    assert list(segment) == expected == [segment[i] for i in range(-len(segment), 0)]
    assert list(reversed(segment)) == expected[::-1]
    assert (len(segment), bool(segment)) == (len(expected), bool(expected))
    assert expected == [cycle[segment.offset + segment.step * i] for i in range(segment.size)]
    assert [segment.index(x) for x in expected] == list(range(segment.size))
    assert pickle.loads(pickle.dumps(segment)) == segment
    assert [x in segment for x in cycle] == [x in expected for x in cycle]


@given(cycles(most=5), st.integers(1, 40), st.sampled_from(VIEWS))
def test_parts_laid_end_to_end_are_the_cycle(cycle, k, name):
    parts = cycle.split(k)
    assert len(parts) == k
    assert max(map(len, parts)) - min(map(len, parts)) <= 1
    assert [x for part in parts for x in getattr(part, name)()] == list(getattr(cycle, name)())


def test_a_pickled_segment_needs_no_table(monkeypatch):
    segment = ml.Cycle(16)[10**9 : 10**9 + 50]
    data, expected = pickle.dumps(segment), list(segment)
    monkeypatch.setattr(tables, "table", None)
    assert len(data) < 300
    assert list(pickle.loads(data)) == expected


def test_a_table_for_a_larger_n_is_built_saved_and_loaded(no_tables, monkeypatch, tmp_path, capsys):
    monkeypatch.setattr(tables, "AUTOMATIC_N", 3)
    monkeypatch.setattr(tables, "_shipped", lambda n: None)
    cycle, i = ml.Cycle(14, 5, range(15)), 2_500_000
    with pytest.raises(ml.NoCheckpointsError):
        cycle[i]
    built = ml.Checkpoints.build(14, progress=True, spacing=50_000)
    assert "step" in capsys.readouterr().err
    built.save(tmp_path / "table")
    tables.KEPT.clear()
    assert len(ml.Checkpoints.load(tmp_path / "table")) == len(built) < 150
    flips = cycle.flips()
    flips.take(i)
    assert (cycle[i], cycle.index(flips.current)) == (flips.current, i)


def test_a_damaged_or_foreign_table_is_refused(no_tables, tmp_path):
    path = tmp_path / "table"
    ml.Checkpoints.build(10).save(path)
    good = path.read_bytes()
    with pytest.raises(ValueError, match="for n = 10, not for n = 11"):
        ml.Checkpoints.load(path, n=11)
    tables.KEPT.clear()

    def resealed(records):
        return good[:41] + hashlib.sha256(records).digest() + records

    wrong_slot = good[73:-1] + bytes([good[-1] ^ 1])
    cases = [good[:size] for size in (0, 30, 73, len(good) - 1)] + [good + b"x", b"n,i\n" * 50]
    cases += [good[:i] + bytes([good[i] ^ 1]) + good[i + 1 :] for i in range(len(good))]
    cases += [resealed(wrong_slot), resealed(bytes(len(good) - 73))]
    for bad in cases:
        path.write_bytes(bad)
        with pytest.raises(ValueError, match=r"damaged|not a table|version|does not describe"):
            ml.Checkpoints.load(path)
    assert not tables.KEPT


def test_building_what_cannot_be_built():
    with pytest.raises(ValueError, match="n up to 31"):
        ml.Checkpoints.build(32)
    with pytest.raises(ValueError, match="spacing must be at least"):
        ml.Checkpoints.build(25, spacing=10)
