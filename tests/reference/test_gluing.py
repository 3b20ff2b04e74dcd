from itertools import accumulate, combinations, permutations, product

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from middlelevels import reference as ref


def walk(word, steps):
    """x^0, x^1, ..., where x^i = f^i(0x)."""
    return list(accumulate(range(steps), lambda v, _: ref.f(v), initial="0" + word))


def rotations(edges):
    return {frozenset(ref.sigma(v, k) for v in e) for e in edges for k in range(len(e[0]))}


def closed(vertices):
    return list(zip(vertices, [*vertices[1:], vertices[0]], strict=True))


def path_edges(path):
    return list(zip(path.vertices, [*path.vertices[1:], path.end], strict=True))


def test_h7_has_34_nodes_and_131_arcs_and_h_n_has_parallel_and_opposite_arcs_and_loops():
    graph = ref.gluing_graph(7)
    assert (len(graph), graph.number_of_edges()) == (34, 131)
    assert nx.DiGraph(graph).number_of_edges() < 131
    assert any(graph.has_edge(v, u) for u, v in graph.edges() if u != v)
    assert nx.number_of_selfloops(ref.gluing_graph(4)) == 1


@pytest.mark.parametrize("n", range(4, 9))
def test_every_pair_but_the_stars_is_an_arc_from_x_to_y(n):
    arcs = list(ref.gluing_graph(n).edges(data="pair"))
    assert len(arcs) == ref.catalan(n - 1) - 1
    for tail, head, (x, y) in arcs:
        assert x in ref.rootings(tail) and y in ref.rootings(head)
        assert ref.pull(x) == y and ref.push(y) == x


@pytest.mark.parametrize("n", range(4, 9))
def test_a_centroid_in_u_lowers_the_potential_and_one_in_v_raises_it(n):
    for x, y in ref.gluing_pairs(n):
        last_of_u = len(ref.split(x)[0]) // 2
        if in_u := {c for c in ref.centroids(x) if c <= last_of_u}:
            assert in_u <= set(ref.centroids(y)) and ref.potential(y) == ref.potential(x) - 1
        if in_v := {c for c in ref.centroids(y) if c > last_of_u}:
            assert in_v <= set(ref.centroids(x)) and ref.potential(y) == ref.potential(x) + 1


@pytest.mark.parametrize("n", range(4, 9))
def test_the_periods_of_a_pair_are_at_least_8_and_4_unlike_the_stars(n):
    assert all(ref.period(x) >= 4 and ref.period(y) >= 2 for x, y in ref.gluing_pairs(n))
    assert len(ref.periodic_path("0" + ref.star(n))) == 4


@pytest.mark.parametrize("n", range(4, 8))
def test_the_six_cycle_lies_on_the_two_paths_and_flips_three_positions_twice(n):
    for pair in ref.gluing_pairs(n):
        x, y = walk(pair.x, 6), walk(pair.y, 1)
        assert ref.six_cycle(pair) == (x[0], y[1], y[0], x[5], x[6], x[1])
        flips = [2 * n - 1, 2 * n, len(ref.split(pair.x)[0]) + 2] * 2
        assert list(accumulate(flips, ref.flip, initial=x[0])) == [*ref.six_cycle(pair), x[0]]


@pytest.mark.parametrize("n", range(4, 7))
def test_one_pair_grafts_the_path_of_y_into_that_of_x(n):
    for pair in ref.gluing_pairs(n):
        if ref.plane_tree(pair.x) == ref.plane_tree(pair.y):
            continue
        lam_x, lam_y = map(ref.period, pair)
        x, y = walk(pair.x, 2 * lam_x - 1), walk(pair.y, 2 * lam_y - 1)
        tail = [ref.sigma(v, -lam_y) for v in [y[0], *x[5:0:-1], *x[6:]]]
        grafted = [x[0], *y[1:], *tail, ref.sigma(x[0], -lam_x - lam_y)]
        [path] = [p for p in ref.glue(n, [pair]) if x[0] in map(ref.necklace, p.vertices)]
        assert rotations(path_edges(path)) == rotations(closed(grafted)[:-1])


@pytest.mark.parametrize("n", range(4, 8))
def test_different_pairs_are_compatible_and_share_no_edge_at_all(n):
    pairs = ref.gluing_pairs(n)
    edges = set().union(*(rotations(closed(ref.six_cycle(pair))) for pair in pairs))
    assert len(edges) == 6 * (2 * n + 1) * len(pairs)
    for one, other in product(pairs[:20], pairs):
        assert ref.compatible(one, other) == (one != other)


@pytest.mark.parametrize("n", range(4, 8))
def test_pairs_interleave_if_x_is_rho_squared_x_and_nest_if_x_is_rho_inverse_y(n):
    pairs = ref.gluing_pairs(n)
    reversed_path = {pair: rotations(closed(walk(pair.x, 5)[1:])[:-1]) for pair in pairs}
    first_edge = {word: frozenset(walk(word, 1)) for pair in pairs for word in pair}
    for one, other in permutations(pairs, 2):
        assert ref.interleaved(one, other) == (first_edge[other.x] in reversed_path[one])
        assert ref.nested(one, other) == (first_edge[one.y] in reversed_path[other])


@pytest.mark.parametrize("n", range(4, 8))
def test_only_a_pair_whose_x_is_rooted_at_a_leaf_can_interleave_another(n):
    two = permutations(ref.gluing_pairs(n), 2)
    assert {len(ref.subtrees(b.x)) for a, b in two if ref.interleaved(a, b)} == {1}


def check_symmetric_difference(n, pairs):
    expected = rotations([e for p in ref.cycle_factor(n).values() for e in path_edges(p)])
    for pair in pairs:
        expected ^= rotations(closed(ref.six_cycle(pair)))
    paths = ref.glue(n, iter(pairs))
    assert rotations([edge for path in paths for edge in path_edges(path)]) == expected
    met = [ref.necklace(vertex) for path in paths for vertex in path.vertices]
    assert len(met) == len(set(met)) == 2 * ref.catalan(n)


def test_glue_is_the_symmetric_difference_for_every_set_of_pairs_at_n4():
    for size in range(5):
        for pairs in combinations(ref.gluing_pairs(4), size):
            check_symmetric_difference(4, pairs)


@settings(max_examples=25)
@given(st.data(), st.integers(5, 6))
def test_glue_is_the_symmetric_difference_for_random_sets_of_pairs(data, n):
    pairs = data.draw(st.permutations(ref.gluing_pairs(n)))
    check_symmetric_difference(n, pairs[data.draw(st.integers(0, len(pairs))) :])


@pytest.mark.parametrize("n", range(1, 7))
def test_gluing_nothing_leaves_the_cycle_factor(n):
    paths = ref.glue(n, [])
    assert sorted(map(len, paths)) == sorted(map(len, ref.cycle_factor(n).values()))
    assert n == 1 or all(path == ref.periodic_path(path.start) for path in paths)


def test_a_collision_names_both_pairs():
    one, other = ref.gluing_pairs(4)[:2]
    with pytest.raises(ValueError, match=f"pairs 0 and 2 collide.*{one.x}.* and .*{one.x}"):
        ref.glue(4, [one, other, one])


def test_every_tree_without_interleaving_glues_to_one_cycle_with_lambda_a_signed_sum():
    graph, tried = ref.gluing_graph(5), 0
    periods = [lam for _, lam in graph.nodes(data="period")]
    signed = product(*[(lam, -lam) for lam in periods])
    sums = {sum(terms) % 11 for terms in signed}
    for arcs in combinations(graph.edges(data="pair"), len(graph) - 1):
        tree, pairs = nx.MultiGraph([arc[:2] for arc in arcs]), [arc[2] for arc in arcs]
        two = list(permutations(pairs, 2))
        if len(tree) == len(graph) and nx.is_tree(tree):
            if any(ref.interleaved(*each) for each in two):
                continue
            tried += 1
            [path] = ref.glue(5, pairs)
            assert path.is_hamiltonian and path.lam in sums
            if not any(ref.nested(*each) for each in two):
                assert path.lam == ref.catalan(5) % 11
    assert tried > 10


def test_the_papers_five_example_arcs_are_pulls_once_mirrored():
    printed = """0011001101 0101001101  0011010011 0101010011  00101011 01001011  00110101 01010101
                 00101101 01001101""".split()  # noqa: SIM905
    mirrored = [word[::-1].translate(str.maketrans("01", "10")) for word in printed]
    assert not any(x[:-3] + "101" == y for x, y in zip(printed[::2], printed[1::2], strict=True))
    assert list(map(ref.pull, mirrored[::2])) == mirrored[1::2]
    assert mirrored[4] == ref.star(4)
