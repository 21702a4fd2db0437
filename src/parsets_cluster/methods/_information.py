"""How much columns tell about each other."""

import numpy as np

from ..table._table import Table
from ..utilities._arrays import Floats, ratio

NO_STRUCTURE = "No clear clusters were found: these say little about any other column."
_LEAST_INFORMATION = 0.005


def entropy(weights: Floats) -> float:
    shares = ratio(weights, weights.sum())
    return float(-(shares[shares > 0] * np.log(shares[shares > 0])).sum())


def tells_nothing(table: Table, position: int) -> bool:
    """Whether there are other columns, and each is spread alike over this one's categories."""
    size, groups = table.columns[position].size, table.codes[position].astype(np.intp)
    joints = (table.frequencies_by(groups, size, p) for p in range(len(table.columns)) if p != position)
    told = (entropy(joint.sum(axis=0)) + entropy(joint.sum(axis=1)) - entropy(joint) for joint in joints)
    return len(table.columns) > 1 and all(amount <= _LEAST_INFORMATION for amount in told)
