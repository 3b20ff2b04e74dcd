"""An exact permutation test of the greatest t over several features, on two equal groups.

    python examples/permutation_test.py [SIZE]

The maximum does not separate into sums, so no counting gets round trying every split.

The data are sepal lengths and widths of Iris versicolor and Iris virginica, from R. A. Fisher, "The
use of multiple measurements in taxonomic problems" (1936), as scikit-learn ships them. The script
needs scikit-learn for them, and SciPy to compare with.
"""

import argparse

import numpy as np
from numpy.typing import NDArray

import middlelevels as ml

Sample = NDArray[np.float64]


def p_value(x: Sample, y: Sample) -> float:
    """Two-sided. With each feature standardised, |t| grows with the size of a group's sum alone."""
    both = np.concatenate([x, y])
    scores = (both - both.mean(0)) / both.std(0)
    seen = abs(scores[: len(x)].sum(0)).max() - 1e-9  # Ties count.
    splits = ml.Splits(len(both))
    batches = splits.sums(scores).batches()
    return sum(np.count_nonzero((abs(sums) >= seen).any(1)) for sums in batches) / splits.size


def scipy_p_value(x: Sample, y: Sample) -> float:
    from scipy import stats

    both = np.concatenate([x, y])

    def greatest_t(first: NDArray[np.intp], second: NDArray[np.intp], axis: int) -> Sample:
        return abs(stats.ttest_ind(both[first], both[second], axis=-2).statistic).max(-1).round(9)

    groups = np.split(np.arange(len(both)), 2)
    test = stats.permutation_test(groups, greatest_t, n_resamples=np.inf, alternative="greater")
    return float(test.pvalue)


def sepals(size: int) -> tuple[Sample, Sample]:
    """The first ``size`` flowers of each species."""
    from sklearn.datasets import load_iris

    data, species = load_iris(return_X_y=True)
    return data[species == 1, :2][:size], data[species == 2, :2][:size]


def main() -> None:
    parser = argparse.ArgumentParser(description="An exact permutation test on iris flowers.")
    parser.add_argument("size", nargs="?", type=int, default=10, choices=range(3, 20))
    size = parser.parse_args().size
    x, y = sepals(size)
    print(f"{size} + {size} flowers, {ml.Splits(2 * size).size:,} splits: p = {p_value(x, y):.10f}")
    if size <= 10:
        print(f"scipy.stats.permutation_test: p = {scipy_p_value(x, y):.10f}")


if __name__ == "__main__":
    main()
