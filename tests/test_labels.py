"""Labels that the input carries are matched, or the call says why not."""

import io
import itertools
import subprocess
import sys
import warnings
from collections import namedtuple
from datetime import date, datetime, timedelta

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import xarray as xr

import middlelevels as ml

pytestmark = pytest.mark.filterwarnings("error")

SPLITS = ml.Splits("abcd")
WEIGHTS, SUMS = np.array([1, 2, 4, 8]), [9, 3, 5]
MATRIX, CUTS = np.array([[0, 1, 2, 4], [1, 0, 8, 16], [2, 8, 0, 32], [4, 16, 32, 0]]), [51, 30, 45]
ORDERS = [list(order) for order in itertools.permutations(range(4))]
IDS = [2, 0, 3, 1]


def keyed(names, values):
    return dict(zip(names, values, strict=True))


def through_csv(frame):
    return pd.read_csv(io.StringIO(frame.to_csv()), index_col=0)


COLUMNS = {
    "dict": keyed,
    "Series": lambda names, values: pd.Series(values, names),
    "DataArray": lambda names, values: xr.DataArray(values, coords={"who": names}),
    "extra coordinate": lambda names, values: xr.DataArray(
        values, dims="k", coords={"k": [5, 6, 7, 8], "team": ("k", [1] * 4), "who": ("k", names)}
    ),
    "namedtuple": lambda names, values: namedtuple("Row", names)(*values),
}
TABLES = {
    "polars": lambda names, rows: pl.DataFrame(keyed(names, rows.T)),
    "Arrow": lambda names, rows: pa.table(keyed(names, rows.T)),
    "Arrow batch": lambda names, rows: pa.record_batch(keyed(names, rows.T)),
    "index only": lambda names, rows: pd.DataFrame(rows, index=names),
    "columns only": lambda names, rows: pd.DataFrame(rows, columns=names),
    "xarray": lambda names, rows: xr.DataArray(rows, coords={"i": names, "j": names}),
    "xarray, rows": lambda names, rows: xr.DataArray(rows, {"i": names}, ("i", "j")),
    "xarray, columns": lambda names, rows: xr.DataArray(rows, {"j": names}, ("i", "j")),
    "dict of lists": lambda names, rows: keyed(names, rows.tolist()),
    "list of Series": lambda names, rows: [pd.Series(row, names) for row in rows],
    "records": lambda names, rows: [keyed(names, row) for row in rows],
}


@pytest.mark.parametrize("column", COLUMNS.values(), ids=COLUMNS)
def test_weights_and_bits_are_matched_in_every_order(column):
    for order in ORDERS:
        names = ["abcd"[k] for k in order]
        assert list(SPLITS.sums(column(names, WEIGHTS[order]))) == SUMS
        assert SPLITS.index(column(names, [name in "ac" for name in names])) == 2


@pytest.mark.parametrize("table", TABLES.values(), ids=TABLES)
def test_a_matrix_is_matched_in_every_order(table):
    for order in ORDERS:
        matrix = table(["abcd"[k] for k in order], MATRIX[np.ix_(order, order)])
        assert list(SPLITS.cuts(matrix)) == CUTS


@pytest.mark.parametrize("column", COLUMNS.values(), ids=COLUMNS)
def test_each_row_is_matched_by_its_own_keys(column):
    orders = keyed([3, 1, 0, 2], ORDERS[::7])
    rows = {"abcd"[k]: column(["abcd"[j] for j in o], MATRIX[k, o]) for k, o in orders.items()}
    assert list(SPLITS.cuts(rows)) == CUTS
    assert list(SPLITS.cuts([rows[name] for name in "abcd"])) == CUTS
    if column is not COLUMNS["extra coordinate"]:
        assert list(SPLITS.sums(rows)) == list(SPLITS.sums(MATRIX))


def test_rows_with_other_keys_are_refused():
    rows = {name: pd.Series({"x": 1, "y": 2}) for name in "abc"}
    with pytest.raises(ValueError, match="label 'z', which is not one of the first row's"):
        SPLITS.sums(rows | {"d": pd.Series({"x": 1, "z": 2})})


def test_rows_that_were_cut_from_one_column_are_read_by_position():
    frame = pd.DataFrame({"who": list("abcd") * 2, "score": [*WEIGHTS, 0, 0, 0, 0]})
    rows = {who: group.score for who, group in frame.groupby("who")}
    with pytest.warns(UserWarning, match="different labels"):
        assert list(SPLITS.sums(rows)) == [(total, 0) for total in SUMS]


def test_an_axis_without_labels_may_be_in_the_order_of_the_items():
    assert list(SPLITS.cuts({"abcd"[k]: MATRIX[k] for k in IDS})) == CUTS
    assert list(ml.Splits(4).cuts(pd.DataFrame(MATRIX).loc[IDS])) == CUTS
    assert list(ml.Splits(IDS).cuts(pd.DataFrame(MATRIX, index=IDS))) == CUTS


def test_two_symmetric_readings_are_named():
    rows = pd.DataFrame([[0, 1, 0, 0], [1, 0, 0, 0], [0, 0, 0, 1], [0, 0, 1, 0]], list("badc"))
    with pytest.warns(UserWarning, match="only one axis"):
        assert list(SPLITS.cuts(rows)) == [2, 0, 2]


@pytest.mark.parametrize("items", [[1, 2, 3, 4], list("1234"), IDS, [0.5, 1.5, 2.5, 3.5]])
def test_a_label_matches_the_item_that_prints_as_it(items):
    frame = pd.DataFrame(MATRIX, items, items).iloc[[3, 1, 0, 2], [1, 0, 2, 3]]
    assert list(ml.Splits(items).cuts(through_csv(frame))) == CUTS
    assert list(ml.Splits(items).sums(keyed(map(str, items[::-1]), WEIGHTS[::-1]))) == SUMS


def test_an_equal_item_comes_before_one_that_prints_alike():
    assert list(ml.Splits([1, "1", 2, "2"]).sums({"2": 8, 2: 4, "1": 2, 1: 1})) == SUMS


def test_made_up_labels_are_positions():
    for matrix in [through_csv(pd.DataFrame(MATRIX)), pl.DataFrame(MATRIX), xr.DataArray(MATRIX)]:
        assert list(SPLITS.cuts(matrix)) == CUTS


def test_a_default_index_beside_shuffled_ids_names_both_readings():
    frame = pd.DataFrame({"id": IDS, "skill": WEIGHTS})
    splits = ml.Splits(frame.id)
    words = "By label the item 2 has row 2, and by position row 0. It is read by label"
    with pytest.warns(UserWarning, match=words) as caught:
        assert list(splits.sums(frame.skill)) == list(splits.sums(WEIGHTS[IDS]))
    assert [warning.filename for warning in caught] == [__file__]
    with pytest.warns(UserWarning, match=words):
        assert list(splits.cuts(pd.DataFrame(MATRIX))) == list(splits.cuts(MATRIX[IDS][:, IDS]))

    # What the warning advises is taken in silence.
    assert list(splits.sums(frame.skill.to_numpy())) == SUMS
    assert list(splits.sums(frame.set_index("id").skill)) == SUMS
    assert list(splits.sums(frame.skill.rename_axis("id"))) == list(splits.sums(WEIGHTS[IDS]))


@pytest.mark.parametrize("weights", [pd.Series(WEIGHTS), dict(enumerate(WEIGHTS))])
def test_positions_stay_positions_when_items_print_as_them(weights):
    with pytest.warns(UserWarning, match="read (by|as the) position"):
        assert list(ml.Splits("2031").sums(weights)) == SUMS


def test_unrelated_names_give_way_to_the_order_with_a_warning():
    with pytest.warns(UserWarning, match="label 'w'.*read by position"):
        assert list(SPLITS.sums(COLUMNS["DataArray"](list("wxyz"), WEIGHTS))) == SUMS
    with pytest.warns(UserWarning, match="label 4.*read by position"):
        assert list(ml.Splits(4).sums(COLUMNS["DataArray"]([1, 2, 3, 4], WEIGHTS))) == SUMS
    with warnings.catch_warnings(record=True, action="always") as caught:
        assert list(SPLITS.cuts(TABLES["polars"]("wxyz", MATRIX))) == CUTS
    assert len(caught) == 1


@pytest.mark.parametrize("table", TABLES.values(), ids=TABLES)
def test_one_wrong_label_is_refused(table):
    with pytest.raises(ValueError, match="label 'z', which is not one of the items"):
        SPLITS.cuts(table(list("dcbz"), MATRIX))


def test_items_along_the_columns_of_weights_are_not_passed_over():
    with pytest.warns(UserWarning, match="give the transpose"):
        SPLITS.sums(TABLES["polars"]("bacd", MATRIX))
    with pytest.raises(ValueError, match="its transpose"):
        SPLITS.sums(xr.DataArray(MATRIX[:2], {"who": list("abcd")}, ("skill", "who")))


DAYS = np.arange("2020-01-01", "2020-01-05", dtype="M8[D]")
DATES = [
    DAYS,
    DAYS.astype("M8[ns]"),
    DAYS.astype("M8[s]"),
    pd.DatetimeIndex(DAYS.astype("M8[ns]")),
    xr.DataArray(DAYS.astype("M8[ns]")),
    pl.Series(DAYS),
    pa.chunked_array([DAYS.astype("M8[ns]")]),
]


@pytest.mark.parametrize("items", DATES, ids=lambda items: type(items).__name__)
def test_dates_stay_dates_and_match_in_any_form(items):
    splits = ml.Splits(items)
    assert all(isinstance(item, date | np.datetime64) for item in splits.items)
    backwards = DAYS[::-1].astype("M8[ns]")
    for names in [backwards, DAYS[::-1].tolist(), list(map(str, DAYS[::-1]))]:
        for column in ["dict", "Series", "DataArray"]:
            assert list(splits.sums(COLUMNS[column](names, WEIGHTS[::-1]))) == SUMS
    assert splits.index(DAYS[:2]) == splits.index([datetime(2020, 1, 1), date(2020, 1, 2)]) == 1


def test_nanoseconds_and_durations_are_kept():
    times = np.arange(4).astype("M8[ns]")
    assert ml.Splits(times).items == tuple(times)
    seconds = ml.Splits(np.arange(4).astype("m8[s]").astype("m8[ns]"))
    assert list(seconds.sums({timedelta(seconds=k): WEIGHTS[k] for k in IDS})) == SUMS


@pytest.mark.parametrize(
    "column",
    [np.array, pd.Series, pl.Series, pa.array, xr.DataArray, lambda x: pa.chunked_array([x])],
)
def test_any_column_gives_plain_items_halves_and_bits(column):
    assert repr(ml.Splits(column(list("abcd"))).items) == repr(SPLITS.items)
    assert SPLITS.index(column(["d", "b"])) == 2
    assert SPLITS.index((column(["d", "b"]), column(["a", "c"]))) == 2
    assert SPLITS.index(column([True, False, False, True])) == 0


@pytest.mark.parametrize("count", [2, 3, 4, 5, 6])
def test_a_row_of_bits_names_a_split(count):
    splits = ml.Splits(count)
    for position, halves in enumerate(splits):
        for half in halves:
            bits = [int(item in half) for item in range(count)]
            rows = [bits, iter(bits), np.array(bits, bool), "".join(map(str, bits))]
            assert [splits.index(row) for row in rows] == [position] * 4


@pytest.mark.parametrize("row", [[1, 1, 1, 0], [1, 0, 1], [2, 0, 0, 1], [[1], [0], [0], [1]]])
def test_other_rows_name_none(row):
    assert np.array(row) not in SPLITS


def test_the_nodes_of_a_graph_match_as_they_print():
    graph = nx.relabel_nodes(nx.from_numpy_array(MATRIX), keyed(range(4), "5678"))
    assert list(ml.Splits([5, 6, 7, 8]).cuts(graph)) == CUTS


def test_no_library_of_containers_is_imported():
    program = "import sys, middlelevels as ml; ml.Splits(2).sums({0: 1, 1: 2}); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    assert not {"pandas", "polars", "pyarrow", "xarray", "scipy", "networkx"} & set(loaded)
