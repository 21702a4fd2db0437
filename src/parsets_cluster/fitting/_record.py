"""The internal record of a fit: the table, the model, each row's label, and what follows from them."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from ..analysis._agreement import adjusted_rand, matched_accuracy
from ..analysis._comparison import Partition
from ..analysis._items import items_by_label
from ..measures._silhouette import Silhouette, silhouette
from ..methods._method import Fit, Job
from ..methods._mixture import judge
from ..methods._verdict import Verdict, verdict_notice
from ..queries._formula import Formula
from ..queries._groups import Labels
from ..queries._rows import formula_or_error
from ..table._column import Coded
from ..table._dataset import Dataset
from ..table._table import Table
from ..utilities._arrays import Bools, Floats, Ints, cross_tally, ratio, tally
from ..utilities._memo import Memo
from ..utilities._notices import Notice
from ..utilities._progress import Progress, no_progress
from . import _refits
from ._explanation import Explanation, LabelledRows, SavedExplanation, distinct_names
from ._parameters import KEYWORDS, Parameters


@dataclass(frozen=True, eq=False, repr=False)
class FitRecord:
    """What `Clustering` shows to users. Here a cluster goes by its place, from 0 up."""

    table: Table
    fit: Fit
    #: Each row's pattern in the table, or -1 for a row of weight zero.
    row_patterns: Ints
    row_labels: Ints
    #: None for a table in an engine. The rows here are then its distinct ones, or a sample.
    index: "pd.Index[Any] | None"
    weights: Floats | None
    truth: Coded | None
    params: Mapping[str, Any]
    notices: tuple[str, ...]
    #: What the user calls each cluster, for labels made elsewhere or by hand; None where it has no name.
    names: tuple[str | None, ...] = ()
    #: The label of each cluster, where those made elsewhere were integers that are kept.
    ids: tuple[int, ...] = ()
    #: The columns that were made from the items of baskets.
    items: frozenset[Hashable] = frozenset()
    #: Where the rows here are a sample: the label of any row in the engine.
    rule: Formula | None = None
    #: All the rows by label (the unassigned first) and known class, if they have been counted already.
    counts: Floats | None = None
    #: Where these labels were laid over a model's, by hand or on other rows than it was fitted on: its
    #: record.
    origin: "FitRecord | None" = None
    #: Which rows have a label that is not the origin's doing.
    overridden: Bools | None = None
    #: The clusters' default names as they were saved. They stand in for those that would be given today.
    saved_descriptions: tuple[str, ...] = ()
    #: The short title of each column, for names. One that is not here goes by its own name.
    titles: Mapping[Hashable, str] = field(default_factory=dict)
    #: The table that the rows are of. It is never saved; `saved_explanation` then stands in for it.
    dataset: Dataset | None = None
    saved_explanation: SavedExplanation | None = None

    @property
    def model_record(self) -> "FitRecord":
        """The record whose model, columns and `cluster_ids` label new rows."""
        if self.origin is None or self.origin.fit.model is None:
            return self
        return self.origin.model_record

    @property
    def n_clusters(self) -> int:
        return len(self.fit.centers)

    @property
    def method(self) -> str | None:
        return self.fit.method

    @property
    def cluster_ids(self) -> tuple[int, ...]:
        """The label that users see for each cluster."""
        return self.ids or tuple(range(self.n_clusters))

    @property
    def labels(self) -> Labels:
        return Labels(self.row_labels, formula_or_error(self.rule))

    @property
    def scores(self) -> dict[str, float]:
        return {**self.fit.scores, **self.truth_scores}

    def memberships(self) -> Floats:
        """Rows by clusters."""
        if self.fit.memberships is None:
            shares = np.asarray(self.row_labels[:, None] == np.arange(self.n_clusters), dtype=np.float64)
            if self.origin is not None and self.model_record.fit.memberships is not None:
                kept = slice(None) if self.overridden is None else ~self.overridden
                shares[kept] = self._memberships_in(self.origin)[kept]
            return shares
        shares = self.fit.memberships(self.table)[self.row_patterns]
        unseen = self.row_patterns < 0
        shares[unseen] = self.row_labels[unseen, None] == np.arange(self.n_clusters)
        return shares

    def _memberships_in(self, origin: "FitRecord") -> Floats:
        """The origin's memberships of these clusters. The probability of one that is gone is shared out."""
        is_same = np.equal.outer(origin.cluster_ids, self.cluster_ids)
        shares: Floats = origin.memberships() @ is_same
        if self.model_record.fit.itemsets is None and not is_same.any(axis=1).all():
            return ratio(shares, shares.sum(axis=1, keepdims=True))
        return shares

    @cached_property
    def job(self) -> Job:
        """What to run to fit again, with every setting that was chosen held as it is."""
        used = {name: value for name, value in self.fit.used.items() if name in KEYWORDS}
        parameters = Parameters().changed({"random_state": self.params.get("random_state"), **used})
        return replace(self.fit.job or Job(self.table, parameters, Memo(48)), parameters=parameters)

    @cached_property
    def verdict(self) -> Verdict:
        return self.fit.verdict or judge(self.job, self.table, self.fit.labels)

    @property
    def verdict_notices(self) -> list[Notice]:
        """The verdict as a sentence; none where a single cluster, or no clustering, was asked for."""
        is_asked = self.n_clusters < 2 and (self.fit.verdict is None or not self.n_clusters)
        return [] if is_asked else [verdict_notice(self.verdict, self.n_clusters)]

    def fit_table(
        self, counts: Iterable[int] | None = None, progress: Progress = no_progress
    ) -> pd.DataFrame:
        """By number of clusters: the method's scores, "silhouette", "smallest" and "chosen"."""
        wanted = None if counts is None else tuple(counts)
        key = ("fit table", self.fit, wanted)
        return self.job.memo.get(key, lambda: _refits.fit_table(self.job, self.fit, wanted, progress)).copy()

    def stability(self, progress: Progress = no_progress) -> Floats:
        """Each cluster's mean Jaccard coefficient with its best match, over bootstrap refits."""
        key = ("stability", self.fit)
        return self.job.memo.get(key, lambda: _refits.stability(self.job, self.table, self.fit, progress))

    @cached_property
    def sizes(self) -> Floats:
        """The rows in each cluster, after those that are unassigned."""
        if self.counts is not None:
            return np.asarray(self.counts.sum(axis=1))
        if self.weights is None:
            return tally(self.fit.labels + 1, self.n_clusters + 1, self.table.counts)
        return tally(self.row_labels + 1, self.n_clusters + 1, self.weights)

    @cached_property
    def partition(self) -> Partition:
        if self.fit.itemsets is None:
            return Partition(items_by_label(self.table, self.fit.labels, self.n_clusters), self.row_labels)
        members = self.memberships() > 0
        return Partition(
            self.fit.itemsets, self.row_labels, members if (members.sum(axis=1) > 1).any() else None
        )

    @cached_property
    def explanation(self) -> Explanation:
        if self.dataset is None:
            return Explanation(self.table, self.fit.labels, self.sizes, None, self.saved_explanation)
        given = self.params.get("clusters")
        patterns = self.row_patterns if self.method is None else None
        rows = LabelledRows(
            self.dataset, self.labels, patterns, (given,) if isinstance(given, Hashable) else ()
        )
        return Explanation(self.table, self.fit.labels, self.sizes, rows)

    @cached_property
    def rule_texts(self) -> list[str]:
        return self.explanation.words(self.titles)

    def explained(self, other_columns: bool) -> "FitRecord":
        """Ready to be saved: with all that names, rules and `describe` take from the dataset."""
        saved, words = self.explanation.to_save(other_columns), tuple(self.descriptions)
        return replace(self, dataset=None, saved_explanation=saved, saved_descriptions=words)

    @cached_property
    def descriptions(self) -> list[str]:
        if self.saved_descriptions:
            return list(self.saved_descriptions)
        if self.n_clusters == 1 and not self.sizes[0]:
            return ["All rows"]
        if self.n_clusters == 1 and self.explanation.has_too_few_answers:
            return ["All who answered"]
        words = list(self.rule_texts)
        for place, items in enumerate(self.fit.itemsets or ()):
            if items <= set(map(str, self.table.names)):
                # A cluster of baskets is what they share, not what they lack.
                words[place] = ", ".join(sorted(items))
        return [text or f"Cluster {label}" for text, label in zip(words, self.cluster_ids, strict=True)]

    @cached_property
    def shown_names(self) -> list[str]:
        """Given names, or else descriptions, numbered where two clusters would read the same."""
        given = self.names or (None,) * self.n_clusters
        return distinct_names(given, lambda place: self.descriptions[place], self.cluster_ids)

    @cached_property
    def silhouette(self) -> Silhouette:
        return silhouette(self.table, self.fit.labels, self.fit.measure)

    @cached_property
    def confusion(self) -> Floats | None:
        """Rows by label (the unassigned first) and known class, on the scale of the table's counts."""
        if self.truth is None:
            return None
        column = self.truth.column
        shape = (self.n_clusters + 1, column.size)
        counts = self.counts
        if counts is None:
            counts = cross_tally(self.row_labels + 1, self.truth.codes, shape, self.weights)
        return counts[:, : column.missing_code] * (self.table.total / float(counts.sum()))

    @property
    def truth_scores(self) -> dict[str, float]:
        counts = self.confusion
        if counts is None or not counts.any():
            return {}
        return {"accuracy": matched_accuracy(counts[1:], counts.sum()), "ari": adjusted_rand(counts)}
