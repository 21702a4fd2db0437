"""Putting numeric columns on a common scale."""

import numpy as np

from .._arrays import Floats


def mean_and_spread(numbers: Floats, counts: Floats) -> tuple[float, float]:
    """The weighted mean and standard deviation, leaving out gaps. The spread of a constant is exactly 0."""
    known = ~np.isnan(numbers)
    numbers, counts = numbers[known], counts[known]
    if not len(numbers) or numbers.min() == numbers.max():
        return float(numbers[0]) if len(numbers) else 0.0, 0.0
    # Squares of very large or very small numbers would leave the range of a float.
    size = float(np.abs(numbers).max())
    numbers, shares = numbers / size, counts / counts.sum()
    mean = float(numbers @ shares)
    return mean * size, float((numbers - mean) ** 2 @ shares) ** 0.5 * size
