"""The order and the dot sizes of the nominal cluster scatter (Cibulková and Kupková 2022)."""

import numpy as np

from ..utilities._arrays import Floats, Ints, ratio

SMALLEST_DOT, LARGEST_DOT = 1.0, 6.0


def leaf_order(counts: Floats) -> Ints:
    """Categories (rows) as the leaves of an average-linkage tree over their shares by cluster."""
    from scipy.cluster.hierarchy import leaves_list, linkage

    if len(counts) < 3:
        return np.arange(len(counts))
    shares = ratio(counts, counts.sum(axis=1, keepdims=True))
    return leaves_list(linkage(shares, "average", "euclidean"))


def dot_sizes(counts: Floats) -> Floats:
    """The size of each dot, by equation 5. Where all the counts are equal, all get the largest size."""
    scaled = ratio(counts - counts.min(), counts.max() - counts.min(), otherwise=1.0)
    return scaled * (LARGEST_DOT - SMALLEST_DOT) + SMALLEST_DOT
