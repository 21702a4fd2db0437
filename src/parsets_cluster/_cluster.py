"""Clustering a table, with no widget."""

from collections.abc import Hashable
from dataclasses import replace
from typing import Any, Unpack

import numpy as np

from ._arrays import Ints
from ._blas import one_thread
from ._clustering import Clustering
from ._given import GivenLabels, fit_labels, read_labels
from ._memo import Memo
from ._messages import listing
from ._parameters import Keywords, Parameters, signature_with_keywords
from ._prepare import check_choices, choose_columns, coding_notices, open_dataset, prepared_table
from .analysis._silhouette import EXACT_LINES, affordable_lines, is_sampled
from .methods import METHODS
from .methods._method import Fit, Job, Method, Progress, no_progress
from .table._dataset import Dataset
from .table._table import Table

_OF_OTHER_METHODS = ("measure", "linkage", "init", "min_support", "min_new")


def cluster(data: Any, **parameters: Unpack[Keywords]) -> Clustering:
    """Cluster the rows of a table.

    A parameter left at None is chosen from the data; the choice is in the result's `params`.

    Parameters
    ----------
    data : DataFrame
        The table. It is never changed. A DuckDB relation, a Polars LazyFrame, or a Dask or PySpark
        DataFrame is counted in its engine, and never collected whole.
    method : str or None, default "auto"
        "auto", "parallelogram", "kmodes", "kprototypes", "hierarchical" or "mixture". "auto" is
        parallelogram when `primary` or `threshold` is set, and otherwise nearly always a mixture.
        None leaves every row unassigned.
    columns : list, optional
        The columns to cluster on. By default all, less identifiers and free text.
    kinds : dict, optional
        Column to "nominal", "ordinal" or "numeric", where the inferred kind is wrong.
    bins : dict or int, optional
        Column to a number of quantile bins or a list of edges; or one number for every binned column.
    priorities : dict, optional
        Column to a positive weight; 1 where not given.
    primary : column or list of two, optional
        Each of its categories seeds one cluster.
    threshold : float, optional
        From 0 to 1. A row further than this from every seed stays unassigned.
    n_clusters, n_init, init, random_state : optional
        As in scikit-learn, except that the default seed is fixed. `init` is "k-means++", "cao", "huang" or
        "random"; or "column" or "occurrence", which make one cluster for each category of `primary`.
    measure, linkage : str, optional
        The distance between rows (see `distances`), and between clusters: "ward", "average", "complete",
        "single" or "mode". Methods other than "hierarchical" use the measure only for the silhouette.
    min_support, min_new : float, optional
        For "ecclat": the rows that must hold an itemset, and the rows not yet covered that a cluster must
        add, which limits overlap. Each is a share of the rows if below 1, and otherwise a number of rows.
    baskets : bool, optional
        Whether `data` is transactions. By default sets, lists of unequal length and columns of lists are,
        and with "ecclat" also lists of equal length and a long (id, item) table.
    weights : column, optional
        Row counts or survey weights.
    missing : "category" or "ignore"
        Whether a gap is a value of its own, or rows are compared on the columns that both have.
    spellings : "merge" or "keep"
        Whether "yes", "Yes " and "YES" are one category.
    truth : column, optional
        Known classes, to score against. They are never clustered on.
    clusters : column or array, optional
        Labels made elsewhere, to describe in place of running a method. -1 or a gap is unassigned.

    Examples
    --------
    >>> from parsets_cluster import cluster, datasets
    >>> cluster(datasets.titanic(), primary="Class", threshold=1).n_clusters
    4
    """
    checked = Parameters().changed(parameters)
    return run(open_dataset(data, checked), checked)


# So that `cluster?` and completion show the keywords, and not `**parameters`.
cluster.__signature__ = signature_with_keywords(cluster)  # type: ignore[attr-defined]


def method_for(parameters: Parameters) -> Method | None:
    """The method that will run, or None if the labels are given or none are wanted."""
    if parameters.method is None or parameters.clusters is not None:
        return None
    steered = parameters.primary is not None or parameters.threshold is not None
    return METHODS["parallelogram" if parameters.method == "auto" and steered else parameters.method]


@one_thread()
def run(dataset: Dataset, parameters: Parameters, progress: Progress = no_progress) -> Clustering:
    check_choices(dataset, parameters)
    names, notices = choose_columns(dataset, parameters)
    method, census = method_for(parameters), dataset.census
    exact = parameters.measure == "gower" if method is None else method.needs_numbers(parameters)
    table, lines = prepared_table(dataset, parameters, names, exact)
    if method is None:
        given = GivenLabels(np.full(len(dataset), -1, dtype=np.int16), ())
        if parameters.clusters is not None:
            given = read_labels(dataset, parameters.clusters)
        table, lines, fit = fit_labels(dataset, table, lines, given)
        row_labels = given.labels
    else:
        scope: Hashable = ("fits", tuple(names), exact, table.priorities.tobytes(), table.ignores_gaps)
        job = Job(table, parameters, dataset.memo.get(scope, lambda: Memo(16)), progress)
        fit = census.fit(method, job) if census else method.fit(job)
        row_labels = _row_labels(dataset, table, lines, fit)
        given = GivenLabels(row_labels, ())
    if parameters.measure is not None:
        fit = replace(fit, measure=parameters.measure)
    if "priorities" in fit.used:
        table = replace(table, priorities=fit.centers.priorities)
    notices = [
        *dataset.notices,
        *dataset.fit_notices(table),
        *fit.notices,
        *notices,
        *coding_notices(dataset, table),
    ]
    unused = [n for n in _OF_OTHER_METHODS if getattr(parameters, n) is not None and n not in fit.used]
    if unused and parameters.method == "auto" and method is not None:
        notices.insert(0, f"The clusters do not depend on {listing(unused)}. Name a method that uses it.")
    if len(fit.centers) > 1 and is_sampled(table, fit.labels, fit.measure):
        limit = affordable_lines(table, EXACT_LINES)
        notices.append(f"The silhouette is taken on a sample, as there are over {limit:,} distinct rows.")
    params = parameters.as_dict() | {"columns": names, "method": fit.method, **fit.used}
    truth = None if parameters.truth is None else dataset.classes(parameters.truth)
    rows = (lines, row_labels, dataset.index, dataset.weights, truth)
    result = Clustering(table, fit, *rows, params, tuple(notices), given.names, given.ids, dataset.items)
    return census.counted(result, parameters.clusters) if census else result


def _row_labels(dataset: Dataset, table: Table, lines: Ints, fit: Fit) -> Ints:
    labels = fit.labels.astype(np.int16, copy=False).take(lines)
    if dataset.weights is not None and (unseen := lines < 0).any():
        # Rows of weight zero had no say in the fit, so they are labelled as new rows would be.
        others, other_lines = table.encode(dataset.frame.iloc[np.flatnonzero(unseen)])
        labels[unseen] = fit.model.assign(others)[other_lines] if fit.model else -1
    return labels
