"""The centre of each cluster: its commonest categories, and the means of its exact numbers."""

from dataclasses import replace

import numpy as np

from .._arrays import Ints, ratio, tally
from ..table._table import Table


def centers_of(table: Table, labels: Ints, n_clusters: int) -> Table:
    """A tie goes to the category that comes first. Lines labelled -1 are left out."""
    codes = np.zeros((len(table.columns), n_clusters), dtype=table.codes.dtype)
    for position, column in enumerate(table.columns):
        frequencies = table.frequencies_by(labels, n_clusters, position)
        if table.ignores_gaps and column.has_gap:
            # The gap is the centre only of a cluster that has nothing else.
            frequencies[:, column.gap] = np.finfo(float).tiny
        codes[position] = frequencies.argmax(axis=1)
    exact = {}
    for position, numbers in table.exact.items():
        known = (labels >= 0) & ~np.isnan(numbers)
        sums = tally(labels[known], n_clusters, (table.counts * numbers)[known])
        exact[position] = ratio(sums, tally(labels[known], n_clusters, table.counts[known]), np.nan)
    sizes = tally(labels + 1, n_clusters + 1, table.counts)[1:]
    return replace(table, codes=codes, counts=sizes, exact=exact)
