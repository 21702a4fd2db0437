"""A hierarchy cut down to its top branches, since an expression cannot compare a row with every leaf."""

from dataclasses import dataclass, replace

import numpy as np

from ..measures import Measure, distance_blocks
from ..queries._coder import Coder
from ..queries._formula import Formula, cheapest, first_cheapest
from ..table._table import Table
from ..utilities._arrays import Ints
from ..utilities._messages import counted
from . import _count
from ._centers import centers_of
from ._method import Fit
from ._tree import Tree, branch_of_patterns, truncate_tree

MOST_BRANCHES = 24


@dataclass(frozen=True, eq=False)
class NearestBranch:
    centers: Table
    measure: Measure
    #: The label of each branch; -1 if no pattern is nearest to any branch of its cluster.
    labels: Ints

    def nearest(self, table: Table) -> Ints:
        found = np.empty(len(table), dtype=np.intp)
        for block, distances in distance_blocks(self.measure, table, self.centers):
            found[block] = first_cheapest(distances, 1)
        return found

    def nearest_formula(self, coder: Coder) -> Formula:
        return cheapest([self.measure.formula(center, coder) for center in self.centers.each()])

    def formula(self, table: Table, coder: Coder) -> Formula:
        return self.nearest_formula(coder).pick(self.labels)

    def assign(self, table: Table) -> Ints:
        return self.labels[self.nearest(table)]


def by_branches(fit: Fit, table: Table, measure: Measure) -> Fit:
    """The fit, with each pattern in the cluster of the nearest centre of a branch."""
    assert fit.tree is not None
    count = len(fit.centers)
    top = truncate_tree(fit.tree, max(MOST_BRANCHES, count))
    n_branches = len(top.merges) + 1
    branches = branch_of_patterns(fit.tree, top.nodes[:n_branches])
    clusters = np.zeros(n_branches, dtype=np.intp)
    clusters[branches] = fit.labels
    model = NearestBranch(centers_of(table, branches, n_branches), measure, clusters)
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
        tree=Tree(np.array(top.merges, dtype=np.intp).reshape(-1, 2), np.array(top.heights), nearest),
    )
