"""Array types, and the array chores that several layers share."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.integer[Any]]
Bools = NDArray[np.bool_]


def code_type(size: int) -> np.dtype[Any]:
    """The narrowest unsigned type for `size` codes and one more, which marks an unseen value."""
    return np.min_scalar_type(size)


def tally(codes: Ints, size: int, weights: Floats | None = None) -> Floats:
    """The total weight of each code below `size`."""
    return np.bincount(codes, weights, size)[:size].astype(np.float64, copy=False)


def cross_tally(rows: Ints, columns: Ints, shape: tuple[int, int], weights: Floats | None = None) -> Floats:
    """The total weight of each pair of codes. Every code must lie within `shape`."""
    cells = shape[0] * shape[1]
    joint = rows.astype(code_type(cells))
    joint *= shape[1]
    np.add(joint, columns, out=joint, casting="unsafe")
    return tally(joint, cells, weights).reshape(shape)


def ratio(top: Any, bottom: Any, otherwise: float = 0.0) -> Floats:
    """`top / bottom`, with `otherwise` where the bottom is zero."""
    out = np.full(np.broadcast(top, bottom).shape, otherwise, dtype=np.float64)
    np.divide(top, bottom, out=out, where=np.asarray(bottom) != 0)
    return out


def mean_and_spread(numbers: Floats, counts: Floats) -> tuple[float, float]:
    """The weighted mean and standard deviation, leaving out missing values.

    The spread of a constant is exactly 0.
    """
    known = ~np.isnan(numbers)
    numbers, counts = numbers[known], counts[known]
    if not len(numbers) or numbers.min() == numbers.max():
        return float(numbers[0]) if len(numbers) else 0.0, 0.0
    # Squares of very large or very small numbers would leave the range of a float.
    size = float(np.abs(numbers).max())
    numbers, shares = numbers / size, counts / counts.sum()
    mean = float(numbers @ shares)
    return mean * size, float((numbers - mean) ** 2 @ shares) ** 0.5 * size
