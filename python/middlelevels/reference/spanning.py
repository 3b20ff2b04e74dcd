"""The two spanning trees of H_n: the pair that each plane tree chooses, and why."""

from functools import lru_cache
from typing import Literal, NamedTuple, TypeAlias

from . import _checks
from .dyck import DyckWord, rotate, subtrees
from .pairs import Pair, is_pullable, pull, push
from .sampling import random_pairs
from .trees import Node, centroids, plane_tree, plane_trees, potential

TreeRule: TypeAlias = Literal["nesting-free", "simple"]
AnyTreeRule: TypeAlias = TreeRule | Literal["random"]
Move: TypeAlias = Literal["pull", "push"]

#: The small trees q0..q9 of steps T2 and T3.
Q = (
    "01",
    "0011",
    "001011",
    "00100111",
    "00101011",
    "0010010111",
    "0010100111",
    "0001100111",
    "0001101011",
    "0010101011",
)


class Choice(NamedTuple):
    """The pair that leads from a plane tree to its parent, and the rule that picked it."""

    pair: Pair
    rule: str
    move: Move


def choose_pair(word: DyckWord, rule: TreeRule = "nesting-free") -> Choice | None:
    """What the plane tree of ``word`` chooses, for n ≥ 4. The star chooses nothing.

    The nesting-free rules are D, q137, q24, q5, q8, e, o1 and o2. The simple tree has one rule,
    "simple": pull the rightmost leaf of the first subtree that is more than an edge.

    >>> choose_pair("00001111")
    Choice(pair=Pair(x='00110011', y='00110101'), rule='q137', move='pull')
    """
    return _choose(_rooting(word, rule), rule)


def chosen_leaf(word: DyckWord, rule: TreeRule = "nesting-free") -> Node | None:
    """The leaf that the pair of `choose_pair` moves, as a node of ``plane_tree(word)``.

    >>> plane_tree("00001111"), chosen_leaf("00001111")
    ('00110011', 4)
    """
    r = _rooting(word, rule)
    found = _find_move(r, rule)
    return r.count("0", 0, found[1] + 1) if found else None


def _rooting(word: DyckWord, rule: TreeRule) -> DyckWord:
    _check_rule(rule)
    r = plane_tree(word)
    _checks.size(len(r) // 2, least=4)
    return r


def _check_rule(rule: AnyTreeRule) -> None:
    if rule == "random":
        raise ValueError(
            "rule must be 'nesting-free' or 'simple' here: in a random tree no plane tree "
            "chooses its own pair, so only knuth_path and spanning_pairs take 'random'"
        )
    if rule not in ("nesting-free", "simple"):
        raise ValueError(
            f"rule must be 'nesting-free' or 'simple', not {rule!r}; "
            "knuth_path and spanning_pairs also take 'random'"
        )


@lru_cache(maxsize=256)
def _choose(r: DyckWord, tree_rule: TreeRule) -> Choice | None:
    if not (found := _find_move(r, tree_rule)):
        return None
    rule, leaf, move = found
    after = len(r) - leaf - 2
    x = rotate(r, after - 1) if move == "pull" else push(rotate(r, after))
    return Choice(Pair(x, pull(x)), rule, move)


def _find_move(r: DyckWord, tree_rule: TreeRule) -> tuple[str, int, Move] | None:
    """The rule, the index of its leaf's ``01`` in r, and the move."""
    t = subtrees(r)
    big = [i for i in range(len(t)) if t[i] != Q[0]]
    if not big:
        return None
    two_centroids = len(centroids(r)) == 2
    move: Move
    if tree_rule == "simple":
        i = big[0]
        rule, leaf, move = "simple", t[i].rfind("01"), "pull"
    elif two_centroids and big == [len(t) - 1]:
        i = big[0]
        rule, leaf, move = "D", t[i].find("01"), "push"
    else:
        i = big[0] if two_centroids else _choose_subtree(t)
        rule, leaf, move = _choose_leaf(t[i], potential(r))
    return rule, sum(map(len, t[i + 1 :])) + leaf, move


def _choose_subtree(t: list[DyckWord]) -> int:
    """Step T2 at a single centroid: the index of the subtree that gives up a leaf."""
    k = len(t)
    conditions = (
        [t[i] == Q[1] and t[i - 1] == Q[0] for i in range(k)],
        [t[i] in (Q[2], Q[4]) and t[(i + 1) % k] in Q[:3] for i in range(k)],
        [t[i] not in (Q[0], Q[1], Q[2], Q[4]) for i in range(k)],
        [t[i] != Q[0] for i in range(k)],
    )
    return next(met.index(True) for met in conditions if any(met))


def _choose_leaf(subtree: DyckWord, phi: int) -> tuple[str, int, Move]:
    """Step T3: the rule, the index of its leaf's ``01`` in the subtree, and the move."""

    def on(*indices: int) -> bool:
        stems = {j: (len(subtree) - len(Q[j])) // 2 for j in indices}
        return any(subtree == "0" * stem + Q[j] + "1" * stem for j, stem in stems.items())

    leftmost, rightmost = subtree.find("01"), subtree.rfind("01")
    if on(1, 3, 7):
        return "q137", rightmost, "pull"
    if on(2, 4):
        return "q24", leftmost, "push"
    if on(5):
        return "q5", subtree.find("01", leftmost + 2), "push"
    if on(8):
        return "q8", leftmost, "pull"
    if phi % 2 == 0:
        return "e", rightmost, "pull"
    # The leftmost leaf is thin if it has no sibling.
    if subtree.startswith("011", leftmost):
        return "o1", leftmost, "pull"
    return "o2", leftmost, "push"


def spanning_pairs(
    n: int, rule: AnyTreeRule = "nesting-free", *, seed: int | None = None
) -> list[Pair]:
    """G(T_n) for n = 4..12: the pairs of a spanning tree, ready for `glue`.

    ``rule`` is "nesting-free", "simple" or "random". A random tree has no pairs that interleave.
    It is the same for the same ``seed``, an int from 0 up, and new on each call without one.

    >>> spanning_pairs(4)
    [Pair(x='01010011', y='01010101'), Pair(x='00110011', y='00110101')]
    """
    if rule == "random":
        return random_pairs(n, _checks.seed(seed))
    _check_rule(rule)
    if seed is not None:
        raise ValueError(f"a seed needs the rule 'random'; there is only one {rule} tree")
    trees = plane_trees(_checks.size(n, least=4))
    return [choice.pair for tree in trees if (choice := _choose(tree, rule))]


def is_glued(x: DyckWord) -> bool:
    """Whether (x, pull(x)) is a pair of the nesting-free tree, without building that tree.

    >>> is_glued("00110011"), is_glued("01001011")
    (True, False)
    """
    return is_pullable(x) and _is_chosen(x)


# The steps along one 6-cycle ask about the same x several times.
@lru_cache(maxsize=256)
def _is_chosen(x: DyckWord) -> bool:
    return any(choice and choice.pair.x == x for choice in map(choose_pair, (x, pull(x))))
