"""A clustering as a state stores it: the model, the coding of its columns, and fingerprints of its rows."""

from collections.abc import Collection, Hashable
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ..fitting._record import FitRecord
from ..methods._tree import Tree
from ..table._column import Column
from ..table._dataset import Dataset
from ._stored_coding import column_fingerprint, pattern_hashes, table_fingerprint

#: A column that is only drawn is coded afresh on opening if it has more categories than this.
_MOST_CATEGORIES = 5_000
NO_ROWS = np.zeros(0, dtype=np.int16)


@dataclass(frozen=True, eq=False)
class SavedFit:
    #: Without its rows.
    record: FitRecord
    #: Of the rows that it was fitted on, with their labels.
    fingerprint: int
    #: The columns clustered on or drawn, each with a fingerprint of its values.
    columns: tuple[Column, ...]
    column_fingerprints: tuple[int, ...]
    #: Its `leaves` are in the order of the patterns' hashes.
    tree: Tree | None = None
    #: Whether the method can score other numbers of clusters.
    has_k_curve: bool = False

    @classmethod
    def of(cls, dataset: Dataset, record: FitRecord, drawn: Collection[Hashable] = ()) -> Self:
        table, tree = record.table, record.fit.tree
        others = (name for name in drawn if dataset.coded(name).column.size <= _MOST_CATEGORIES)
        names = [*table.names, *others]
        # The options of a question are saved together, or not at all.
        questions = {dataset.source_of(name) for name in names if name in dataset.options}
        names += [name for name, option in dataset.options.items() if option.question in questions]
        coded = [dataset.coded(name) for name in dict.fromkeys(names)]
        if tree is not None:
            tree = replace(tree, leaves=tree.leaves[np.argsort(pattern_hashes(table), kind="stable")])
        return cls(
            without_rows(record),
            table_fingerprint(table, record.fit.labels),
            tuple(one.column for one in coded),
            tuple(column_fingerprint(one, dataset.weights) for one in coded),
            tree,
            record.fit.k_curve is not None or record.method == "mixture",
        )


def without_rows(record: FitRecord) -> FitRecord:
    """The record with its model, columns, centres, sizes and names, but nothing of any one row."""
    source, given = record.model_record, record.params.get("clusters")
    verdict = record.verdict if record.n_clusters > 1 else record.fit.verdict
    return replace(
        record,
        table=record.table.take(NO_ROWS),
        fit=replace(record.fit, labels=NO_ROWS, tree=None, verdict=verdict),
        row_patterns=NO_ROWS,
        row_labels=NO_ROWS,
        index=None,
        weights=None,
        truth=None,
        params={**record.params, "clusters": given if isinstance(given, Hashable) else None},
        rule=None,
        counts=record.sizes[:, None],
        origin=None if source is record else without_rows(source),
        overridden=None,
        dataset=None,
        saved_descriptions=tuple(record.descriptions),
    )
