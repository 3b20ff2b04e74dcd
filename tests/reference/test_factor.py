from collections import Counter
from itertools import accumulate
from math import comb, gcd

import networkx as nx
import pytest

from middlelevels import reference as ref

SMALL = range(1, 6)


def vertices(n):
    m = 2 * n + 1
    return [f"{v:0{m}b}" for v in range(2**m) if v.bit_count() in (n, n + 1)]


@pytest.mark.parametrize("n", SMALL)
def test_exactly_one_rotation_of_a_vertex_shows_a_dyck_word(n):
    for x in vertices(n):
        turns = [ref.sigma(x, k) for k in range(2 * n + 1)]
        words = [turn[1:] if ref.is_lower(x) else turn[:-1] for turn in turns]
        assert [(word, k) for k, word in enumerate(words) if ref.is_dyck(word)] == [ref.frame(x)]


@pytest.mark.parametrize("n", SMALL)
def test_m_n_is_the_middle_two_levels_of_the_cube(n):
    graph = ref.middle_levels_graph(n)
    assert sorted(graph) == vertices(n) and len(graph) == comb(2 * n + 2, n + 1)
    assert {degree for _, degree in graph.degree} == {n + 1}
    for v, w, p in graph.edges(data="flip"):
        assert int(v, 2) ^ int(w, 2) == 1 << 2 * n + 1 - p
    assert all(lower == (v.count("1") == n) for v, lower in graph.nodes(data="lower"))


@pytest.mark.parametrize("n", SMALL)
def test_n_n_and_the_dihedral_graph_are_quotients_of_m_n(n):
    m, edges = 2 * n + 1, ref.middle_levels_graph(n).edges
    necklaces, folded = ref.necklace_graph(n), ref.dihedral_graph(n)
    assert len(necklaces) == 2 * len(folded) == 2 * ref.catalan(n)
    assert Counter(frozenset(map(ref.necklace, edge)) for edge in edges) == Counter(
        list(map(frozenset, necklaces.edges())) * m
    )
    covered = Counter()
    for v, w, half in folded.edges(data="half"):
        covered[frozenset((v, w))] += m if half else 2 * m
    assert Counter(frozenset(map(ref.fold, edge)) for edge in edges) == covered


@pytest.mark.parametrize("n", SMALL)
def test_mirroring_is_an_automorphism_that_swaps_the_levels(n):
    graph = ref.middle_levels_graph(n)
    assert all(graph.has_edge(ref.mirror(v), ref.mirror(w)) for v, w in graph.edges)
    assert all(ref.is_lower(v) != ref.is_lower(ref.mirror(v)) for v in graph)


@pytest.mark.parametrize("n", SMALL)
def test_f_is_a_bijection_along_edges_that_commutes_with_sigma(n):
    for x in vertices(n):
        assert ref.f(x) in ref.neighbours(x).values()
        assert ref.f_inverse(ref.f(x)) == x
        assert ref.f(ref.sigma(x)) == ref.sigma(ref.f(x))


@pytest.mark.parametrize("n", SMALL)
def test_two_steps_of_f_rotate_the_tree_and_move_the_frame_one_place(n):
    for x in vertices(n):
        t, ell = ref.frame(x)
        assert ref.frame(ref.f(ref.f(x))) == (ref.rotate(t), (ell + 1) % (2 * n + 1))


@pytest.mark.parametrize("n", range(2, 6))
def test_the_period_of_f_is_twice_lambda_and_the_paths_shift_is_lambda(n):
    for x in vertices(n):
        path, lam = ref.periodic_path(x), ref.period(ref.frame(x).word)
        assert len(set(map(ref.necklace, path.vertices))) == len(path) == 2 * lam >= 4
        assert (*path.vertices[1:], path.end) == tuple(map(ref.f, path.vertices))
        assert ref.sigma(path.end, lam) == x and path.lam == lam


@pytest.mark.parametrize("n", range(2, 8))
def test_the_cycles_of_the_factor_are_the_plane_trees(n):
    factor = nx.Graph((v, ref.necklace(ref.f(v))) for v in ref.necklace_graph(n))
    cycles = {frozenset(map(ref.necklace, p.vertices)) for p in ref.cycle_factor(n).values()}
    assert set(map(frozenset, nx.connected_components(factor))) == cycles
    assert len(cycles) == len(ref.plane_trees(n))


@pytest.mark.parametrize("n", SMALL)
def test_rev_negates_lambda_and_mov_and_rotation_keep_it(n):
    for path in ref.cycle_factor(n).values():
        first, *rest = map(ref.necklace, path.vertices)
        assert list(map(ref.necklace, path.rev().vertices)) == [first, *rest[::-1]]
        assert list(map(ref.necklace, path.mov().vertices)) == [*rest, first]
        assert path.rev().lam == path.shift and path.rev().rev() == path
        assert path.mov().lam == path.rotated(2).lam == path.lam


@pytest.mark.parametrize("n", SMALL)
def test_scaling_multiplies_lambda(n):
    m = 2 * n + 1
    for path in ref.cycle_factor(n).values():
        for factor in (a for a in range(m) if gcd(a, m) == 1):
            assert path.scaled(factor).lam == factor * path.lam % m


@pytest.mark.parametrize("n", [4, 5])
def test_a_repeated_path_closes_after_the_order_of_its_shift(n):
    for path in ref.cycle_factor(n).values():
        walk = list(accumulate(path.repeated(), ref.flip, initial=path.start))
        assert walk.pop() == path.start and len(set(walk)) == len(walk)
        assert not path.is_hamiltonian


def test_a_path_of_full_length_that_repeats_a_necklace_is_not_hamiltonian():
    path = ref.PeriodicPath("00011", [1, 4, 2, 5])
    assert len(path) == 2 * ref.catalan(2) and not path.is_hamiltonian
    assert not ref.periodic_path("000110011").is_hamiltonian
