from importlib import import_module
from itertools import combinations

import nbformat
import networkx as nx
import numpy as np
import pytest
from nbclient import NotebookClient
from scipy.stats import ks_2samp
from support import ROOT


@pytest.fixture
def load(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "examples")
    monkeypatch.setattr("sys.argv", ["example"])
    return import_module


def test_the_tour_runs_in_a_kernel():
    notebook = nbformat.read(ROOT / "examples" / "tour.ipynb", as_version=4)
    NotebookClient(notebook, timeout=300).execute()
    shown = [out.get("data", {}) for cell in notebook.cells for out in cell.get("outputs", [])]
    assert sum("image/png" in data for data in shown) == 2
    assert sum("text/html" in data for data in shown) == 4
    assert {"True", "601080390"} <= {data.get("text/plain") for data in shown}
    assert "not a Hamilton" not in shown[-1]["text/html"]


@pytest.mark.parametrize("size", [3, 5, 8])
def test_the_permutation_test_equals_scipys(load, size):
    example = load("permutation_test")
    x, y = example.sepals(size)
    assert example.p_value(x, y) == pytest.approx(example.scipy_p_value(x, y), rel=1e-12)


def test_the_permutation_test_leaves_out_a_constant_feature(load):
    example = load("permutation_test")
    x, y = example.sepals(5)
    padded = (np.c_[group, np.full(5, 0.1)] for group in (x, y))
    assert example.p_value(*padded) == example.p_value(x, y) < 1


@pytest.mark.parametrize("dtype", ["f2", "f4", "f8"])
def test_the_permutation_test_counts_ties_in_any_type(load, dtype):
    p_value = load("permutation_test").p_value
    assert p_value(np.array([1, 2], dtype), np.array([2, 4], dtype)) == 2 / 3
    for tenths in np.random.default_rng(1).integers(500, 520, (20, 10)):
        gaps = [abs(2 * sum(half) - tenths.sum()) for half in combinations(tenths, 5)]
        expected = np.mean(np.array(gaps) >= gaps[0])
        assert p_value(*(tenths / 10).astype(dtype).reshape(2, 5)) == expected


@pytest.mark.parametrize(
    ("x", "y", "words"),
    [
        ([1, 2, 3], [4, 5], "one size"),
        ([1, 2, 3, 4], [5, 6], "one size"),
        ([1, 1], [1, 1], "constant"),
        ([1, np.nan], [2, 3], "finite"),
        ([1e12, 1e12 + 1], [1e12 + 2, 1e12 + 3], "hardly varies"),
    ],
)
def test_the_permutation_test_refuses_what_it_would_get_wrong(load, x, y, words):
    with pytest.raises(ValueError, match=words):
        load("permutation_test").p_value(x, y)


@pytest.mark.parametrize("nodes", [4, 9, 14])
def test_bisection_equals_brute_force(load, nodes):
    for seed in range(3):
        graph = nx.relabel_nodes(nx.gnp_random_graph(nodes, 0.4, seed), str)
        first, second = load("bisection").minimum_bisection(graph)
        assert (len(first), {*first, *second}) == (nodes // 2, set(graph))
        least = min(nx.cut_size(graph, half) for half in combinations(graph, nodes // 2))
        assert nx.cut_size(graph, first) == least


def test_fair_teams_equal_brute_force(load):
    example = load("fair_teams")
    skills = dict(zip(example.PLAYERS.index, example.PLAYERS.to_numpy(), strict=True))

    def gap(team):
        return abs(2 * sum(skills[player] for player in team) - sum(skills.values())).max()

    assert gap(example.fair_teams(example.PLAYERS)[0]) == min(map(gap, combinations(skills, 7)))


def test_the_own_statistic_equals_scipys(load):
    expected = [ks_2samp(range(8), np.arange(8) + k - 0.5).pvalue for k in range(1, 9)]
    assert load("own_statistic").p_values(8)[1:] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("name", "words"),
    [("permutation_test", "92,378 splits"), ("bisection", "m34"), ("fair_teams", "stamina")],
)
def test_the_scripts_run(load, name, words, capsys):
    load(name).main()
    assert words in capsys.readouterr().out
