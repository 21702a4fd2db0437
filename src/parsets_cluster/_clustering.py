"""The result of clustering a table."""

from collections.abc import Hashable, Mapping
from copy import deepcopy
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from ._arrays import Floats, Ints, cross_tally, tally
from ._messages import counted, listing, percent, quoted
from .analysis._agreement import adjusted_rand, matched_accuracy
from .analysis._comparison import Partition
from .analysis._items import items_by_label
from .analysis._profiles import Mark, describe, marks_of
from .analysis._silhouette import Silhouette, silhouette
from .methods._method import Fit
from .table._column import Coded
from .table._inputs import open_source
from .table._lazy import engine_of
from .table._table import Table

if TYPE_CHECKING:
    from .engines._census import Whole


@dataclass(frozen=True, eq=False, repr=False)
class Clustering:
    """The clusters of one table. It is immutable, and pickles. `cluster` and the widget make these.

    Attributes
    ----------
    labels : Series of int
        Each row's cluster, on the input's index; -1 for unassigned.
    n_clusters : int
        The number of clusters, without the unassigned.
    sizes : Series
        Rows (or their summed weights) by label, with -1 when any row is unassigned.
    centers : DataFrame
        The centre of each cluster, in the table's own values.
    memberships : DataFrame
        Rows by labels. Probabilities for a mixture; for "ecclat", 1 for every cluster that a row is in,
        where `labels` has only its best; for other methods, 1 for its label.
    itemsets : dict
        Label to the items that define the cluster ("ecclat") or characterise it.
    silhouette : float
        The mean silhouette of the assigned rows; NaN with fewer than two clusters.
    scores : dict
        The method's own figures, and with `truth`, "accuracy" (0 to 1) and "ari".
    method : str or None
        The method that ran.
    params : dict
        The parameters, with those that were chosen filled in.
    notices : list of str
        What was chosen, left out, binned or sampled.
    """

    _table: Table
    _fit: Fit
    #: Each row's line in the table, or -1 for a row of weight zero.
    _lines: Ints
    _row_labels: Ints
    #: None for a table in an engine. The rows here are then its distinct ones, or a sample.
    _index: "pd.Index[Any] | None"
    _weights: Floats | None
    _truth: Coded | None
    _params: Mapping[str, Any]
    _notices: tuple[str, ...]
    #: What the user calls each cluster, for labels made elsewhere or by hand; None where it has no name.
    _names: tuple[str | None, ...] = ()
    #: The label of each cluster, where those made elsewhere were integers that are kept.
    _ids: tuple[int, ...] = ()
    #: The columns that were made from the items of baskets.
    _items: frozenset[Hashable] = frozenset()
    #: The labels and counts of all the rows, where those here are a sample.
    _whole: "Whole | None" = None

    @property
    def labels(self) -> "pd.Series[int]":
        return self._as_labels(self._row_labels, self._index_for("labels"))

    @property
    def n_clusters(self) -> int:
        return len(self._fit.centers)

    @property
    def sizes(self) -> "pd.Series[Any]":
        sizes = self._sizes
        whole = bool(np.all(sizes == np.round(sizes)))
        index = pd.Index([-1, *self._cluster_ids], name="cluster")
        series = pd.Series(sizes.astype(np.int64 if whole else np.float64), index, name="rows")
        return series if sizes[0] else series.iloc[1:]

    @property
    def centers(self) -> pd.DataFrame:
        return self._fit.centers.to_frame().set_axis(pd.Index(self._cluster_ids, name="cluster"))

    @property
    def memberships(self) -> pd.DataFrame:
        index = self._index_for("memberships")
        return pd.DataFrame(self._shares(), index, pd.Index(self._cluster_ids, name="cluster"))

    @property
    def itemsets(self) -> dict[int, frozenset[str]]:
        return dict(zip(self._cluster_ids, self._partition.itemsets, strict=True))

    @property
    def silhouette(self) -> float:
        return self._silhouette.mean

    @property
    def scores(self) -> dict[str, float]:
        return {**self._fit.scores, **self._truth_scores}

    @property
    def method(self) -> str | None:
        return self._fit.method

    @property
    def params(self) -> dict[str, Any]:
        return deepcopy(dict(self._params))

    @property
    def notices(self) -> list[str]:
        return list(self._notices)

    def profile(self) -> pd.DataFrame:
        """What each cluster is, one row a cluster.

        The columns are "name", "description" (such as "Crew, Male, Perished: 39% of rows"), "size" and
        "share", and then the cluster's centre. A data column of one of those names gets " (centre)" added.
        """
        sizes = self.sizes.drop(-1, errors="ignore")
        shares = sizes / self._sizes.sum()
        lines = [
            f"{words}: {percent(share)} of rows" for words, share in zip(self._words, shares, strict=True)
        ]
        summary = pd.DataFrame(
            {"name": self._shown_names, "description": lines, "size": sizes, "share": shares}
        )
        centers = self.centers
        names = [f"{name} (centre)" if name in list(summary.columns) else name for name in centers.columns]
        return pd.concat([summary, centers.set_axis(pd.Index(names, tupleize_cols=False), axis=1)], axis=1)

    def predict(self, data: Any) -> Any:
        """Label new rows, each on its own merits. A value never seen before matches no cluster's.

        `data` needs the columns that were clustered on; others are ignored. The result is a Series of
        labels, or for an engine's lazy frame, that frame with a "cluster" column.
        """
        if self._fit.model is None:
            raise ValueError("These rows were not clustered, so there is nothing to predict. Set a method.")
        if engine_of(data):
            from .engines._predict import predicted

            return predicted(self, data)
        frame = open_source(data, bool(self._items)).frame
        present: set[Hashable] = set(frame.columns)
        if absent := [name for name in self._items if name not in present]:
            # An item that none of the new baskets holds has no column among them.
            frame = pd.concat([frame, pd.DataFrame(False, frame.index, pd.Index(absent))], axis=1)
            present.update(absent)
        lacking = [name for name in self._table.names if name not in present]
        if lacking:
            raise ValueError(
                f"predict needs the columns clustered on, and lacks {listing(map(quoted, lacking))}."
            )
        if not len(frame):
            return self._as_labels(np.zeros(0, dtype=np.int64), frame.index)
        table, lines = self._table.encode(frame)
        return self._as_labels(self._fit.model.assign(table)[lines], frame.index)

    def __getstate__(self) -> dict[str, Any]:
        # The sweep over k is a closure that only the widget calls.
        return vars(self) | {"_fit": replace(self._fit, k_curve=None)}

    def __repr__(self) -> str:
        sizes = self._sizes
        parts = [counted(sizes.sum(), "row")]
        if self.n_clusters:
            shown = listing((f"{size:,.6g}" if size < 1e6 else f"{size:,.0f}" for size in sizes[1:]), 8)
            parts.append(f"{counted(self.n_clusters, 'cluster')} of {shown}")
        if sizes[0]:
            parts.append(f"{counted(sizes[0], 'row')} unassigned")
        settings = "".join(f", {name}={quoted(value)}" for name, value in self._fit.used.items())
        return f"<Clustering method={self.method!r}{settings}: {'; '.join(parts)}>"

    @property
    def _cluster_ids(self) -> tuple[int, ...]:
        return self._ids or tuple(range(self.n_clusters))

    def _index_for(self, wanted: str) -> "pd.Index[Any]":
        if self._index is None:
            raise ValueError(
                f"{wanted} needs rows in order, and those in an engine have none. Use the widget's "
                "to_frame() or result.predict(table), which give a lazy frame with a cluster column; or "
                "sizes, for the counts."
            )
        return self._index

    def _shares(self) -> Floats:
        if self._fit.memberships is None:
            return np.asarray(self._row_labels[:, None] == np.arange(self.n_clusters), dtype=np.float64)
        shares = self._fit.memberships(self._table)[self._lines]
        unseen = self._lines < 0
        shares[unseen] = self._row_labels[unseen, None] == np.arange(self.n_clusters)
        return shares

    def _as_labels(self, labels: Ints, index: "pd.Index[Any] | None") -> "pd.Series[int]":
        return pd.Series(np.array([*self._cluster_ids, -1], dtype=np.int64)[labels], index, name="cluster")

    @cached_property
    def _sizes(self) -> Floats:
        """The unassigned first, then each cluster."""
        if self._whole:
            return self._whole.sizes
        if self._weights is None:
            return tally(self._fit.labels + 1, self.n_clusters + 1, self._table.counts)
        return tally(self._row_labels + 1, self.n_clusters + 1, self._weights)

    @cached_property
    def _partition(self) -> Partition:
        if self._fit.itemsets is None:
            return Partition(items_by_label(self._table, self._fit.labels, self.n_clusters), self._row_labels)
        members = self._shares() > 0
        return Partition(
            self._fit.itemsets, self._row_labels, members if (members.sum(axis=1) > 1).any() else None
        )

    @cached_property
    def _marks(self) -> list[list[Mark]]:
        return marks_of(self._table, self._fit.labels, self.n_clusters)

    @cached_property
    def _words(self) -> list[str]:
        if self.n_clusters == 1 and not self._sizes[0]:
            return ["All rows"]
        words = describe(self._table, self._fit.labels, self._marks)
        for place, items in enumerate(self._fit.itemsets or ()):
            if items <= set(map(str, self._table.names)):
                # A cluster of baskets is what they share, not what they lack.
                words[place] = ", ".join(sorted(items))
        return [text or f"Cluster {label}" for text, label in zip(words, self._cluster_ids, strict=True)]

    @cached_property
    def _shown_names(self) -> list[str]:
        """Given names, or else descriptions, numbered where two clusters would read the same."""
        given = self._names or (None,) * self.n_clusters
        names = [name or self._words[place] for place, name in enumerate(given)]
        return [
            name if own or names.count(name) == 1 else f"{name} ({label})"
            for name, own, label in zip(names, given, self._cluster_ids, strict=True)
        ]

    @cached_property
    def _silhouette(self) -> Silhouette:
        return silhouette(self._table, self._fit.labels, self._fit.measure)

    @cached_property
    def _confusion(self) -> Floats | None:
        """Rows by label (the unassigned first) and known class, on the scale of the table's counts."""
        if self._truth is None:
            return None
        column = self._truth.column
        shape = (self.n_clusters + 1, column.size)
        counts = cross_tally(self._row_labels + 1, self._truth.codes, shape, self._weights)
        counts = self._whole.counts if self._whole else counts
        return counts[:, : column.gap] * (self._table.total / float(counts.sum()))

    @property
    def _truth_scores(self) -> dict[str, float]:
        counts = self._confusion
        if counts is None or not counts.any():
            return {}
        return {"accuracy": matched_accuracy(counts[1:], counts.sum()), "ari": adjusted_rand(counts)}
