"""Cluster a categorical or mixed table and explore it as parallel sets."""

from . import datasets
from ._cluster import cluster
from ._clustering import Clustering
from ._compare import Comparison, compare
from ._distances import distances
from ._project import Projection, project
from .table.files import ReadNotice, read_table
from .widget._widget import ParSetsCluster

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
    "project",
    "read_table",
]
