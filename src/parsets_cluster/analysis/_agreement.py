"""How well two labellings of the same rows agree, from their table of counts."""

import numpy as np

from ..utilities._arrays import Floats


def matched_accuracy(counts: Floats, total: float) -> float:
    """The share of `total` that the best one-to-one matching of clusters to classes gets right."""
    from scipy.optimize import linear_sum_assignment

    return float(counts[linear_sum_assignment(counts, maximize=True)].sum() / total)


def adjusted_rand(counts: Floats) -> float:
    def pairs(sizes: Floats) -> float:
        return float(np.sum(sizes * (sizes - 1)) / 2)

    rows, columns, everything = pairs(counts.sum(axis=1)), pairs(counts.sum(axis=0)), pairs(counts.sum())
    expected = rows * columns / everything if everything else 0.0
    most = (rows + columns) / 2
    return 1.0 if np.isclose(most, expected, rtol=1e-12) else (pairs(counts) - expected) / (most - expected)
