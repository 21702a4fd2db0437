"""The silhouette of each line, with counts as repeated rows."""

from dataclasses import dataclass, replace

import numpy as np

from .._arrays import Floats, Ints, ratio, tally
from ..measures import MEASURES
from ..table._table import Table

#: The cost is quadratic, so above this many assigned lines it is taken on a sample.
EXACT_LINES = 10_000
_SAMPLED_LINES = 4_000
_BLOCK_CELLS = 1 << 18


@dataclass(frozen=True, eq=False)
class Silhouette:
    """Over the assigned lines, or a sample of them."""

    widths: Floats
    labels: Ints
    counts: Floats

    @property
    def mean(self) -> float:
        return float(ratio(self.widths @ self.counts, self.counts.sum(), np.nan))

    def by_cluster(self, n_clusters: int) -> Floats:
        sums = tally(self.labels, n_clusters, self.widths * self.counts)
        return ratio(sums, tally(self.labels, n_clusters, self.counts), np.nan)


def is_sampled(labels: Ints) -> bool:
    return len(labels) > EXACT_LINES and int(np.count_nonzero(labels >= 0)) > EXACT_LINES


def silhouette(table: Table, labels: Ints, measure: str) -> Silhouette:
    """(b - a) / max(a, b); 0 for a row alone in its cluster, and NaN with fewer than two clusters."""
    lines, sampled = table.take(labels >= 0), is_sampled(labels)
    labels = labels[labels >= 0]
    if sampled:
        chosen, counts = lines.sample_lines(_SAMPLED_LINES)
        lines, labels = replace(lines.take(chosen), counts=np.round(counts / counts.min())), labels[chosen]
    used, groups = np.unique(labels, return_inverse=True)
    if len(used) < 2:
        return Silhouette(np.full(len(lines), np.nan), labels, lines.counts)
    distance = MEASURES[measure](table)
    members = (groups[:, None] == np.arange(len(used))) * lines.counts[:, None]
    sizes = members.sum(axis=0)
    widths = np.empty(len(lines))
    step = max(_BLOCK_CELLS // len(lines), 1)
    for start in range(0, len(lines), step):
        own = groups[start : start + step]
        rows = np.arange(len(own))
        distances = distance(lines.take(slice(start, start + step)), lines)
        sums = distances @ members
        # A row is not its own neighbour, though under some measures it is not at 0 from its copies.
        within = ratio(sums[rows, own] - distances[rows, start + rows], sizes[own] - 1)
        means = sums / sizes
        means[rows, own] = np.inf
        nearest = means.min(axis=1)
        widths[start : start + step] = ratio(nearest - within, np.maximum(within, nearest)) * (sizes[own] > 1)
    return Silhouette(widths, labels, lines.counts)
