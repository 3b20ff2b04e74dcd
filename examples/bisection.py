"""The exact minimum bisection of a weighted graph, by updating the cut at each swap.

    python examples/bisection.py

A step moves two nodes, so it looks at their edges alone, where brute force adds up all of them.
"""

import random
from itertools import combinations

import middlelevels as ml

#: The weight of each edge. The nodes are 0, 1, 2 and so on.
Graph = dict[tuple[int, int], int]


def cut_weight(graph: Graph, half: set[int]) -> int:
    return sum(weight for (a, b), weight in graph.items() if (a in half) != (b in half))


def minimum_bisection(graph: Graph, nodes: int) -> tuple[int, set[int]]:
    """The least weight of a cut into equal halves, and one of the halves."""
    if nodes % 2 or nodes < 4:
        raise ValueError("a bisection needs an even number of nodes, at least four")
    neighbours: list[list[tuple[int, int]]] = [[] for _ in range(nodes)]
    for (a, b), weight in graph.items():
        if a != b:
            neighbours[a].append((b, weight))
            neighbours[b].append((a, weight))

    cycle = ml.Cycle(nodes // 2 - 1)
    side = [1 if bit == "1" else -1 for bit in cycle.start]
    cut = cut_weight(graph, set(next(cycle.subsets())))
    least, position = cut, 0
    for step, swap in enumerate(cycle.swaps(), 1):
        for node in swap:
            # Its edges to its own side join the cut, and the others leave it.
            cut += side[node] * sum(side[other] * weight for other, weight in neighbours[node])
            side[node] = -side[node]
        if cut < least:
            least, position = cut, step
    return least, set(next(cycle[position:].subsets()))


def brute_force(graph: Graph, nodes: int) -> int:
    return min(cut_weight(graph, set(half)) for half in combinations(range(nodes), nodes // 2))


def random_graph(nodes: int, seed: int) -> Graph:
    rng = random.Random(seed)
    return {edge: rng.randint(1, 9) for edge in combinations(range(nodes), 2) if rng.random() < 0.3}


def main() -> None:
    graph = random_graph(18, seed=1)
    weight, half = minimum_bisection(graph, 18)
    print(f"18 nodes, {len(graph)} edges: the half {sorted(half)} cuts a weight of {weight}")
    print(f"brute force finds {brute_force(graph, 18)}")


if __name__ == "__main__":
    main()
