from itertools import product

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from middlelevels import reference as ref

# Table 1 of the paper: each germ with its neck and its parent.
TABLE = """000 012344321 -    001 023443211 000  010 013443221 000  011 022134431 010
           012 034432211 011  100 012443321 000  101 024433211 100  110 013324421 100
           111 024421331 110  112 033244211 111  120 014433221 110  121 022144331 120
           122 033221441 121  123 044332211 122"""
SMALL = range(1, 9)


def text(entries):
    return "".join(map(str, entries))


def test_table_1():
    tree, cells = ref.germ_tree(4), []
    for germ, neck in tree.nodes(data="neck"):
        cells += [text(germ), text(neck), text(next(tree.predecessors(germ), "-"))]
    assert cells == TABLE.split()


def test_germs_and_necks_may_be_strings_as_in_table_1():
    cells = TABLE.split()
    for germ, neck in zip(cells[::3], cells[1::3], strict=True):
        assert text(ref.castle(germ)) == neck and text(ref.uncastle(neck)) == germ
        for function in ref.tight, ref.rank, lambda germ: ref.pad(germ, 6):
            assert function(germ) == function(ref.uncastle(neck))
        for function in ref.neck_word, ref.tight_neck:
            assert function(neck) == function(ref.castle(germ))
    assert ref.parent_germ("120") == (1, 1, 0) and ref.castle("") == (0, 1, 1)


def test_table_1_fits_the_smaller_cases():
    tight = [text(ref.tight_neck(ref.castle(germ))) for germ in ref.germs(4)]
    assert tight[:6] == ["011", "02211", "0133221", "0221331", "0332211", "012443321"]


@pytest.mark.parametrize("n", range(1, 7))
def test_germs_are_the_c_n_restricted_growth_strings_in_lexicographic_order(n):
    strings = product(range(n), repeat=n - 1)
    expected = [b for b in strings if all(y <= x + 1 for x, y in zip((0, *b), b, strict=False))]
    assert list(ref.germs(n)) == expected and len(expected) == ref.catalan(n)


@pytest.mark.parametrize("n", SMALL)
def test_castling_is_a_bijection_from_germs_to_dyck_words_and_uncastle_undoes_it(n):
    necks = [ref.castle(germ) for germ in ref.germs(n)]
    assert sorted(necks) == sorted(map(ref.neck, ref.dyck_words(n)))
    assert sorted(map(ref.neck_word, necks)) == list(ref.dyck_words(n))
    assert list(map(ref.uncastle, necks)) == list(ref.germs(n))


@pytest.mark.parametrize("n", range(2, 9))
def test_a_childs_neck_is_its_parents_with_x_and_y_swapped(n):
    for child in list(ref.germs(n))[1:]:
        i = len(child) - max(k for k, entry in enumerate(child) if entry)
        old = ref.castle(ref.parent_germ(child))
        cut = old.index(old[i] + 1, i)
        assert ref.castle(child) == old[:i] + old[cut:-i] + old[i:cut] + old[-i:]


@pytest.mark.parametrize("n", SMALL)
def test_a_leading_zero_inserts_a_pair_between_the_two_entries_n(n):
    for germ in ref.germs(n):
        neck = ref.castle(germ)
        at = neck.index(n) + 1
        assert ref.castle((0, *germ)) == (*neck[:at], n + 1, n + 1, *neck[at:])
        assert ref.tight_neck(neck) == ref.castle(ref.tight(germ))


@pytest.mark.parametrize("n", range(1, 7))
def test_the_germ_trees_form_a_chain_and_l_is_their_preorder(n):
    tree, larger = ref.germ_tree(n), ref.germ_tree(n + 1)
    assert nx.is_arborescence(tree)
    assert list(nx.dfs_preorder_nodes(tree, (0,) * (n - 1))) == list(ref.germs(n))
    assert all(larger.has_edge((0, *parent), (0, *child)) for parent, child in tree.edges)


@pytest.mark.parametrize("n", SMALL)
def test_rank_and_unrank_follow_the_order_l(n):
    for place, germ in enumerate(ref.germs(n)):
        assert ref.rank(germ) == place
        assert ref.unrank(place, n) == ref.pad(ref.unrank(place), n) == germ


def test_entries_reach_10_at_rank_58785():
    assert ref.unrank(58785) == tuple(range(1, 11)) and max(ref.unrank(58784)) == 9


@given(st.integers(0, 10**120))
def test_large_ranks_keep_their_order_and_survive_castling(place):
    germ, following = ref.unrank(place, 250), ref.unrank(place + 1, 250)
    assert germ < following and ref.rank(germ) == place
    assert ref.uncastle(ref.castle(germ)) == germ


def test_the_last_germ_of_a_large_n():
    assert ref.unrank(ref.catalan(3000) - 1) == tuple(range(1, 3000))
