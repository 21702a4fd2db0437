"""Frequent closed itemsets, found in falling order of support.

Each is reached once, by the prefix-preserving closure extension of the LCM algorithm. Taking the most
frequent first means that a search which passes the limit knows just which support would have fitted.
"""

from dataclasses import dataclass, replace
from heapq import heappop, heappush
from math import ceil, floor

import numpy as np

from ..utilities._arrays import Bools, Floats, Ints
from ..utilities._messages import counted
from ..utilities._progress import Progress, no_progress
from ._bitsets import Transactions, Words

MAX_CANDIDATES = 10_000
#: Sums of weights that differ by less than this share are equal.
ROUNDING = 1e-10


class TooManyItemsets(ValueError):
    """The support is too low. `suggested_support` is the least whole number of rows known to fit."""

    def __init__(self, limit: int, suggested_support: int, total: float) -> None:
        super().__init__(limit, suggested_support, total)
        self.limit, self.suggested_support, self.total = limit, suggested_support, total

    @property
    def suggested_share(self) -> float:
        """The suggestion as a share of the rows, rounded up to two significant digits so that it fits too."""
        share = self.suggested_support / self.total
        scale: int = 10 ** max(1 - floor(np.log10(share)), 0)
        return min(ceil(share * scale) / scale, 1.0)

    def __str__(self) -> str:
        return (
            f"This support gives over {self.limit:,} closed itemsets. Raise it to at least "
            f"{counted(self.suggested_support, 'row')} ({self.suggested_share * 100:g}%)."
        )


@dataclass(frozen=True, eq=False)
class ClosedItemsets:
    #: The items of each, in rising order. Covers are not kept, as they can be had again from the items.
    itemsets: list[tuple[int, ...]]
    supports: Floats


@dataclass(frozen=True, eq=False)
class _Node:
    """A closed itemset, and the later items that extend it to a frequent one, the most frequent first."""

    holds: Bools
    extensions: Ints
    supports: Floats


def closed_itemsets(
    transactions: Transactions,
    min_support: float,
    limit: int = MAX_CANDIDATES,
    progress: Progress = no_progress,
) -> ClosedItemsets:
    """Every closed itemset, but the empty one, that at least `min_support` rows hold."""
    if not min_support > 0:
        raise ValueError(f"The minimum support must be more than 0 rows; got {min_support}.")
    least, total = min_support * (1 - ROUNDING), transactions.total
    alone = transactions.supports(transactions.items, least)
    # With the rare items first, few extensions turn out to belong to an earlier branch.
    frequent = np.argsort(alone, kind="stable")
    frequent = frequent[alone[frequent] >= least]
    data = replace(transactions, items=transactions.items[frequent])
    itemsets: list[tuple[int, ...]] = []
    supports: list[float] = []
    nodes: list[_Node] = []
    # Each node's best extension that is still untried, as (-support, node, place among its extensions).
    waiting: list[tuple[float, int, int]] = []

    def add(holds: Bools, cover: Words, support: float, later: Ints) -> None:
        if holds.any():
            if len(itemsets) >= limit:
                raise TooManyItemsets(limit, floor(support * (1 + 4 * ROUNDING)) + 1, total)
            itemsets.append(tuple(sorted(frequent[holds].tolist())))
            supports.append(support)
            done = max(len(itemsets) / limit, min(min_support / support, 1.0) ** 4)
            progress(done, "Finding closed itemsets")
        later = later[~holds[later]]
        joint = data.supports(data.items.take(later, axis=0) & cover, least)
        order = np.argsort(-joint, kind="stable")[: np.count_nonzero(joint >= least)]
        if len(order):
            heappush(waiting, (-float(joint[order[0]]), len(nodes), 0))
            nodes.append(_Node(holds, later[order].astype(np.int32), joint[order]))

    if len(frequent):
        everything = np.packbits(data.slot_weights > 0).view(np.uint64)
        shared = data.holding_all(everything, np.zeros(len(frequent), dtype=bool))
        add(shared, everything, total, np.arange(len(frequent)))
    while waiting:
        _, number, place = heappop(waiting)
        node = nodes[number]
        if place + 1 < len(node.extensions):
            heappush(waiting, (-float(node.supports[place + 1]), number, place + 1))
        item = node.extensions[place]
        known = node.holds.copy()
        known[item] = True
        cover = data.cover(np.flatnonzero(known))
        holds = data.holding_all(cover, known)
        if np.array_equal(holds[:item], known[:item]):
            add(holds, cover, float(node.supports[place]), node.extensions[node.extensions > item])
    return ClosedItemsets(itemsets, np.array(supports))
