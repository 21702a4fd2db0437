"""Several clusterings of the same rows, side by side."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..table._distinct import distinct_rows
from ..utilities._arrays import Bools, Floats, Ints, cross_tally, tally
from ._agreement import adjusted_rand
from ._color_groups import ColorGroups, color_groups

#: People cannot match more colours than this across a picture, so later groups are neutral.
MOST_COLORS = 8
#: Rows are placed along a strip to this fineness.
_STEPS = 1000


@dataclass(frozen=True, eq=False)
class Partition:
    """One clustering, reduced to what a comparison needs. Clusters go by their places."""

    itemsets: Sequence[frozenset[str]]
    #: Each row's best cluster, or -1.
    labels: Ints
    #: Rows by clusters, where a row can be in several.
    members: Bools | None = None

    @cached_property
    def listed(self) -> list[list[str]]:
        """Each cluster's items in the order to print them.

        Items that fewest other clusters have come first, so a list cut short still tells them apart.
        """
        uses = Counter(item for items in self.itemsets for item in items)
        return [sorted(items, key=lambda item: (uses[item], item)) for items in self.itemsets]


@dataclass(frozen=True)
class Block:
    """A stretch of a strip, from 0 to 1, in one cluster. Where clusters overlap, each takes a lane."""

    start: float
    end: float
    cluster: int
    lane: int = 0
    lanes: int = 1


@dataclass(frozen=True, eq=False)
class SideBySide:
    partitions: Sequence[Partition]
    weights: Floats | None
    #: Between all the clusters in order, to match them by in place of their itemsets.
    similarity: Floats | None = None

    @cached_property
    def colors(self) -> ColorGroups:
        return color_groups([partition.itemsets for partition in self.partitions], self.similarity)

    @cached_property
    def group_of(self) -> list[list[int]]:
        """The colour group of each cluster of each clustering."""
        found = [[0] * len(partition.itemsets) for partition in self.partitions]
        for group, members in enumerate(self.colors.groups):
            for clustering, cluster in members:
                found[clustering][cluster] = group
        return found

    def agreement(self, first: int, second: int) -> float:
        """The adjusted Rand index, with the unassigned as one more class. NaN if either overlaps."""
        one, other = self.partitions[first], self.partitions[second]
        if one.members is not None or other.members is not None:
            return np.nan
        shape = (len(one.itemsets) + 1, len(other.itemsets) + 1)
        return adjusted_rand(cross_tally(one.labels + 1, other.labels + 1, shape, self.weights))

    def strip(self, clustering: int) -> list[Block]:
        """The blocks that draw one clustering as a strip of rows.

        All strips have the rows in one order, which keeps those that stay together next to each other.
        """
        partition, (examples, _, edges) = self.partitions[clustering], self._runs
        blocks: list[Block] = []
        last: tuple[int, ...] = ()
        for run in np.flatnonzero(np.diff(edges)):
            row, start, end = examples[run], float(edges[run]), float(edges[run + 1])
            found = (
                [partition.labels[row]]
                if partition.members is None
                else np.flatnonzero(partition.members[row])
            )
            clusters = tuple(int(cluster) for cluster in found if cluster >= 0)
            if clusters and clusters == last:
                start = blocks[-1].start
                del blocks[-len(clusters) :]
            blocks += [
                Block(start, end, cluster, lane, len(clusters)) for lane, cluster in enumerate(clusters)
            ]
            last = clusters
        return blocks

    def stretches_outside(self, rows: Bools) -> list[tuple[float, float]]:
        """The parts of a strip that stand for the other rows."""
        _, inverse, edges = self._runs
        totals = tally(inverse, len(edges) - 1, self.weights)
        inside = tally(inverse[rows], len(totals), None if self.weights is None else self.weights[rows])
        runs = np.flatnonzero((np.diff(edges) > 0) & (inside < totals))
        starts = edges[runs] + np.diff(edges)[runs] * inside[runs] / totals[runs]
        return list(zip(starts.tolist(), edges[runs + 1].tolist(), strict=True))

    @cached_property
    def _runs(self) -> tuple[Ints, Ints, Floats]:
        """A row of each run of rows that no clustering tells apart, each row's run, and the runs' edges."""
        n_groups = len(self.colors.groups)
        keys: list[tuple[Ints, int]] = [
            (np.array([*groups, n_groups])[partition.labels], n_groups + 1)
            for partition, groups in zip(self.partitions, self.group_of, strict=True)
        ]
        for partition in self.partitions:
            if partition.members is not None:
                keys += [(column, 256) for column in np.packbits(partition.members, axis=1).T]
        found = distinct_rows(keys, len(self.partitions[0].labels))
        running = np.cumsum(tally(found.inverse, len(found.examples), self.weights))
        return found.examples, found.inverse, np.round(np.append(0, running) / running[-1] * _STEPS) / _STEPS
