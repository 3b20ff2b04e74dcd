"""Whole answers of ``Splits`` beside other tools: ``python benches/splits.py [PART ...]``."""

import argparse
import ctypes
import math
from collections.abc import Callable
from functools import partial
from statistics import median
from typing import Any, NamedTuple

import networkx as nx
import numpy as np
import numpy_join
from harness import BUFFER_BYTES, Work, baseline, header, medians, require, row
from numpy_join import Array
from scipy import optimize, sparse
from threadpoolctl import threadpool_limits

import middlelevels as ml

SPLITS = ml.Splits(32)
#: Each question is asked of this many random inputs, and each is timed this many times.
INPUTS = ROUNDS = 3
GREATEST_WEIGHT = 1000
#: About one split in five has a gap of this much in three columns of standard normal weights.
SEEN = 10.0
#: The integer program is stopped after this long.
MILP_SECONDS = 20

Random = np.random.Generator


class Ways(NamedTuple):
    """Ways to one answer. Each returns it."""

    ours: Work
    numpy: Work
    compiled: Work | None = None


def whole(rng: Random, *shape: int) -> Array:
    return rng.integers(0, GREATEST_WEIGHT + 1, shape)


def symmetric(square: Array) -> Array:
    return np.triu(square, 1) + np.triu(square, 1).T


def compiled(name: str, array: Array, result: Any = None, *floats: float) -> Work:
    """A function of ``baselines.rs``. By default its result has the type of the array."""
    result = result or np.ctypeslib.as_ctypes_type(array.dtype)
    function = baseline(name, result, ctypes.c_void_p, *[ctypes.c_double] * len(floats))
    return lambda: function(array.ctypes.data, *floats)


def least(tiles: Callable[[Array], Any], weights: Array) -> Work:
    return lambda: min(tile.min() for tile in tiles(weights))


def gap_at(position: int, weights: Array) -> Any:
    first, second = map(list, SPLITS[position])
    return abs(weights[first].sum(0) - weights[second].sum(0)).max()


def least_gap(columns: int, rng: Random) -> Ways:
    weights = whole(rng, 32, columns)
    return Ways(
        lambda: gap_at(SPLITS.gaps(weights).argmin(), weights),
        least(numpy_join.gaps, weights.astype(np.int32)),
        compiled(f"least_gap_{columns}", weights.astype(np.int16)),
    )


def least_gap_by_key(rng: Random) -> Ways:
    weights = whole(rng, 32, 3)
    totals = weights.sum(0)

    def key(sums: Array) -> Any:
        return abs(2 * sums - totals).max(1)

    return Ways(
        lambda: gap_at(SPLITS.sums(weights).argmin(key), weights),
        least(numpy_join.gaps, weights.astype(np.int32)),
    )


def counted_gaps(rng: Random) -> Ways:
    weights = rng.normal(size=(32, 3))
    return Ways(
        lambda: SPLITS.gaps(weights).count(at_least=SEEN),
        lambda: sum(np.count_nonzero(tile >= SEEN) for tile in numpy_join.gaps(weights)),
        compiled("count_gaps", weights, ctypes.c_uint64, SEEN),
    )


def least_cut(floats: bool, rng: Random) -> Ways:
    matrix = symmetric(rng.random((32, 32)) if floats else whole(rng, 32, 32))
    return Ways(
        lambda: matrix[np.ix_(*SPLITS[SPLITS.cuts(matrix).argmin()])].sum(),
        # The cuts of these whole numbers are exact in float32.
        least(numpy_join.cuts, matrix if floats else matrix.astype(np.float32)),
        compiled("least_float_cut", matrix)
        if floats
        else compiled("least_whole_cut", matrix.astype(np.int32)),
    )


def all_sums(dtype: str, rng: Random) -> Ways:
    """The answer is the number of sums, so that no reduction is timed. Some of ours are checked."""
    weights = whole(rng, 32).astype(dtype)
    out = np.empty(BUFFER_BYTES // weights.itemsize, dtype)
    last = weights[list(SPLITS[-1][0])].sum()

    def ours() -> int:
        count = sum(iter(partial(SPLITS.sums(weights, dtype).fill, out), 0))
        require(out[(count - 1) % len(out)] == last, "the last sum")
        return count

    return Ways(ours, lambda: sum(tile.size for tile in numpy_join.sums(weights)))


QUESTIONS: dict[str, Callable[[Random], Ways]] = {
    "`gaps(w).argmin()`, 3 columns": partial(least_gap, 3),
    "`gaps(w).argmin()`, 10 columns": partial(least_gap, 10),
    "`gaps(z).count(at_least=10)`, 3 columns of floats": counted_gaps,
    "`cuts(W).argmin()`": partial(least_cut, False),
    "`cuts(W).argmin()`, floats": partial(least_cut, True),
    "`sums(w).fill`, `int64`": partial(all_sums, "int64"),
    "`sums(w).fill`, `int32`": partial(all_sums, "int32"),
    "`sums(w).argmin(key)`, 3 columns": least_gap_by_key,
}


def agreeing(what: str, *works: Work) -> list[float]:
    """The time of each way to an answer. They must all give the same."""
    answers: list[Any] = []
    keeping = [lambda work=work: answers.append(work()) for work in works]
    times = medians(*keeping, rounds=ROUNDS)
    require(all(math.isclose(answer, answers[0], rel_tol=1e-12) for answer in answers), what)
    return times


def configured(work: Work, **settings: Any) -> Work:
    def run() -> object:
        with ml.configure(**settings):
            return work()

    return run


def milliseconds(seconds: float) -> str:
    return f"{seconds * 1e3:,.0f}"


def joins() -> None:
    header("32 items", "ms", "NumPy, ms", "speed-up: median", "worst", "compiled, ms")
    for title, question in QUESTIONS.items():
        ways = (question(np.random.default_rng(seed)) for seed in range(INPUTS))
        times = [agreeing(title, *filter(None, each)) for each in ways]
        ours, numpy, *others = (milliseconds(median(way)) for way in zip(*times, strict=True))
        ratios = [each[1] / each[0] for each in times]
        row(title, ours, numpy, f"{median(ratios):.2f}×", f"{min(ratios):.2f}×", *others or [""])


def portable() -> None:
    header("32 items", "speed of the portable back end")
    for title, question in QUESTIONS.items():
        work = question(np.random.default_rng(0)).ours
        fastest, slower = agreeing(title, work, configured(work, backend="portable"))
        row(title, f"{fastest / slower:.2f}")


def views(items: int) -> dict[str, Callable[[], Any]]:
    """The gaps are of floats, because a search among whole numbers may end early at a gap of 0."""
    splits, rng = ml.Splits(items), np.random.default_rng(items)
    return {
        "gaps in 3 columns": partial(splits.gaps, rng.random((items, 3))),
        "gaps in 10 columns": partial(splits.gaps, rng.random((items, 10))),
        "cuts": partial(splits.cuts, symmetric(whole(rng, items, items))),
    }


def argmin(view: Callable[[], Any]) -> Work:
    return lambda: view().argmin()


def best_hundred() -> None:
    header("32 items", "time of `nsmallest(100)` over that of `argmin`")
    for title, view in views(32).items():
        one, hundred = agreeing(title, argmin(view), lambda view=view: view().nsmallest(100)[0][0])
        row(title, f"{hundred / one:.2f}")


def threads() -> None:
    header("`argmin`, 36 items", "one thread, ms", "two threads, ms", "speed-up")
    for title, view in views(36).items():
        one, two = agreeing(title, argmin(view), configured(argmin(view), threads=2))
        row(title, milliseconds(one), milliseconds(two), f"{one / two:.2f}×")


def sizes() -> None:
    header("`argmin`, ms", *views(2))
    for items in 16, 24, 28, 32, 36:
        times = medians(*map(argmin, views(items).values()), rounds=ROUNDS)
        row(f"{items} items", *(f"{seconds * 1e3:,.1f}" for seconds in times))


def bisect_by_milp(graph: nx.Graph) -> Any:
    """A variable for each node says its half, and one for each edge is 1 if the edge is cut."""
    nodes, edges = len(graph), graph.number_of_edges()
    ends = nx.incidence_matrix(graph, oriented=True).T
    is_node = np.repeat([1, 0], [nodes, edges])
    cut = sparse.bmat([[ends, sparse.eye(edges)], [-ends, sparse.eye(edges)]])
    constraints = [
        optimize.LinearConstraint(cut, lb=0),
        optimize.LinearConstraint(is_node, nodes // 2, nodes // 2),
    ]
    # Node 0 is in the first half.
    bounds = optimize.Bounds(np.arange(nodes + edges) == 0, 1)
    options = {"time_limit": MILP_SECONDS}
    return optimize.milp(
        1 - is_node, integrality=is_node, bounds=bounds, constraints=constraints, options=options
    )


def beside_milp(title: str, graph: nx.Graph) -> None:
    splits, cuts, results = ml.Splits(graph.nodes), [], []

    def ours() -> None:
        first, _ = splits[splits.cuts(graph, weight=None).argmin()]
        cuts.append(nx.cut_size(graph, first))

    own, other = medians(ours, lambda: results.append(bisect_by_milp(graph)), rounds=1)
    cut, found, is_proved = cuts[0], round(results[0].fun), results[0].success
    require(found == cut if is_proved else found >= cut, title)
    stopped = "" if is_proved else f", stopped with a cut of {found}"
    row(title, str(cut), f"{own:.2f}", f"{other:.2f}{stopped}")


def integer_programs() -> None:
    header("unweighted graph", "least cut", "`cuts().argmin()`, s", "`milp`, s")
    for nodes in 28, 32, 36:
        beside_milp(f"random, {nodes} nodes of degree 3", nx.random_regular_graph(3, nodes, seed=1))
    beside_milp("the karate club, 34 nodes", nx.karate_club_graph())
    beside_milp("random, 32 nodes, density one half", nx.gnp_random_graph(32, 0.5, seed=1))


def main() -> None:
    parts = [joins, portable, best_hundred, threads, sizes, integer_programs]
    by_name = {part.__name__: part for part in parts}
    parser = argparse.ArgumentParser(description="Time whole answers of Splits.")
    parser.add_argument("parts", nargs="*", help=f"of {', '.join(by_name)}; by default all")
    names = parser.parse_args().parts or by_name
    if unknown := set(names) - set(by_name):
        parser.error(f"there is no part called {unknown.pop()}")
    with ml.configure(threads=1), threadpool_limits(1):
        for name in names:
            by_name[name]()


if __name__ == "__main__":
    main()
