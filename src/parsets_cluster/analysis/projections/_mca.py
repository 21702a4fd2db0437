"""Multiple correspondence analysis: the rows' principal coordinates, from the indicator matrix."""

from dataclasses import replace

import numpy as np

from ...table._table import Table
from ...utilities._messages import listing
from ._features import CannotProject, Features, level_features


def mca(table: Table, positions: list[int]) -> Features:
    levels, notices = level_features(table, positions)
    # Numbers that vary may still all fall in one bin.
    if flat := [table.columns[feature.position].name for feature in levels if feature.size < 2]:
        notices.append(f"Left {listing(flat)} out of the MCA (one bin).")
    levels = [feature for feature in levels if feature.size > 1]
    if not levels:
        raise CannotProject(
            "Every column has a single bin, so MCA has nothing to project. Ask for more bins."
        )
    used = [feature.position for feature in levels]
    if binned := [table.columns[position].name for position in used if table.columns[position].bins]:
        notices.append(f"MCA took the bins of {listing(binned, 3)} as categories; 'famd' takes the numbers.")
    # A row's profile shares one unit of mass among the columns.
    root = np.sqrt(table.priorities[used].sum())
    return Features((), [replace(one, scales=one.scales / root) for one in levels], tuple(notices))
