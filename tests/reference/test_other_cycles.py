"""Solutions from random spanning trees, and telling cycles apart."""

import sys
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations, permutations, product
from math import gcd

import numpy as np
import pytest

import middlelevels as ml
from middlelevels import reference as ref
from middlelevels.reference import sampling
from middlelevels.reference.paths import _least_rotation


@pytest.mark.parametrize(("n", "seeds"), [(4, 10), (5, 20), (6, 20), (7, 10), (8, 2), (10, 1)])
def test_a_random_tree_gives_a_solution(n, seeds):
    for seed in range(seeds):
        shift = ml.shifts(n)[seed % 4]
        path = ref.knuth_path(n, shift, "random", seed=seed)
        report = ml.validate(path.flips, n=n, start=path.start)
        assert report.hamiltonian and report.shift == shift


def test_a_random_tree_spans_and_has_no_pairs_that_interleave():
    pairs = ref.spanning_pairs(7, "random", seed=1)
    assert len(pairs) == len(ref.plane_trees(7)) - 1 and len(ref.glue(7, pairs)) == 1
    assert not any(ref.interleaved(*two) for two in permutations(pairs, 2))


def test_a_seed_fixes_the_tree():
    words = [pair.x for pair in ref.spanning_pairs(5, "random", seed=np.int8(3))]
    assert words == ["0011001011", "0010110011", "0100101011", "0001110011", "0101010011"]
    assert len({ref.knuth_path(6, 1, "random", seed=k).canonical() for k in range(10)}) == 10
    assert ref.spanning_pairs(8, "random") != ref.spanning_pairs(8, "random")


def test_an_order_that_gets_stuck_is_drawn_again_but_not_for_ever(monkeypatch):
    kruskal, answers = sampling._kruskal, [[], []]
    monkeypatch.setattr(sampling, "_kruskal", lambda *a: answers.pop() if answers else kruskal(*a))
    assert ref.knuth_path(5, 1, "random", seed=0).is_hamiltonian
    monkeypatch.setattr(sampling, "_kruskal", lambda *_: [])
    with pytest.raises(RuntimeError, match="100 attempts"):
        ref.knuth_path(5, 1, "random", seed=0)


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: ref.knuth_path(5, seed=1), ValueError, "a seed needs the rule 'random'"),
        (lambda: ref.knuth_path(5, 1, "random", seed=-1), ValueError, "at least 0"),
        (lambda: ref.knuth_path(5, 1, "random", seed=0.5), TypeError, "seed must be an integer"),
        (lambda: ref.knuth_path(5, 1, "rand"), ValueError, "not 'rand'.*also take 'random'"),
        (lambda: ref.spanning_pairs(13, "random"), ValueError, "limit here is n = 12"),
        (lambda: ref.spanning_pairs(3, "random"), ValueError, "at least 4"),
        (lambda: ref.spanning_tree(5, "random"), ValueError, "only knuth_path and spanning_pairs"),
        (lambda: ref.periodic_path("0010101").canonical(), ValueError, "no block"),
        (lambda: ref.glue(7, ref.spanning_pairs(7))[0].canonical(), ValueError, "coprime"),
    ],
)
def test_refusals(call, error, words):
    with pytest.raises(error, match=words):
        call()


def test_the_least_rotation_of_every_short_word():
    for word in (word for length in range(1, 9) for word in product(range(3), repeat=length)):
        assert _least_rotation(word) == min(word[k:] + word[:k] for k in range(len(word)))


def every_block(n):
    """Those from one start, by backtracking. Every cycle meets that start."""
    start = "0" * (n + 1) + "1" * n

    def extend(vertex, flips, seen):
        for flip, following in ref.neighbours(vertex).items():
            necklace = ref.necklace(following)
            if necklace not in seen:
                yield from extend(following, [*flips, flip], seen | {necklace})
            elif necklace == start and len(seen) == 2 * ref.catalan(n) and following != start:
                yield ref.PeriodicPath(start, [*flips, flip])

    return [path for path in extend(start, [], {start}) if gcd(path.lam, 2 * n + 1) == 1]


def by_brute_force(path):
    """Of the whole cycle from every start and both ways, the least flips once they are renumbered
    in the order of their first appearance. The complement has the same flips."""

    def renumbered(flips):
        numbers = {}
        return tuple(numbers.setdefault(flip, len(numbers)) for flip in flips)

    flips = list(path.repeated())
    ways = flips, flips[::-1]
    return min(renumbered(way[k:] + way[:k]) for way in ways for k in range(len(flips)))


def test_canonical_forms_are_equal_exactly_for_the_same_cycle():
    paths = [path for n in (1, 2, 3) for path in every_block(n)]
    trees = (ref.glue(4, pairs) for pairs in combinations(ref.gluing_pairs(4), 2))
    for [path] in (glued for glued in trees if len(glued) == 1):
        variants = [path, ref.tau1(4).apply(path), ref.tau2(4).apply(path), path.rev().mov()]
        paths += [variant for variant in variants if variant.lam % 3]
    found = {(path.canonical(), by_brute_force(path)) for path in paths}
    quick, slow = map(set, zip(*found, strict=True))
    assert len(paths) > len(found) == len(quick) == len(slow) > 10


def test_start_direction_complement_and_renumbering_do_not_count():
    path = ref.knuth_path(6, 1, "random", seed=0)
    complement = ref.PeriodicPath(path.start.translate(str.maketrans("01", "10")), path.flips)
    for other in path.mov(), path.rev(), complement, path.rotated(5), path.scaled(4):
        assert other != path and other.canonical() == path.canonical()


@pytest.mark.parametrize("n", [1, 2, 3, 4, 7])
def test_all_shifts_and_starts_are_one_cycle(n):
    cycles = [ml.Cycle(n, s, start) for s in ml.shifts(n) for start in ml.Cycle(n)[1:4]]
    assert len({ref.PeriodicPath(c.start[1:], c.block()).canonical() for c in cycles}) == 1


@pytest.mark.parametrize("n", [1, 2, 3, 4, 7])
def test_every_column_but_the_first_is_a_delayed_copy_of_one_track(n):
    for shift in ml.shifts(n):
        cycle = ml.Cycle(n, shift)
        columns = cycle.combinations().take(cycle.size).T
        assert (columns[0][1:] != columns[0][:-1]).all()
        for i in range(2 * n + 1):
            delayed = np.roll(columns[1], i * cycle.block_size)
            assert (columns[1 + i * shift % (2 * n + 1)] == delayed).all()


def test_threads_can_share_the_caches():
    path, interval = ref.knuth_path(5), sys.getswitchinterval()
    sizes = [2, 3, 4, 5] * 2
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(len(sizes)) as pool:
            found = list(pool.map(lambda n: (list(ref.flips(n)), path.is_hamiltonian), sizes))
    finally:
        sys.setswitchinterval(interval)
    assert found == [(list(ml.Cycle(n).flips()), True) for n in sizes]
