"""What a term of a selection means, as data, for an engine to apply to the rows that are not in memory."""

from collections.abc import Sequence
from dataclasses import dataclass

from .._arrays import Bools, Floats
from .._clustering import Clustering
from ..analysis.projections._components import Projector
from ..table._column import Column
from ..table._table import Table
from ._clusters import Clusters


@dataclass(frozen=True, eq=False)
class InCategories:
    column: Column
    #: By code, the unseen one included.
    allowed: Bools
    #: Numbers that are allowed besides.
    numbers: Sequence[float] = ()


@dataclass(frozen=True, eq=False)
class InRange:
    column: Column
    low: float
    high: float


@dataclass(frozen=True, eq=False)
class InClusters:
    clusters: Clusters
    #: By place, with the unassigned last.
    allowed: Bools


@dataclass(frozen=True, eq=False)
class Component:
    table: Table
    projector: Projector
    place: int


@dataclass(frozen=True, eq=False)
class InPolygon:
    dimensions: Sequence[Column | Component]
    plane: Floats
    polygon: Floats


@dataclass(frozen=True, eq=False)
class InBranches:
    fitted: Clustering
    nodes: Sequence[int]


Condition = InCategories | InRange | InClusters | InPolygon | InBranches
