"""Views where NumPy and pandas expect an array."""

import numpy as np
import pytest
from support import VIEWS

import middlelevels as ml

CYCLE, SPLITS = ml.Cycle(4, 2), ml.Splits(7)
MAKERS = [getattr(span, name) for span in (CYCLE, CYCLE[90:9:-1]) for name in VIEWS]
MAKERS += [SPLITS.masks, SPLITS.__iter__, lambda: SPLITS[3:].sums(np.eye(7) / 4, "f4")]


@pytest.mark.parametrize("make", MAKERS)
def test_an_array_holds_the_remaining_items_and_the_view_stays(make):
    view = make()
    view.skip(5)
    array = np.asarray(view)
    assert view.position == 5
    expected = view.take(1000)
    assert (array.dtype, array.tolist()) == (expected.dtype, expected.tolist())
    assert np.asarray(view).shape == (0, *expected.shape[1:])


def test_numpy_answers_rightly():
    sums = ml.Splits(4).sums([1, 2, 4, 8])
    assert (np.argmin(sums), np.argmax(sums), np.sum(sums)) == (1, 0, 17)
    assert np.bincount(CYCLE.flips()).tolist() == [0] + [CYCLE.block_size] * 9
    assert np.array(sums, float).dtype == float


def test_pandas_answers_rightly():
    pd = pytest.importorskip("pandas")
    assert pd.Series(ml.Splits(4).sums([1, 2, 4, 8])).tolist() == [9, 3, 5]


def test_too_many_items_are_refused():
    for view in (ml.Cycle(30).flips(), ml.Cycle(1000)[::-1].subsets(), ml.Splits(64).masks()):
        with pytest.raises(MemoryError, match="does not fit in memory"):
            np.asarray(view)


def test_no_array_shares_a_views_memory():
    with pytest.raises(ValueError, match="is a copy"):
        CYCLE.flips().__array__(copy=False)
