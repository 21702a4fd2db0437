"""A hierarchy cut down to its top branches, since an expression cannot compare a row with every leaf."""

from dataclasses import dataclass, replace

import numpy as np

from .._arrays import Ints
from .._messages import counted
from ..analysis._tree import branch_of_lines, crown_of
from ..measures import Measure, distance_blocks
from ..methods import _count
from ..methods._centers import centers_of
from ..methods._hierarchical import NearestLeaf
from ..methods._method import Fit, Tree
from ..table._table import Table
from ._steps import GRAIN

MOST_BRANCHES = 24


@dataclass(frozen=True, eq=False)
class NearestBranch:
    centers: Table
    measure: Measure
    #: The label of each branch; -1 if no line is nearest to any branch of its cluster.
    labels: Ints

    def nearest(self, table: Table) -> Ints:
        found = np.empty(len(table), dtype=np.intp)
        for block, distances in distance_blocks(self.measure, table, self.centers):
            found[block] = np.round(distances / GRAIN).argmin(axis=1)
        return found

    def assign(self, table: Table) -> Ints:
        return self.labels[self.nearest(table)]


def by_branches(fit: Fit, table: Table) -> Fit:
    """The fit, with each line in the cluster of the nearest centre of a branch. Others pass unchanged."""
    if not isinstance(fit.model, NearestLeaf) or fit.tree is None:
        return fit
    count = len(fit.centers)
    crown = crown_of(fit.tree, max(MOST_BRANCHES, count))
    n_branches = len(crown.merges) + 1
    branches = branch_of_lines(fit.tree, crown.nodes[:n_branches])
    clusters = np.zeros(n_branches, dtype=np.intp)
    clusters[branches] = fit.labels
    model = NearestBranch(centers_of(table, branches, n_branches), fit.model.measure, clusters)
    nearest = model.nearest(table)
    order = _count.by_size(clusters[nearest], count, table.counts)
    places = np.full(count, -1)
    places[order] = np.arange(len(order))
    model = replace(model, labels=places[clusters])
    labels = model.labels[nearest]
    notices = [f"Kept the tree's top {n_branches} branches; each row joins the one whose centre is nearest."]
    if len(order) < count:
        notices.append(f"No row is nearest to {counted(count - len(order), 'cluster')} of the {count}.")
    return replace(
        fit,
        labels=labels,
        centers=centers_of(table, labels, len(order)),
        model=model,
        notices=(*fit.notices, *notices),
        tree=Tree(np.array(crown.merges, dtype=np.intp).reshape(-1, 2), np.array(crown.heights), nearest),
    )
