"""Evidence that takes fitting again: scores at each number of clusters, and stability under resampling."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np
import pandas as pd

from ..measures import MEASURES, distance_matrix
from ..measures._silhouette import affordable_patterns, mean_silhouette, resample
from ..methods import METHODS
from ..methods._binned import run_method
from ..methods._count import usual_counts
from ..methods._method import Fit, Job, Method
from ..table._table import Table
from ..utilities._arrays import Floats, Ints, cross_tally, ratio, tally
from ..utilities._memo import Memo
from ..utilities._progress import Progress, stage
from ..utilities._threads import one_thread

N_RESAMPLES = 25
_SILHOUETTE_PATTERNS = 2_000


def _method_of(fit: Fit, wanted: str) -> Method:
    if fit.method is None:
        raise ValueError(f"{wanted} runs the method again, and no method made these labels. Set a method.")
    return METHODS[fit.method]


@one_thread()
def fit_table(job: Job, fit: Fit, counts: Iterable[int] | None, progress: Progress) -> pd.DataFrame:
    """The method's scores at each number of clusters that it can make, out of those in `counts`."""
    if not (answered := job.table.answered).all():
        job = replace(job, table=job.table.take(answered), memo=Memo(48))
    method, table, present = _method_of(fit, "fit_table"), job.table, len(fit.centers)
    if counts is None:
        first = 1 if fit.method == "mixture" else 2
        counts = [count for count in usual_counts(present) if count >= first]
    wanted = sorted({min(count, len(table)) for count in counts})
    patterns, sample = resample(table, affordable_patterns(table, _SILHOUETTE_PATTERNS))
    distances = distance_matrix(MEASURES[fit.measure](table), sample)
    rows: dict[int, dict[str, float]] = {}
    for done, count in enumerate(wanted):

        def report(share: float, text: str, done: int = done, count: int = count) -> None:
            progress((done + share) / len(wanted), f"Fitting {count} clusters")

        report(0, "")
        other = run_method(
            method, replace(job, parameters=replace(job.parameters, n_clusters=count), progress=report)
        )
        made = len(other.centers)
        # A method may make another number than it was asked for, and that row may be taken already.
        if made and (made == count or made not in rows):
            rows[made] = {
                **other.scores,
                "silhouette": _silhouette(distances, sample.counts, other.labels[patterns]),
                "smallest": tally(other.labels + 1, made + 1, table.counts)[1:].min() / table.total,
            }
    found = pd.DataFrame.from_dict(rows, orient="index").sort_index().rename_axis("n_clusters")
    if "n_parameters" in found:
        found = found.astype({"n_parameters": np.int64})
    if fit.method == "mixture" and fit.k_curve is not None:
        curve = fit.k_curve(stage(progress, 1, 1))
        criterion = {1: 0.0} | dict(zip(curve.values, curve.figures, strict=True))
        found["criterion"] = [criterion.get(count, np.nan) for count in found.index]
    return found.assign(chosen=found.index == present)


def _silhouette(distances: Floats, counts: Floats, labels: Ints) -> float:
    assigned = labels >= 0
    if len(np.unique(labels[assigned])) < 2:
        return np.nan
    if not assigned.all():
        distances = distances[np.ix_(assigned, assigned)]
    return mean_silhouette(distances, counts[assigned], labels[assigned])


@one_thread()
def stability(job: Job, table: Table, fit: Fit, progress: Progress) -> Floats:
    """Each cluster's mean Jaccard coefficient with its best match, over bootstrap refits (Hennig 2007)."""
    method, count = _method_of(fit, "stability"), len(fit.centers)
    answered = table.answered
    table, labels = table.take(answered), fit.labels[answered]
    random = np.random.default_rng(job.parameters.random_state)
    size, most = max(round(table.total), 1), method.resampled_patterns
    if most is not None and len(table) > (most := affordable_patterns(table, most)):
        size = min(size, most)
    sums, times = np.zeros(count), np.zeros(count)
    for done in range(N_RESAMPLES):

        def report(share: float, text: str, done: int = done) -> None:
            progress((done + share) / N_RESAMPLES, "Clustering bootstrap samples")

        report(0, "")
        draws = random.multinomial(size, table.counts / table.total).astype(np.float64)
        drawn = np.flatnonzero(draws)
        sample = replace(table.take(drawn), counts=draws[drawn])
        other = run_method(method, Job(sample, job.parameters, Memo(16), report, model=fit.model))
        shape = (count + 1, len(other.centers) + 1)
        shared = cross_tally(labels[drawn] + 1, other.labels + 1, shape, sample.counts)
        sizes = shared.sum(axis=1)
        jaccard = ratio(shared, sizes[:, None] + shared.sum(axis=0) - shared)[1:, 1:]
        sums += jaccard.max(axis=1, initial=0)
        # A cluster with no row in a sample is not judged by it.
        times += sizes[1:] > 0
    return ratio(sums, times, np.nan)
