"""Cluster a categorical or mixed table and explore it as parallel sets."""

from typing import TYPE_CHECKING

from . import datasets
from .files import ReadNotice, read_table
from .legacy._pickles import answer_to_released_modules
from .results._cluster import cluster
from .results._clustering import Clustering
from .results._compare import Comparison, compare
from .results._distances import distances
from .results._load import load
from .results._project import Projection, project
from .widget._widget import ParSetsCluster

if TYPE_CHECKING:
    from .results._estimator import Clusterer as Clusterer

# Without `Clusterer`, so that importing all of these does not need scikit-learn.
__all__ = [
    "Clustering",
    "Comparison",
    "ParSetsCluster",
    "Projection",
    "ReadNotice",
    "cluster",
    "compare",
    "datasets",
    "distances",
    "load",
    "project",
    "read_table",
]

answer_to_released_modules()
del answer_to_released_modules


def __getattr__(name: str) -> type:
    if name == "Clusterer":
        from .results._estimator import Clusterer

        return Clusterer
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
