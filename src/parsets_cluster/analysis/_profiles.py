"""Which columns tell most about the clusters."""

from dataclasses import replace
from math import prod, sqrt

import numpy as np

from ..table._table import Table
from ..utilities._arrays import Floats, Ints, ratio

_DESCRIBED_PATTERNS = 20_000
#: Two columns repeat each other when their normalised mutual information is above this.
_REPEATED = 0.75
_MOST_CELLS = 10_000


def separating_columns(table: Table, labels: Ints, n_clusters: int, count: int) -> list[int]:
    """The columns that tell most about the clusters, passing over any that repeats one already taken."""
    table, labels = _sampled(table, labels)
    sizes = [column.size for column in table.columns]

    def merit(position: int) -> tuple[bool, float]:
        told = information(table.frequencies_by(labels, n_clusters, position))
        # More categories can tell more, but take more ribbons to do it.
        return sizes[position] > 1, round(told / np.log(sizes[position] + 1), 9)

    def repeats(one: int, other: int) -> bool:
        if sizes[one] * sizes[other] > _MOST_CELLS:
            return False
        counts = table.frequencies_by(table.codes[one].astype(np.intp), sizes[one], other)
        own = (information(np.diag(counts.sum(axis=side)), by_chance=False) for side in (0, 1))
        return information(counts, by_chance=False) > _REPEATED * sqrt(prod(own))

    ranked = sorted(range(len(sizes)), key=merit, reverse=True)
    taken: list[int] = []
    for position in ranked[: 4 * count]:
        if (
            len(taken) < count
            and sizes[position] > 1
            and not any(repeats(position, other) for other in taken)
        ):
            taken.append(position)
    return list(dict.fromkeys([*taken, *ranked]))[:count]


def information(counts: Floats, by_chance: bool = True) -> float:
    """The mutual information of a table of counts, by default less what chance alone would give."""
    total, rows, columns = counts.sum(), counts.sum(axis=1), counts.sum(axis=0)
    if not total:
        return 0.0
    lifts = ratio(counts * total, np.outer(rows, columns))[counts > 0]
    expected = (np.count_nonzero(rows) - 1) * (np.count_nonzero(columns) - 1) / 2
    return float((counts[counts > 0] @ np.log(lifts) - expected * by_chance) / total)


def _sampled(table: Table, labels: Ints) -> tuple[Table, Ints]:
    if len(table) <= _DESCRIBED_PATTERNS:
        return table, labels
    patterns, counts = table.sample_patterns(_DESCRIBED_PATTERNS)
    return replace(table.take(patterns), counts=counts), labels[patterns]
