import math
from collections import Counter
from importlib import import_module

import nbformat
import numpy as np
import pytest
from nbclient import NotebookClient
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


@pytest.mark.parametrize("size", [2, 5, 8, 10])
def test_the_permutation_test_equals_scipys(load, size):
    example = load("permutation_test")
    x, y = example.sepal_widths(size)
    assert len({*x, *y}) < 2 * size or size == 2
    assert example.p_value(x, y) == pytest.approx(example.scipy_p_value(x, y), rel=1e-12)


def test_the_permutation_test_at_16_and_16_equals_a_count_by_sums(load):
    example = load("permutation_test")
    x, y = example.sepal_widths(16)
    ways = Counter({(0, 0): 1})
    for value in np.concatenate([x, y]).tolist():
        ways += Counter({(k + 1, total + value): count for (k, total), count in ways.items()})
    lower_tail = sum(count for (k, total), count in ways.items() if k == 16 and total <= x.sum())
    assert example.p_value(x, y) == 2 * lower_tail / math.comb(32, 16)


@pytest.mark.parametrize("nodes", [4, 8, 14])
def test_bisection_equals_brute_force(load, nodes):
    example = load("bisection")
    for seed in range(5):
        graph = example.random_graph(nodes, seed)
        weight, half = example.minimum_bisection(graph, nodes)
        assert weight == example.cut_weight(graph, half) == example.brute_force(graph, nodes)
        assert len(half) == nodes // 2


@pytest.mark.parametrize("name", ["permutation_test", "bisection"])
def test_the_scripts_print_the_same_answer_twice(load, name, capsys):
    load(name).main()
    ours, theirs = capsys.readouterr().out.splitlines()
    assert ours.split()[-1] == theirs.split()[-1]
