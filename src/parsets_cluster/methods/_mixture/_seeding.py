"""First memberships for EM: k-means on the leading principal components of the mixed table.

Random memberships leave EM in poor optima when most columns are noise. The components gather what the
columns have in common, and k-means on different numbers of them gives starts that are both good and varied.
"""

import numpy as np

from .._starts import draw
from ._design import Design, Singles

_POWER_STEPS = 4
_KMEANS_STEPS = 6
#: Rare categories weigh more, as in correspondence analysis, but not so much that they lead.
_DAMPING = 0.2


def components(design: Design, count: int) -> Singles:
    """Shape (components, patterns), by randomised subspace iteration (Halko, Martinsson and Tropp 2011)."""
    features, ends = design.independent, design.ends
    cells = np.concatenate([features[1 : ends[1]], features[ends[2] : ends[3]]])
    shares = design.counts / design.counts.sum()
    cells -= (cells @ shares)[:, None]
    weights = np.concatenate(
        [design.level_priorities / (design.level_shares + _DAMPING), design.scale_priorities]
    )
    cells *= np.sqrt(weights, dtype=np.float32)[:, None]
    if not len(cells):
        return features[:1]
    basis = np.random.default_rng(0).standard_normal((len(cells), min(count + 8, len(cells))), np.float32)
    for _ in range(_POWER_STEPS):
        basis = np.linalg.qr(cells @ (basis.T @ cells * shares).T)[0]
    scores = basis.T @ cells
    rotation = np.linalg.eigh((scores * shares) @ scores.T)[1]
    return np.asarray(rotation[:, ::-1][:, :count].T @ scores)


def seeds(
    points: Singles, counts: Singles, n_clusters: int, n_starts: int, random: np.random.Generator
) -> Singles:
    """Memberships of 0 or 1, with shape (starts, clusters, patterns)."""
    depths = np.resize([n_clusters - 1, 2 * n_clusters, n_clusters, n_clusters + 2], n_starts).clip(min=1)
    points = points[: depths.max()]
    masks = (np.arange(len(points)) < depths[:, None]).astype(np.float32)
    # Every fifth start gives its components equal say, in case the first is only overall size.
    masks[4::5] = 1 / ((points**2 @ counts) / counts.sum() + np.float32(1e-3))
    squares, starts = masks @ points**2, np.arange(n_starts)

    def costs(centers: Singles) -> Singles:
        """Squared distances, less each pattern's own square."""
        weighted = centers * masks[:, None]
        found = (-2 * weighted.reshape(-1, len(points)) @ points).reshape(n_starts, -1, len(counts))
        found += (weighted * centers).sum(axis=2, keepdims=True)
        return found

    centers = np.empty((n_starts, n_clusters, len(points)), dtype=np.float32)
    least = np.ones_like(squares)
    for cluster in range(n_clusters):
        running = np.cumsum(least * counts, axis=1)
        marks = random.random((n_starts, 3 if cluster else 1)) * running[:, -1:]
        patterns = np.array([np.searchsorted(*pair) for pair in zip(running, marks, strict=True)])
        candidates = points.T[patterns.clip(max=len(counts) - 1)]
        tried = (costs(candidates) + squares[:, None]).clip(0, least[:, None] if cluster else None)
        best = (tried @ counts).argmin(axis=1)
        centers[:, cluster], least = candidates[starts, best], tried[starts, best]
    for _ in range(_KMEANS_STEPS):
        found = costs(centers)
        members = (found == found.min(axis=1, keepdims=True)).astype(np.float32)
        sums = (members.reshape(-1, len(counts)) @ (points * counts).T).reshape(centers.shape)
        centers = sums / ((members @ counts)[..., None] + np.float32(1e-9))
    return np.asarray(members / members.sum(axis=1, keepdims=True))


def reshuffles(
    points: Singles, counts: Singles, best: Singles, size: int, random: np.random.Generator
) -> Singles:
    """Copies of `best` in which one cluster is dissolved and another is split in two.

    EM cannot move a cluster from where there are too many to where there are too few (Ueda et al. 2000).
    """
    sizes = best @ counts
    overlaps = 1 - (best * best) @ counts / sizes
    scatters = _scatters(points, counts, best)
    copies = np.repeat(best[None], size, axis=0)
    for copy in copies:
        # Small or blurred clusters are the likeliest to be spare, and wide ones to hold two.
        spare = int(draw((overlaps + 0.02) / np.sqrt(sizes + 1), 1, random)[0])
        wide = int(draw(scatters * (np.arange(len(best)) != spare), 1, random)[0])
        copy[spare] = 0
        copy /= copy.sum(axis=0)
        copy[spare] = _half(points, counts, copy[wide], random)
        copy[wide] -= copy[spare]
    return copies


def transfers(design: Design, points: Singles, best: Singles, size: int) -> Singles:
    """Copies of `best` in which the patterns with one rare category have gone to the next nearest cluster.

    A category that only one cluster has is all but impossible in the others, so EM never moves its patterns.
    """
    counts, levels = design.counts, design.independent[1 : design.ends[1]]
    held = (best * counts) @ levels.T
    totals = held.sum(axis=0)
    confined = np.flatnonzero((held.max(axis=0) > 0.99 * totals) & (totals > 1))
    chosen = confined[np.argsort(totals[confined], kind="stable")[:size]]
    means = (best * counts) @ points.T / (best @ counts)[:, None]
    copies = np.repeat(best[None], len(chosen), axis=0)
    for copy, level in zip(copies, chosen, strict=True):
        distances = ((means - points @ (levels[level] * counts) / totals[level]) ** 2).sum(axis=1)
        distances[held[:, level].argmax()] = np.inf
        copy *= 1 - levels[level]
        copy[distances.argmin()] += levels[level]
    return copies


def _scatters(points: Singles, counts: Singles, memberships: Singles) -> Singles:
    sums = (memberships * counts) @ points.T
    squares = memberships @ (counts * (points**2).sum(axis=0))
    return np.asarray(np.maximum(squares - (sums**2).sum(axis=1) / (memberships @ counts), 1e-9))


def _half(points: Singles, counts: Singles, cluster: Singles, random: np.random.Generator) -> Singles:
    """The part of a cluster on one side of its mean, along about its longest axis."""
    weights = counts * cluster / (counts @ cluster)
    offsets = points - (points @ weights)[:, None]
    along = random.standard_normal(len(counts), np.float32)
    for _ in range(_POWER_STEPS):
        direction = offsets @ (along * weights)
        along = direction / (np.abs(direction).max() + np.float32(1e-20)) @ offsets
    return np.asarray(cluster * (along > 0))


def halves(points: Singles, counts: Singles, memberships: Singles, random: np.random.Generator) -> Singles:
    """For every cluster, 1 for the patterns on one side of its mean along about its longest axis, else 0."""
    weights = memberships * counts
    weights /= weights.sum(axis=1, keepdims=True)
    means = weights @ points.T
    directions = random.standard_normal(means.shape, np.float32)
    for _ in range(_POWER_STEPS + 2):
        along = directions @ points - (directions * means).sum(axis=1, keepdims=True)
        directions = (along * weights) @ points.T
        directions /= np.abs(directions).max(axis=1, keepdims=True) + np.float32(1e-20)
    return np.asarray(directions @ points > (directions * means).sum(axis=1, keepdims=True), np.float32)
