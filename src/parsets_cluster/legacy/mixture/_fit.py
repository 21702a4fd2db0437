"""The mixture method: latent classes for categories and Gaussians for numbers, fitted by EM."""

from dataclasses import dataclass, replace
from itertools import count as counter

import numpy as np

from ...measures import default_measure
from ...methods import _count
from ...methods._centers import centers_of
from ...methods._method import Fit, Job
from ...methods._mixture._model import Mixture
from ...table._table import Table
from ...utilities._arrays import Ints
from ...utilities._progress import Progress, stage
from ._design import Design
from ._em import Estimate, expect, iterate, maximize
from ._search import Search
from ._sweep import FITTED_PATTERNS, sweep_of, terms_of
from ._terms import Terms

_DEFAULT_STARTS = 10
_SEARCH_PATTERNS = 3_000
_POLISH_STEPS = 20
#: Smoothing steers the search away from poor optima. The last steps drop nearly all of it, to end on a
#: maximum of the likelihood itself.
_LAST_SMOOTHING = 1e-5


@dataclass(frozen=True, eq=False)
class _Fitted:
    model: Mixture
    labels: Ints
    centers: Table
    log_likelihood: float
    n_patterns: int


def _model_of(design: Design, estimate: Estimate) -> Mixture:
    """The model of the first start."""
    count = estimate.log_weights.shape[1]
    tables = {}
    for term, start in zip(design.terms.categories, design.level_starts, strict=False):
        by_code = estimate.log_levels[0][:, start + term.levels]
        tables[term.position] = np.where(term.levels < 0, 0.0, term.priority * by_code)
    joint_means = covariances = None
    if estimate.joint_means is not None and estimate.covariances is not None:
        joint_means = estimate.joint_means[0]
        covariances = np.broadcast_to(estimate.covariances[0], (count, *estimate.covariances.shape[2:]))
    gaussians = (design.terms.scales, estimate.means[0], estimate.variances[0], joint_means, covariances)
    return Mixture(np.arange(count), estimate.log_weights[0], tables, *gaussians)


def _chosen_notice(count: int, is_clear: bool) -> str:
    if count == 1:
        return "No clear clusters were found, so all rows form one; n_clusters= splits them anyway."
    if not is_clear:
        return f"No clear clusters were found: these {count} divide one continuous spread of rows."
    return f"Chose {count} clusters, the number with the best evidence."


def _estimate(table: Table, terms: Terms, count: int, n_init: int, seed: int, progress: Progress) -> _Fitted:
    steps = counter()

    def tick() -> None:
        # How many steps EM needs is not known ahead.
        done = next(steps)
        progress(0.8 * done / (done + 100), "Fitting the mixture")

    small = Design.sampled(table, terms, _SEARCH_PATTERNS, seed)
    count = min(count, len(small.table))
    search = Search.of(small, count, seed)
    best = search.thorough(count, n_init, tick)
    if best.n_used < count:
        # On a handful of rows, smoothing outweighs the data and melts clusters together.
        search = replace(search, smoothing=_LAST_SMOOTHING)
        best = search.thorough(count, n_init, tick)
    design, runs, shape = small, best.runs, best.runs.shape
    if small.table is not table:
        design = Design.sampled(table, terms, FITTED_PATTERNS, seed)
        runs = expect(design, maximize(small, runs.memberships, shape, search.smoothing), shape)
    runs = iterate(design, runs.memberships, shape, _POLISH_STEPS, tick, 1e-6, _LAST_SMOOTHING)
    model = _model_of(design, maximize(design, runs.memberships, shape, _LAST_SMOOTHING))
    labels, likelihood, _ = model.classify(table, lambda share: progress(0.8 + share / 5, "Assigning rows"))
    order = _count.by_size(labels, count, table.counts)
    places, kept = _count.places(order, count), np.sort(order)
    labels = places.take(labels)
    centers = centers_of(table, labels, len(order))
    return _Fitted(model.keeping(kept, places[kept]), labels, centers, likelihood, len(design.table))


def fit_mixture(job: Job) -> Fit:
    table, parameters, progress = job.table, job.parameters, job.progress
    wanted, seed = parameters.n_clusters, parameters.random_state
    n_init = parameters.n_init or _DEFAULT_STARTS
    notices = []
    if wanted is None:
        sweep = sweep_of(job, stage(progress, 0, 0.5))
        wanted, progress = sweep.n_clusters if sweep.has_pattern else 1, stage(progress, 0.5, 1)
        notices.append(_chosen_notice(wanted, sweep.is_clear))
    count = min(wanted, len(table))
    found = job.memo.get(
        ("mixture", count, n_init, seed),
        lambda: _estimate(table, terms_of(job), count, n_init, seed, progress),
    )
    notices += _count.shortfall(len(found.centers), wanted, len(table))
    if found.n_patterns < len(table):
        notices.append(
            f"Fitted the mixture on a sample of {found.n_patterns:,} of the {len(table):,} distinct rows, "
            "then assigned them all."
        )
    return Fit(
        found.labels,
        found.centers,
        found.model,
        "mixture",
        {"n_clusters": wanted, "n_init": n_init, "random_state": seed},
        tuple(notices),
        default_measure(table),
        {"log_likelihood": found.log_likelihood},
        memberships=found.model.memberships,
    )
