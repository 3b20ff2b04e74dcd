import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

import middlelevels as ml
from middlelevels import reference as ref

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.fixture
def load(monkeypatch):
    monkeypatch.syspath_prepend(EXAMPLES)
    return import_module


def run(script, *arguments):
    command = [sys.executable, EXAMPLES / script, *arguments]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


@pytest.mark.parametrize("n", range(1, 7))
def test_a_block_is_each_rank_twice_and_comes_back_from_its_ranks(load, n):
    example = load("block_as_ranks")
    cycle = ml.Cycle(n, 2)
    lower_first = ref.PeriodicPath(cycle.start[1:], cycle.block())
    others = [ref.knuth_path(n, rule="simple")] if n >= 4 else []
    for block in lower_first, lower_first.mov(), lower_first.rev(), *others:
        ranks, choices = example.to_ranks(block)
        assert sorted(ranks[::2]) == sorted(ranks[1::2]) == list(range(ref.catalan(n)))
        assert example.from_ranks(block.start, ranks, choices) == block


@pytest.mark.parametrize(
    "ranks, choices, cause",
    [
        ([1, 0, 0, 1], [0, 0], "begin with"),
        ([0, 0, 1, 1], [0], "needs a choice"),
        ([0, 0, 1, 1], [0, 0, 0], "more choices"),
        ([0, 2], [], "must be below"),
    ],
)
def test_wrong_ranks_or_choices_are_refused(load, ranks, choices, cause):
    with pytest.raises(ValueError, match=cause):
        load("block_as_ranks").from_ranks("00011", ranks, choices)


def test_the_ranks_example_runs():
    assert "ranks:      0 1 6 9 9 6" in run("block_as_ranks.py", "4")


def test_the_prefix_example_finds_p3_and_rules_out_p4():
    output = run("prefix_paths.py", "5")
    assert "n = 3: found and validated" in output and "n = 4: no chain exists" in output


@pytest.mark.parametrize("first", [2, 3, 4])
def test_two_blocks_can_extend_each_other_but_not_three(load, first):
    example = load("prefix_paths")
    short, long = example.Search(first, first + 1).run(60)
    assert ml.validate(list(long.repeated()), n=first + 1, start=long.start)
    assert list(map(example.rank_of, short.vertices)) == [
        example.rank_of(vertex) for vertex in long.vertices[: len(short)]
    ]
    assert example.Search(first, first + 2).run(60) is None


def test_the_search_finds_a_chain_of_three_where_there_is_one(load, monkeypatch):
    example = load("prefix_paths")
    # In place of N_n a single cycle that takes the ranks in order, so that each extends the last.
    ranks = [i // 2 for i in range(28)]

    def edges(n):
        count = ref.catalan(n)
        return {(i, i) for i in range(count)} | {((i + 1) % count, i) for i in range(count)}

    monkeypatch.setattr(example, "edges", edges)
    monkeypatch.setattr(example, "block", lambda n, ranks: ranks)
    assert example.Search(2, 4).run(60) == [ranks[:4], ranks[:10], ranks]


@pytest.mark.parametrize("first", [2, 3, 4, 5])
def test_three_blocks_fail_before_any_clause_on_shifts_or_on_a_single_cycle(load, first):
    example = load("prefix_paths")
    for top, satisfiable in (first + 1, True), (first + 2, False):
        with example.Solver(bootstrap_with=list(example.Search(first, top).clauses())) as solver:
            assert solver.solve() == satisfiable


def test_two_necklaces_would_both_have_to_follow_p_k(load):
    """The reason that docs/construction.md gives, with no solver."""
    rank_of = load("block_as_ranks").rank_of

    def neighbours(rank, n):
        vertex = "0" + ref.neck_word(ref.castle(ref.unrank(rank, n)))
        return set(map(rank_of, ref.neighbours(vertex).values()))

    for k in range(2, 41):
        count = ref.catalan(k)
        for rank in count, count + (2 if k == 2 else 1):
            lasting = neighbours(rank, k + 1) & neighbours(rank, k + 2)
            assert sum(other >= count for other in lasting) == 1


def test_backtracking_confirms_that_no_p4_extends_a_p3_that_extends_a_p2(load):
    """With no solver, and whatever the shifts."""
    example = load("prefix_paths")

    def cycles(path, prefix, edges, count):
        if len(path) == 2 * count:
            yield from [path] if (path[0], path[-1]) in edges else []
            return
        for rank in prefix[len(path) : len(path) + 1] or range(count):
            if rank not in path[len(path) % 2 :: 2] and (not path or (path[-1], rank) in edges):
                yield from cycles([*path, rank], prefix, edges, count)

    chains, counts = [[]], []
    for n in 2, 3, 4:
        edges = example.edges(n)
        assert edges == {edge[::-1] for edge in edges}
        chains = [path for old in chains for path in cycles([], old, edges, ref.catalan(n))]
        counts.append(len(chains))
    assert counts == [4, 8, 0]
