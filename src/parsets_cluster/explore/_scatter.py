"""The coordinates of rows in a scatter: components of a projection, or columns."""

from collections.abc import Hashable
from dataclasses import dataclass, replace

import numpy as np

from ..analysis.projections import Components, project_table
from ..queries._coder import Coder
from ..queries._conditions import ColumnDimension, Dimension
from ..queries._formula import Formula, constant
from ..table._table import Table
from ..utilities._arrays import Floats, Ints
from ..utilities._checks import whole_number
from ..utilities._memo import Memo
from ._clusters import Clusters
from ._keys import Keys


@dataclass(frozen=True, eq=False)
class ProjectedTable:
    """A projection of the columns that are clustered on."""

    table: Table
    components: Components
    #: Each row's pattern among the coordinates, or -1 for a row of weight zero.
    patterns: Ints


def projection_key(clusters: Clusters) -> Hashable:
    """What, besides the dataset, a projection depends on."""
    table = clusters.fitted.table
    return tuple(table.names), table.priorities.tobytes(), table.ignores_missing


def projected_table(clusters: Clusters, memo: Memo, projection: str) -> ProjectedTable:
    def project() -> ProjectedTable:
        clustered = clusters.fitted.table
        table, patterns = clusters.dataset.table(clustered.names, exact=True)
        table = replace(table, priorities=clustered.priorities, ignores_missing=clustered.ignores_missing)
        return ProjectedTable(table, project_table(table, projection), patterns)

    return memo.get(("space", projection, projection_key(clusters)), project)


@dataclass(frozen=True, eq=False)
class Component:
    projected: ProjectedTable
    place: int

    def places(self) -> Floats:
        found = self.projected.components.projector.along(self.projected.table, self.place)
        return np.asarray(np.append(found, np.nan)[self.projected.patterns])

    def formulas(self, coder: Coder) -> tuple[Formula, Formula]:
        projector = self.projected.components.projector
        return projector.formula(self.projected.table, self.place, coder), constant(1)


def dimension_of(clusters: Clusters, keys: Keys, memo: Memo, projection: str, dimension: object) -> Dimension:
    """A column, given by its key, or a component, by its number from 1."""
    if isinstance(dimension, str):
        name = keys.name(dimension)
        clusters.dataset.check_name(name, "dimensions")
        # Coding it now raises at once if an engine cannot count it.
        clusters.dataset.coded(name)
        return ColumnDimension(clusters.dataset, name)
    projected = projected_table(clusters, memo, projection)
    count = len(projected.components.explained)
    return Component(projected, whole_number(1, count)("A component's number", dimension) - 1)
