"""The exact minimum bisection of a graph: ``python examples/bisection.py``.

The graph is Zachary's karate club, from W. W. Zachary, "An information flow model for conflict and
fission in small groups" (1977), as NetworkX ships it. Its 34 members have 1.2 billion bisections.

For just the least cut of so sparse a graph, an integer program is faster; see docs/splits.md.
Going through all bisections takes the same time for any graph, and gives the runners-up too.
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

    splits = ml.Splits(graph.nodes)
    positions, cuts = splits.cuts(graph, weight=None).nsmallest(5)
    print("counting each edge once, the best are")
    for position, cut in zip(positions, cuts, strict=True):
        print(f"{cut} edges:", *splits[position][0])


if __name__ == "__main__":
    main()
