"""Agglomeration of weighted patterns under five linkages, and cutting the tree that results."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ..measures import Measure, distance_matrix
from ..table._table import Table
from ..utilities._arrays import Floats, Ints
from ..utilities._progress import Progress

LINKAGES = ("ward", "average", "complete", "single", "mode")

#: The distances from the union of two clusters to every cluster, given the sizes before they merge.
Update = Callable[[int, int, Floats], Floats]


def agglomerate(patterns: Table, measure: Measure, linkage: str, progress: Progress) -> tuple[Ints, Floats]:
    """The merges and their heights, which are SciPy's for the table with its rows repeated."""
    # Nominal distances tie all the time. The commoner patterns then merge first, and the rare gather round
    # them.
    order = np.argsort(-patterns.counts.round(9), kind="stable")
    patterns = patterns.take(order)
    matrix = distance_matrix(measure, patterns, lambda share: progress(share / 2, "Measuring distances"))
    if linkage == "ward":
        _to_ward_costs(matrix, patterns.counts)
    update = _mode_update(patterns, measure) if linkage == "mode" else _lance_williams(matrix, linkage)
    merges, heights = _merge_nearest(matrix, patterns.counts.copy(), update, progress)
    merges = np.concatenate([order, len(order) + np.arange(len(merges))])[merges]
    return merges, np.sqrt(heights) if linkage == "ward" else heights


def _to_ward_costs(matrix: Floats, counts: Floats) -> None:
    """The squared Ward distances once the copies of each pattern have merged."""
    matrix **= 2
    scatter = matrix.diagonal() * np.maximum(counts - 1, 0) / (2 * counts)
    for pattern, count in enumerate(counts):
        between = np.maximum(matrix[pattern] - (scatter + scatter[pattern]), 0)
        matrix[pattern] = between * (2 * (count * counts) / (count + counts))


def _lance_williams(matrix: Floats, linkage: str) -> Update:
    def update(a: int, b: int, sizes: Floats) -> Floats:
        if linkage == "single":
            return np.asarray(np.minimum(matrix[a], matrix[b]))
        if linkage == "complete":
            return np.asarray(np.maximum(matrix[a], matrix[b]))
        if linkage == "average":
            return np.asarray((sizes[a] * matrix[a] + sizes[b] * matrix[b]) / (sizes[a] + sizes[b]))
        spread = (sizes[a] + sizes) * matrix[a] + (sizes[b] + sizes) * matrix[b] - sizes * matrix[a, b]
        return np.asarray(spread / (sizes[a] + sizes[b] + sizes))

    return update


def _mode_update(patterns: Table, measure: Measure) -> Update:
    """The update of the mode linkage.

    Okruhlica 2021, equation 2.10: where two clusters differ, the category commoner in the table stays.
    """
    modes = replace(
        patterns, codes=patterns.codes.copy(), exact={p: x.copy() for p, x in patterns.exact.items()}
    )
    merits = np.empty(patterns.codes.shape)
    for position, codes in enumerate(patterns.codes):
        # Ranks, so that a tie goes to the category that comes first.
        order = np.argsort(-patterns.frequencies(position).round(6), kind="stable")
        merits[position] = np.where(patterns.present(position), -np.argsort(order)[codes], -np.inf)

    def update(a: int, b: int, sizes: Floats) -> Floats:
        wins = merits[:, b] > merits[:, a]
        modes.codes[wins, a], merits[wins, a] = modes.codes[wins, b], merits[wins, b]
        for position, numbers in modes.exact.items():
            if wins[position]:
                numbers[a] = numbers[b]
        return measure(modes.take(slice(a, a + 1)), modes).ravel()

    return update


def _merge_nearest(matrix: Floats, sizes: Floats, update: Update, progress: Progress) -> tuple[Ints, Floats]:
    """Merge the nearest two clusters until one is left.

    Each cluster keeps a lower bound on the distance to its nearest, and looks again only when that bound
    is the least of all. Unlike a nearest-neighbour chain, this also suits the mode linkage, under which a
    merge can bring clusters closer.
    """
    count = len(sizes)
    np.fill_diagonal(matrix, np.inf)
    nearest, bounds = matrix.argmin(axis=1), matrix.min(axis=1)
    nodes, gone = np.arange(count), np.zeros(count)
    merges, heights = np.empty((count - 1, 2), dtype=np.intp), np.empty(count - 1)
    for step in range(count - 1):
        if step % 32 == 0:
            progress(0.5 + step / count / 2, "Merging clusters")
        a = int(bounds.argmin())
        while gone[nearest[a]] or matrix[a, nearest[a]] != bounds[a]:
            nearest[a] = (matrix[a] + gone).argmin()
            bounds[a] = matrix[a, nearest[a]]
            a = int(bounds.argmin())
        heights[step] = bounds[a]
        a, b = sorted((a, int(nearest[a])))
        merges[step] = sorted((nodes[a], nodes[b]))
        gone[b] = bounds[b] = np.inf
        row = np.maximum(update(a, b, sizes), gone)
        row[a] = np.inf
        matrix[a] = matrix[:, a] = row
        sizes[a] += sizes[b]
        nodes[a] = count + step
        closer = row < bounds
        nearest[closer], bounds[closer] = a, row[closer]
        nearest[a], bounds[a] = row.argmin(), row.min()
    return merges, heights


def cut(merges: Ints, n_clusters: int) -> Ints:
    """Each leaf's cluster when the last merges are undone. There are exactly as many as asked for."""
    count = len(merges) + 1
    made = count - n_clusters
    parents = np.arange(count + made)
    parents[merges[:made]] = count + np.arange(made)[:, None]
    while not np.array_equal(above := parents[parents], parents):
        parents = above
    return np.unique(parents[:count], return_inverse=True)[1]
