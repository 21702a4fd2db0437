"""The cost of a picture: over each pair of ribbons that cross, the product of their counts."""

import numpy as np

from ..utilities._arrays import Floats, Ints, ratio


def crossings(counts: Floats) -> float:
    """Between two axes whose categories are in the order of the table's rows and columns."""
    above = np.cumsum(counts, axis=0) - counts
    above_and_later = np.cumsum(above[:, ::-1], axis=1)[:, ::-1] - above
    return float((counts * above_and_later).sum())


def chain_crossings(pair_counts: list[Floats], orders: list[Ints]) -> float:
    return sum(crossings(counts[orders[i]][:, orders[i + 1]]) for i, counts in enumerate(pair_counts))


def barycenters(counts: Floats, order: Ints) -> Floats:
    """The mean place, from 0 to 1, at which each row's ribbons meet an axis of the columns in `order`."""
    sizes = counts.sum(axis=0)[order]
    places = np.empty(len(order))
    places[order] = ratio(np.cumsum(sizes) - sizes / 2, sizes.sum())
    return ratio(counts @ places, counts.sum(axis=1), 1.0)


def precedences(orders: Ints) -> Floats:
    """For each order and each pair i < j of categories: 1 if i comes first, else -1."""
    places = np.argsort(orders, axis=1).astype(np.int8)
    first, second = np.triu_indices(orders.shape[1], 1)
    return np.asarray(np.sign(places[:, second] - places[:, first]), dtype=np.float64)


def alignment_gains(counts: Floats) -> Floats:
    """G such that the crossings are a constant less half of `left @ G @ right`, for two `precedences`."""
    a, b = np.triu_indices(counts.shape[0], 1)
    x, y = np.triu_indices(counts.shape[1], 1)
    return np.asarray(counts[a][:, x] * counts[b][:, y] - counts[a][:, y] * counts[b][:, x])
