"""Ways to pick the patterns that k-modes and k-prototypes start from. None fails or picks a pattern twice."""

from collections.abc import Callable

import numpy as np

from ..table._table import Table
from ..utilities._arrays import Floats, Ints
from ._lloyd import Points

#: Given a table, its points, a number of clusters no greater than its patterns, and a source of chance.
Start = Callable[[Table, Points, int, np.random.Generator], Ints]


def draw(weights: Floats, size: int, random: np.random.Generator) -> Ints:
    """Positions in proportion to their weights, with replacement."""
    running = np.cumsum(weights)
    return np.asarray(np.searchsorted(running[:-1], random.random(size) * running[-1], "right"))


def _spread_out(table: Table, points: Points, n_clusters: int, random: np.random.Generator) -> Ints:
    """Greedy k-means++ (Arthur and Vassilvitskii 2007): of a few far patterns, the one that
    cuts cost most.
    """
    chosen = [int(draw(points.counts, 1, random)[0])]
    least = points.costs(points.centers_at(np.array(chosen)))[0]
    while len(chosen) < n_clusters:
        chances = points.counts * (least if least.any() else 1.0)
        chances[chosen] = 0
        candidates = draw(chances, 2 + int(np.log(n_clusters)), random)
        costs = np.minimum(points.costs(points.centers_at(candidates)), least)
        best = int(np.argmin(costs @ points.counts))
        chosen.append(int(candidates[best]))
        least = costs[best]
    return np.array(chosen)


def _random(table: Table, points: Points, n_clusters: int, random: np.random.Generator) -> Ints:
    return np.argsort(random.exponential(size=len(points)) / points.counts)[:n_clusters]


def _huang(table: Table, points: Points, n_clusters: int, random: np.random.Generator) -> Ints:
    """Huang's start (1998): draw each column's category by its frequency, then take the nearest pattern."""
    drawn = draw(table.counts, n_clusters * len(table.columns), random).reshape(n_clusters, -1)
    chosen: list[int] = []
    for patterns in drawn:
        costs = table.priorities @ (table.codes != table.codes[np.arange(len(patterns)), patterns][:, None])
        costs[chosen] = np.inf
        chosen.append(int(costs.argmin()))
    return np.array(chosen)


def _cao(table: Table, points: Points, n_clusters: int, random: np.random.Generator) -> Ints:
    """Cao, Liang and Bai's start (2009): the densest pattern, then those of most density times distance."""
    density = np.zeros(len(table))
    for position, priority in enumerate(table.priorities):
        density += priority * table.frequencies(position)[table.codes[position]] * table.present(position)
    chosen = [int(density.argmax())]
    least = np.full(len(table), np.inf)
    while len(chosen) < n_clusters:
        least = np.minimum(least, points.costs(points.centers_at(np.array(chosen[-1:])))[0])
        merit = density * least
        merit[chosen] = -1
        chosen.append(int(merit.argmax()))
    return np.array(chosen)


def one_of_each(groups: Ints, n_groups: int, counts: Floats, random: np.random.Generator) -> Ints:
    """The thesis's column method: a random row from each category of a column."""
    return np.concatenate([draw(counts * (groups == group), 1, random) for group in range(n_groups)])


STARTS: dict[str, Start] = {"k-means++": _spread_out, "cao": _cao, "huang": _huang, "random": _random}
