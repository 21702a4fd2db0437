"""The silhouette of each pattern, with counts as repeated rows."""

from dataclasses import dataclass, replace

import numpy as np

from ..table._table import Table
from ..utilities._arrays import Floats, Ints, ratio, tally
from ..utilities._threads import one_thread
from . import MEASURES, lower_triangle

#: The cost is quadratic, so above this many assigned patterns it is taken on a sample.
EXACT_PATTERNS = 10_000
_SAMPLED_SHARE = 0.25
#: Beyond this many columns, limits on the patterns shrink to keep the cost the same.
_USUAL_COLUMNS = 40


@dataclass(frozen=True, eq=False)
class Silhouette:
    """The silhouette width of each assigned pattern, or of a sample of them."""

    widths: Floats
    labels: Ints
    counts: Floats

    @property
    def mean(self) -> float:
        return float(ratio(self.widths @ self.counts, self.counts.sum(), np.nan))

    def by_cluster(self, n_clusters: int) -> Floats:
        sums = tally(self.labels, n_clusters, self.widths * self.counts)
        return ratio(sums, tally(self.labels, n_clusters, self.counts), np.nan)


def affordable_patterns(table: Table, usual: int) -> int:
    """How many patterns can be compared pair by pair, if `usual` can on a table that is not very wide."""
    return max(int(round(usual * min(_USUAL_COLUMNS / len(table.columns), 1) ** 0.5, -2)), 300)


def _is_linear(table: Table, measure: str) -> bool:
    return measure == "sm" and not table.ignores_missing


def is_sampled(table: Table, labels: Ints, measure: str) -> bool:
    limit = affordable_patterns(table, EXACT_PATTERNS)
    return not _is_linear(table, measure) and int(np.count_nonzero(labels >= 0)) > limit


def resample(table: Table, size: int, seed: int = 0) -> tuple[Ints, Table]:
    """A sample whose counts are the times that each pattern was drawn, so that no pattern
    poses as many copies.
    """
    if len(table) <= size:
        return np.arange(len(table)), table
    patterns, counts = table.sample_patterns(size, seed)
    return patterns, replace(table.take(patterns), counts=np.round(counts * size / table.total))


@one_thread()
def silhouette(table: Table, labels: Ints, measure: str) -> Silhouette:
    """The width (b - a) / max(a, b) of each pattern: 0 if alone in its cluster, NaN with under
    two clusters.
    """
    if is_sampled(table, labels, measure):
        size = int(_SAMPLED_SHARE * affordable_patterns(table, EXACT_PATTERNS))
        chosen, patterns = resample(replace(table, counts=table.counts * (labels >= 0)), size)
        labels = labels[chosen]
    else:
        patterns, labels = table.take(labels >= 0), labels[labels >= 0]
    used, groups = np.unique(labels, return_inverse=True)
    if len(used) < 2:
        return Silhouette(np.full(len(patterns), np.nan), labels, patterns.counts)
    sizes = tally(groups, len(used), patterns.counts)
    if _is_linear(table, measure):
        return Silhouette(_matching_widths(patterns, groups, sizes), labels, patterns.counts)
    members = (groups[:, None] == np.arange(len(used))) * patterns.counts[:, None]
    sums, to_itself = np.zeros(members.shape), np.empty(len(patterns))
    for block, distances in lower_triangle(MEASURES[measure](table), patterns):
        sums[block] += distances @ members[: block.stop]
        sums[: block.start] += distances[:, : block.start].T @ members[block]
        to_itself[block] = distances.diagonal(block.start)
    return Silhouette(_widths(sums, to_itself, groups, sizes), labels, patterns.counts)


def mean_silhouette(matrix: Floats, counts: Floats, labels: Ints) -> float:
    """The mean silhouette from a matrix of distances, for scoring many labellings.

    It is 0 for one cluster.
    """
    used, groups = np.unique(labels, return_inverse=True)
    if len(used) < 2:
        return 0.0
    members = (groups[:, None] == np.arange(len(used))) * counts[:, None]
    widths = _widths(matrix @ members, matrix.diagonal(), groups, members.sum(axis=0))
    return float(widths @ counts / counts.sum())


def _matching_widths(patterns: Table, groups: Ints, sizes: Floats) -> Floats:
    """The widths under simple matching, in linear time.

    Simple matching adds up over columns, so each cluster's category counts give its summed distance.
    """
    shares = patterns.priorities / patterns.priorities.sum()
    differing = [
        share * (sizes - patterns.frequencies_by(groups, len(sizes), position).T).clip(min=0)
        for position, share in enumerate(shares)
    ]
    widths = np.empty(len(patterns))
    step = (1 << 18) // len(sizes)
    for start in range(0, len(patterns), step):
        block = slice(start, start + step)
        sums = np.zeros((len(groups[block]), len(sizes)))
        for by_category, codes in zip(differing, patterns.codes, strict=True):
            sums += by_category.take(codes[block], axis=0)
        widths[block] = _widths(sums, 0.0, groups[block], sizes)
    return widths


def _widths(sums: Floats, to_itself: Floats | float, own: Ints, sizes: Floats) -> Floats:
    """The silhouette widths. `sums` holds each pattern's total distance to the rows of each cluster."""
    rows = np.arange(len(own))
    # A row is not its own neighbour, though under some measures it is not at 0 from its copies.
    within = ratio(sums[rows, own] - to_itself, sizes[own] - 1)
    means = sums / sizes
    means[rows, own] = np.inf
    nearest = means.min(axis=1)
    return ratio(nearest - within, np.maximum(within, nearest)) * (sizes[own] > 1)
