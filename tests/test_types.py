"""What a user's type checker sees."""

from mypy import api

PROGRAM = """
from typing import assert_type
import numpy as np
from numpy.typing import NDArray
import middlelevels as ml

cycle = ml.Cycle(np.int64(3), start={0, 1, 2, 3})
for combination in cycle:
    assert_type(combination, str)
for subset in cycle[2:].subsets():
    assert_type(subset, tuple[int, ...])
assert_type(next(cycle.flips()), int)
assert_type(next(cycle.swaps()), tuple[int, int])
assert_type(list(cycle.vertices()), list[str])
assert_type(cycle.masks().take(3), NDArray[np.uint64])
assert_type(cycle.map(lambda part: part.start), list[str])
assert_type(ml.validate(cycle).hamiltonian, bool)
assert_type(ml.Splits(["a", "b"])[0], tuple[tuple[str, ...], tuple[str, ...]])
assert_type(next(iter(ml.Splits(4)[1:])), tuple[tuple[int, ...], tuple[int, ...]])
assert_type(ml.Splits(4).masks().take(3), NDArray[np.uint64])
ml.Cycle("3")  # type: ignore[arg-type]
"""


def test_each_view_is_typed_by_its_item():
    printed, errors, status = api.run(["--config-file=", "--strict", "-c", PROGRAM])
    assert status == 0, printed + errors
