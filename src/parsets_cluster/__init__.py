"""Cluster a categorical or mixed table and explore it as parallel sets."""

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
