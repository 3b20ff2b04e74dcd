"""Plane trees: potential, centroids and leaves.

A node is a number. The root is 0, and the others are 1..n in the order of the 0s that lead to them.
"""

from itertools import accumulate
from typing import TypeAlias

from . import _checks
from .dyck import DyckWord, _partners, dyck_words, rotate, subtrees

Node: TypeAlias = int


def star(n: int) -> DyckWord:
    """s_n, the star rooted at a leaf.

    >>> star(4)
    '00101011'
    """
    return "0" + "01" * (_checks.size(n) - 1) + "1"


def dumbbell(n: int) -> DyckWord:
    """d_n for odd n: two equal stars joined at their centres.

    >>> dumbbell(5)
    '0101001011'
    """
    n = _checks.size(n, least=3)
    if n % 2 == 0:
        raise ValueError(f"a dumbbell has an odd number of edges, not {n}")
    return "01" * (n // 2) + star(n // 2 + 1)


def parents(word: DyckWord) -> dict[Node, Node]:
    """The parent of each node but the root.

    >>> parents("001011")
    {1: 0, 2: 1, 3: 1}
    """
    tour = _tour(word)
    return {tour[i + 1]: tour[i] for i, bit in enumerate(word) if bit == "0"}


def _tour(word: DyckWord) -> list[Node]:
    """The node that a walk round the tree is at before each bit, and after the last."""
    partner = _partners(word)
    tour, newest = [0], 0
    for index, other in enumerate(partner):
        newest += index < other
        tour.append(newest if index < other else tour[other])
    return tour


def _node(word: DyckWord, node: Node) -> Node:
    return _checks.within(node, "a node of this tree", 0, len(word) // 2)


def rootings(word: DyckWord, node: Node | None = None) -> list[DyckWord]:
    """The orbit [t] of ρ, in order; or those of its words that have ``node`` as the root.

    >>> rootings("000111")
    ['000111', '010011', '001101']
    >>> rootings("000111", 1)
    ['010011', '001101']
    """
    tour = _tour(word)
    _checks.size(len(word) // 2, most=2000)
    node = None if node is None else _node(word, node)
    turns = [k for k in range(len(word)) if node in (None, tour[-1 - k])]
    return list(dict.fromkeys(rotate(word, k) for k in turns))


def period(word: DyckWord) -> int:
    """λ(t), the number of rootings of the plane tree.

    >>> period("00001111"), period("00101011"), period("00100111")
    (4, 2, 8)
    """
    _partners(word)
    divisors = (k for k in range(1, len(word) + 1) if len(word) % k == 0)
    return next((k for k in divisors if rotate(word, k) == word), 1)


def potentials(word: DyckWord) -> list[int]:
    """φ of each node: the sum of its distances to the others.

    >>> potentials("000111")
    [6, 4, 4, 6]
    """
    parent = parents(word)
    count = len(parent) + 1
    below = [1] * count
    for node in reversed(parent):
        below[parent[node]] += below[node]
    phi = [sum(below[1:])]
    for node in parent:
        # A step down to a node comes nearer to all below it and leaves the rest.
        phi.append(phi[parent[node]] + count - 2 * below[node])
    return phi


def potential(word: DyckWord) -> int:
    """φ of the tree: the least potential of a node.

    >>> potential("00101011"), potential("00001111")
    (4, 6)
    """
    return min(potentials(word))


def centroids(word: DyckWord) -> list[Node]:
    """The one or two nodes of least potential.

    >>> centroids("00001111"), centroids("000111")
    ([2], [1, 2])
    """
    phi = potentials(word)
    least = min(phi)
    return [node for node, value in enumerate(phi) if value == least]


def plane_tree(word: DyckWord) -> DyckWord:
    """The word that stands for the plane tree [t]: the rooting r at a centroid of step T1.

    >>> plane_tree("00101011"), plane_tree("01010101")
    ('01010101', '01010101')
    """
    tour = _tour(word)
    _checks.size(len(word) // 2)
    centres = centroids(word)
    if len(centres) == 1:
        # Read from the right, the rootings at one node are cyclic shifts of each other.
        rooted = rotate(word, tour[::-1].index(centres[0]))
        backwards, cuts = rooted[::-1], accumulate(map(len, subtrees(rooted)))
        return min(backwards[cut:] + backwards[:cut] for cut in cuts)[::-1]
    # Root at each end of the central edge so that this edge is the leftmost.
    both = [rotate(word, -i) for i in range(len(word)) if sorted(tour[i : i + 2]) == centres]
    active = {rooting: rooting[len(word) // 2 + 1 :] for rooting in both}
    # An active part with no 00 consists of single edges, and its centroid comes last.
    return min(both, key=lambda rooting: ("00" not in active[rooting], active[rooting][::-1]))


def plane_trees(n: int) -> list[DyckWord]:
    """One Dyck word for each plane tree of n ≤ 12 edges, by rising potential.

    >>> plane_trees(4)
    ['01010101', '00110101', '00110011']
    """
    n = _checks.size(n, most=_checks.MAX_LISTED)
    # Every tree has a rooting whose last edge leads to a leaf.
    trees = {plane_tree(word + "01") for word in dyck_words(n - 1)}
    return sorted(trees, key=lambda tree: (potential(tree), tree))


def active_subtrees(word: DyckWord) -> list[DyckWord]:
    """The subtrees t_1, t_2, ... of ``plane_tree(word)`` that hold no second centroid.

    >>> active_subtrees("0000011111")
    ['0011']
    """
    around = subtrees(plane_tree(word))
    return around if len(centroids(word)) == 1 else around[:-1]


def leaves(word: DyckWord) -> list[Node]:
    """The nodes of degree 1, from left to right; the root may be one.

    >>> leaves("001011")
    [0, 2, 3]
    """
    tour = _tour(word)[:-1]
    return [node for i, node in enumerate(tour) if tour[i - 1] == tour[(i + 1) % len(tour)]]


def _around(word: DyckWord, leaf: Node) -> list[Node]:
    """The cyclic walk round the tree, from ``leaf``."""
    if _checks.integer(leaf, "a leaf") not in (known := leaves(word)):
        raise ValueError(f"node {leaf} is not a leaf; the first leaves are {known[:8]}")
    tour = _tour(word)[:-1]
    at = tour.index(leaf)
    return tour[at:] + tour[:at]


def is_thin(word: DyckWord, leaf: Node) -> bool:
    """Whether the leaf's neighbour has degree at most 2. Other leaves are thick.

    >>> is_thin("00110101", 2), is_thin("00110101", 3)
    (True, False)
    """
    tour = _around(word, leaf)
    return tour.count(tour[1]) <= 2


def _direction(tour: list[Node], node: Node) -> str | None:
    """Whether the leaf ``tour[0]`` comes nearer to ``node`` by sliding along the next edge."""
    if len(tour) == 2 or node == tour[0]:
        return None
    beyond = tour[2 : tour.index(tour[1], 2)]
    return "to" if node in beyond else "from"


def pull_direction(word: DyckWord, leaf: Node, node: Node) -> str | None:
    """``"to"`` if ``leaf`` is pullable to ``node``, ``"from"`` if from it, else None.

    A pull slides the leaf along the edge that follows it in the walk round the tree.

    >>> pull_direction("001011", 3, 0), pull_direction("001011", 2, 0)
    ('to', 'from')
    """
    return _direction(_around(word, leaf), _node(word, node))


def push_direction(word: DyckWord, leaf: Node, node: Node) -> str | None:
    """``"to"`` if ``leaf`` is pushable to ``node``, ``"from"`` if from it, else None.

    A push slides the leaf along the edge that precedes it in the walk round the tree.

    >>> push_direction("001011", 3, 0), push_direction("001011", 2, 0)
    ('from', 'to')
    """
    tour = _around(word, leaf)
    return _direction(tour[:1] + tour[:0:-1], _node(word, node))
