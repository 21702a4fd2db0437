"""Which points lie inside a polygon."""

import numpy as np

from .._arrays import Bools, Floats


def inside(x: Floats, y: Floats, polygon: Floats) -> Bools:
    """By the even-odd rule. A point with a NaN is outside."""
    (left, bottom), (right, top) = polygon.min(axis=0), polygon.max(axis=0)
    near = np.flatnonzero((x >= left) & (x <= right) & (y >= bottom) & (y <= top))
    # Sorted by height, the points that an edge can matter to are one slice.
    near = near[np.argsort(y[near])]
    across, up = x[near], y[near]
    odd = np.zeros(len(near), dtype=bool)
    for (x0, y0), (x1, y1) in zip(polygon, np.roll(polygon, 1, axis=0), strict=True):
        first, last = np.searchsorted(up, sorted((y0, y1)))
        if first < last:
            odd[first:last] ^= across[first:last] < x0 + (up[first:last] - y0) / (y1 - y0) * (x1 - x0)
    found = np.zeros(len(x), dtype=bool)
    found[near] = odd
    return found
