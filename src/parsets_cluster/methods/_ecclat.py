"""ECCLAT: overlapping clusters, each the rows that share a frequent closed itemset."""

from dataclasses import dataclass

import numpy as np

from ..queries._coder import Coder
from ..queries._formula import Formula, cheapest, constant, total
from ..table._items import item_names
from ..table._table import Table
from ..utilities._arrays import Bools, Floats, Ints
from ..utilities._messages import counted, percent
from ._bitsets import Packed
from ._centers import centers_of
from ._ecclat_selection import Candidates, find_candidates, select
from ._information import NO_STRUCTURE, tells_nothing
from ._itemsets import TooManyItemsets
from ._method import Control, Fit, Job, Method, ParameterRange
from ._parameters import MAX_CLUSTERS

#: A column's position and one of its codes.
Item = tuple[int, int]

#: An unset support lets at least this many items be frequent, and is at most this share of the rows.
_WANTED_ITEMS, _HIGHEST_SUPPORT = 15, 0.2
#: An unset `min_new` is the first of these that gives a readable number of clusters.
_NEW_ROWS = (1, 0.01, 0.02, 0.03, 0.05, 0.1, 0.2)
_READABLE_CLUSTERS = 8
_MOST_BITS = 4_000_000_000


@dataclass(frozen=True)
class Itemsets:
    """The clusters, the most interesting first. A row's best is the first that it holds."""

    itemsets: tuple[tuple[Item, ...], ...]

    def holds(self, table: Table) -> Bools:
        found = np.ones((len(self.itemsets), len(table)), dtype=bool)
        for inside, itemset in zip(found, self.itemsets, strict=True):
            for position, code in itemset:
                inside &= table.codes[position] == code
        return found.T

    def assign(self, table: Table) -> Ints:
        labels = np.full(len(table), -1, dtype=np.int16)
        for label, inside in reversed(list(enumerate(self.holds(table).T))):
            labels[inside] = label
        return labels

    def formula(self, table: Table, coder: Coder) -> Formula:
        lacking = [
            total(coder.differs(table.columns[position], code) for position, code in itemset)
            for itemset in self.itemsets
        ]
        # A last one that every row holds stands for the unassigned.
        return cheapest([*lacking, constant(0)]).pick([*range(len(lacking)), -1])

    def memberships(self, table: Table) -> Floats:
        return self.holds(table).astype(np.float64)


def _rows(amount: float, table: Table) -> float:
    return amount * table.total if amount < 1 else amount


def _items(table: Table) -> list[tuple[Ints, Floats]]:
    """For each column, the codes that are items, and the rows that have each."""
    name = item_names(table)
    found: list[tuple[Ints, Floats]] = []
    for position in range(len(table.columns)):
        counts = table.frequencies(position)
        codes = np.array(
            [c for c in np.flatnonzero(counts).tolist() if name(position, c) is not None], dtype=np.intp
        )
        found.append((codes, counts[codes]))
    return found


def _bitsets(table: Table, items: list[tuple[Ints, Floats]], support: float) -> tuple[list[Item], Packed]:
    """The items, and a bitset of the patterns that hold each.

    Rare items count only in a row's size, so they share bitsets, each still too rare to be frequent.
    """
    pooled: list[tuple[int, Ints]] = []
    for position, (codes, counts) in enumerate(items):
        rare = counts < support / 2
        pools = np.cumsum(counts[rare]) // (support / 2)
        groups = [*codes[~rare, None], *np.split(codes[rare], np.flatnonzero(np.diff(pools)) + 1)]
        pooled += [(position, group) for group in groups if len(group)]
    if len(pooled) * len(table) > _MOST_BITS:
        raise ValueError(
            f"At this support there are {len(pooled):,} items, too many to search. Raise min_support."
        )
    bits = [np.packbits(np.isin(table.codes[position], group)) for position, group in pooled]
    shape = (len(pooled), (len(table) + 7) // 8)
    return [(position, int(group[0])) for position, group in pooled], np.array(bits, dtype=np.uint8).reshape(
        shape
    )


def _mine(job: Job, support: float | None) -> tuple[float, list[Item], Candidates]:
    table = job.table
    items = _items(table)
    is_chosen = support is None
    if support is None:
        shares = np.sort(np.concatenate([[0], *(counts for _, counts in items)]))[::-1] / table.total
        share = min(shares[: len(shares) - 1][:_WANTED_ITEMS].min(initial=1), _HIGHEST_SUPPORT)
        support = max(np.floor(share * 100) / 100, 0.01)
        support = float(support) if _rows(support, table) >= 2 else min(2, int(table.total))
    while True:
        named, bits = _bitsets(table, items, _rows(support, table))
        try:
            return (
                support,
                named,
                find_candidates(bits, table.counts, _rows(support, table), progress=job.progress),
            )
        except TooManyItemsets as error:
            enough = error.suggested_share if error.suggested_share < 1 else error.suggested_support
            if not is_chosen:
                raise ValueError(f"{error} Try min_support={enough:g}.") from None
            support = enough


def _fit(job: Job) -> Fit:
    table, parameters, notices = job.table, job.parameters, []
    wanted = parameters.get("min_support")
    support, named, candidates = job.memo.get(("itemsets", wanted), lambda: _mine(job, wanted))
    if wanted is None:
        notices.append(
            f"Chose a minimum support of {percent(support) if support < 1 else counted(support, 'row')}."
        )
    given_new = parameters.get("min_new")
    most = parameters.n_clusters or MAX_CLUSTERS
    for min_new in _NEW_ROWS if given_new is None else (given_new,):
        chosen = select(candidates, _rows(min_new, table), most + 1).items
        if len(chosen) <= (parameters.n_clusters or _READABLE_CLUSTERS):
            break
    if given_new is None and min_new != 1:
        notices.append(f"Chose that each cluster must add {percent(min_new)} of the rows.")
    if len(chosen) > most:
        notices.append(f"Kept the {most} most interesting clusters; a higher min_new gives fewer.")
    elif not chosen:
        notices.append("No itemset is frequent enough to be a cluster. Lower min_support or min_new.")
    elif len(chosen) < (parameters.n_clusters or 0):
        notices.append(
            f"Made {counted(len(chosen), 'cluster')}, not {most}: no other itemset adds enough rows."
        )
    used = {named[item][0] for itemset in chosen for item in itemset}
    if used and all(table.columns[p].size <= MAX_CLUSTERS and tells_nothing(table, p) for p in used):
        notices.append(NO_STRUCTURE)
    model = Itemsets(tuple(tuple(named[item] for item in itemset) for itemset in chosen[:most]))
    labels, name = model.assign(table), item_names(table)
    return Fit(
        labels,
        centers_of(table, labels, len(model.itemsets)),
        model,
        "ecclat",
        {"min_support": support, "min_new": min_new},
        tuple(notices),
        memberships=model.memberships,
        itemsets=tuple(frozenset(str(name(*item)) for item in itemset) for itemset in model.itemsets),
    )


def _supports_to_compare(fit: Fit, table: Table) -> ParameterRange:
    support = fit.used["min_support"]
    steps = np.array([1, 1.25, 1.5, 2]) * support
    steps = steps.round(4).clip(max=0.99) if support < 1 else np.ceil(steps)
    return ParameterRange("min_support", np.unique(steps).tolist())


_AMOUNT = "Below 1 it is a share of the rows, and otherwise a number of rows."
ECCLAT = Method(
    "Itemsets (ECCLAT)",
    "Clusters that may overlap, each the rows that share a frequent set of items. Made for baskets.",
    (
        Control("min_support", "Minimum support", "amount", f"How many rows must hold an itemset. {_AMOUNT}"),
        Control(
            "min_new",
            "New rows",
            "amount",
            f"How many rows a cluster must add; more means less overlap. {_AMOUNT}",
        ),
    ),
    _fit,
    sweep=_supports_to_compare,
    stores={"itemsets": Itemsets},
)
