"""The tables that come with the package, and the choice among tables."""

import random
import struct
import subprocess
import sys
from itertools import pairwise

import pytest

import middlelevels as ml
from middlelevels import _native
from middlelevels._access import tables


@pytest.fixture(autouse=True)
def no_tables(monkeypatch):
    monkeypatch.setattr(tables, "KEPT", {})
    monkeypatch.setattr(tables, "_walked", {})


@pytest.mark.parametrize("n", range(18, 25))
def test_pieces_of_a_large_table_lead_from_one_checkpoint_to_the_next(n):
    """The crate's tests make the smaller tables again."""
    table, cycle, block_size = _native.Table.shipped(n), _native.Cycle(n, 1), ml.Cycle(n).block_size
    offsets = [offset for offset, _, _ in struct.iter_unpack("<QQB", table.to_bytes())]
    lengths = [end - start for start, end in pairwise([*offsets, block_size])]
    assert sum(lengths) == block_size
    assert 0 < min(lengths) <= max(lengths) < 1.1 * table.spacing
    # The offsets are running totals of walked lengths, so the last piece closes only if all add up.
    for piece in [*random.Random(n).sample(range(len(lengths)), 3), -1]:
        start = table.combination(cycle, offsets[piece], False)
        end = table.combination(cycle, offsets[piece] + lengths[piece], False)
        assert cycle.starting_at(start).after(lengths[piece], False) == end


@pytest.mark.parametrize("step", [1, -1])
@pytest.mark.parametrize("n", range(19, 25))
def test_any_position_is_found_with_no_preparation(n, step):
    rng = random.Random(n)
    cycle = ml.Cycle(n, rng.choice(ml.shifts(n)), rng.sample(range(2 * n + 2), n + 1))[::step]
    i = rng.randrange(cycle.size)
    flips = cycle[i:].flips()
    flips.take(5000)
    assert cycle.index(flips.current) == i + 5000
    assert not tables.KEPT


def test_a_look_up_equals_a_walk_over_many_checkpoints():
    cycle, steps = ml.Cycle(20, 3), 50_000_000
    forwards, backwards = cycle.flips(), cycle[::-1].flips()
    forwards.take(steps)
    backwards.take(steps)
    assert (cycle[steps], cycle[-1 - steps]) == (forwards.current, backwards.current)


def test_neighbouring_look_ups_agree_with_a_walk():
    cycle, first = ml.Cycle(21), 10**11
    assert [cycle[first + 7 * i] for i in range(50)] == list(cycle[first : first + 350])[::7]


def test_parts_and_splits_need_no_table_of_ones_own():
    parts = ml.Cycle(19).split(8)
    assert [ml.Cycle(19).index(part.start) for part in parts] == [part.offset for part in parts]
    splits = ml.Splits(40)
    assert sum(splits.map(len, parts=7)) == splits.size
    assert splits.index(splits[10**10]) == 10**10


def test_a_dense_table_is_built_once_the_look_ups_have_cost_as_much():
    cycle, rng = ml.Cycle(15), random.Random(0)
    positions = [rng.randrange(cycle.size) for _ in range(200)]
    early = [cycle[i] for i in positions[:10]]
    assert not tables.KEPT
    assert [cycle[i] for i in positions][:10] == early
    assert tables.table(15) is tables.KEPT[15]


def test_the_finer_table_is_used():
    coarser = ml.Checkpoints.build(16, spacing=10**8)
    assert len(coarser) < len(tables.table(16)) == len(_native.Table.shipped(16))
    finer = ml.Checkpoints.build(16, spacing=10**5)
    assert len(tables.table(16)) == len(finer)


def test_a_thread_that_outlives_the_main_one_builds_its_table():
    code = """if True:
        import random, threading
        import middlelevels as ml
        from middlelevels._access import tables
        def late():
            threading.main_thread().join()
            cycle = ml.Cycle(14)
            for i in random.Random(0).sample(range(cycle.size), 100):
                assert cycle.index(cycle[i]) == i
            print(list(tables.KEPT), ml.Cycle(18)[1_400_000_000])
        threading.Thread(target=late).start()
    """
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert (done.stderr, done.stdout) == ("", f"[14] {ml.Cycle(18)[1_400_000_000]}\n")
