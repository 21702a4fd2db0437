"""Cluster a categorical or mixed table and explore it as parallel sets."""

from . import datasets
from ._cluster import cluster
from ._clustering import Clustering

__all__ = ["Clustering", "cluster", "datasets"]
