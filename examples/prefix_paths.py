"""Dejter's second question: are there blocks P_2, P_3, ..., each a prefix of the next?

As in block_as_ranks.py, a block is written as the list of its necklaces' ranks. The block P_n must
visit every necklace for that n once, and have a shift coprime to 2n+1. Its list of ranks must be
the beginning of the list of P_(n+1). The mirror image of a block has the same ranks, so we may
assume that all blocks start at a lower vertex.

For each n in turn, a SAT solver looks for the whole chain P_2, ..., P_n. With --first, the chain
begins at a later block. This needs: pip install python-sat networkx

    python examples/prefix_paths.py 6
    python examples/prefix_paths.py 6 --first 4
"""

import argparse
import time
from collections.abc import Iterator
from itertools import combinations, product
from math import gcd

import networkx as nx
from block_as_ranks import MAX_N, flips_to, from_ranks, rank_of
from pysat.card import CardEnc, EncType
from pysat.formula import IDPool
from pysat.solvers import Solver

import middlelevels as ml
from middlelevels import reference as ref

LOWER, UPPER = 0, 1
Edge = tuple[int, int]  # the ranks of its lower and its upper end


def edges(n: int) -> set[Edge]:
    """The edges of the necklace graph."""
    graph = ref.necklace_graph(n)
    rank = {vertex: rank_of(vertex) for vertex in graph}
    return {(rank[v], rank[w]) for v in graph if ref.is_lower(v) for w in graph[v]}


def block(n: int, ranks: list[int]) -> ref.PeriodicPath | None:
    """A path with these ranks and a coprime shift, if some choice at the double edges gives one."""
    necklaces = ["0" + ref.neck_word(ref.castle(ref.unrank(rank, n))) for rank in ranks]
    # By the mirror symmetry an edge may be counted from either end as the lower one.
    doubles = sum(len(flips_to(necklaces[i - 1], rank)) > 1 for i, rank in enumerate(ranks))
    paths = (from_ranks(necklaces[0], ranks, each) for each in product((0, 1), repeat=doubles))
    return next((path for path in paths if gcd(path.shift, 2 * n + 1) == 1), None)


class Search:
    """The last block as a set of edges, two at each necklace, that runs through the layers in turn.

    Layer n holds the necklaces that P_n meets and no earlier path of the chain does.
    """

    def __init__(self, first: int, top: int) -> None:
        self.first, self.top = first, top
        self.pool = IDPool()
        self.graphs = {n: edges(n) for n in range(first, top + 1)}
        layers = [max(first, len(ref.tight(germ)) + 1) for germ in ref.germs(top)]
        self.graph = nx.Graph()
        self.graph.add_nodes_from(product((LOWER, UPPER), range(len(layers))))
        #: The edges by which the path may leave each layer; from the last they lead to the start.
        self.exits: dict[int, list[Edge]] = {n: [] for n in self.graphs}
        for edge in sorted(self.graphs[top]):
            low, up = (layers[rank] for rank in edge)
            lasts = all(edge in self.graphs[n] for n in range(max(low, up), top))
            if (lasts and low in (up, up + 1)) or (low, up) == (first, top):
                self.graph.add_edge((LOWER, edge[0]), (UPPER, edge[1]), var=self.pool.id(edge))
                if low != up:
                    self.exits[up].append(edge)

    def clauses(self) -> Iterator[list[int]]:
        """All the conditions but two, which `run` adds as needed: one cycle, and coprime shifts."""
        for node in self.graph:
            around = [var for _, _, var in self.graph.edges(node, data="var")]
            if len(around) < 2:
                yield []
            # At least two and at most two, spelt out since a node has at most top+1 edges.
            yield from ([var for var in around if var != out] for out in around)
            yield from ([-var for var in three] for three in combinations(around, 3))
        for exits in self.exits.values():
            chosen = [self.pool.id(edge) for edge in exits]
            yield chosen
            yield from CardEnc.atmost(chosen, vpool=self.pool, encoding=EncType.seqcounter)
        # P_n ends where the last block leaves layer n, and must close up there in N_n.
        for n in range(self.first, self.top):
            for leaving, closing in product(self.exits[n], self.exits[self.top]):
                if (closing[0], leaving[1]) not in self.graphs[n]:
                    yield [-self.pool.id(leaving), -self.pool.id(closing)]

    def ranks(self, cycle: nx.Graph) -> list[int]:
        """The ranks along a Hamilton cycle, from the start in the first layer."""
        ends = (((LOWER, low), (UPPER, up)) for low, up in self.exits[self.top])
        start, last = next(edge for edge in ends if cycle.has_edge(*edge))
        path = nx.restricted_view(cycle, [], [(start, last)])
        return [rank for _, rank in nx.dfs_preorder_nodes(path, start)]

    def run(self, seconds: float) -> list[ref.PeriodicPath] | None:
        """The chain, or None if there is none. Raises TimeoutError if time runs out."""
        deadline = time.monotonic() + seconds
        with Solver(name="cadical153") as solver:
            for clause in self.clauses():
                solver.add_clause(clause)
            while time.monotonic() < deadline:
                solver.conf_budget(10_000)
                satisfiable = solver.solve_limited()
                if satisfiable is None:
                    continue
                if not satisfiable:
                    return None
                true = set(solver.get_model())
                taken = nx.Graph(edge for edge in self.graph.edges.data() if edge[2]["var"] in true)
                cycles = list(nx.connected_components(taken))
                if len(cycles) > 1:
                    for nodes in cycles:
                        cut = nx.edge_boundary(self.graph, nodes, data="var")
                        solver.add_clause([var for _, _, var in cut])
                    continue
                ranks = self.ranks(taken)
                chain = [block(n, ranks[: 2 * ref.catalan(n)]) for n in self.graphs]
                if all(chain):
                    return [path for path in chain if path]
                solver.add_clause([-var for _, _, var in taken.edges.data("var")])
        raise TimeoutError


def main() -> None:
    parser = argparse.ArgumentParser(description="Search for blocks that extend one another.")
    parser.add_argument("n", type=int, nargs="?", default=6, choices=range(3, MAX_N + 1))
    parser.add_argument("--seconds", type=float, default=60, help="time for each n")
    parser.add_argument("--first", type=int, default=2, help="the n at which the chain begins")
    arguments = parser.parse_args()
    if not 2 <= arguments.first < arguments.n:
        parser.error("--first must be at least 2, and less than n")
    for top in range(arguments.first + 1, arguments.n + 1):
        began = time.monotonic()
        try:
            chain = Search(arguments.first, top).run(arguments.seconds)
        except TimeoutError:
            print(f"n = {top}: undecided after {arguments.seconds:g} s")
            return
        if chain is None:
            print(f"n = {top}: no chain exists, and so none for a larger n")
            return
        for path in chain:
            report = ml.validate(list(path.repeated()), n=path.n, start=path.start)
            if not report or report.shift != path.shift:
                raise SystemExit(f"P_{path.n} is not valid: {report}")
        shifts = [path.shift for path in chain]
        print(
            f"n = {top}: found and validated in {time.monotonic() - began:.1f} s, shifts {shifts}"
        )
        print("   ranks:", *map(rank_of, chain[-1].vertices[:28]), "..." * (top > 4), flush=True)


if __name__ == "__main__":
    main()
