"""Test values (Lebart's, as in FactoMineR's `catdes`): how far a group is from a random one of its size."""

import numpy as np

from ..utilities._arrays import Floats, ratio

#: Past this variance of a count, or this many rows, the likelihood ratio stands in for the exact tail.
_MOST_VARIANCE, _MOST_ROWS = 1e6, 1e11
_TERMS_AT_ONCE = 32


def count_test_values(counts: Floats, sizes: Floats, totals: Floats, n_rows: Floats | float) -> Floats:
    """The signed normal quantile of the two-sided hypergeometric probability of each count.

    A count is of the rows that are both in a group of `sizes` and among the `totals` that have a value.
    """
    from scipy.special import gammaln, ndtri_exp, xlogy

    counts, sizes, totals, n = np.broadcast_arrays(counts, sizes, totals, n_rows)
    cells = np.array([counts, sizes - counts, totals - counts, n - sizes - totals + counts]).reshape(4, -1)
    a, b, c, d = np.round(cells).clip(min=0)
    sign = np.sign(a * d - b * c)
    # Swapping the columns of the two-by-two table turns a lower tail into an upper one.
    a, b, c, d = np.where(sign > 0, [a, b, c, d], [b, a, d, c])
    cells, margins, n = np.array([a, b, c, d]), np.array([a + b, c + d, a + c, b + d]), a + b + c + d
    expected = ratio(margins[[0, 0, 1, 1]] * margins[[2, 3, 2, 3]], n)
    values = np.sqrt(2 * xlogy(cells, ratio(cells, expected, 1)).sum(axis=0).clip(min=0))
    exact = (sign != 0) & (n < _MOST_ROWS) & (ratio(margins.prod(axis=0), n**3) < _MOST_VARIANCE)
    cells, margins = cells[:, exact], margins[:, exact]
    log_first = gammaln(margins + 1).sum(axis=0) - gammaln(cells + 1).sum(axis=0) - gammaln(n[exact] + 1)
    values[exact] = -ndtri_exp((log_first + np.log(_tail_over_first(cells))).clip(max=np.log(0.5)))
    return np.asarray(sign * values + 0.0).reshape(counts.shape)


def _tail_over_first(cells: Floats) -> Floats:
    """The upper tail's probability over that of its first term. Summing ratios never underflows."""
    sums, last = np.ones((2, cells.shape[1]))
    going, steps = np.arange(len(sums)), np.arange(_TERMS_AT_ONCE, dtype=np.float64)
    while len(going):
        a, b, c, d = cells[:, going, None]
        ratios = (b - steps).clip(min=0) * (c - steps) / ((a + steps + 1) * (d + steps + 1))
        terms = last[going, None] * np.cumprod(ratios, axis=1)
        sums[going] += terms.sum(axis=1)
        last[going] = terms[:, -1]
        going, steps = going[terms[:, -1] > 1e-12 * sums[going]], steps + _TERMS_AT_ONCE
    return np.asarray(sums)


def mean_test_values(means: Floats, sizes: Floats, mean: float, spread: float, n_rows: float) -> Floats:
    """Each group's mean less the overall one, in standard errors of a sample drawn without replacement."""
    shrinking = ratio((n_rows - sizes).clip(min=0), sizes * max(n_rows - 1, 0))
    return np.nan_to_num(ratio(means - mean, spread * np.sqrt(shrinking)))
