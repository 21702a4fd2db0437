"""The centre of each cluster: its commonest categories, and the means of its exact numbers."""

from dataclasses import dataclass, replace

import numpy as np

from ..measures._dice import mismatch_share, mismatch_share_formula
from ..queries._coder import Coder
from ..queries._formula import Formula, cheapest, first_cheapest
from ..table._table import Table
from ..utilities._arrays import Floats, Ints, ratio, tally

_BLOCK_PATTERNS = 20_000
_LANES = 8


@dataclass(frozen=True, eq=False)
class NearestCenter:
    """The model of clusters that have no other: a row joins the centre that it matches best."""

    centers: Table

    def assign(self, table: Table) -> Ints:
        blocks = (table.take(slice(i, i + _BLOCK_PATTERNS)) for i in range(0, len(table), _BLOCK_PATTERNS))
        return np.concatenate([first_cheapest(mismatch_share(self.centers, block), 0) for block in blocks])

    def formula(self, table: Table, coder: Coder) -> Formula:
        return cheapest([mismatch_share_formula(center, coder) for center in self.centers.each()])


def centers_of(table: Table, labels: Ints, n_clusters: int) -> Table:
    """The centre of each cluster: its modes, and the means of its numbers.

    A tie goes to the category that comes first. Patterns labelled -1 are left out.
    """
    codes = np.zeros((len(table.columns), n_clusters), dtype=table.codes.dtype)
    for position, frequencies in enumerate(table.all_frequencies_by(labels, n_clusters)):
        column = table.columns[position]
        if table.ignores_missing and column.has_missing:
            # The missing value is the centre only of a cluster that has nothing else.
            frequencies[:, column.missing_code] = np.finfo(float).tiny
        codes[position] = frequencies.argmax(axis=1)
    # Neighbouring patterns often share a cluster, and each would wait for the sum before it in one lane.
    n_lanes = _LANES if len(table) > _BLOCK_PATTERNS else 1
    lanes = (labels.astype(np.intp) + 1) * n_lanes + (np.arange(len(table)) & (n_lanes - 1))

    def sums(weights: Floats, patterns: Ints | slice = slice(None)) -> Floats:
        totals = tally(lanes[patterns], (n_clusters + 1) * n_lanes, weights)
        return np.asarray(totals.reshape(-1, n_lanes).sum(axis=1)[1:])

    exact, sizes = {}, sums(table.counts)
    for position, numbers in table.exact.items():
        weighted, missing = table.counts * numbers, np.flatnonzero(np.isnan(numbers))
        weighted[missing] = 0
        exact[position] = ratio(sums(weighted), sizes - sums(table.counts[missing], missing), np.nan)
    return replace(table, codes=codes, counts=sizes, exact=exact)
