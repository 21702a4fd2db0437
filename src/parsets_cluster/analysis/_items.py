"""The itemset that characterises a cluster."""

from collections.abc import Iterator

import numpy as np

from ..table._column import Column
from ..table._items import item_names
from ..table._table import Table
from ..utilities._arrays import Floats, Ints, ratio, tally

#: An item characterises a cluster if most of its rows have it, and this much more often than others.
_LEAST_LEAD = 0.1


def characteristic_items(table: Table, inside: list[Floats]) -> list[frozenset[str]]:
    """The items that characterise each cluster.

    `inside` has, for each column, the rows by cluster and category. A cluster in which nothing stands out is
    described by whatever most of its rows have.
    """
    names = item_names(table)
    telling: list[set[str]] = [set() for _ in inside[0]]
    common: list[set[str]] = [set() for _ in inside[0]]
    for position, counts in enumerate(inside):
        sizes = counts.sum(axis=1, keepdims=True)
        within, outside = (
            ratio(counts, sizes),
            ratio(table.frequencies(position) - counts, table.total - sizes),
        )
        for cluster, code in np.argwhere(within > 0.5).tolist():
            if (item := names(position, code)) is not None:
                common[cluster].add(item)
                if within[cluster, code] - outside[cluster, code] >= _LEAST_LEAD:
                    telling[cluster].add(item)
        for cluster, codes in _halves(table.columns[position], within, outside):
            telling[cluster].update(filter(None, (names(position, code) for code in codes)))
    return [frozenset(own or fallback) for own, fallback in zip(telling, common, strict=True)]


def _halves(column: Column, within: Floats, outside: Floats) -> Iterator[tuple[int, tuple[int, int]]]:
    """Two neighbouring bins that together characterise a cluster, where neither does alone."""
    if column.bins is None or column.missing_code < 3:
        return
    inside, others = (
        shares[:, : column.missing_code - 1] + shares[:, 1 : column.missing_code]
        for shares in (within, outside)
    )
    for cluster, first in enumerate(inside.argmax(axis=1).tolist()):
        lead = inside[cluster, first] - others[cluster, first]
        if within[cluster].max() <= 0.5 < inside[cluster, first] and lead >= 2 * _LEAST_LEAD:
            yield cluster, (first, first + 1)


def items_by_label(table: Table, labels: Ints, n_clusters: int) -> list[frozenset[str]]:
    return characteristic_items(
        table, [table.frequencies_by(labels, n_clusters, p) for p in range(len(table.columns))]
    )


def common_items(table: Table, patterns: Ints) -> frozenset[str]:
    """The items that characterise one cluster, which is given as the pattern of each of its rows."""
    counts = tally(patterns, len(table))
    inside = [
        tally(codes, column.size, counts)[None]
        for codes, column in zip(table.codes, table.columns, strict=True)
    ]
    return characteristic_items(table, inside)[0]
