"""The centre of each cluster: its commonest categories, and the means of its exact numbers."""

from dataclasses import dataclass, replace

import numpy as np

from ..measures._dice import mismatch_share, mismatch_share_formula
from ..queries._coder import Coder
from ..queries._formula import Formula, cheapest, first_cheapest
from ..table._table import Table
from ..utilities._arrays import Ints, ratio, tally

_BLOCK_PATTERNS = 20_000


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
    for position, column in enumerate(table.columns):
        frequencies = table.frequencies_by(labels, n_clusters, position)
        if table.ignores_missing and column.has_missing:
            # The missing value is the centre only of a cluster that has nothing else.
            frequencies[:, column.missing_code] = np.finfo(float).tiny
        codes[position] = frequencies.argmax(axis=1)
    exact, groups = {}, labels.astype(np.intp) + 1
    sizes = tally(groups, n_clusters + 1, table.counts)[1:]
    for position, numbers in table.exact.items():
        weighted, known, missing = table.counts * numbers, sizes, np.isnan(numbers)
        if missing.any():
            weighted[missing] = 0
            known = tally(groups, n_clusters + 1, table.counts * ~missing)[1:]
        exact[position] = ratio(tally(groups, n_clusters + 1, weighted)[1:], known, np.nan)
    return replace(table, codes=codes, counts=sizes, exact=exact)
