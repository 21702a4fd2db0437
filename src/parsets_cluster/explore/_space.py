"""The coordinates of rows in a scatter: components of a projection, or columns."""

from collections.abc import Hashable
from dataclasses import dataclass, replace

import numpy as np

from .._arrays import Floats, Ints
from .._memo import Memo
from .._parameters import whole_number
from ..analysis.projections import Components, project_table
from ..table._table import Table
from ._clusters import Clusters
from ._keys import Keys
from ._selection import numbers_of


@dataclass(frozen=True, eq=False)
class Space:
    """A projection of the columns that are clustered on."""

    table: Table
    components: Components
    #: Each row's line among the coordinates, or -1 for a row of weight zero.
    lines: Ints


def space_basis(clusters: Clusters) -> Hashable:
    """What, besides the dataset, a projection depends on."""
    table = clusters.fitted._table
    return tuple(table.names), table.priorities.tobytes(), table.ignores_gaps


def space_of(clusters: Clusters, memo: Memo, projection: str) -> Space:
    def project() -> Space:
        clustered = clusters.fitted._table
        table, lines = clusters.dataset.table(clustered.names, exact=True)
        table = replace(table, priorities=clustered.priorities, ignores_gaps=clustered.ignores_gaps)
        return Space(table, project_table(table, projection), lines)

    return memo.get(("space", projection, space_basis(clusters)), project)


def coordinates(clusters: Clusters, keys: Keys, memo: Memo, projection: str, dimension: object) -> Floats:
    """Each row's place along a column (given by its key) or a component (by its number, from 1)."""
    if isinstance(dimension, str):
        name = keys.name(dimension)
        clusters.dataset.check_name(name, "dimensions")
        return numbers_of(clusters.dataset, name)
    space = space_of(clusters, memo, projection)
    found = space.components.coordinates
    number = whole_number(1, found.shape[1])("A component's number", dimension)
    return np.asarray(np.append(found[:, number - 1], np.nan)[space.lines])
