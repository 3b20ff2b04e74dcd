"""The graphs of the construction, as NetworkX graphs. They need the extra ``graphs``."""

from __future__ import annotations

from types import ModuleType
from typing import TYPE_CHECKING

from . import _checks
from .castling import castle
from .dyck import DyckWord, dyck_words
from .necklaces import Vertex, _in_frame, fold, mirror, necklace, neighbours, sigma
from .order import Germ, germs, parent_germ
from .pairs import gluing_pairs
from .spanning import TreeRule, _check_rule, choose_pair
from .trees import period, plane_tree, plane_trees, potential

if TYPE_CHECKING:
    from networkx import DiGraph, Graph, MultiDiGraph, MultiGraph


def _networkx() -> ModuleType:
    try:
        import networkx
    except ModuleNotFoundError as error:
        raise ModuleNotFoundError(
            'this needs networkx; install it with: pip install "middlelevels[graphs]"',
            name=error.name,
        ) from None
    return networkx


def middle_levels_graph(n: int) -> Graph[Vertex]:
    """M_n for n ≤ 9. A node has the attribute ``lower``, and an edge its ``flip``.

    >>> print(middle_levels_graph(2))
    Graph with 20 nodes and 30 edges
    """
    n = _checks.size(n, most=9)
    graph: Graph[Vertex] = _networkx().Graph()
    for lower in (sigma("0" + word, k) for word in dyck_words(n) for k in range(2 * n + 1)):
        graph.add_node(lower, lower=True)
        for position, upper in neighbours(lower).items():
            graph.add_node(upper, lower=False)
            graph.add_edge(lower, upper, flip=position)
    return graph


def necklace_graph(n: int) -> MultiGraph[Vertex]:
    """N_n for n ≤ 11, with its double edges.

    A node is a vertex in its frame, with the attribute ``lower``. An edge's key, and its
    attribute ``flip``, is the position in the lower end.

    >>> print(necklace_graph(2))
    MultiGraph with 4 nodes and 6 edges
    """
    n = _checks.size(n, most=11)
    graph: MultiGraph[Vertex] = _networkx().MultiGraph()
    graph.add_nodes_from(("0" + word for word in dyck_words(n)), lower=True)
    graph.add_nodes_from((word + "1" for word in dyck_words(n)), lower=False)
    for word in dyck_words(n):
        for position, upper in neighbours("0" + word).items():
            graph.add_edge("0" + word, necklace(upper), key=position, flip=position)
    return graph


def dihedral_graph(n: int) -> MultiGraph[DyckWord]:
    """N_n divided by `mirror`, for n ≤ 11: a node for each Dyck word, as `fold` gives it.

    An edge stands for an edge of N_n and its mirror image. Where those are one and the same,
    it is a loop with the attribute ``half`` set.

    >>> sorted(dihedral_graph(2).edges(data="half"))[:3]
    [('0011', '0011', True), ('0011', '0011', True), ('0011', '0101', False)]
    """
    n = _checks.size(n, most=11)
    graph: MultiGraph[DyckWord] = _networkx().MultiGraph()
    graph.add_nodes_from(dyck_words(n))
    for word in dyck_words(n):
        for position, upper in neighbours("0" + word).items():
            edge, image = ("0" + word, position), _in_frame(mirror(upper), 2 * n + 2 - position)
            if edge <= image:
                graph.add_edge(word, fold(upper), half=edge == image)
    return graph


def _on_plane_trees(n: int) -> MultiDiGraph[DyckWord]:
    graph: MultiDiGraph[DyckWord] = _networkx().MultiDiGraph()
    for tree in plane_trees(n):
        graph.add_node(tree, potential=potential(tree), period=period(tree))
    return graph


def gluing_graph(n: int) -> MultiDiGraph[DyckWord]:
    """H_n for n = 4..12: an arc [x] → [y] for each gluing pair.

    The nodes are those of `plane_trees`, with their ``potential`` and ``period``. An arc's key is
    x, and its attribute ``pair`` is (x, y).

    >>> print(gluing_graph(7))
    MultiDiGraph with 34 nodes and 131 edges
    """
    graph = _on_plane_trees(_checks.size(n, least=4, most=_checks.MAX_LISTED))
    for pair in gluing_pairs(n):
        graph.add_edge(plane_tree(pair.x), plane_tree(pair.y), key=pair.x, pair=pair)
    return graph


def spanning_tree(n: int, rule: TreeRule = "nesting-free") -> MultiDiGraph[DyckWord]:
    """T_n for n = 4..12, as a subgraph of `gluing_graph`; ``rule`` may also be "simple".

    An arc also has the ``rule`` and the ``move`` of `choose_pair`. It leads from child to parent
    if the move is a pull, and from parent to child if it is a push.

    >>> list(spanning_tree(4).edges(data="rule"))
    [('00110101', '01010101', 'q137'), ('00110011', '00110101', 'q137')]
    """
    _check_rule(rule)
    graph = _on_plane_trees(_checks.size(n, least=4, most=_checks.MAX_LISTED))
    for tree in graph:
        if choice := choose_pair(tree, rule):
            x, y = choice.pair
            graph.add_edge(plane_tree(x), plane_tree(y), key=x, **choice._asdict())
    return graph


def germ_tree(n: int) -> DiGraph[Germ]:
    """T^n for n ≤ 11, with arcs from parent to child. A node has its ``rank`` and ``neck``.

    >>> list(germ_tree(3).edges)
    [((0, 0), (0, 1)), ((0, 0), (1, 0)), ((1, 0), (1, 1)), ((1, 1), (1, 2))]
    """
    n = _checks.size(n, most=11)
    tree: DiGraph[Germ] = _networkx().DiGraph()
    for rank, germ in enumerate(germs(n)):
        tree.add_node(germ, rank=rank, neck=castle(germ))
        if rank:
            tree.add_edge(parent_germ(germ), germ)
    return tree
