"""Comparing clusterings of the same rows, with no widget."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ..analysis._comparison import Partition, SideBySide
from ..analysis._items import common_items
from ..fitting._parameters import Parameters
from ..fitting._run import run
from ..table._dataset import Dataset
from ..utilities._arrays import Floats
from ..utilities._messages import counted, listing, quoted
from ._clustering import Clustering
from ._row_order import row_order
from ._strips import strips_svg

MOST_CLUSTERINGS = 30


@dataclass(frozen=True, eq=False, repr=False)
class Comparison:
    """Which clusters of several clusterings are alike. In a notebook it draws itself.

    Attributes
    ----------
    groups : list of dict
        The clusters that share a colour, as clustering name (or position) to label. Best first.
    similarity : list of float
        For each group, the sum of its itemsets' Jaccard coefficients over the number of pairs of clusterings.
    score : float
        The mean of `similarity`.
    itemsets : dict
        For each clustering, label to the items that describe that cluster.
    ari : DataFrame
        The adjusted Rand index of each pair, with the unassigned as one class; NaN where clusters overlap.
    exact : bool
        False if the search for the groups was cut short, which `notices` also says.
    notices : list of str
        What was cut short or sampled.

    Examples
    --------
    >>> from parsets_cluster import cluster, compare, datasets
    >>> df = datasets.titanic()
    >>> compare([cluster(df, n_clusters=2), cluster(df, n_clusters=3)]).ari.shape
    (2, 2)
    """

    _both: SideBySide
    _names: tuple[Hashable, ...]
    _ids: tuple[tuple[Hashable, ...], ...]
    _row_notices: tuple[str, ...] = ()

    @property
    def groups(self) -> list[dict[Hashable, Hashable]]:
        return [
            {self._names[i]: self._ids[i][cluster] for i, cluster in group}
            for group in self._both.colors.groups
        ]

    @property
    def similarity(self) -> list[float]:
        return list(self._both.colors.similarities)

    @property
    def score(self) -> float:
        return self._both.colors.score

    @property
    def itemsets(self) -> dict[Hashable, dict[Hashable, frozenset[str]]]:
        named = zip(self._names, self._ids, self._both.partitions, strict=True)
        return {name: dict(zip(ids, partition.itemsets, strict=True)) for name, ids, partition in named}

    @property
    def ari(self) -> pd.DataFrame:
        places, names = range(len(self._names)), pd.Index(self._names, tupleize_cols=False)
        return pd.DataFrame([[self._both.agreement(a, b) for b in places] for a in places], names, names)

    @property
    def exact(self) -> bool:
        return self._both.colors.exact

    @property
    def notices(self) -> list[str]:
        cut_short = "The search was cut short, so the groups are not exact: better may exist."
        return [*[cut_short] * (not self.exact), *self._row_notices]

    def __repr__(self) -> str:
        return f"<Comparison: {self._summary}>"

    def _repr_svg_(self) -> str:
        return strips_svg(self._both, list(map(str, self._names)), self._summary)

    @property
    def _summary(self) -> str:
        sizes = f"{counted(len(self._names), 'clustering')}, {counted(len(self.groups), 'group')}"
        return f"{sizes}, score {self.score:.3f}{'' if self.exact else ' (not exact)'}"


def compare(results: Iterable[Any] | Mapping[Any, Any], data: Any = None) -> Comparison:
    """Match the clusters of several clusterings, so that those alike share a colour (VisuMClust).

    Parameters
    ----------
    results : list or dict
        Two or more clusterings of the same rows. Each is a `Clustering`; one label a row, with -1 for
        unassigned; or, for clusters that overlap, a true/false table of rows by clusters.
    data : DataFrame, optional
        The table or the baskets. Plain labels need it, since clusters are compared by what they hold.

    Returns
    -------
    Comparison
        Which clusters are alike. In a notebook it draws itself.

    Examples
    --------
    >>> from parsets_cluster import cluster, compare, datasets
    >>> runs = {t: cluster(datasets.titanic(), primary="Class", threshold=t) for t in (0.2, 0.4)}
    >>> compare(runs).groups[0].keys()
    dict_keys([0.2, 0.4])
    """
    if isinstance(results, str | pd.DataFrame) or not isinstance(results, Iterable):
        raise TypeError(f"results must be a list or dict of clusterings; got {type(results).__name__}.")
    named = dict(results) if isinstance(results, Mapping) else dict(enumerate(results))
    if not 2 <= len(named) <= MOST_CLUSTERINGS:
        raise ValueError(f"compare takes 2 to {MOST_CLUSTERINGS} clusterings; got {len(named)}.")
    dataset = None if data is None else Dataset(data)
    partitions, ids, weights = zip(*(_read(name, one, dataset) for name, one in named.items()), strict=True)
    if len({len(partition.labels) for partition in partitions}) > 1:
        sizes = listing(
            f"{quoted(name)} has {len(p.labels):,}" for name, p in zip(named, partitions, strict=True)
        )
        raise ValueError(f"The clusterings must be of the same rows, but their numbers differ: {sizes}.")
    orders = [row_order(one._record) for one in named.values() if isinstance(one, Clustering)]
    if not all(one.equals(orders[0]) for one in orders):
        raise ValueError(
            "The clusterings' tables have different indexes. Cluster the same rows in the same order."
        )
    both = SideBySide(partitions, next((w for w in weights if w is not None), None))
    notices = dict.fromkeys(notice for one in orders for notice in one.comparison_notices)
    return Comparison(both, tuple(named), ids, tuple(notices))


def _read(
    name: Hashable, one: Any, dataset: Dataset | None
) -> tuple[Partition, tuple[Hashable, ...], Floats | None]:
    if isinstance(one, Clustering):
        return one._record.partition, one._record.cluster_ids, one._record.weights
    if dataset is None:
        raise TypeError(
            f"Clustering {quoted(name)} is a {type(one).__name__}, not a Clustering. Plain labels need their "
            "table: compare(results, data=df)."
        )
    if np.ndim(one) != 2:
        result = run(dataset, Parameters().changed({"clusters": one}))
        labels = tuple(text or label for text, label in zip(result.names, result.cluster_ids, strict=True))
        return result.partition, labels, None
    members = np.asarray(one)
    if len(members) != len(dataset) or not members.size or not np.isin(members, (0, 1)).all():
        raise ValueError(
            f"Clustering {quoted(name)} must have true or false for each of {counted(len(dataset), 'row')} "
            f"and each cluster; its shape is {members.shape}."
        )
    members = members.astype(bool)
    plain = run(dataset, Parameters().changed({"method": None}))
    itemsets = [common_items(plain.table, plain.row_patterns[inside]) for inside in members.T]
    best = np.where(members.any(axis=1), members.argmax(axis=1), -1)
    ids = tuple(one.columns) if isinstance(one, pd.DataFrame) else tuple(range(members.shape[1]))
    return Partition(itemsets, best, members if (members.sum(axis=1) > 1).any() else None), ids, None
