"""An exact two-sample permutation test on equal groups, from a running sum over swaps.

    python examples/permutation_test.py [SIZE]

Each step of the cycle moves one observation out of the first group and one into it, so the group's
sum changes by one difference.

The data are sepal widths of Iris versicolor and Iris virginica, from R. A. Fisher, "The use of
multiple measurements in taxonomic problems" (1936), as scikit-learn ships them. The script needs
scikit-learn for them, and SciPy to compare with.
"""

import argparse
from functools import partial

import numpy as np
from numpy.typing import NDArray

import middlelevels as ml

Sample = NDArray[np.int64]


def tails(values: Sample, observed: int, part: ml.Segment) -> tuple[int, int]:
    """How many splits in ``part`` give the first group at most, and at least, the observed sum."""
    # A swap is two bytes. Read as one number, it looks its change up in a single step.
    padded = np.zeros(256, np.int64)
    padded[: len(values)] = values
    changes = np.subtract.outer(padded[: len(values)], padded).ravel()

    total = int(values[[bit == "1" for bit in part.start]].sum())
    at_most = at_least = 0
    for swaps in part.swaps().batches(1 << 15):
        steps = changes.take(swaps.view("<u2").ravel())
        steps[0] += total
        sums = np.cumsum(steps)
        at_most += int(np.count_nonzero(sums <= observed))
        at_least += int(np.count_nonzero(sums >= observed))
        total = int(sums[-1])
    return at_most, at_least


def p_value(x: Sample, y: Sample) -> float:
    """The two-sided p-value for the difference of means. Whole numbers keep ties exact."""
    if len(x) != len(y) or not np.issubdtype(np.result_type(x, y), np.integer):
        raise ValueError("give two groups of whole numbers, of equal size")
    cycle = ml.Cycle(len(x) - 1)
    count = partial(tails, np.concatenate([x, y]), int(x.sum()))
    # Threads pay off only on a long cycle.
    counts = cycle.map(count) if cycle.size > 10**6 else [count(cycle[:])]
    return min(1.0, 2 * min(map(sum, zip(*counts, strict=True))) / cycle.size)


def scipy_p_value(x: Sample, y: Sample) -> float:
    from scipy.stats import permutation_test

    def difference(x: Sample, y: Sample, axis: int) -> Sample:
        return x.sum(axis) - y.sum(axis)

    return float(permutation_test((x, y), difference, n_resamples=np.inf).pvalue)


def sepal_widths(size: int) -> tuple[Sample, Sample]:
    """The first ``size`` flowers of each species, in millimetres."""
    from sklearn.datasets import load_iris

    iris = load_iris()
    widths = np.rint(10 * iris.data[:, 1]).astype(np.int64)
    return widths[iris.target == 1][:size], widths[iris.target == 2][:size]


def main() -> None:
    parser = argparse.ArgumentParser(description="An exact permutation test on iris flowers.")
    parser.add_argument("size", nargs="?", type=int, default=10, choices=range(2, 20))
    size = parser.parse_args().size
    x, y = sepal_widths(size)
    print(f"{size} + {size} flowers, {ml.Cycle(size - 1).size:,} splits: p = {p_value(x, y):.10f}")
    if size <= 10:
        print(f"scipy.stats.permutation_test: p = {scipy_p_value(x, y):.10f}")


if __name__ == "__main__":
    main()
