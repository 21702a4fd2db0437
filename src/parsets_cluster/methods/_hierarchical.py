"""Hierarchical clustering: one tree for the table, cut at any number of clusters."""

from dataclasses import dataclass

import numpy as np

from ..measures import MEASURES, Measure, default_measure, distance_blocks, distance_matrix
from ..measures._silhouette import affordable_patterns, mean_silhouette, resample
from ..queries._coder import Coder
from ..queries._formula import Formula, cheapest, first_cheapest, total, where
from ..table._distinct import distinct_rows
from ..table._table import Table
from ..utilities._arrays import Ints
from ..utilities._progress import Progress, no_progress, stage
from ..utilities._threads import one_thread
from . import _count
from ._branches import NearestBranch, by_branches
from ._centers import centers_of
from ._linkage import LINKAGES, agglomerate, cut
from ._method import Control, Curve, Fit, Job, Method, NoFormula
from ._tree import Tree

#: The distances between this many patterns take 200 MB.
MOST_LEAVES = 5_000
#: The mode linkage measures distances afresh after every merge.
_MOST_MODE_LEAVES = 2_000
#: Every other pattern is compared with every leaf, so a very large table gets a smaller tree.
_MOST_COMPARISONS = 4e9
_FEWEST_LEAVES = 500
#: A tree with more leaves than this has no formula.
_MOST_WRITTEN_LEAVES = 200
_SWEEP_PATTERNS = 2_000


@dataclass(frozen=True, eq=False)
class NearestLeaf:
    leaves: Table
    measure: Measure
    #: The label of each leaf.
    labels: Ints

    def assign(self, table: Table) -> Ints:
        if len(self.leaves) > _MOST_WRITTEN_LEAVES:
            return self.labels[_nearest_leaves(self.leaves, self.measure, table, no_progress)]
        found = _equal_leaves(self.leaves, table)
        others = np.flatnonzero(found < 0)
        for block, distances in distance_blocks(self.measure, table.take(others), self.leaves):
            found[others[block]] = first_cheapest(distances, 1)
        return self.labels[found]

    def formula(self, table: Table, coder: Coder) -> Formula:
        if len(self.leaves) > _MOST_WRITTEN_LEAVES:
            raise NoFormula(
                f"This tree compares a row with {len(self.leaves):,} leaves, and an expression can hold "
                f"{_MOST_WRITTEN_LEAVES}."
            )
        costs = [
            where(_differences(leaf, coder), self.measure.formula(leaf, coder), -1)
            for leaf in self.leaves.each()
        ]
        return cheapest(costs).pick(self.labels)


def _differences(leaf: Table, coder: Coder) -> Formula:
    """0 for a row that equals the leaf, and otherwise more: the engine form of `_equal_leaves`."""
    terms = []
    for position, column in enumerate(leaf.columns):
        if position in leaf.exact:
            (number, known), own = coder.numbers_in(leaf, position), leaf.exact[position][0]
            terms.append(known if np.isnan(own) else where(known, (number < own) + (number > own), 1))
        else:
            terms.append(coder.differs(column, leaf.codes[position, 0]))
    return total(terms)


def _nearest_leaves(leaves: Table, measure: Measure, table: Table, progress: Progress) -> Ints:
    # Under some measures a pattern is not the nearest to itself, so equal patterns are paired first.
    found = _equal_leaves(leaves, table)
    others = np.flatnonzero(found < 0)
    for block, distances in distance_blocks(measure, table.take(others), leaves):
        progress(block.start / len(others), "Assigning rows")
        found[others[block]] = distances.argmin(axis=1)
    return found


def _equal_leaves(leaves: Table, table: Table) -> Ints:
    """The leaf that each pattern equals, or -1."""

    def joined(position: int) -> tuple[Ints, int]:
        if position in leaves.exact:
            levels = np.unique(leaves.exact[position])
            numbers = np.concatenate([leaves.exact[position], table.numbers(position)])
            ranks = np.searchsorted(levels, numbers)
            seen = (levels.take(ranks, mode="clip") == numbers) | np.isnan(numbers)
            return (ranks + 1) * seen, len(levels) + 2
        codes = np.concatenate([leaves.codes[position], table.codes[position]])
        return codes, leaves.columns[position].size + 1

    found = distinct_rows(map(joined, range(len(leaves.columns))), len(leaves) + len(table))
    leaf_of = np.full(len(found.examples), -1)
    leaf_of[found.inverse[: len(leaves)]] = np.arange(len(leaves))
    return leaf_of[found.inverse[len(leaves) :]]


def _most_leaves(table: Table, linkage: str) -> int:
    most = affordable_patterns(table, _MOST_MODE_LEAVES if linkage == "mode" else MOST_LEAVES)
    return min(most, max(int(round(_MOST_COMPARISONS / table.codes.size, -2)), _FEWEST_LEAVES))


def _grow(
    table: Table, name: str, linkage: str, seed: int, progress: Progress
) -> tuple[Table, Measure, Tree]:
    measure = MEASURES[name](table)
    leaves = resample(table, _most_leaves(table, linkage), seed)[1]
    if leaves is table:
        return table, measure, Tree(*agglomerate(table, measure, linkage, progress), np.arange(len(table)))
    share = len(leaves) / len(table)
    merges, heights = agglomerate(leaves, measure, linkage, stage(progress, 0, share))
    nearest = _nearest_leaves(leaves, measure, table, stage(progress, share, 1))
    return leaves, measure, Tree(merges, heights, nearest)


@one_thread()
def _curve(table: Table, measure: Measure, tree: Tree, counts: list[int], progress: Progress) -> Curve:
    patterns, sample = resample(table, affordable_patterns(table, _SWEEP_PATTERNS))
    matrix = distance_matrix(measure, sample, lambda share: progress(share, "Scoring each cut"))
    leaves = tree.leaves[patterns]
    return _count.silhouette_curve(
        counts, lambda count: mean_silhouette(matrix, sample.counts, cut(tree.merges, count)[leaves])
    )


def _fit(job: Job) -> Fit:
    table, parameters = job.table, job.parameters
    name, linkage = parameters.measure or default_measure(table), parameters.get("linkage") or "ward"
    wanted, seed = parameters.n_clusters, parameters.random_state
    key = ("hierarchical", name, linkage, seed)
    growing = stage(job.progress, 0, 1 if wanted else 0.8)
    leaves, measure, tree = job.memo.get(key, lambda: _grow(table, name, linkage, seed, growing))
    notices = []

    def k_curve(progress: Progress) -> Curve:
        counts = _count.counts_to_try(len(leaves), wanted)
        return job.memo.get((*key, counts[-1]), lambda: _curve(table, measure, tree, counts, progress))

    if wanted is None:
        wanted = _count.best_count(k_curve(stage(job.progress, 0.8, 1)))
        notices += _count.chosen_notices(wanted, "silhouette")
    count = min(wanted, len(leaves))
    notices += _count.shortfall(count, wanted, len(table))
    if len(leaves) < len(table):
        notices.append(
            f"Built the tree on a sample of {len(leaves):,} of the {len(table):,} distinct rows; "
            "the others joined their nearest."
        )
    by_leaf = cut(tree.merges, count)
    by_leaf = _count.places(_count.by_size(by_leaf[tree.leaves], count, table.counts), count)[by_leaf]
    labels = by_leaf[tree.leaves]
    fit = Fit(
        labels,
        centers_of(table, labels, count),
        NearestLeaf(leaves, measure, by_leaf),
        "hierarchical",
        {"n_clusters": wanted, "measure": name, "linkage": linkage},
        tuple(notices),
        name,
        k_curve=k_curve,
        tree=tree,
    )
    return by_branches(fit, table, measure) if job.needs_formula else fit


HIERARCHICAL = Method(
    "Hierarchical",
    "Merges the nearest rows into a tree, which can be cut at any number of clusters.",
    (
        _count.N_CLUSTERS,
        Control("measure", "Measure", "choice", "The distance between two rows.", tuple(MEASURES)),
        Control("linkage", "Linkage", "choice", "The distance between two clusters.", LINKAGES),
    ),
    _fit,
    needs_numbers=lambda parameters: parameters.measure in (None, "gower"),
    resampled_patterns=1_000,
    stores={"nearest leaf": NearestLeaf, "nearest branch": NearestBranch},
)
