"""Putting a saved clustering back on a table, without fitting."""

from collections.abc import Hashable
from dataclasses import replace
from functools import partial

import numpy as np

from ..fitting._given import GivenLabels, fit_labels
from ..fitting._parameters import Parameters
from ..fitting._record import FitRecord
from ..fitting._run import counted_in_full, model_labels, run
from ..methods._method import Curve
from ..queries._groups import Labels
from ..queries._rows import rows_of
from ..table._column import Coded, Column
from ..table._dataset import Dataset
from ..table._skip_logic import with_unasked_boxes
from ..table._table import Table
from ..utilities._arrays import Bools, Ints
from ..utilities._messages import counted, listing, quoted
from ..utilities._notices import Notice
from ..utilities._progress import Progress
from ..utilities._threads import one_thread
from ._graph import pack
from ._saved_fit import SavedFit
from ._stored_coding import (
    column_fingerprint,
    encoded,
    encoded_table,
    lacking,
    pattern_hashes,
    table_fingerprint,
)

OTHER_ROWS = (
    "These are not the rows that were clustered, so the saved model assigned them to its clusters. "
    "refit() clusters them afresh."
)


@one_thread()
def reopened(saved: SavedFit, dataset: Dataset, parameters: Parameters) -> tuple[Dataset, FitRecord]:
    """The dataset with the saved coding of every column that is unchanged, and the clusters of its rows.

    On other rows than the model's own, the record has the model as its `origin`.
    """
    model = saved.record
    if absent := lacking(model.table, model.items, dataset):
        raise ValueError(f"The table lacks {listing(map(quoted, absent))}.")
    unchanged = _unchanged_columns(saved, dataset)
    dataset = dataset.coded_as(unchanged)
    if parameters.clusters is not None or model.fit.model is None:
        return dataset, _described(saved, dataset, parameters)
    own = _on_own_rows(saved, dataset, parameters) if unchanged.keys() >= set(model.table.names) else None
    return dataset, own or _on_other_rows(model, dataset, parameters)


@one_thread()
def assigned_rows(model: FitRecord, dataset: Dataset) -> FitRecord:
    """The model's record with the dataset's rows, in the model's own coding, in place of those it had."""
    assert model.fit.model is not None
    coded = [encoded(column, dataset) for column in model.table.columns]
    table, patterns = encoded_table(model.table, coded, None)
    labels = model.fit.model.assign(table)
    fit = replace(model.fit, labels=labels, tree=None)
    return replace(model, table=table, fit=fit, row_patterns=patterns, row_labels=labels[patterns])


def has_unseen_values(record: FitRecord) -> Bools:
    """For each row of `assigned_rows`, whether it holds a value that the model was not fitted on."""
    sizes = np.array([column.size for column in record.table.columns])
    return np.asarray((record.table.codes == sizes[:, None]).any(axis=0)[record.row_patterns])


def _unchanged_columns(saved: SavedFit, dataset: Dataset) -> dict[Hashable, Coded]:
    """The columns whose saved coding still serves. An option of a question means the same on any rows."""
    found, changed = {}, set()
    for column, fingerprint in zip(saved.columns, saved.column_fingerprints, strict=True):
        if column.source not in dataset.loaded_names:
            continue
        coded = dataset.coded_by(column.name, partial(_if_unchanged, column, fingerprint, dataset))
        if coded is not None and (coded.column is column or _coding(coded.column) == _coding(column)):
            found[column.name] = coded
        else:
            changed.add(column.source)
    return {name: coded for name, coded in found.items() if coded.column.source not in changed}


def _if_unchanged(column: Column, fingerprint: int, dataset: Dataset) -> Coded | None:
    """The rows in a saved column's categories, if each category has the rows that it had."""
    coded = encoded(column, dataset)
    is_same = bool(column.option) or column_fingerprint(coded, dataset.weights) == fingerprint
    return coded if is_same and (coded.codes < column.size).all() else None


def _coding(column: Column) -> object:
    return column.kind, column.labels, pack(column.bins)


def _described(saved: SavedFit, dataset: Dataset, parameters: Parameters) -> FitRecord:
    """Given labels, or none, need no fitting."""
    names = [name for name in saved.record.params["columns"] if name in dataset.columns]
    record = run(dataset, parameters.changed({"columns": names}))
    if table_fingerprint(record.table, record.fit.labels) != saved.fingerprint:
        return record
    return replace(record, notices=saved.record.notices, saved_descriptions=saved.record.saved_descriptions)


def _on_own_rows(saved: SavedFit, dataset: Dataset, parameters: Parameters) -> FitRecord | None:
    """None if the rows turn out not to be those that the model was fitted on."""
    model, rows = saved.record, rows_of(dataset)
    assert model.fit.model is not None
    table, patterns = _patterns(dataset, model.table.names, model.table)
    fit = replace(model.fit, labels=model.fit.model.assign(table))
    if table_fingerprint(table, fit.labels) != saved.fingerprint:
        return None
    if saved.tree is not None:
        places = np.argsort(np.argsort(pattern_hashes(table), kind="stable"))
        fit = replace(fit, tree=replace(saved.tree, leaves=saved.tree.leaves[places]))
    if saved.has_k_curve:
        settings = parameters.changed({"columns": model.params["columns"]})
        fit = replace(fit, k_curve=partial(_k_curve, dataset, settings))
    labels = model_labels(dataset, table, patterns, fit)
    record = _with_rows(replace(model, table=table, fit=fit), dataset, parameters, patterns, labels.codes)
    return counted_in_full(record, rows, labels)


def _k_curve(dataset: Dataset, parameters: Parameters, progress: Progress) -> Curve:
    """The scores of other numbers of clusters are not saved, so they are fitted once they are asked for."""
    k_curve = run(dataset, parameters, progress).fit.k_curve
    assert k_curve is not None
    return k_curve(progress)


def _on_other_rows(model: FitRecord, dataset: Dataset, parameters: Parameters) -> FitRecord:
    origin, rows, fitted = assigned_rows(model, dataset), rows_of(dataset), model.fit.model
    assert fitted is not None
    labels = Labels(origin.row_labels, lambda coder: fitted.formula(model.table, coder))
    kept = np.flatnonzero(rows.counts([labels.groups(model.n_clusters)], purpose="Assigning rows")[1:])
    places = np.full(model.n_clusters + 1, -1, dtype=np.int16)
    places[kept] = np.arange(len(kept))
    labels = labels.mapped(places)
    names, ids = model.names or (None,) * model.n_clusters, model.cluster_ids
    given = GivenLabels(labels.codes, tuple(names[i] for i in kept), tuple(ids[i] for i in kept))
    present = [name for name in model.table.names if name in dataset.columns]
    table, patterns = _patterns(dataset, present or dataset.loaded_names, model.table)
    table, patterns, fit = fit_labels(dataset, table, patterns, given)
    notices = [Notice(OTHER_ROWS, "warning"), *dataset.notices, *dataset.fit_notices(table)]
    if unseen := int(np.count_nonzero(has_unseen_values(origin))):
        notices.insert(1, f"The saved model has never seen a value in {counted(unseen, 'row')}.")
    itemsets = model.fit.itemsets and tuple(model.fit.itemsets[i] for i in kept)
    record = replace(
        model,
        table=table,
        fit=replace(
            fit, method=model.method, used=model.fit.used, measure=model.fit.measure, itemsets=itemsets
        ),
        notices=tuple(notices),
        names=given.names,
        ids=given.ids,
        items=dataset.items,
        origin=origin,
        saved_descriptions=tuple(model.saved_descriptions[i] for i in kept),
    )
    record = _with_rows(record, dataset, parameters, patterns, labels.codes)
    return counted_in_full(record, rows, labels)


def _patterns(dataset: Dataset, names: list[Hashable], like: Table) -> tuple[Table, Ints]:
    """The distinct rows over some columns, treated as the model's were."""
    answers_only = any(column.skips_non_answers for column in like.columns)
    table, patterns = dataset.table(names, bool(like.exact), answers_only)
    if any(column.filter_column for column in like.columns):
        table = with_unasked_boxes(table)
    priorities = dict(zip(like.names, like.priorities, strict=True))
    own = np.array([priorities.get(name, 1.0) for name in names])
    return replace(
        like, columns=table.columns, codes=table.codes, counts=table.counts, exact=table.exact, priorities=own
    ), patterns


def _with_rows(
    record: FitRecord, dataset: Dataset, parameters: Parameters, patterns: Ints, labels: Ints
) -> FitRecord:
    return replace(
        record,
        row_patterns=patterns,
        row_labels=labels,
        index=dataset.index,
        weights=dataset.weights,
        truth=None if parameters.truth is None else dataset.classes(parameters.truth),
        counts=None,
        dataset=dataset,
    )
