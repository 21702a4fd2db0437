"""How much columns tell about each other."""

import numpy as np

from ..table._distinct import distinct_rows
from ..table._table import Table
from ..utilities._arrays import Floats, ratio, tally

NO_STRUCTURE = "No clear clusters were found: these say little about any other column."
_LEAST_INFORMATION = 0.005


def entropy(weights: Floats) -> float:
    shares = ratio(weights, weights.sum())
    return float(-(shares[shares > 0] * np.log(shares[shares > 0])).sum())


def tells_nothing(table: Table, position: int) -> bool:
    """Whether there are other columns, and each is spread alike over this one's categories."""
    own = entropy(table.frequencies(position))

    def information(other: int) -> float:
        # Only the pairs that occur are counted, since two columns can each have very many categories.
        pairs = distinct_rows(
            ((table.codes[p], table.columns[p].size) for p in (position, other)), len(table)
        )
        joint = tally(pairs.inverse, len(pairs.examples), table.counts)
        return own + entropy(table.frequencies(other)) - entropy(joint)

    others = [other for other in range(len(table.columns)) if other != position]
    return bool(others) and all(information(other) <= _LEAST_INFORMATION for other in others)
