"""ECCLAT: scoring the frequent closed itemsets, and choosing some of them as overlapping clusters.

Homogeneity is the share of its transactions' items that an itemset accounts for. Concentration is the mean,
over those transactions, of one over the number of candidates that cover each.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..utilities._arrays import Floats, ratio
from ..utilities._progress import Progress, no_progress
from ._bitsets import Packed, Transactions, unpack
from ._itemsets import MAX_CANDIDATES, ROUNDING, closed_itemsets

#: The share of the progress bar that goes to mining; scoring has the rest.
_MINING = 0.5


@dataclass(frozen=True, eq=False)
class ScoredItemsets:
    """Scored itemsets, the most interesting first."""

    items: tuple[tuple[int, ...], ...]
    #: In rows.
    supports: Floats
    homogeneity: Floats
    concentration: Floats

    def __len__(self) -> int:
        return len(self.items)

    @property
    def scores(self) -> Floats:
        return (self.homogeneity + self.concentration) / 2

    def take(self, places: list[int]) -> "ScoredItemsets":
        items = tuple(self.items[place] for place in places)
        return ScoredItemsets(
            items, self.supports[places], self.homogeneity[places], self.concentration[places]
        )


@dataclass(frozen=True, eq=False)
class Candidates:
    """All that follows from the support, so that a change of overlap need not mine again."""

    transactions: Transactions
    itemsets: ScoredItemsets


def find_candidates(
    items: Packed,
    weights: Floats,
    min_support: float,
    limit: int = MAX_CANDIDATES,
    progress: Progress = no_progress,
) -> Candidates:
    """Score the closed itemsets of weighted patterns, given a packed row of bits for each item.

    Give every item, rare ones too, since they count in a transaction's size. Equal scores rank by support and
    then by their items, so give those in an order that depends on content. Raises `TooManyItemsets`.
    """
    data = Transactions.of(items, weights)
    closed = closed_itemsets(data, min_support, limit, lambda done, text: progress(done * _MINING, text))
    itemsets, supports, step = closed.itemsets, closed.supports, data.block_rows

    def covers(begun: float) -> Iterator[Packed]:
        for start in range(0, len(itemsets), step):
            progress(begun + (1 - _MINING) / 2 * start / len(itemsets), "Scoring itemsets")
            yield unpack(np.array([data.cover(itemset) for itemset in itemsets[start : start + step]]))

    sizes = np.zeros(len(data.slot_weights), dtype=np.min_scalar_type(len(items)))
    for start in range(0, len(items), step):
        sizes += unpack(data.items[start : start + step]).sum(axis=0, dtype=sizes.dtype)
    covering = np.zeros(len(sizes), dtype=np.min_scalar_type(len(itemsets)))
    for bits in covers(_MINING):
        covering += bits.sum(axis=0, dtype=covering.dtype)
    by_slot = np.array([data.slot_weights * sizes, ratio(data.slot_weights, covering)])
    parts = [[np.einsum("ij,j->i", bits, row) for row in by_slot] for bits in covers((1 + _MINING) / 2)]
    total_size, concentrated = np.hstack([np.zeros((2, 0)), *map(np.array, parts)])
    lengths = np.array([len(itemset) for itemset in itemsets])
    scored = ScoredItemsets(
        tuple(itemsets), supports, supports * lengths / total_size, concentrated / supports
    )
    scores, shares = scored.scores.round(10).tolist(), (supports / data.total).round(10).tolist()
    order = sorted(range(len(scored)), key=lambda i: (-scores[i], -shares[i], itemsets[i]))
    return Candidates(data, scored.take(order))


def select(candidates: Candidates, min_new: float = 1, most: int | None = None) -> ScoredItemsets:
    """Take candidates best first, each only if `min_new` of its rows are not yet covered, up to `most`."""
    if not min_new > 0:
        raise ValueError(f"The new rows that a cluster must cover must be more than 0; got {min_new}.")
    data, least = candidates.transactions, min_new * (1 - ROUNDING)
    # Patterns that no item reaches can never be covered, and would only delay the stop.
    uncovered = np.bitwise_or.reduce(data.items, axis=0, keepdims=True)
    chosen: list[int] = []
    for place, itemset in enumerate(candidates.itemsets.items):
        if len(chosen) == most:
            break
        cover = data.cover(itemset)
        if data.supports(uncovered & cover, least)[0] >= least:
            chosen.append(place)
            uncovered &= ~cover
            if data.supports(uncovered, least)[0] < least:
                break
    return candidates.itemsets.take(chosen)
