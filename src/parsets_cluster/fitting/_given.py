"""Clusters that no method made: labels from elsewhere, or none at all."""

from collections.abc import Hashable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from ..methods._centers import NearestCenter, centers_of
from ..methods._method import Fit
from ..methods._parameters import MAX_CLUSTERS
from ..queries._groups import Labels
from ..queries._rows import MemoryRows, rows_of
from ..table._coding import code_column
from ..table._dataset import Dataset
from ..table._distinct import distinct_rows
from ..table._summary import summarize
from ..table._table import Table
from ..utilities._arrays import Floats, Ints, tally
from ..utilities._messages import counted


@dataclass(frozen=True, eq=False)
class GivenLabels:
    #: Each row's cluster, from 0 up, or -1.
    labels: Ints
    names: tuple[str | None, ...]
    #: The user's own labels, if they were whole numbers of 0 or more.
    ids: tuple[int, ...] = ()


def read_labels(dataset: Dataset, clusters: Any) -> tuple[GivenLabels, Labels]:
    """The clusters in a column, or in one label a row: for the rows in memory, and for all."""
    if isinstance(clusters, Hashable):
        values = rows_of(dataset).values(clusters)
    else:
        values = MemoryRows(dataset).of_series(_one_a_row(dataset, clusters))
    given = _labels_of(values.series, values.weights)
    labels = values.label_rows(given.labels)
    return replace(given, labels=labels.codes), labels


def _labels_of(series: "pd.Series[Any]", weights: Floats | None) -> GivenLabels:
    """Number the different values from 0 up. A missing value or -1 is unassigned."""
    found = summarize("clusters", series, weights)
    count = len(found.values) - (-1 in found.values.tolist()[: MAX_CLUSTERS + 1])
    if count > MAX_CLUSTERS:
        raise ValueError(
            f"clusters has {count:,} different labels, and the limit is {MAX_CLUSTERS}. "
            "Merge the rare ones, or set them to -1."
        )
    coded = code_column(found, "nominal", None, merge_spellings=False)
    column = coded.column
    sizes = tally(coded.codes, column.size, weights)
    kept = [code for code, value in enumerate(column.values) if value not in (None, -1) and sizes[code]]
    label_of = np.full(column.size, -1, dtype=np.int16)
    label_of[kept] = np.arange(len(kept))
    texts = [column.labels[code] for code in kept]
    if found.values.dtype.kind in "iuf" and all(text.isdecimal() for text in texts):
        return GivenLabels(label_of[coded.codes], (None,) * len(kept), tuple(map(int, texts)))
    return GivenLabels(label_of[coded.codes], tuple(texts))


def _one_a_row(dataset: Dataset, clusters: Any) -> "pd.Series[Any]":
    if np.ndim(clusters) != 1 or len(clusters) != len(dataset):
        raise ValueError(
            f"clusters needs one label for each of the {counted(len(dataset), 'row')}, but its shape is "
            f"{np.shape(clusters)}. Pass a flat array of that length, a column name, or None."
        )
    if not isinstance(clusters, pd.Series):
        return pd.Series(clusters if isinstance(clusters, list | pd.Categorical) else np.asarray(clusters))
    index = dataset.frame.index
    if clusters.index.equals(index):
        return clusters
    if clusters.index.is_unique and index.isin(clusters.index).all():
        return clusters.reindex(index)
    raise ValueError(
        "clusters is a Series whose index differs from the table's. Give it the same index, or pass "
        "its .to_numpy() to match by position."
    )


def fit_labels(dataset: Dataset, table: Table, patterns: Ints, given: GivenLabels) -> tuple[Table, Ints, Fit]:
    """Describe given labels. Equal rows may have different labels, so their patterns are split."""
    count = len(given.names)
    found = distinct_rows([(patterns + 1, len(table) + 1), (given.labels + 1, count + 1)], len(patterns))
    counts = tally(found.inverse, len(found.examples), dataset.row_counts)
    kept = counts > 0
    examples = found.examples[kept]
    table = replace(table.take(patterns[examples]), counts=counts[kept])
    labels = given.labels[examples]
    centers = centers_of(table, labels, count)
    fit = Fit(labels, centers, NearestCenter(centers) if count else None, None)
    return table, np.where(kept, np.cumsum(kept) - 1, -1)[found.inverse], fit
