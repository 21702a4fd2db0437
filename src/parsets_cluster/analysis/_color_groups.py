"""Which clusters of several clusterings share a colour (Durand, Crémilleux and Suzuki: VisuMClust)."""

from collections.abc import Hashable, Sequence, Sized
from dataclasses import dataclass
from itertools import pairwise
from typing import cast

import numpy as np

from ..utilities._arrays import Floats, Ints, ratio
from ._transversal import ROUNDING, best_transversal

Itemset = frozenset[Hashable]
#: A cluster, as the position of its clustering and its own position there.
Member = tuple[int, int]

#: About how many numbers the whole search may handle. Counting work, not time, keeps the result repeatable.
_WORK = 300_000_000
_MOST_CELLS = 4_000_000


@dataclass(frozen=True)
class ColorGroups:
    """The groups of clusters that share a colour.

    Every cluster is in one group, and no group holds two clusters of one clustering.
    """

    #: In the order that colours are given out, with the clusters that stand alone last.
    groups: tuple[tuple[Member, ...], ...]
    #: Each group's summed pairwise similarity, over the number of pairs of all the clusterings.
    similarities: tuple[float, ...]
    #: False if the search was cut short, so that some group may not have been the best at its step.
    exact: bool

    @property
    def score(self) -> float:
        return sum(self.similarities) / len(self.groups) if self.groups else 0.0


@dataclass(frozen=True, eq=False)
class _Clusters:
    """The clusters of all the clusterings in one sequence, a clustering after another."""

    members: list[Member]
    #: Rises by clustering.
    edge_of: Ints
    #: 0 between the clusters of one clustering.
    similarity: Floats
    n_clusterings: int

    def grouped(self, groups: list[list[int]], exact: bool) -> ColorGroups:
        pairs = self.n_clusterings * (self.n_clusterings - 1)
        sums = [float(self.similarity[group][:, group].sum()) for group in groups]
        taken = {cluster for group in groups for cluster in group}
        alone = [[cluster] for cluster in range(len(self.members)) if cluster not in taken]
        return ColorGroups(
            tuple(tuple(sorted(self.members[cluster] for cluster in group)) for group in groups + alone),
            tuple([total / pairs for total in sums] + [0.0] * len(alone)),
            exact,
        )


def color_groups(
    clusterings: Sequence[Sequence[Itemset]] | Sequence[Sized], similarity: Floats | None = None
) -> ColorGroups:
    """Repeatedly give a colour to the minimal transversal of highest similarity, and remove its clusters.

    Clusters are compared by the Jaccard coefficient of their itemsets; an empty itemset is like no other.
    Ties break on the itemsets, so the order of the clusters and of the clusterings does not matter.

    `similarity`, from 0 to 1, replaces the itemsets, and only the lengths of the clusterings are then read.
    It is square and symmetric, over all the clusters in order; for two clusterings it may be just the first's
    clusters by the second's. A similarity of 1 marks equal clusters, and ties go to the earlier cluster.
    """
    clusters = _read(clusterings, similarity, by_content=True)
    if clusters.n_clusterings == 2:
        return clusters.grouped(_best_pairs(clusters), exact=True)
    longest = max(map(len, clusterings), default=0)
    cells = min(_WORK // max(longest * clusters.n_clusterings, 1), _MOST_CELLS)
    left = np.arange(len(clusters.members))
    groups: list[list[int]] = []
    exact = True
    while True:
        among = clusters.similarity[np.ix_(left, left)]
        if not among.any():
            return clusters.grouped(groups, exact)
        picks, proved = best_transversal(among, clusters.edge_of[left], cells)
        picks = _alike_part(among, picks)
        if len(picks) < 2:
            # Only a search cut short can miss every similar pair.
            picks = np.array(np.unravel_index(among.argmax(), among.shape))
        groups.append(left[picks].tolist())
        left, exact = np.delete(left, picks), exact and proved


def _best_pairs(clusters: _Clusters) -> list[list[int]]:
    """The groups for two clusterings.

    With two clusterings, the best minimal transversal is simply the most similar pair.
    """
    split = int(np.count_nonzero(clusters.edge_of == 0))
    across = clusters.similarity[:split, split:].copy()
    groups = []
    while across.size:
        row, column = divmod(int(across.argmax()), across.shape[1])
        if not across[row, column]:
            break
        groups.append([row, split + column])
        across[row] = across[:, column] = 0
    return groups


def _alike_part(similarity: Floats, picks: Ints) -> Ints:
    """The best connected part of a transversal, which has to meet even the edges with nothing like it."""
    among = similarity[np.ix_(picks, picks)]
    linked = (among > 0) | np.eye(len(picks), dtype=bool)
    for _ in range(len(picks).bit_length()):
        linked = linked @ linked
    return np.asarray(picks[linked[(linked @ among.sum(axis=1)).round(9).argmax()]])


def _read(clusterings: Sequence[Sized], similarity: Floats | None, by_content: bool) -> _Clusters:
    sizes = [len(clustering) for clustering in clusterings]
    edges = [[(edge, place) for place in range(size)] for edge, size in enumerate(sizes)]
    if similarity is not None:
        square = _checked(similarity, sizes)
    else:
        itemsets = _numbered(cast(Sequence[Sequence[Itemset]], clusterings))
        if by_content:
            edges = [sorted(edge, key=itemsets.__getitem__) for edge in edges]
            edges.sort(key=lambda edge: [itemsets[member] for member in edge])
        square = _jaccard([itemsets[member] for edge in edges for member in edge])
    sizes = [len(edge) for edge in edges]
    for start, stop in pairwise(np.cumsum([0, *sizes])):
        square[start:stop, start:stop] = 0
    edge_of = np.repeat(np.arange(len(sizes)), np.array(sizes, dtype=np.intp))
    return _Clusters([member for edge in edges for member in edge], edge_of, square, len(sizes))


def itemset_overlaps(first: Sequence[Itemset], second: Sequence[Itemset]) -> Floats:
    """The Jaccard coefficient of each of the first itemsets with each of the second."""
    return _jaccard(list(_numbered([first, second]).values()))[: len(first), len(first) :]


def _numbered(clusterings: Sequence[Sequence[Itemset]]) -> dict[Member, list[int]]:
    """Items of any type, as numbers in an order that does not depend on hashing."""
    items = frozenset().union(*(itemset for clustering in clusterings for itemset in clustering))
    number = {item: place for place, item in enumerate(sorted(items, key=repr))}
    return {
        (edge, place): sorted(map(number.__getitem__, itemset))
        for edge, clustering in enumerate(clusterings)
        for place, itemset in enumerate(clustering)
    }


def _jaccard(itemsets: list[list[int]]) -> Floats:
    n_items = max((items[-1] + 1 for items in itemsets if items), default=0)
    holds = np.zeros((len(itemsets), n_items))
    for row, items in zip(holds, itemsets, strict=True):
        row[items] = 1
    common, sizes = holds @ holds.T, holds.sum(axis=1)
    return ratio(common, sizes[:, None] + sizes - common)


def _checked(similarity: Floats, sizes: list[int]) -> Floats:
    given, total = np.array(similarity, dtype=np.float64), sum(sizes)
    if not np.all((given >= 0) & (given <= 1 + ROUNDING)):
        raise ValueError("similarity must hold numbers from 0 to 1, with no gaps.")
    if len(sizes) == 2 and given.shape == tuple(sizes):
        square = np.zeros((total, total))
        square[: sizes[0], sizes[0] :] = given
        return square + square.T
    if given.shape != (total, total) or not np.allclose(given, given.T):
        raise ValueError(
            f"similarity must be symmetric, with a row and a column for each of the {total} clusters; "
            f"its shape is {given.shape}."
        )
    return (given + given.T) / 2
