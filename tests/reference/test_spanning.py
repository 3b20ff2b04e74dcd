import networkx as nx
import pytest

from middlelevels import reference as ref
from middlelevels.reference import Q
from middlelevels.reference.spanning import _choose_leaf, _choose_subtree

SIZES = range(4, 10)


@pytest.mark.parametrize("rule", ["simple", "nesting-free"])
@pytest.mark.parametrize("n", SIZES)
def test_each_tree_but_the_star_has_one_neighbour_of_lower_potential_in_a_spanning_tree(n, rule):
    tree, whole = ref.spanning_tree(n, rule), ref.gluing_graph(n)
    assert list(tree) == ref.plane_trees(n) and nx.is_tree(tree)
    phi, children = dict(tree.nodes(data="potential")), []
    for tail, head, key, arc in tree.edges(keys=True, data=True):
        assert whole.edges[tail, head, key]["pair"] == arc["pair"]
        child, parent = (tail, head) if arc["move"] == "pull" else (head, tail)
        assert phi[parent] == phi[child] - 1
        assert arc["move"] == "pull" or rule == "nesting-free"
        children.append(child)
    assert sorted([*children, "01" * n]) == sorted(tree)
    assert {pair for *_, pair in tree.edges(data="pair")} == set(ref.spanning_pairs(n, rule))


@pytest.mark.parametrize("n", SIZES)
def test_neither_tree_interleaves_and_only_the_simple_one_nests(n):
    for rule in "simple", "nesting-free":
        chosen = {pair.x for pair in ref.spanning_pairs(n, rule)}
        assert chosen.isdisjoint(ref.rotate(x, 2) for x in chosen)
        nests = not chosen.isdisjoint(ref.rotate(ref.pull(x), -1) for x in chosen)
        assert nests == (rule == "simple" and n > 4)


@pytest.mark.parametrize("n", range(4, 9))
def test_is_glued_holds_for_exactly_the_pairs_of_the_nesting_free_tree(n):
    assert set(filter(ref.is_glued, ref.dyck_words(n))) == {x for x, _ in ref.spanning_pairs(n)}


@pytest.mark.parametrize("n", range(4, 11))
def test_t2_picks_q1_after_q0_and_q2_or_q4_before_a_small_subtree_unless_all_are_alike(n):
    for tree in ref.plane_trees(n)[1:]:
        if len(ref.centroids(tree)) == 1:
            t = ref.subtrees(tree)
            i = _choose_subtree(t)
            assert t[i] != Q[0]
            if t[i] == Q[1]:
                assert t[i - 1] == Q[0] or set(t) == {Q[1]}
            if t[i] in (Q[2], Q[4]):
                assert t[(i + 1) % len(t)] in Q[:3] or set(t) == {Q[4]}


def test_pull_rules_but_e_move_thin_leaves_and_push_rules_thick_ones():
    seen = set()
    for n in range(4, 12):
        for choice in map(ref.choose_pair, ref.plane_trees(n)[1:]):
            chooser = choice.pair.x if choice.move == "pull" else choice.pair.y
            seen.add((choice.rule, choice.move, ref.is_thin(chooser, n)))
    assert seen == {
        *((rule, "pull", True) for rule in ("q137", "q8", "o1", "e")),
        ("e", "pull", False),
        *((rule, "push", False) for rule in ("D", "q24", "q5", "o2")),
    }


@pytest.mark.parametrize(
    "before, after",
    [
        (Q[1], Q[0] * 2),
        ("0" + Q[1] + "1", Q[2]),
        (Q[3], Q[4]),
        (Q[7], Q[8]),
        (Q[2], Q[0] + Q[1]),
        ("0" + Q[2] + "1", Q[3]),
        (Q[4], Q[0] + Q[2]),
        ("0" + Q[4] + "1", Q[5]),
        (Q[5], Q[6]),
        (Q[8], Q[9]),
    ],
)
def test_the_q_rules_turn_each_small_subtree_into_the_stated_one(before, after):
    # Beside many single edges the root stays the centroid and T2 has no other subtree to pick.
    choice = ref.choose_pair(before + "01" * 8)
    assert choice.rule == _choose_leaf(before, 0)[0] == _choose_leaf(before, 1)[0]
    parent = choice.pair.y if choice.move == "pull" else choice.pair.x
    assert ref.plane_tree(parent) == ref.plane_tree(after + "01" * 8)


@pytest.mark.parametrize("n", [5, 7, 9, 21])
def test_the_dumbbell_pushes_the_leftmost_leaf_of_its_far_star(n):
    choice = ref.choose_pair(ref.dumbbell(n))
    assert choice.rule == "D"
    assert choice.pair.y == ref.rotate(ref.plane_tree(ref.dumbbell(n)), 2 * n - 3)
    assert len(ref.centroids(choice.pair.y)) == 2 and len(ref.centroids(choice.pair.x)) == 1


@pytest.mark.parametrize("n", [5, 7, 9, 21])
def test_in_the_simple_tree_the_dumbbell_pulls_a_leaf_and_keeps_only_the_root_as_centroid(n):
    x, y = ref.choose_pair(ref.dumbbell(n), "simple").pair
    assert x == ref.dumbbell(n)
    assert ref.centroids(x) == [0, n // 2 + 1] and ref.centroids(y) == [0]


@pytest.mark.parametrize("rule", ["nesting-free", "simple"])
@pytest.mark.parametrize("n", [4, 7, 8])
def test_the_chosen_leaf_is_the_one_that_the_pair_moves_towards_the_root(n, rule):
    star, *trees = ref.plane_trees(n)
    assert ref.chosen_leaf(star, rule) is None
    for r in trees:
        leaf, (pair, _, move) = ref.chosen_leaf(ref.rotate(r), rule), ref.choose_pair(r, rule)
        after = 2 * n - [i for i, bit in enumerate(r) if bit == "0"][leaf - 1] - 2
        if move == "pull":
            assert ref.rotate(r, after - 1) == pair.x and ref.pull_direction(r, leaf, 0) == "to"
        else:
            assert ref.rotate(r, after) == pair.y and ref.push_direction(r, leaf, 0) == "to"
