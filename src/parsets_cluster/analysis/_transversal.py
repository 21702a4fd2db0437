"""The minimal transversal whose clusters are most alike, by branch and bound.

Clusters are numbered through all the clusterings. Those of similarity 1 are one vertex, and each clustering
is an edge. A transversal is minimal when each of its vertices is the only one in some edge.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ..utilities._arrays import Bools, Floats, Ints

#: Similarities closer than this are equal.
ROUNDING = 1e-9
_FIRST_WIDTH = 8


@dataclass(frozen=True, eq=False)
class _Hypergraph:
    similarity: Floats
    #: Edge i holds the clusters from `bounds[i]` up to `bounds[i + 1]`.
    bounds: list[int]
    #: Each cluster's vertex, named by its first cluster.
    vertex: Ints
    #: Shape (clusters, edges): whether the cluster's vertex lies in the edge.
    meets: Bools
    #: Shape (clusters, edges): the cluster's greatest similarity to any cluster of the edge.
    nearest: Floats

    def worth(self, picks: Ints) -> float:
        return float(self.similarity[np.ix_(picks, picks)].sum() / 2)

    def can_be_minimal(self, picks: Ints) -> Bools:
        """For each row of picks, whether every vertex still has an edge to itself."""
        vertices = np.sort(self.vertex[picks], axis=1)
        first = np.diff(vertices, axis=1, prepend=-1) != 0
        meets = self.meets[vertices]
        alone = (meets & first[:, :, None]).sum(axis=1) == 1
        return np.asarray((meets & alone[:, None, :]).any(axis=2).all(axis=1))


def best_transversal(similarity: Floats, edge_of: Ints, cells: int) -> tuple[Ints, bool]:
    """One cluster of each edge, and whether the choice is proved the best.

    `edge_of` must be sorted, and `similarity` 0 within an edge. Each level of the search holds at most
    about `cells` numbers.
    """
    starts = np.flatnonzero(np.diff(edge_of, prepend=-1))
    same = (similarity >= 1 - ROUNDING) | np.eye(len(edge_of), dtype=bool)
    vertex = same.argmax(axis=1)
    # Twins within an edge are linked only through the edges that they both match.
    while (vertex != (joined := np.where(same, vertex, len(vertex)).min(axis=1))).any():
        vertex = joined
    meets = np.logical_or.reduceat(vertex[:, None] == vertex, starts, axis=1)
    nearest = np.maximum.reduceat(similarity, starts, axis=1)
    graph = _Hypergraph(similarity, [*starts.tolist(), len(edge_of)], vertex, meets, nearest)
    # A narrow pass finds a good answer cheaply, which lets the wide pass rule out most branches.
    picks, exact = _search(graph, _some_transversal(graph), _FIRST_WIDTH)
    width = cells // (max(np.diff(graph.bounds)) * max(len(edge_of), len(starts) ** 2))
    return (picks, exact) if exact or width <= _FIRST_WIDTH else _search(graph, picks, int(width))


def _some_transversal(graph: _Hypergraph) -> Ints:
    """A minimal transversal around the most promising cluster, in case the search meets only dead ends."""
    appeal = graph.similarity[graph.nearest.sum(axis=1).round(9).argmax()]
    appeal = appeal + ROUNDING * graph.nearest.sum(axis=1)
    edges = [np.arange(start, stop) for start, stop in pairwise(graph.bounds)]
    kept = sorted({int(graph.vertex[edge[appeal[edge].argmax()]]) for edge in edges})
    for vertex in list(kept):
        others = [other for other in kept if other != vertex]
        if graph.meets[others].any(axis=0).all():
            kept = others
    allowed = np.isin(graph.vertex, kept)
    return np.array([edge[allowed[edge].argmax()] for edge in edges])


def _search(graph: _Hypergraph, best: Ints, width: int) -> tuple[Ints, bool]:
    """Extend all partial choices an edge at a time, keeping at most `width` that might beat `best`."""
    to_beat = graph.worth(best) + ROUNDING
    shares_vertices = bool((graph.meets.sum(axis=1) > 1).any())
    picks = np.zeros((1, 0), dtype=np.intp)
    worth = np.zeros(1)
    # What each cluster of the edges still to come would add to each partial choice.
    gains = np.zeros((len(graph.vertex), 1))
    exact = True
    for level, (start, stop) in enumerate(pairwise(graph.bounds)):
        size = stop - start
        worths = worth + gains[:size]
        # A pair of later edges adds at most the mean of its two ends' best, which gives an upper bound.
        hopes = graph.similarity[stop:, start:stop] + graph.nearest[stop:, level + 1 :].sum(1)[:, None] / 2
        bound = worths.copy()
        for low, high in pairwise(graph.bounds[level + 1 :]):
            later = gains[low - start : high - start, None, :] + hopes[low - stop : high - stop, :, None]
            bound += later.max(axis=0)
        added, parent = np.nonzero(bound > to_beat)
        grown = np.column_stack([picks[parent], start + added])
        alive = np.flatnonzero(graph.can_be_minimal(grown)) if shares_vertices else np.arange(len(grown))
        if not len(alive):
            return best, exact
        if len(alive) > width and stop < len(graph.vertex):
            exact = False
            alive = alive[np.argsort(-bound[added, parent][alive].round(9), kind="stable")[:width]]
        added, parent, picks = added[alive], parent[alive], grown[alive]
        worth = worths[added, parent]
        gains = gains[size:, parent] + graph.similarity[stop:, start + added]
    return picks[worth.round(9).argmax()], exact
