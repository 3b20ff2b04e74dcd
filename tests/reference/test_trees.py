from itertools import product

import networkx as nx
import pytest

from middlelevels import reference as ref

SMALL = range(1, 8)


def as_graph(word):
    return nx.Graph(ref.parents(word).items())


@pytest.mark.parametrize("n", range(7))
def test_dyck_words_are_the_balanced_words_with_no_prefix_of_negative_deficiency(n):
    words = ["".join(bits) for bits in product("01", repeat=2 * n)]
    expected = [
        word
        for word in words
        if word.count("1") == n and all(2 * word[:k].count("1") <= k for k in range(2 * n))
    ]
    assert list(ref.dyck_words(n)) == list(filter(ref.is_dyck, words)) == expected
    assert len(expected) == ref.catalan(n)


@pytest.mark.parametrize("n", SMALL)
def test_rho_takes_u0v1_to_0u1v_and_its_powers_agree(n):
    for word in ref.dyck_words(n):
        current = word
        for k in range(2 * n + 1):
            assert ref.rotate(word, k) == current and ref.rotate(current, -k) == word
            u, v = ref.split(current)
            assert f"{u}0{v}1" == current
            current = f"0{u}1{v}"


def test_plane_trees_are_counted_by_oeis_a002995():
    assert [len(ref.plane_trees(n)) for n in range(1, 11)] == [1, 1, 2, 3, 6, 14, 34, 95, 280, 854]


@pytest.mark.parametrize("n", SMALL)
def test_plane_trees_split_the_words_into_orbits_of_size_lambda(n):
    orbits = {tree: ref.rootings(tree) for tree in ref.plane_trees(n)}
    assert sorted(word for orbit in orbits.values() for word in orbit) == list(ref.dyck_words(n))
    for tree, orbit in orbits.items():
        assert {(ref.plane_tree(word), ref.period(word)) for word in orbit} == {(tree, len(orbit))}
        assert 0 in ref.centroids(tree)


@pytest.mark.parametrize("n", SMALL)
def test_potentials_leaves_and_thinness_agree_with_networkx(n):
    for word in ref.dyck_words(n):
        tree = as_graph(word)
        distances = [sum(nx.shortest_path_length(tree, a).values()) for a in range(n + 1)]
        assert ref.potentials(word) == distances
        assert ref.leaves(word) == [a for a in range(n + 1) if tree.degree[a] == 1]
        for leaf in ref.leaves(word):
            [neighbour] = tree[leaf]
            assert ref.is_thin(word, leaf) == (tree.degree[neighbour] <= 2)


@pytest.mark.parametrize("n", SMALL)
def test_a_centroid_leaves_parts_of_at_most_half_the_nodes(n):
    for word in ref.dyck_words(n):
        balanced = [
            node
            for node in range(n + 1)
            if all(len(part) <= n + 1 for part in ref.subtrees(ref.rootings(word, node)[0]))
        ]
        assert ref.centroids(word) == balanced


@pytest.mark.parametrize("n", range(1, 10))
def test_there_is_one_centroid_or_for_odd_n_two_adjacent_ones(n):
    for tree in ref.plane_trees(n):
        centroids = ref.centroids(tree)
        assert len(centroids) == 1 or (n % 2 and as_graph(tree).has_edge(*centroids))


@pytest.mark.parametrize("n", range(4, 10))
def test_lambda_is_an_even_divisor_of_2n_or_with_two_centroids_n_or_2n_and_all_occur(n):
    trees = ref.plane_trees(n)
    one = {ref.period(tree) for tree in trees if len(ref.centroids(tree)) == 1}
    two = {ref.period(tree) for tree in trees if len(ref.centroids(tree)) == 2}
    assert one == {k for k in range(2, 2 * n + 1, 2) if 2 * n % k == 0}
    assert two == ({n, 2 * n} if n % 2 else set())


@pytest.mark.parametrize("n", range(4, 10))
def test_only_the_star_and_the_dumbbell_have_no_active_subtree_beyond_an_edge(n):
    bare = {tree for tree in ref.plane_trees(n) if set(ref.active_subtrees(tree)) == {"01"}}
    expected = [ref.star(n), ref.dumbbell(n)] if n % 2 else [ref.star(n)]
    assert bare == set(map(ref.plane_tree, expected))


def leaf_moves(tree, direction):
    """Each leaf that can move towards the root, with the bits to the right of its 01."""
    openings = [i for i, bit in enumerate(tree) if bit == "0"]
    for leaf in ref.leaves(tree):
        if direction(tree, leaf, 0) == "to":
            yield leaf, len(tree) - openings[leaf - 1] - 2


def is_active(tree, bits_to_the_right):
    return bits_to_the_right < sum(map(len, ref.active_subtrees(tree)))


@pytest.mark.parametrize("n", range(4, 10))
def test_pulling_an_active_leaf_to_the_centroid_lowers_the_potential_by_one(n):
    moves = [(t, a) for t in ref.plane_trees(n) for _, a in leaf_moves(t, ref.pull_direction)]
    assert moves
    for tree, a in moves:
        x = ref.rotate(tree, a - 1)
        if is_active(tree, a):
            y = ref.pull(x)
            assert ref.potential(y) == ref.potential(x) - 1
            # Nodes keep their numbers, the leaf is node n, and u holds the first nodes.
            assert ref.centroids(y) == ref.centroids(x)
            assert max(ref.centroids(x)) <= len(ref.split(x)[0]) // 2
            assert {ref.push_direction(y, n, c) for c in ref.centroids(y)} == {"from"}


@pytest.mark.parametrize("n", range(4, 10))
def test_pushing_a_thick_active_leaf_to_the_centroid_lowers_the_potential_by_one(n):
    moves = [
        (tree, a)
        for tree in ref.plane_trees(n)
        for leaf, a in leaf_moves(tree, ref.push_direction)
        if is_active(tree, a) and not ref.is_thin(tree, leaf)
    ]
    assert moves or n < 6
    for tree, a in moves:
        y = ref.rotate(tree, a)
        x = ref.push(y)
        assert ref.potential(x) == ref.potential(y) - 1
        assert ref.centroids(x) == ref.centroids(y)
        assert min(ref.centroids(x)) > len(ref.split(x)[0]) // 2
        assert {ref.pull_direction(x, n, c) for c in ref.centroids(x)} == {"from"}


@pytest.mark.parametrize("n", range(2, 7))
def test_a_leaf_is_pullable_to_exactly_the_nodes_that_the_pull_brings_nearer(n):
    for x in filter(ref.is_pullable, ref.dyck_words(n)):
        y = ref.pull(x)
        before, after = (nx.shortest_path_length(as_graph(word), n) for word in (x, y))
        for node in range(n):
            nearer = after[node] < before[node]
            assert ref.pull_direction(x, n, node) == ("to" if nearer else "from")
            assert ref.push_direction(y, n, node) == ("from" if nearer else "to")
