"""What splits take as items, weights and matrices, and what they refuse."""

from array import array
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import xarray as xr
from scipy import sparse

import middlelevels as ml
from middlelevels._inputs.items import Items
from middlelevels._inputs.weights import as_matrix, precision_of

SPLITS = ml.Splits("abcd")
MATRIX = np.array([[0, 1, 2, 4], [1, 0, 8, 16], [2, 8, 0, 32], [4, 16, 32, 0]])
FRAME = pd.DataFrame(MATRIX, list("abcd"), list("abcd"))
BIG = 2**60 + 1


@pytest.mark.parametrize(
    ("weights", "expected"),
    [
        ((1, 2, 4, 8), [9, 3, 5]),
        (np.array([1, 2, 4, 8], ">u2"), [9, 3, 5]),
        (np.ma.array([1, 2, 4, 8]), [9, 3, 5]),
        (np.array([True, False, True, False]), [1, 1, 2]),
        ([np.True_, 2, np.int8(4), BIG], [BIG + 1, 3, 5]),
        ([Fraction(1, 2), Decimal(2), 4, np.float32(8)], [8.5, 2.5, 4.5]),
        (np.array([1, 2, 4, 8], np.float16), [9.0, 3.0, 5.0]),
        ({"d": 8, "b": 2, "a": 1, "c": 4}, [9, 3, 5]),
        ({3: 8, 1: 2, 0: 1, 2: 4}, [9, 3, 5]),
        ({"d": (8, 0), "b": [2, 1], "a": np.array([1, 0]), "c": (4, 0)}, [(9, 0), (3, 1), (5, 0)]),
        ([Decimal(2**53 + 1), 0, Fraction(0), Decimal("2.00")], [2**53 + 3, 2**53 + 1, 2**53 + 1]),
        ([Decimal(2**70), 0, 0, 0], [2.0**70] * 3),
        ([np.array(1), xr.DataArray(2), pa.scalar(4), 8], [9, 3, 5]),
        (array("b", [1, 2, 4, 8]), [9, 3, 5]),
        (pa.array([1, 2, 4, BIG]), [BIG + 1, 3, 5]),
        (pa.chunked_array([[1.0, 2.0], [4.0, 8.0]]), [9.0, 3.0, 5.0]),
        (pa.array([[1, 0], [2, 1], [4, 0], [8, 0]]), [(9, 0), (3, 1), (5, 0)]),
        (pa.table({"x": [1, 2, 4, 8], "y": [True] * 4}), [(9, 2), (3, 2), (5, 2)]),
        (pl.Series([1, 2, 4, BIG], dtype=pl.Int128), [BIG + 1, 3, 5]),
        (pl.Series([Decimal(1), Decimal(2), Decimal(4), Decimal(BIG)]), [BIG + 1, 3, 5]),
        (
            pl.DataFrame({"x": np.array([0, 0, 0, BIG], "u8"), "y": [-1, 0, 0, 0]}),
            [(BIG, -1), (0, -1), (0, -1)],
        ),
        (pd.Series([8, 4, 2, 1], list("dcba")), [9, 3, 5]),
        (pd.Series([1, 2, 4, 8], dtype="Int64"), [9, 3, 5]),
        (pd.DataFrame({"x": [8, 4, 2, 1]}, list("dcba")), [(9,), (3,), (5,)]),
        (
            pd.DataFrame({"x": np.array([0, 0, 0, BIG], "u8"), "y": [-1, 0, 0, 0]}),
            [(BIG, -1), (0, -1), (0, -1)],
        ),
    ],
)
def test_weights(weights, expected):
    assert repr(list(SPLITS.sums(weights))) == repr(expected)


@pytest.mark.parametrize(
    "matrix",
    [
        MATRIX.tolist(),
        MATRIX + 99 * np.eye(4, dtype=int),
        np.where(np.eye(4), np.nan, MATRIX),
        np.asfortranarray(MATRIX),
        FRAME.loc[list("dbca"), list("cadb")],
        FRAME.to_dict(),
        pd.DataFrame(MATRIX),
        sparse.csr_array(MATRIX),
        sparse.dok_matrix(MATRIX),
        nx.from_pandas_adjacency(FRAME.loc[list("dbca"), list("dbca")]),
        nx.from_pandas_adjacency(FRAME, nx.DiGraph),
        nx.from_numpy_array(MATRIX, parallel_edges=True, create_using=nx.MultiGraph),
    ],
    ids=lambda matrix: type(matrix).__name__,
)
def test_matrices(matrix):
    before = repr(matrix)
    assert list(SPLITS.cuts(matrix)) == [51, 30, 45]
    assert repr(matrix) == before


def test_edges_count_one_and_loops_nothing():
    graph = nx.Graph(["ab", "bc", "cd", "dd"])
    assert list(ml.Splits(graph).cuts(graph)) == [2, 1, 3]


@pytest.mark.parametrize("dtype", ["f4", "f8"])
def test_a_matrix_that_is_symmetric_but_for_rounding_is_taken(dtype):
    matrix = np.corrcoef(np.random.default_rng(0).normal(size=(12, 30)), dtype=dtype)
    assert (matrix != matrix.T).any()
    assert list(ml.Splits(12).cuts(matrix)) == list(ml.Splits(12).cuts(matrix.T))


@pytest.mark.parametrize(
    ("weights", "error", "words"),
    [
        ([1, 2, np.nan, 4], ValueError, r"weights\['c'\] is NaN"),
        (np.array([[1, 1]] * 3 + [[1, -np.inf]]), ValueError, r"weights\['d'\]\[1\] is infinite"),
        (np.array([1, 2, 3, np.inf], "f4"), ValueError, "infinite"),
        ([1, None, 3, 4], ValueError, "missing"),
        (np.ma.array([1, 2, 3, 4], mask=[0, 1, 0, 0]), ValueError, r"\['b'\] is masked"),
        ([np.ma.array([1, 2], mask=[0, 1])] * 4, ValueError, "masked"),
        (pd.Series([1, None, 3, 4], dtype="Int64"), ValueError, "missing|NaN"),
        (pa.array([1, None, 3, 4]), ValueError, r"\['b'\] is masked or missing"),
        (pl.Series([1, None, 3, 4]), ValueError, r"\['b'\] is masked or missing"),
        (pa.array([1.0, None, 3, 4]), ValueError, "missing|NaN"),
        ([Decimal("sNaN"), 2, 3, 4], ValueError, "is NaN"),
        ([Decimal("1e999999"), 2, 3, 4], ValueError, "infinite"),
        (pl.DataFrame({"name": list("abcd"), "x": range(4)}), TypeError, "real number, not str"),
        (pl.LazyFrame({"x": range(4)}), TypeError, "not LazyFrame"),
        ([np.ones(2, "M8[ns]")] * 4, TypeError, "real numbers"),
        (pd.Series([1, None, 3, 4], dtype="Float32"), ValueError, r"\['b'\] is NaN"),
        ({}, ValueError, "lacks the label 'a'"),
        ([1, 2, 3], ValueError, r"each of 4 items; its shape is \(3,\)"),
        (range(10**18), ValueError, "each of 4 items"),
        (np.zeros((4, 0)), ValueError, "shape"),
        (np.zeros((4, 2, 2)), ValueError, "shape"),
        ([[1, 2], [1], [1], [1]], ValueError, "differ in shape"),
        (5, TypeError, "not int"),
        ("1234", TypeError, "not str"),
        (["1", "2", "3", "4"], TypeError, "real number, not str"),
        (np.ones(4, complex), TypeError, "real numbers"),
        (np.ones(4, "m8[s]"), TypeError, "real numbers"),
        ([2**62] * 4, ValueError, "might not fit int64"),
        ([2**63, -1, 0, 0], ValueError, "not fit int64"),
        (np.array([2**63, 0, 0, 0], "u8"), ValueError, "not fit int64"),
        ([10**400, 0.5, 0, 0], ValueError, "not fit float64"),
        ([1e308] * 4, ValueError, "float64"),
        ({"a": 1, "b": 2, "c": 3}, ValueError, "lacks the label 'd'"),
        (pd.Series(range(4), list("abcz")), ValueError, "label 'z', which is not"),
        (pd.Series(range(4), list("abbd")), ValueError, "repeats the label 'b'"),
        (pd.Series(range(4), [1, 2, 3, 4]), ValueError, "label 1, which is not"),
        (pd.Series(range(4), [1, 0, 2, 3]), ValueError, "out of order"),
    ],
)
def test_bad_weights(weights, error, words):
    with pytest.raises(error, match=words):
        SPLITS.sums(weights)


@pytest.mark.parametrize(
    ("matrix", "words"),
    [
        (np.triu(MATRIX), r"not symmetric: \['a'\]\['b'\]"),
        (MATRIX + np.triu(MATRIX) * 1e-9, "not symmetric"),
        (np.triu(MATRIX) + 1e30 * np.eye(4), "not symmetric"),
        (nx.DiGraph(["ab", "cd"]), "not symmetric"),
        (np.ones((4, 3)), r"shape \(4, 4\), not \(4, 3\)"),
        (sparse.csr_array((4, 10**12)), r"shape \(4, 4\)"),
        (np.where(MATRIX == 8, np.nan, MATRIX), r"matrix\['b'\]\['c'\] is NaN"),
        (nx.Graph(["ab", "bc"]), "graph lacks the label 'd'"),
        (nx.Graph(["ab", ("c", "d", {"weight": None})]), r"edge \('c', 'd'\) is masked or missing"),
        (FRAME.rename(columns={"a": "z"}), "label 'z'"),
        (np.full((4, 4), 2**61), "might not fit"),
    ],
)
def test_bad_matrices(matrix, words):
    with pytest.raises(ValueError, match=words):
        SPLITS.cuts(matrix)


@pytest.mark.parametrize("dtype", [bool, complex, object, "f2", ">i4"])
def test_bad_types(dtype):
    with pytest.raises(TypeError, match="dtype must be"):
        SPLITS.sums([1, 2, 3, 4], dtype)


@pytest.mark.parametrize(
    ("items", "error", "words"),
    [
        (1, ValueError, "2 to 64 items, not 1"),
        (10**40, ValueError, r"not about 10\^40"),
        (iter(int, 1), ValueError, "not more"),
        ([], ValueError, "not 0"),
        (True, TypeError, "integer"),
        (4.0, TypeError, "not float"),
        ({1, 2}, TypeError, "order"),
        (FRAME, TypeError, "one dimension"),
        (pl.DataFrame(MATRIX), TypeError, "one dimension"),
        ("abca", ValueError, r"'a' comes twice.*Splits\(4\)"),
    ],
)
def test_bad_items(items, error, words):
    with pytest.raises(error, match=words):
        ml.Splits(items)


ROADS = nx.Graph([("a", "b", {"km": 5, "weight": 2}), ("b", "c", {"km": 7}), ("c", "d")])


@pytest.mark.parametrize("weight", ["weight", "km", None])
def test_an_edge_attribute_counts_as_in_networkx(weight):
    expected = nx.to_numpy_array(ROADS, weight=weight)
    assert (as_matrix(ROADS, Items("abcd"), weight) == expected).all()


@pytest.mark.parametrize(
    ("matrix", "weight", "error", "words"),
    [
        (ROADS, "kms", ValueError, r"no edge has the attribute 'kms'.*\['km', 'weight'\]"),
        (ROADS, True, ValueError, "no edge has the attribute True"),
        (ROADS, ["km"], TypeError, "name of an edge attribute or None, not list"),
        (ROADS, len, TypeError, "name of an edge attribute"),
        (MATRIX, "km", TypeError, "must be a graph, not ndarray"),
        (MATRIX, None, TypeError, "must be a graph"),
    ],
)
def test_bad_edge_attributes(matrix, weight, error, words):
    with pytest.raises(error, match=words):
        as_matrix(matrix, Items("abcd"), weight)


@pytest.mark.parametrize("dtype", [np.float16, np.float32, np.float64, np.int8])
@pytest.mark.parametrize(
    "container",
    [
        np.asarray,
        list,
        lambda rows: [[1, number] for number in rows[0]],
        lambda rows: np.array(list(rows[0]), object),
        lambda rows: dict(zip("abcd", rows, strict=True)),
        lambda rows: pd.Series(rows[0]),
        lambda rows: np.ma.array(rows, mask=np.eye(4)),
        lambda rows: xr.DataArray(rows),
        lambda rows: pa.chunked_array([rows[0]]),
        lambda rows: pa.table({"x": rows[0], "y": range(4)}),
        lambda rows: pl.DataFrame({"x": rows[0], "y": range(4)}),
        lambda rows: pd.DataFrame({"x": rows[0], "y": range(4)}),
        lambda rows: nx.Graph([("a", "b", {"weight": rows[0, 1]}), ("c", "d")]),
    ],
)
def test_the_precision_is_that_of_the_coarsest_type(container, dtype):
    expected = 0 if dtype is np.int8 else np.finfo(dtype).eps
    assert precision_of(container(MATRIX.astype(dtype))) == expected


def test_the_precision_of_other_types():
    single, double = np.finfo("f4").eps, np.finfo("f8").eps
    assert precision_of(array("f", [1, 2])) == precision_of(sparse.eye(2, dtype="f4")) == single
    assert precision_of(pd.Series([1, 2], dtype="Float32")) == single
    assert precision_of(np.ones(2, np.longdouble)) == precision_of([Fraction(1, 3)]) == double
    assert precision_of([Decimal(1), True]) == 0


@pytest.mark.parametrize("dtype", ["f4", "f8"])
@pytest.mark.parametrize("great", [1e6, 1e30])
def test_the_greatest_entry_does_not_excuse_the_others(great, dtype):
    with pytest.raises(ValueError, match=r"not symmetric: \[1\]\[2\]"):
        ml.Splits(3).cuts(np.array([[0, great, 0], [great, 0, 5], [0, 0, 0]], dtype))


def test_entries_that_agree_to_ten_digits_are_averaged():
    assert list(ml.Splits(2).cuts([[0, 1.5000000001], [1.5, 0]])) == [
        pytest.approx(1.50000000005, 1e-14)
    ]


@pytest.mark.parametrize("dtype", ["f4", "f8"])
def test_noise_where_zeros_should_be_is_taken(dtype):
    path = nx.to_numpy_array(nx.path_graph(12), dtype=dtype)
    path[0, 1] = path[1, 0] = 0
    values, vectors = np.linalg.eigh(path + 3 * np.eye(12, dtype=dtype))
    turn = np.linalg.qr(np.random.default_rng(0).normal(size=(12, 12)))[0].astype(dtype)
    noisy = (vectors * values @ turn) @ (turn.T @ vectors.T)
    assert (noisy[0] != noisy[:, 0]).any()
    assert np.allclose(as_matrix(noisy, Items(12)), path, atol=1e-5)


@pytest.mark.parametrize("dtype", ["i1", "u1", "i8"])
def test_repeated_sparse_entries_do_not_wrap(dtype):
    entries = np.full(6, 100, dtype)
    coo = sparse.coo_array((entries, ([0, 0, 0, 1, 1, 1], [1, 1, 1, 0, 0, 0])))
    csr = sparse.csr_matrix((entries, [1, 1, 1, 0, 0, 0], [0, 3, 6]))
    assert list(ml.Splits(2).cuts(coo)) == list(ml.Splits(2).cuts(csr)) == [300]
    assert list(ml.Splits(2).sums(coo)) == [(0, 300)] and coo.nnz == 6


@pytest.mark.parametrize(
    "table", [pl.DataFrame, pa.table, lambda x: pd.DataFrame(x, dtype="Int64")]
)
def test_a_missing_diagonal_leaves_whole_numbers_whole(table):
    assert list(ml.Splits("ab").cuts(table({"a": [None, BIG], "b": [BIG, None]}))) == [BIG]
