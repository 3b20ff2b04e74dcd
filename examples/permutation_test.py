"""An exact permutation test of the greatest t over several features, on two equal groups.

    python examples/permutation_test.py [SIZE]

The maximum does not separate into sums, so no counting gets round trying every split.

The data are sepal lengths and widths of Iris versicolor and Iris virginica, from R. A. Fisher, "The
use of multiple measurements in taxonomic problems" (1936), as scikit-learn ships them. The script
needs scikit-learn for them, and SciPy to compare with.
"""

import argparse

import numpy as np
from numpy.typing import ArrayLike, NDArray

import middlelevels as ml

Sample = NDArray[np.float64]

#: A feature that varies by less than this share of its size has too few digits left to tell ties.
LEAST_SPREAD = 1e-6


def p_value(x: ArrayLike, y: ArrayLike) -> float:
    """The two-sided p-value, for groups with a row for each observation.

    If each feature is divided by its standard deviation over both groups, then |t| grows with the
    gap between the groups' totals, and in the same way for every feature.
    """
    first, second = as_sample(x), as_sample(y)
    if first.shape != second.shape or len(first) < 2:
        raise ValueError(
            "the groups must be of one size, at least 2, and have the same features; "
            f"their shapes are {first.shape} and {second.shape}"
        )
    scores = standardised(np.concatenate([first, second]))
    seen = abs(scores[: len(first)].sum(0) - scores[len(first) :].sum(0)).max()
    splits = ml.Splits(len(scores))
    return splits.gaps(scores).count(at_least=seen) / splits.size


def as_sample(group: ArrayLike) -> Sample:
    array = np.asarray(group)
    if array.dtype in (np.float16, np.float32):
        # Each number is read as it prints, so that 0.1 + 0.2 still ties with 0.3.
        array = array.astype(str)
    sample = np.column_stack([array]).astype(float)
    if np.ma.is_masked(group) or not np.isfinite(sample).all():
        raise ValueError("every observation must be a finite number")
    return sample


def standardised(both: Sample) -> Sample:
    """A constant feature has no t, and is left out. A gap does not depend on the mean."""
    both = both[:, (both != both[0]).any(0)]
    if not both.size:
        raise ValueError("every feature is constant, so there is nothing to test")
    both = both / abs(both).max(0)
    if both.std(0).min() < LEAST_SPREAD:
        raise ValueError("a feature hardly varies beside its size; subtract a round number from it")
    return both / both.std(0)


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
