"""The exact minimum bisection of a graph: ``python examples/bisection.py``.

The graph is Zachary's karate club, from W. W. Zachary, "An information flow model for conflict and
fission in small groups" (1977), as NetworkX ships it. Its 34 members have 1.2 billion bisections.
"""

from collections.abc import Hashable

import networkx as nx

import middlelevels as ml


def minimum_bisection(graph: nx.Graph) -> tuple[tuple[Hashable, ...], tuple[Hashable, ...]]:
    splits = ml.Splits(graph.nodes)
    return splits[splits.cuts(graph).argmin()]


def main() -> None:
    graph = nx.relabel_nodes(nx.karate_club_graph(), lambda number: f"m{number + 1}")
    first, second = minimum_bisection(graph)
    print(*first, "|", *second)
    print("the weight of the cut is", nx.cut_size(graph, first, weight="weight"))


if __name__ == "__main__":
    main()
