"""Joining the categories of a column that the clusters do not tell apart.

Every function takes rows counted by (cluster, category), and keeps as much of their mutual information as it
can in few groups. Clusters weigh alike whatever their size, so that a small one keeps what sets it apart.
"""

import numpy as np

from ..utilities._arrays import Floats, Ints, ratio

#: Numbers are cut between this many quantile bins.
FINE_BINS = 128
#: There are at most as many groups as clusters, within these bounds.
_MOST_GROUPS = 8, 12
_LEFT_WHOLE = 3
#: Only this many nominal categories are told apart. The rarest of the rest start out as one.
_MOST_NOMINAL = 24
#: A further group must keep this many nats, and this share of all that the column tells.
_LEAST_GAIN = 0.025
_LEAST_SHARE = 0.04
#: ... and this many times what a split at random would.
_TIMES_CHANCE = 2.0
#: A cluster of this many rows weighs half as much as a large one, as its shares are mostly noise.
_FEW_ROWS = 3.0
_TINY = 1e-300


def cluster_weights(sizes: Floats) -> Floats:
    """How much each cluster counts. The weights add up to 1."""
    weights = sizes / (sizes + _FEW_ROWS)
    return ratio(weights, weights.sum())


def balanced(counts: Floats) -> Floats:
    """The joint shares of cluster and category, were the clusters of about one size."""
    sizes = counts.sum(axis=1)
    return counts * ratio(cluster_weights(sizes), sizes)[:, None]


def information(shares: Floats) -> float:
    """The mutual information of joint shares, in nats."""
    return float(_entropy(shares.sum(axis=1)) - _entropy(shares).sum())


def chance_information(counts: Floats) -> float:
    """What each category beyond the first adds to the information of `balanced` shares by chance alone."""
    sizes = counts.sum(axis=1)
    weights = cluster_weights(sizes)
    return float(ratio(weights * (1 - weights), 2 * sizes).sum())


def joined_levels(counts: Floats, on_scale: int, ordered: bool) -> Ints:
    """The group of each category. Those from `on_scale` on, such as the missing value, join no other."""
    groups = np.arange(counts.shape[1])
    used = np.flatnonzero(counts[:, :on_scale].sum(axis=0))
    if len(used) > _LEFT_WHOLE:
        found = (_runs if ordered else _like_groups)(counts[:, used])
        if ordered:
            groups[:on_scale] = found[
                (np.searchsorted(used, groups[:on_scale], side="right") - 1).clip(min=0)
            ]
        else:
            # A category of unassigned rows alone goes with the rarest.
            groups[:on_scale] = found[counts[:, used].sum(axis=0).argmin()]
            groups[used] = found
    return np.asarray(np.unique(groups, return_inverse=True)[1])


def _runs(counts: Floats) -> Ints:
    """The group of each ordered category. Groups are the best runs of neighbours, by dynamic programming."""
    if counts.shape[1] > FINE_BINS:
        coarse = np.arange(counts.shape[1]) * FINE_BINS // counts.shape[1]
        starts = np.searchsorted(coarse, np.arange(FINE_BINS))
        return np.asarray(_runs(np.add.reduceat(counts, starts, axis=1))[coarse])
    shares, size = balanced(counts), counts.shape[1]
    running = np.zeros((len(shares), size + 1))
    np.cumsum(shares, axis=1, out=running[:, 1:])
    starts, ends = np.nonzero(np.arange(size + 1)[:, None] < np.arange(size + 1))
    costs = np.full((size + 1, size + 1), np.inf)
    costs[starts, ends] = _entropy((running[:, ends] - running[:, starts]).clip(min=0))
    best, came_from = [costs[0]], []
    for _ in range(min(size, _most_groups(counts)) - 1):
        totals = (best[-1][:, None] + costs).round(12)
        came_from.append(totals.argmin(axis=0))
        best.append(totals.min(axis=0))
    count = _group_count(counts, np.array([one[-1] for one in best]))
    if count == 1:
        # Nothing changes along it, and its halves show that.
        totals = np.cumsum(counts.sum(axis=0))
        return np.where(np.arange(size) > np.abs(totals[:-1] - totals[-1] / 2).argmin(), 1, 0)
    groups, end = np.zeros(size, dtype=np.intp), size
    for previous in reversed(came_from[: count - 1]):
        end = previous[end]
        groups[end:] += 1
    return groups


def _like_groups(counts: Floats) -> Ints:
    """The group of each nominal category. The two that differ least are joined, again and again."""
    shares = balanced(counts)
    groups = np.argsort(np.argsort(-shares.sum(axis=0).round(12), kind="stable")).clip(max=_MOST_NOMINAL - 1)
    shares = shares @ (groups[:, None] == np.arange(groups.max() + 1))
    own = _entropy(shares)
    steps, costs = [groups], [own.sum()]
    while (size := shares.shape[1]) > 1:
        losses = _entropy(shares[:, :, None] + shares[:, None, :]) - own - own[:, None]
        losses[np.tri(size, dtype=bool)] = np.inf
        kept, gone = divmod(int(losses.round(12).argmin()), size)
        shares[:, kept] += shares[:, gone]
        shares = shares[:, np.arange(size) != gone]
        own = _entropy(shares)
        groups = np.where(groups == gone, kept, groups - (groups > gone))
        steps.append(groups)
        costs.append(own.sum())
    count = _group_count(counts, np.array(costs[::-1][: _most_groups(counts)]))
    # Where the clusters tell none apart, any grouping would be noise: the commonest two stand alone.
    return np.asarray(steps[-count] if count > 1 else steps[0].clip(max=2))


def _most_groups(counts: Floats) -> int:
    return int(np.clip(len(counts), *_MOST_GROUPS))


def _group_count(counts: Floats, costs: Floats) -> int:
    """The number of groups beyond which another adds little. `costs` start with that of one group."""
    by_chance = _TIMES_CHANCE * chance_information(counts)
    # With many clusters, what sets one of them apart is a smaller part of the whole.
    scale = min(1.0, 4 / len(counts))
    price = max(scale * _LEAST_GAIN, scale * _LEAST_SHARE * (costs[0] - costs[-1]), by_chance)
    return int((costs + price * np.arange(len(costs))).argmin()) + 1


def _entropy(shares: Floats) -> Floats:
    """The entropy of the clusters, which run along the first dimension, times their total share."""
    totals = shares.sum(axis=0)
    # The tiny share stands in for 0, whose logarithm would warn.
    return np.asarray(totals * np.log(totals + _TINY) - (shares * np.log(shares + _TINY)).sum(axis=0))
