"""Running a method, or describing given labels, and making the record of it."""

from collections.abc import Hashable
from dataclasses import replace

import numpy as np

from ..measures._silhouette import EXACT_PATTERNS, affordable_patterns, is_sampled
from ..methods import METHODS
from ..methods._binned import run_method
from ..methods._method import Fit, Job, Method
from ..methods._mixture import judge
from ..methods._verdict import verdict_notice
from ..queries._formula import constant
from ..queries._groups import Labels
from ..queries._rows import Rows, rows_of
from ..table._dataset import Dataset
from ..table._table import Table
from ..utilities._arrays import Ints
from ..utilities._memo import Memo
from ..utilities._messages import listing
from ..utilities._progress import Progress, no_progress
from ..utilities._threads import one_thread
from ._columns import choose_columns
from ._explanation import short_titles_of
from ._gap_notices import gap_notices
from ._gaps import treatment_of
from ._given import GivenLabels, fit_labels, read_labels
from ._parameters import OWN, Parameters
from ._prepare import check_choices, coding_notices, prepared_table
from ._questions import fit_questions
from ._record import FitRecord

_OF_OTHER_METHODS = ("measure", *OWN)


def method_for(parameters: Parameters) -> Method | None:
    """The method that will run, or None if the labels are given or none are wanted."""
    if parameters.method is None or parameters.clusters is not None:
        return None
    steered = parameters.primary is not None or parameters.threshold is not None
    return METHODS["parallelogram" if parameters.method == "auto" and steered else parameters.method]


@one_thread()
def run(
    dataset: Dataset, parameters: Parameters, progress: Progress = no_progress, method: Method | None = None
) -> FitRecord:
    """Cluster a dataset. `method` takes the place of the one that the parameters name."""
    check_choices(dataset, parameters)
    names, notices = choose_columns(dataset, parameters)
    method, rows = method or method_for(parameters), rows_of(dataset)
    on_bins = method is not None and not method.needs_numbers(parameters)
    exact = parameters.measure == "gower" or (method is not None and not on_bins)
    table, patterns = prepared_table(dataset, parameters, names, exact)
    if method is None:
        labels = Labels(np.full(len(dataset), -1, dtype=np.int16), lambda coder: constant(-1))
        given = GivenLabels(labels.codes, ())
        if parameters.clusters is not None:
            given, labels = read_labels(dataset, parameters.clusters)
        table, patterns, fit = fit_labels(dataset, table, patterns, given)
    else:
        gaps = (table.ignores_missing, table.least_answers)
        scope: Hashable = ("fits", tuple(table.names), exact, table.priorities.tobytes(), gaps)
        memo = dataset.memo.get(scope, lambda: Memo(48))
        job = Job(table, parameters, memo, progress, rows.pattern_counts, rows.is_sample)
        is_mixture = method in (METHODS["auto"], METHODS["mixture"])
        fit = fit_questions(lambda own: _judged(run_method(method, own), own), job, is_mixture)
        labels = model_labels(dataset, table, patterns, fit)
        given = GivenLabels(labels.codes, ())
    if parameters.measure is not None:
        fit = replace(fit, measure=parameters.measure)
    if "priorities" in fit.used:
        table = replace(table, priorities=fit.centers.priorities)
    primary = fit.used.get("primary")
    notices = [
        *dataset.notices,
        *dataset.fit_notices(table, primary if isinstance(primary, list) else [primary]),
        *fit.notices,
        *notices,
        *coding_notices(dataset, replace(table, exact={}) if on_bins else table),
    ]
    unused = [n for n in _OF_OTHER_METHODS if parameters.get(n) not in (None, fit.used.get(n))]
    if unused and parameters.method == "auto" and method is not None:
        notices.insert(0, f"The clusters do not depend on {listing(unused)}. Name a method that uses it.")
    if len(fit.centers) > 1 and is_sampled(table, fit.labels, fit.measure):
        limit = affordable_patterns(table, EXACT_PATTERNS)
        notices.append(f"The silhouette is taken on a sample, as there are over {limit:,} distinct rows.")
    params = parameters.as_dict() | {"columns": names, "method": fit.method, **fit.used}
    params["missing"] = treatment_of(parameters)
    truth = None if parameters.truth is None else dataset.classes(parameters.truth)
    by_row = (patterns, labels.codes, dataset.index, dataset.weights, truth)
    record = FitRecord(table, fit, *by_row, params, tuple(notices), given.names, given.ids, dataset.items)
    record = replace(record, dataset=dataset, titles=short_titles_of(dataset, table.names))
    record = counted_in_full(record, rows, labels)
    return replace(record, notices=(*record.notices, *gap_notices(record))) if method else record


def _judged(fit: Fit, job: Job) -> Fit:
    """The fit with its job, and with a verdict if the number of clusters or the method was left to us."""
    given, job = job.parameters, replace(fit.job or job, progress=no_progress)
    fit = replace(fit, job=job)
    is_ours = given.n_clusters is None or (given.method == "auto" and len(fit.centers) > 1)
    if "n_clusters" not in fit.used or not is_ours:
        return fit
    verdict = fit.verdict or judge(job, job.table, fit.labels)
    return replace(fit, verdict=verdict, notices=(verdict_notice(verdict, len(fit.centers)), *fit.notices))


def model_labels(dataset: Dataset, table: Table, patterns: Ints, fit: Fit) -> Labels:
    """The label that a fit gives to each row of the dataset."""
    labels, model = fit.labels.astype(np.int16, copy=False).take(patterns), fit.model
    if dataset.weights is not None and (unseen := patterns < 0).any():
        # Rows of weight zero had no say in the fit, so they are labelled as new rows would be.
        others, other_patterns = table.encode(dataset.frame.iloc[np.flatnonzero(unseen)])
        labels[unseen] = model.assign(others)[other_patterns] if model else -1
    return Labels(labels, lambda coder: model.formula(table, coder) if model else constant(-1))


def counted_in_full(record: FitRecord, rows: Rows, labels: Labels) -> FitRecord:
    """The record, with a rule for any rows that are not in memory and the counts that it gives."""
    rule, counts = rows.compiled(labels.formula), rows.kept_counts(labels, record.n_clusters, record.truth)
    notices = (*unsampled_notices(record), *record.notices)
    return replace(record, rule=rule, counts=counts, notices=tuple(dict.fromkeys(notices)))


def unsampled_notices(record: FitRecord) -> list[str]:
    """A notice of the clusters that have rows in an engine, but none in the sample."""
    if not len(unseen := np.flatnonzero(record.fit.centers.counts == 0)):
        return []
    names = listing(record.cluster_ids[place] for place in unseen)
    return [f"The sample has no row of cluster {names}, so its centre means nothing."]
